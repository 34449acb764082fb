package dev.waypost.internal.model;

import dev.waypost.internal.routing.Case;
import dev.waypost.internal.routing.Trie;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Everything that deployment found out about an application.
 *
 * @param routes our routes
 * @param plain outlines of the plain routes, to tell when Jersey may have a better match
 * @param global the middleware that runs before routing
 */
public record Table(
    Trie<Destination> routes,
    List<RouteEndpoint> endpoints,
    List<Convention> conventions,
    Trie<PlainRoute> plain,
    List<PlainEndpoint> plainEndpoints,
    List<Step> global,
    Map<String, Scheme> schemes,
    Scheme defaultScheme,
    Settings settings) {

  /** Ours and the plain ones, sorted for people. */
  public List<PlannedEndpoint> listing() {
    record Row(String template, String text, PlannedEndpoint endpoint) {}
    return Stream.<PlannedEndpoint>concat(
            endpoints.stream().filter(RouteEndpoint::reachable), plainEndpoints.stream())
        .map(
            endpoint ->
                new Row(
                    Case.fold(endpoint.template()),
                    endpoint.toString() + endpoint.versions(),
                    endpoint))
        .sorted(Comparator.comparing(Row::template).thenComparing(Row::text))
        .map(Row::endpoint)
        .toList();
  }
}
