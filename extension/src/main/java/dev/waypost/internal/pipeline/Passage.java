package dev.waypost.internal.pipeline;

import dev.waypost.Versioning;
import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.binding.Query;
import dev.waypost.internal.match.Outcome;
import dev.waypost.internal.match.PlainMatches;
import dev.waypost.internal.match.RouteRequest;
import dev.waypost.internal.match.Search;
import dev.waypost.internal.match.Versions;
import dev.waypost.internal.model.Log;
import dev.waypost.internal.model.PlainEndpoint;
import dev.waypost.internal.model.Plan;
import dev.waypost.internal.model.Step;
import dev.waypost.internal.model.Table;
import dev.waypost.internal.routing.PublicRoot;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import java.lang.reflect.Method;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.logging.Level;
import org.jspecify.annotations.Nullable;

/**
 * One request's way through the pipeline. The host calls its steps in the order in which they stand
 * here.
 */
public final class Passage implements Exchange {
  private final Host host;
  private final Table table;
  private final ContainerRequestContext request;
  private final URI received;

  // Each part is made when first needed; most requests need few of them.
  private @Nullable LiveRequest routeRequest;
  private @Nullable Answer answer;
  private @Nullable Chain chain;
  private @Nullable Callers callers;
  private @Nullable Resolution resolution;
  private @Nullable Map<Key<?>, Object> state;
  private @Nullable Deque<Runnable> hooks;

  private boolean routed;
  private Outcome.@Nullable Match steered;
  private Outcome.@Nullable Match match;
  private @Nullable Binder binder;
  private boolean authorized;
  private @Nullable Throwable refusal;
  private @Nullable Consumer<ContainerResponseContext> correction;
  private @Nullable Consumer<ContainerResponseContext> lastWord;
  private @Nullable InetAddress clientAddress;
  private boolean watched;
  private boolean unwound;
  private volatile boolean sealed;
  private boolean completed;

  public Passage(Host host, ContainerRequestContext request) {
    this.host = host;
    this.table = host.table();
    this.request = request;
    this.received = request.getUriInfo().getRequestUri();
  }

  /** Runs middleware on the way in. False if one has answered. */
  public boolean enter(List<Step> steps) {
    if (steps.isEmpty()) {
      return true;
    }
    if (chain == null) {
      chain = new Chain(this, answer());
      watch();
    }
    return goesOn(chain.enter(steps));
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
    Versioning versioning = match == null ? null : match.endpoint().versioning();
    if (match != null && versioning != null) {
      Versions.announce(versioning, match.version(), responseHeaders());
    }
    return match;
  }

  /** Authorizes the request and runs its scoped middleware. */
  public void admit() {
    routed = true;
    Binder bound = Objects.requireNonNull(binder(), "Jersey has matched no method.");
    Plan plan = bound.endpoint().plan();
    if (goesOn(new Authorizer(this, plan.access()).authorize(bound))) {
      authorized = true;
      enter(plan.middleware());
    }
  }

  /** Whether authorization has run, and passed, for this very method. */
  public boolean admitted(Method method) {
    return authorized
        && binder != null
        && binder.endpoint().member().declarations().contains(method);
  }

  /** Notes an exception that no mapper took, and gives the 500 that stands for it. */
  public Response failed(Throwable exception) {
    Response response = answer().failed(exception);
    if (unwound) {
      answer().log();
    }
    return response;
  }

  /** Notes an exception that Jersey offers to no mapper, and follows with a bare 500 of its own. */
  public void failedUnmappably(Throwable exception) {
    Response details = answer().failed(exception);
    correction = response -> Responses.overlay(response, details);
  }

  /** Takes the response, and unwinds the middleware unless an earlier response did. */
  public void leave(ContainerResponseContext response) {
    if (correction != null) {
      correction.accept(response);
    }
    correction = null;
    routed = true;
    boolean first = !unwound;
    unwound = true;
    if (answer == null) {
      return;
    }
    answer.arrived(response);
    if (first && chain != null) {
      if (chain.answered()) {
        Responses.ensureMediaType(response);
      }
      chain.unwind();
      answer.log();
    }
    sealed = true;
    if (first && lastWord != null) {
      lastWord.accept(response);
    }
  }

  /** The last byte is out, or never will be. */
  public void completed() {
    Deque<Runnable> due;
    synchronized (this) {
      completed = true;
      due = hooks;
      hooks = null;
    }
    if (due != null) {
      due.forEach(Passage::runHook);
    }
  }

  private static void runHook(Runnable hook) {
    try {
      hook.run();
    } catch (RuntimeException e) {
      Log.LOGGER.log(Level.WARNING, "An onCompleted action threw.", e);
    }
  }

