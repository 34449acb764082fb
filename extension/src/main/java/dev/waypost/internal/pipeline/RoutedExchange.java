package dev.waypost.internal.pipeline;

import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.binding.Query;
import dev.waypost.internal.match.Outcome;
import dev.waypost.internal.match.PlainMatches;
import dev.waypost.internal.match.RouteRequest;
import dev.waypost.internal.match.Search;
import dev.waypost.internal.match.Versions;
import dev.waypost.internal.model.Table;
import dev.waypost.internal.routing.VersionRule;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.container.ContainerRequestContext;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The half of a {@link Passage} that knows where its request is going: route, endpoint and values.
 */
abstract sealed class RoutedExchange implements Exchange permits Passage {
  private final Host host;
  private final Table table;
  private final ContainerRequestContext request;
  private final URI received;

  private @Nullable LiveRequest routeRequest;
  private boolean routed;
  private Outcome.@Nullable Match steered;
  private Outcome.@Nullable Match match;
  private @Nullable Binder binder;

  RoutedExchange(Host host, ContainerRequestContext request) {
    this.host = host;
    this.table = host.table();
    this.request = request;
    this.received = request.getUriInfo().getRequestUri();
  }

  /** Routing is over: the request can no longer be rewritten, and nothing is predicted. */
  final void settle() {
    routed = true;
  }

  boolean routed() {
    return routed;
  }

  /** Something that a condition may read has changed. */
  final void forgetPrediction() {
    if (!routed) {
      binder = null;
    }
  }

  /**
   * Routes the request for good. A match counts once Jersey has followed it and calls {@link
   * #arrive}.
   */
  public Outcome routeFinally() {
    try {
      Outcome outcome = route();
      steered = outcome instanceof Outcome.Match found ? found : null;
      return outcome;
    } finally {
      routed = true;
      binder = null;
    }
  }

  /** Whether routing would leave the request, as it now stands, to the plain resources. */
  public boolean leftToJersey() {
    return route() instanceof Outcome.Plain;
  }

  private Outcome route() {
    Outcome outcome = Search.route(table, routeRequest());
    // A redirect would show the client a path that only the server should know.
    if (outcome instanceof Outcome.Respell respell && rewritten()) {
      // In another letter case, the path may have slipped past a security-constraint.
      return table.settings().urlRules() && respell.inAnotherCase()
          ? new Outcome.Refusal(Search.NO_ROUTE)
          : respell.match();
    }
    return outcome;
  }

  /** Whether the path changed, and not only its root, which a proxy's headers may have moved. */
  private boolean rewritten() {
    return !received.getRawPath().endsWith(routeRequest().path().raw());
  }

  /** Jersey has come to the gate. Null if it was not sent there. */
  public Outcome.@Nullable Match arrive() {
    match = steered;
    binder = null;
    VersionRule versioning = match == null ? null : match.endpoint().versioning();
    if (match != null && versioning != null) {
      Versions.announce(versioning, match.version(), responseHeaders());
    }
    return match;
  }

  /** Locators have run, and have shown which classes the match is about. */
  public Outcome.Match refine(Outcome.Match located) {
    match = located;
    binder = null;
    return located;
  }

  public Outcome.@Nullable Match match() {
    return match;
  }

  public RouteRequest routeRequest() {
    if (routeRequest == null || (!routed && !routeRequest.isCurrent())) {
      routeRequest = new LiveRequest((Passage) this, request.getUriInfo().getRequestUri());
      binder = null;
    }
    return routeRequest;
  }

  /** The endpoint with its values; before routing, the one that would answer. */
  public @Nullable Binder binder() {
    Query query = routeRequest().query();
    if (binder == null) {
      binder = routed ? matched(query) : predicted(query);
    }
    return binder;
  }

  /** For the arguments of our own action, which may be a locator that is still running. */
  public Binder actionBinder() {
    Outcome.Match found =
        Objects.requireNonNull(match, "The request has not come through the gate.");
    return binder != null && binder.endpoint() == found.endpoint()
        ? binder
        : new Binder(found.endpoint(), found.values(), routeRequest().query());
  }

  /**
   * The values that links reuse. Asking for them never routes, as a constraint may be building the
   * link.
   */
  Map<String, String> ambientValues() {
    return routed ? routeValues() : Map.of();
  }

  private @Nullable Binder matched(Query query) {
    if (match != null && !match.endpoint().target().locator()) {
      return new Binder(match.endpoint(), match.values(), query);
    }
    return host.matchedPlain(request, match, query);
  }

  private @Nullable Binder predicted(Query query) {
    Outcome outcome = route();
    if (outcome instanceof Outcome.Match found) {
      return found.endpoint().target().locator()
          ? null
          : new Binder(found.endpoint(), found.values(), query);
    }
    return outcome instanceof Outcome.Plain
        ? PlainMatches.of(table, routeRequest().path())
            .chosen(routeRequest())
            .filter(hit -> !hit.route().endpoint().httpMethods().isEmpty())
            .map(hit -> new Binder(hit.route().endpoint(), hit.values(), query))
            .orElse(null)
        : null;
  }

  Host host() {
    return host;
  }

  Table table() {
    return table;
  }

  @Override
  public ContainerRequestContext request() {
    return request;
  }

  @Override
  public Optional<Endpoint> endpoint() {
    return Optional.ofNullable(binder()).map(Binder::endpoint);
  }

  @Override
  public Map<String, String> routeValues() {
    Binder bound = binder();
    return bound == null ? Map.of() : bound.route();
  }

  @Override
  public void rewrite(String rawPath) {
    if (routed) {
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
