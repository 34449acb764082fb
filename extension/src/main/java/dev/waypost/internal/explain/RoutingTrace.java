package dev.waypost.internal.explain;

import dev.waypost.Routes;
import dev.waypost.internal.endpoint.EndpointTable;
import dev.waypost.internal.matching.EndpointMatcher;
import dev.waypost.internal.matching.PlainMatches;
import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.request.RouteRequest;
import dev.waypost.pipeline.Endpoint;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What routing makes of a request, with each endpoint that it passed over. */
public record RoutingTrace(RoutingResult outcome, List<Routes.NearMiss> misses) {
  private record Miss(Endpoint endpoint, String reason) implements Routes.NearMiss {
    @Override
    public String toString() {
      return endpoint + ": " + reason;
    }
  }

  /** Routes a request. A constraint or condition that fails throws its 500. */
  public static RoutingTrace of(EndpointTable table, RouteRequest request) {
    Set<Routes.NearMiss> misses = new LinkedHashSet<>();
    RoutingResult outcome =
        EndpointMatcher.trace(
            table, request, (endpoint, reason) -> misses.add(new Miss(endpoint, reason)));
    int status = outcome instanceof RoutingResult.Refusal refusal ? refusal.problem().status() : 0;
    PlainMatches plain = PlainMatches.of(table, request.path());
    boolean plainFails = outcome instanceof RoutingResult.Plain && plain.chosen(request).isEmpty();
    if (plainFails || status == 405) {
      plain
          .endpoints()
          .forEach(endpoint -> misses.add(new Miss(endpoint, endpoint.verbs() + " only")));
    }
    if (misses.isEmpty() && (plainFails || status == 404) && request.path().fault() == null) {
      RouteSuggestions.report(
          table, request.path(), (endpoint, reason) -> misses.add(new Miss(endpoint, reason)));
    }
    Comparator<Routes.NearMiss> ownVerbFirst =
        Comparator.comparing(miss -> !miss.endpoint().httpMethods().contains(request.method()));
    return new RoutingTrace(outcome, misses.stream().sorted(ownVerbFirst).toList());
  }
}
