package dev.waypost.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Holds the router to tables from elsewhere, such as results taken from ASP.NET's suites. It runs
 * only when the property {@code outside.cases} names their folder. Each line of a {@code .jsonl}
 * table is an object with the fields that its test reads, and each line of the {@code .tsv} table
 * is a verb, a tab and a template.
 */
@EnabledIfSystemProperty(named = "outside.cases", matches = ".+")
class OutsideCasesTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TestFactory
  Stream<DynamicTest> pathsMatch() throws IOException {
    return rows(
        "match.jsonl",
        row ->
            assertThat(template(row).match(row.get("path").asText()).orElse(null))
                .isEqualTo(JSON.convertValue(row.get("values"), Map.class)));
  }

  @TestFactory
  Stream<DynamicTest> constraintsAcceptOrRefuse() throws IOException {
    return rows(
        "constraints.jsonl",
        row ->
            assertThat(
                    ConstraintsTest.accepts(
                        row.get("constraint").asText(), row.get("value").asText()))
                .isEqualTo(row.get("accepts").asBoolean()));
  }

  @TestFactory
  Stream<DynamicTest> mistakesAreRefused() throws IOException {
    return rows(
        "invalid.jsonl",
        row -> assertThatThrownBy(() -> template(row)).isInstanceOf(RouteTemplateException.class));
  }

  @TestFactory
  Stream<DynamicTest> theBestRouteWinsInEitherOrder() throws IOException {
    return rows(
        "precedence.jsonl",
        row -> {
          int count = row.get("templates").size();
          for (boolean reversed : new boolean[] {false, true}) {
            Router.Builder<Integer> builder = Router.builder();
            for (int n = 0; n < count; n++) {
              int i = reversed ? count - 1 - n : n;
              builder.add(
                  "GET",
                  RouteTemplate.parse(row.get("templates").get(i).asText()),
                  row.path("orders").path(i).asInt(),
                  i);
            }
            if (row.get("winner").asText().equals("ambiguous")) {
              assertThatThrownBy(builder::build).isInstanceOf(RouteConflictException.class);
            } else {
              assertThat(
                      builder
                          .build()
                          .match("GET", row.get("path").asText())
                          .map(RouteMatch::target)
                          .orElse(-1))
                  .isEqualTo(row.path("winner_index").asInt(-1));
            }
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> linksExpand() throws IOException {
    return rows(
        "links.jsonl",
        row -> {
          RouteTemplate template = template(row);
          Map<String, Object> values = map(row, "values");
          Map<String, Object> ambient = map(row, "ambient");
          if (row.get("url").isNull()) {
            assertThatThrownBy(() -> template.expand(values, ambient))
                .isInstanceOf(LinkException.class);
          } else {
            assertThat(template.expand(values, ambient)).isEqualTo(row.get("url").asText());
          }
        });
  }

  @Test
  void everyGitHubRouteReachesItself() throws IOException {
    List<String> lines = lines("github-api-full.tsv");
    Router.Builder<String> builder = Router.builder();
    for (String line : lines) {
      String[] route = line.split("\t", -1);
      builder.add(route[0], RouteTemplate.parse(route[1]), 0, line);
    }
    Router<String> router = builder.build();
    assertThat(lines).hasSize(239);
    for (String line : lines) {
      String[] route = line.split("\t", -1);
      Map<String, String> values = new HashMap<>();
      String path =
          Pattern.compile("\\{(\\*?)(\\w+)}")
              .matcher(route[1])
              .replaceAll(
                  found -> {
                    values.put(
                        found.group(2),
                        "The-" + found.group(2) + (found.group(1).isEmpty() ? "" : "/more"));
                    return values.get(found.group(2));
                  });
      RouteMatch<String> match = router.match(route[0], path).orElseThrow();
      assertThat(match.target()).isEqualTo(line);
      assertThat(match.values()).isEqualTo(values);
    }
  }

  private static RouteTemplate template(JsonNode row) {
    Map<String, String> defaults = new HashMap<>();
    map(row, "defaults").forEach((name, value) -> defaults.put(name, (String) value));
    return RouteTemplate.parse(row.get("template").asText(), defaults);
  }

  private static Map<String, Object> map(JsonNode row, String field) {
    return row.has(field) ? JSON.convertValue(row.get(field), new TypeReference<>() {}) : Map.of();
  }

  private static Stream<DynamicTest> rows(String file, Consumer<JsonNode> check)
      throws IOException {
    return lines(file).stream()
        .map(line -> DynamicTest.dynamicTest(line, () -> check.accept(JSON.readTree(line))));
  }

  private static List<String> lines(String file) throws IOException {
    List<String> lines = Files.readAllLines(Path.of(System.getProperty("outside.cases"), file));
    assertThat(lines).isNotEmpty();
    return lines;
  }
}
