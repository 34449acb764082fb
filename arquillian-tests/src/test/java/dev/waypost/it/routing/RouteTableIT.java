package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpSuite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** A large API as one class, in which every route must reach its own method with its values. */
class RouteTableIT extends HttpSuite {
  private static final Pattern PARAMETER = Pattern.compile("\\{(\\*?)(\\w+)}");

  /** Verbs and paths in which literals, parameters and catch-alls compete for one place. */
  private static final String AREA =
      """
      GET,POST
      GET /recent
      GET,PUT,PATCH,DELETE /{id}
      GET /recent/notes
      GET,POST /{id}/notes
      GET,DELETE /{id}/notes/pinned
      GET,PATCH,DELETE /{id}/notes/{note}
      GET /{id}/{format}/{revision}
      GET /{id}/notes/{note}/links/{kind}/{target}
      GET,POST /{id}/files
      GET /{id}/files/index/summary
      GET,PUT,PATCH,DELETE /{id}/files/{*path}
      """;

  @Test
  void overlappingRoutes(@TempDir Path directory) throws IOException {
    List<String[]> routes = new ArrayList<>();
    for (String owner : List.of("", "/me", "/teams/{team}", "/teams/{team}/{year}/archive")) {
      for (String area : List.of("/ships", "/ports")) {
        for (String line : AREA.lines().toList()) {
          String[] words = (line + " ").split(" ", -1);
          for (String verb : words[0].split(",")) {
            routes.add(new String[] {verb, owner + area + words[1]});
          }
        }
      }
    }
    assertThat(routes).hasSize(192);
    eachReachesItsOwnMethod(routes, directory);
  }

  @Test
  @EnabledIfSystemProperty(named = "outside.cases", matches = ".+")
  void gitHubsRoutes(@TempDir Path directory) throws IOException {
    List<String[]> routes =
        Files.readAllLines(Path.of(System.getProperty("outside.cases"), "github-api-full.tsv"))
            .stream()
            .map(line -> line.split("\t"))
            .toList();
    assertThat(routes).hasSize(239);
    eachReachesItsOwnMethod(routes, directory);
  }

  private void eachReachesItsOwnMethod(List<String[]> routes, Path directory) throws IOException {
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
    Deployment api = deploy(Compiled.app(directory, methods.toString(), "-parameters"));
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
      api.request(routes.get(i)[0], path).send().hasStatus(200).hasBody(i + " " + values);
    }
  }
}
