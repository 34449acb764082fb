package dev.waypost.internal.matching;

import dev.waypost.internal.endpoint.EndpointTable;
import dev.waypost.internal.endpoint.PlainEndpoint;
import dev.waypost.internal.endpoint.PlainRoute;
import dev.waypost.internal.request.RouteRequest;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.RequestPath;
import dev.waypost.internal.template.RouteTrie;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The plain routes that match one path, by Jersey's own patterns. */
public final class PlainMatches {
  /** A plain route with the values that it takes from the path. */
  public record Hit(PlainRoute route, Map<String, String> values) {}

  private final List<Hit> hits;

  PlainMatches(List<RouteTrie.Candidate<PlainRoute>> candidates, RequestPath path) {
    hits = new ArrayList<>(candidates.size());
    for (RouteTrie.Candidate<PlainRoute> candidate : candidates) {
      Map<String, String> values = candidate.target().matcher().apply(path.raw());
      if (values != null) {
        hits.add(new Hit(candidate.target(), values));
      }
    }
  }

  public static PlainMatches of(EndpointTable table, RequestPath path) {
    return new PlainMatches(table.plain().get().candidates(path), path);
  }

  boolean isEmpty() {
    return hits.isEmpty();
  }

  /** The rank of the best route that serves a verb, or null. */
  @Nullable ParsedTemplate bestRank(String verb) {
    return serving(verb)
        .map(hit -> hit.route().rank().get())
        .min(ParsedTemplate::compareRank)
        .orElse(null);
  }

  /** The method or locator that Jersey will choose. */
  public Optional<Hit> chosen(RouteRequest request) {
    return serving(request.method())
        .min(
            Comparator.<Hit>comparingInt(hit -> hit.route().position())
                .thenComparing(
                    hit -> !hit.route().endpoint().httpMethods().contains(request.method()))
                .thenComparingInt(hit -> MediaTypeMatcher.consumes(hit.route().consumes(), request))
                .thenComparingInt(
                    hit -> MediaTypeMatcher.produces(hit.route().produces(), request)));
  }

  /** The endpoints that the application declared. */
  public List<PlainEndpoint> endpoints() {
    return hits.stream()
        .map(Hit::route)
        .filter(route -> !route.automatic())
        .map(PlainRoute::endpoint)
        .toList();
  }

  private Stream<Hit> serving(String verb) {
    return hits.stream()
        .filter(
            hit -> {
              Set<String> verbs = hit.route().endpoint().httpMethods();
              return !(hit.route().automatic() && verb.equals("OPTIONS"))
                  && (verbs.isEmpty()
                      || verbs.contains(verb)
                      || (verb.equals("HEAD") && verbs.contains("GET")));
            });
  }
}
