package dev.waypost.internal.explain;

import dev.waypost.Routes;
import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.pipeline.Endpoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What {@link Routes#explain} found. */
record DefaultExplanation(
    int status, String reason, @Nullable ArgumentBinder winner, List<Routes.NearMiss> nearMisses)
    implements Routes.Explanation {
  DefaultExplanation {
    nearMisses = List.copyOf(nearMisses);
  }

  @Override
  public Optional<Endpoint> endpoint() {
    return Optional.ofNullable(winner).map(ArgumentBinder::endpoint);
  }

  @Override
  public Map<String, String> routeValues() {
    return winner == null ? Map.of() : winner.route();
  }

  /** Control characters from the URL are shown as escapes, so that the report can be logged. */
  @Override
  public String toString() {
    List<String> lines = new ArrayList<>(List.of(status + " " + reason));
    endpoint()
        .ifPresent(
            endpoint ->
                lines.addAll(
                    List.of(
                        "  endpoint:   " + endpoint,
                        "  values:     " + routeValues(),
                        "  guard:      " + endpoint.guard(),
                        "  middleware: " + endpoint.middleware())));
    nearMisses.forEach(miss -> lines.add("  near miss:  " + miss));
    Pattern control = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");
    return lines.stream()
        .map(
            line ->
                control
                    .matcher(line)
                    .replaceAll(found -> String.format("%%%02X", (int) found.group().charAt(0))))
        .collect(Collectors.joining("\n"));
  }
}
