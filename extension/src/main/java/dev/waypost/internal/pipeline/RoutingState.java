package dev.waypost.internal.pipeline;

import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.endpoint.EndpointTable;
import dev.waypost.internal.matching.EndpointMatcher;
import dev.waypost.internal.matching.PlainMatches;
import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.request.QueryString;
import dev.waypost.internal.request.RouteRequest;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.container.ContainerRequestContext;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where one request is going: its route, its endpoint and their values. */
public final class RoutingState {
  private final DefaultExchange exchange;
  private final EndpointTable table;
  private final ContainerRequestContext request;
  private final URI received;

  private @Nullable HttpRouteRequest routeRequest;
  private RoutingResult.@Nullable Match decided;
  private RoutingResult.@Nullable Match match;
  private @Nullable ArgumentBinder binder;

  RoutingState(DefaultExchange exchange) {
    this.exchange = exchange;
    this.table = exchange.table();
    this.request = exchange.request();
    this.received = request.getUriInfo().getRequestUri();
  }

  private boolean routed() {
    return exchange.pipeline().hasReached(RequestPipeline.Phase.ROUTED);
  }

  /** Something that a condition may read has changed. */
  void forgetPrediction() {
    if (!routed()) {
      binder = null;
    }
  }

  /** Routes the request for good. A match counts only once it is {@linkplain #setMatch set}. */
  RoutingResult decide() {
    try {
      RoutingResult outcome = route();
      decided = outcome instanceof RoutingResult.Match found ? found : null;
      return outcome;
    } finally {
      binder = null;
    }
  }

  RoutingResult.@Nullable Match decided() {
    return decided;
  }

  void setMatch(RoutingResult.Match followed) {
    match = followed;
    binder = null;
  }

  /** Whether routing would leave the request, as it now stands, to the plain resources. */
  public boolean leftToJersey() {
    return route() instanceof RoutingResult.Plain;
  }

  private RoutingResult route() {
    RoutingResult outcome = EndpointMatcher.route(table, routeRequest());
    // A redirect would show the client a path that only the server should know.
    if (outcome instanceof RoutingResult.CanonicalRedirect redirect && rewritten()) {
      // In another letter case, the path may have slipped past a security-constraint.
      return table.settings().urlRules() && redirect.inAnotherCase()
          ? new RoutingResult.Refusal(EndpointMatcher.NO_ROUTE)
          : redirect.match();
    }
    return outcome;
  }

  /** Whether the path changed, and not only its root, which a proxy's headers may have moved. */
  private boolean rewritten() {
    return !received.getRawPath().endsWith(routeRequest().path().raw());
  }

  public RoutingResult.@Nullable Match match() {
    return match;
  }

  /** The request headers that routing has chosen by. */
  public List<String> decidingHeaders() {
    return routeRequest == null ? List.of() : routeRequest.decidingHeaders();
  }

  public RouteRequest routeRequest() {
    if (routeRequest == null || (!routed() && !routeRequest.isCurrent())) {
      routeRequest = new HttpRouteRequest(exchange, request.getUriInfo().getRequestUri());
      binder = null;
    }
    return routeRequest;
  }

  /** The endpoint with its values; before routing, the one that would answer. */
  public @Nullable ArgumentBinder binder() {
    QueryString query = routeRequest().query();
    if (binder == null) {
      binder = routed() ? matched(query) : predicted(query);
    }
    return binder;
  }

  /** For the arguments of our own action, which may be a locator that is still running. */
  public ArgumentBinder actionBinder() {
    RoutingResult.Match found =
        Objects.requireNonNull(match, "The request has not been dispatched.");
    return binder != null && binder.endpoint() == found.endpoint()
        ? binder
        : new ArgumentBinder(found.endpoint(), found.values(), routeRequest().query());
  }

  /**
   * The values that links reuse. Asking for them never routes, as a constraint may be building the
   * link.
   */
  public Map<String, String> ambientValues() {
    return routed() ? exchange.routeValues() : Map.of();
  }

  private @Nullable ArgumentBinder matched(QueryString query) {
    if (match != null && !match.endpoint().target().locator()) {
      return new ArgumentBinder(match.endpoint(), match.values(), query);
    }
    return exchange.host().matchedPlain(request, match, query);
  }

  private @Nullable ArgumentBinder predicted(QueryString query) {
    RoutingResult outcome = route();
    if (outcome instanceof RoutingResult.Match found) {
      return found.endpoint().target().locator()
          ? null
          : new ArgumentBinder(found.endpoint(), found.values(), query);
    }
    return outcome instanceof RoutingResult.Plain
        ? PlainMatches.of(table, routeRequest().path())
            .chosen(routeRequest())
            .filter(hit -> !hit.route().endpoint().httpMethods().isEmpty())
            .map(hit -> new ArgumentBinder(hit.route().endpoint(), hit.values(), query))
            .orElse(null)
        : null;
  }

  void rewrite(String rawPath) {
    if (routed()) {
      throw new IllegalStateException(
          "The request has been routed. Only global middleware can rewrite it, on the way in.");
    }
    String query = request.getUriInfo().getRequestUri().getRawQuery();
    String target =
        rawPath.replaceFirst("^/", "")
            + (query == null || rawPath.contains("?") ? "" : "?" + query);
    try {
      request.setRequestUri(
          new URI(request.getUriInfo().getBaseUri().toString().replaceFirst("/?$", "/") + target));
    } catch (URISyntaxException e) {
      throw Problem.of(400, "The rewritten path is not valid: " + e.getReason() + ".")
          .toException();
    }
  }
}
