package dev.waypost.internal.match;

import dev.waypost.Routes;
import dev.waypost.internal.model.Table;
import dev.waypost.pipeline.Endpoint;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What routing makes of a request, with each endpoint that it passed over. */
public record Trace(Outcome outcome, List<Routes.NearMiss> misses) {
  private record Miss(Endpoint endpoint, String reason) implements Routes.NearMiss {
    @Override
    public String toString() {
      return endpoint + ": " + reason;
    }
  }

  /** Routes a request. A constraint or condition that fails throws its 500. */
  public static Trace of(Table table, RouteRequest request) {
    Set<Routes.NearMiss> misses = new LinkedHashSet<>();
    Outcome outcome =
        Search.trace(table, request, (endpoint, reason) -> misses.add(new Miss(endpoint, reason)));
    int status = outcome instanceof Outcome.Refusal refusal ? refusal.problem().status() : 0;
    PlainMatches plain = PlainMatches.of(table, request.path());
    boolean plainFails = outcome instanceof Outcome.Plain && plain.chosen(request).isEmpty();
    if (plainFails || status == 405) {
      plain
          .endpoints()
          .forEach(endpoint -> misses.add(new Miss(endpoint, endpoint.verbs() + " only")));
    }
    if (misses.isEmpty() && (plainFails || status == 404) && request.path().fault() == null) {
      Lookalikes.report(
          table, request.path(), (endpoint, reason) -> misses.add(new Miss(endpoint, reason)));
    }
    Comparator<Routes.NearMiss> ownVerbFirst =
        Comparator.comparing(miss -> !miss.endpoint().httpMethods().contains(request.method()));
    return new Trace(outcome, misses.stream().sorted(ownVerbFirst).toList());
  }
}
