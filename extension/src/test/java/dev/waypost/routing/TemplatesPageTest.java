package dev.waypost.routing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class TemplatesPageTest {
  private static final Path PAGE = Path.of("../docs/templates.md");

  @Test
  void theExamplesMatchAsShown() throws IOException {
    Pattern example = Pattern.compile("\\| `([^`]+)` \\| `(/[^`]*)` \\| `?([^`]+)`? \\|");
    assertThat(example.matcher(Files.readString(PAGE)).results())
        .hasSizeGreaterThan(5)
        .allSatisfy(
            row ->
                assertThat(
                        RouteTemplate.parse(row.group(1))
                            .match(row.group(2))
                            .map(
                                values ->
                                    values.isEmpty()
                                        ? "none"
                                        : values.toString().replaceAll("[{}]", ""))
                            .orElse("no match"))
                    .isEqualTo(row.group(3)));
  }
}
