package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpSuite;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The routes of GitHub's API, which are kept beside the repository, as one class. */
class GitHubRoutesIT extends HttpSuite {
  private static final java.nio.file.Path CASES = java.nio.file.Path.of("../../shared/cases");
  private static final Pattern PARAMETER = Pattern.compile("\\{(\\*?)(\\w+)}");

  @Test
  void everyRouteReachesItsOwnMethodWithItsValues(@TempDir java.nio.file.Path directory)
      throws IOException {
    assumeTrue(
        Files.isDirectory(CASES) || "true".equals(System.getenv("CI")), "No folder " + CASES);
    List<String[]> routes =
        Files.readAllLines(CASES.resolve("github-api-full.tsv")).stream()
            .map(line -> line.split("\t"))
            .toList();
    assertThat(routes).hasSize(239);
    StringBuilder methods = new StringBuilder();
    for (int i = 0; i < routes.size(); i++) {
      List<String> names =
          PARAMETER.matcher(routes.get(i)[1]).results().map(found -> found.group(2)).toList();
      methods.append(
          "@%s @Route(\"%s\") public String m%d(%s) { return \"%d \" + java.util.List.of(%s); }\n"
              .formatted(
                  routes.get(i)[0],
                  routes.get(i)[1],
                  i,
                  names.stream().map(name -> "String " + name).collect(Collectors.joining(", ")),
                  i,
                  String.join(", ", names)));
    }
    Deployment github = deploy(Compiled.app(directory, methods.toString(), "-parameters"));
    for (int i = 0; i < routes.size(); i++) {
      List<String> values = new ArrayList<>();
      String path =
          PARAMETER
              .matcher(routes.get(i)[1])
              .replaceAll(
                  found -> {
                    values.add("The-" + found.group(2) + (found.group(1).isEmpty() ? "" : "/more"));
                    return values.get(values.size() - 1);
                  });
      github.request(routes.get(i)[0], path).send().hasStatus(200).hasBody(i + " " + values);
    }
  }
}
