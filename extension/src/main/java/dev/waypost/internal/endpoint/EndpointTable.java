package dev.waypost.internal.endpoint;

import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.RouteTrie;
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
public record EndpointTable(
    RouteTrie<RouteTarget> routes,
    List<RouteEndpoint> endpoints,
    List<ConventionTarget> conventions,
    RouteTrie<PlainRoute> plain,
    List<PlainEndpoint> plainEndpoints,
    List<MiddlewareRegistration> global,
    Map<String, NamedScheme> schemes,
    NamedScheme defaultScheme,
    ApplicationSettings settings) {

  /** Ours and the plain ones, sorted for people. */
  public List<AbstractEndpoint> listing() {
    record Row(String template, String text, AbstractEndpoint endpoint) {}
    return Stream.<AbstractEndpoint>concat(
            endpoints.stream().filter(RouteEndpoint::reachable), plainEndpoints.stream())
        .map(
            endpoint ->
                new Row(
                    CaseFolding.fold(endpoint.template()),
                    endpoint.toString() + endpoint.versions(),
                    endpoint))
        .sorted(Comparator.comparing(Row::template).thenComparing(Row::text))
        .map(Row::endpoint)
        .toList();
  }
}