  /** Whether middleware is waiting for a response. */
  public boolean awaitsUnwinding() {
    return hasMiddleware() && !unwound;
  }

  public boolean hasMiddleware() {
    return chain != null && chain.entered();
  }

  /** Whether an exception is one of our endpoints' or schemes', and so is owed problem details. */
  public boolean owns(Throwable exception) {
    return match != null || exception == refusal;
  }

  public Outcome.@Nullable Match match() {
    return match;
  }

  public RouteRequest routeRequest() {
    if (routeRequest == null || (!routed && !routeRequest.isCurrent())) {
      routeRequest = new LiveRequest(this, request.getUriInfo().getRequestUri());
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
    PlainEndpoint plain = host.matchedPlain(request, match == null ? null : match.endpoint());
    if (plain == null) {
      return null;
    }
    Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    request
        .getUriInfo()
        .getPathParameters()
        .forEach((name, nearestFirst) -> values.put(name, nearestFirst.get(0)));
    return new Binder(plain, Collections.unmodifiableMap(values), query);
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

  public Resolution resolution() {
    if (resolution == null) {
      resolution = new Resolution();
    }
    return resolution;
  }

  Host host() {
    return host;
  }

  Table table() {
    return table;
  }

  Callers callers() {
    if (callers == null) {
      callers = new Callers(this);
    }
    return callers;
  }

  void refusedWith(Throwable exception) {
    refusal = exception;
  }

  /** Mends the response where an action filter's result is not what the method declares. */
  void correct(Consumer<ContainerResponseContext> change) {
    correction =
        response -> {
          if (response.getStatus() < 500) {
            change.accept(response);
          }
        };
  }

  /** Gives the host the response once all middleware is done with it. */
  void afterUnwinding(Consumer<ContainerResponseContext> action) {
    answer();
    lastWord = action;
  }

  boolean routed() {
    return routed;
  }

  private Answer answer() {
    if (answer == null) {
      answer = new Answer(host);
    }
    return answer;
  }

  private boolean goesOn(@Nullable Response instead) {
    if (instead != null) {
      request.abortWith(instead);
    }
    return instead == null;
  }

  private void watch() {
    if (!watched) {
      watched = true;
      host.watch(this);
    }
  }

  @Override
  public ContainerRequestContext request() {
    return request;
  }

  @Override
  public ContainerResponseContext response() {
    ContainerResponseContext response = answer().response();
    if (response == null) {
      throw new IllegalStateException(
          "There is no response yet. Ask once the stage of proceed() has completed, or use responseHeaders().");
    }
    return response;
  }

  @Override
  public boolean hasResponse() {
    return unwound || (chain != null && chain.answered());
  }

  @Override
  public MultivaluedMap<String, Object> responseHeaders() {
    return answer().headers();
  }

  @Override
  public CompletionStage<Void> respond(Response response) {
    Objects.requireNonNull(response, "response");
    if (chain == null || sealed) {
      throw new IllegalStateException(
          sealed
              ? "It is too late to respond: the answer has been sent."
              : "respond() is for middleware; a method returns its response.");
    }
    if (answer().response() == null) {
      return chain.respond(response);
    }
    answer().replace(response);
    return CompletableFuture.completedFuture(null);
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
  public <T> Optional<T> resolved(Class<T> type) {
    return resolution().get(type);
  }

  @Override
  public Optional<Identity> identity() {
    return callers().current();
  }

  @Override
  public void setIdentity(Identity identity) {
    callers().give(identity);
    binder = routed ? binder : null;
  }

  @Override
  public Optional<InetAddress> clientAddress() {
    return clientAddress != null ? Optional.of(clientAddress) : host.clientAddress();
  }

  @Override
  public void setClientAddress(InetAddress address) {
    clientAddress = address;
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

  @Override
  @SuppressWarnings("unchecked") // put is the only way in.
  public <T> Optional<T> get(Key<T> key) {
    return Optional.ofNullable(state == null ? null : (T) state.get(key));
  }

  @Override
  public <T> void put(Key<T> key, T value) {
    if (state == null) {
      state = new HashMap<>();
    }
    state.put(key, value);
  }

  @Override
  public <T> T context(Class<T> type) {
    return type == PublicRoot.class
        ? type.cast(new PublicRoot(host.table().settings().baseUri()))
        : host.context(type);
  }

  @Override
  public void onCompleted(Runnable action) {
    synchronized (this) {
      if (!completed) {
        if (hooks == null) {
          hooks = new ArrayDeque<>(2);
        }
        hooks.push(action);
        watch();
        return;
      }
    }
    runHook(action);
  }
}
