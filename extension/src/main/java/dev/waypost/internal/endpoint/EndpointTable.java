package dev.waypost.internal.endpoint;

import dev.waypost.internal.support.Lazy;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.HostTemplate;
import dev.waypost.internal.template.RequestHost;
import dev.waypost.internal.template.RouteTrie;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Everything that deployment found out about an application.
 *
 * @param routes our routes
 * @param plain outlines of the plain routes, to tell when Jersey may have a better match
 * @param hosts the distinct host templates of our routes
 * @param global the middleware that runs before routing
 */
public record EndpointTable(
    RouteTrie<RouteTarget> routes,
    List<RouteEndpoint> endpoints,
    List<ConventionTarget> conventions,
    List<HostTemplate> hosts,
    Lazy<RouteTrie<PlainRoute>> plain,
    List<PlainEndpoint> plainEndpoints,
    List<MiddlewareRegistration> global,
    Map<String, NamedScheme> schemes,
    NamedScheme defaultScheme,
    ApplicationSettings settings) {

  /** The template that a host has the form of, if any route has one. */
  public Optional<HostTemplate> templateOf(RequestHost host) {
    return hosts.stream().filter(template -> template.unchecked(host) != null).findFirst();
  }

  /**
   * The {@code baseUri} setting for a request, which stays on its host if routes name that host.
   */
  public @Nullable URI baseUriFor(URI request) {
    URI base = settings.baseUri();
    if (base == null || hosts.isEmpty()) {
      return base;
    }
    RequestHost host = RequestHost.of(request);
    return templateOf(host)
        .map(template -> URI.create(template.move(base.toString(), host.name())))
        .orElse(base);
  }

  /** Ours and the plain ones, sorted for people. */
  public List<AbstractEndpoint> listing() {
    return listing(List.of());
  }

  /** The same, with more endpoints among them. */
  public List<AbstractEndpoint> listing(List<PlainEndpoint> more) {
    record Row(String template, AbstractEndpoint endpoint) {}
    List<AbstractEndpoint> all = new ArrayList<>(plainEndpoints);
    all.addAll(more);
    endpoints.stream().filter(RouteEndpoint::reachable).forEach(all::add);
    return all.stream()
        .map(endpoint -> new Row(CaseFolding.fold(endpoint.template()), endpoint))
        .sorted(
            Comparator.comparing(Row::template)
                .thenComparing(row -> row.endpoint().verbs())
                .thenComparing(row -> row.endpoint().toString() + row.endpoint().versions()))
        .map(Row::endpoint)
        .toList();
  }
}
