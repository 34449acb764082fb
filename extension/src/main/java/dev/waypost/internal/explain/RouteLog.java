package dev.waypost.internal.explain;

import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.EndpointTable;
import dev.waypost.internal.endpoint.PlainEndpoint;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.pipeline.Endpoint;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The table of routes as the start-up log shows it. */
public final class RouteLog {
  private RouteLog() {}

  /** Logs every endpoint with its guard, unless Waypost neither routes to nor guards any. */
  public static void log(EndpointTable table, List<PlainEndpoint> behindLocators) {
    if (table.endpoints().isEmpty()
        && Stream.concat(table.plainEndpoints().stream(), behindLocators.stream())
            .allMatch(Endpoint::isOpen)) {
      return;
    }
    List<AbstractEndpoint> all = table.listing(behindLocators);
    List<AbstractEndpoint> methods =
        all.stream().filter(endpoint -> !endpoint.httpMethods().isEmpty()).toList();
    ErrorLog.LOGGER.info(
        () ->
            "Routes:\n"
                + format(all)
                + "\nOpen to anyone: "
                + methods.stream().filter(Endpoint::isOpen).count()
                + " of "
                + methods.size()
                + ".");
  }

  /** One line for each endpoint, in columns: verbs, pattern, method, guard, then any versions. */
  public static String format(List<? extends Endpoint> endpoints) {
    List<List<String>> rows =
        endpoints.stream()
            .map(endpoint -> (AbstractEndpoint) endpoint)
            .map(
                endpoint ->
                    List.of(
                        endpoint.verbs(),
                        endpoint.pattern(),
                        endpoint.member().toString(),
                        endpoint.guard(),
                        endpoint.versions().isEmpty()
                            ? ""
                            : "version " + String.join(", ", endpoint.versions())))
            .toList();
    int[] widths =
        IntStream.range(0, 5)
            .map(column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0))
            .toArray();
    StringJoiner lines = new StringJoiner("\n");
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        line.append(row.get(column))
            .append(" ".repeat(widths[column] - row.get(column).length() + 2));
      }
      lines.add(line.toString().stripTrailing());
    }
    return lines.toString();
  }
}
