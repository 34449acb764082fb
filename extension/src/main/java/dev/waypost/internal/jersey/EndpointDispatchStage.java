package dev.waypost.internal.jersey;

import dev.waypost.internal.endpoint.ActionMethod;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.matching.EndpointMatcher;
import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.pipeline.DefaultExchange;
import dev.waypost.internal.support.PublicRoot;
import jakarta.ws.rs.NotAllowedException;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.lang.reflect.Method;
import java.net.URI;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.glassfish.jersey.process.internal.AbstractChainableStage;
import org.glassfish.jersey.process.internal.Stage;
import org.glassfish.jersey.process.internal.Stages;
import org.glassfish.jersey.server.ApplicationHandler;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.ContainerResponse;
import org.glassfish.jersey.server.internal.process.Endpoint;
import org.glassfish.jersey.server.internal.process.MappableException;
import org.glassfish.jersey.server.internal.process.RequestProcessingContext;
import org.glassfish.jersey.server.model.Invocable;
import org.glassfish.jersey.server.model.Resource;
import org.glassfish.jersey.server.model.ResourceMethod;
import org.jspecify.annotations.Nullable;

/**
 * The way from our match into Jersey. A request that matched passes by Jersey's own routing, to a
 * resource of one action, for which Jersey has built its usual invoker.
 */
final class EndpointDispatchStage {
  /** An endpoint's routing stage, and its templates for {@code UriInfo}. */
  private record DispatchTarget(
      Stage<RequestProcessingContext> stage, RouteMatchResult.Templates templates) {}

  /** All that an invoker depends on, so that the routes to one method can share it. */
  private record InvokerKey(ActionMethod action, Set<String> httpMethods) {}

  /** The ways on from the pre-matching filters: Jersey's own routing, or an invoker of ours. */
  private record Fork(
      AbstractChainableStage<RequestProcessingContext> plain, Object invokerBuilder) {}

  private final JerseyHost host;
  private final EndpointResourceFactory resources;
  private final LocatorInvoker locators;
  private final Map<RouteEndpoint, DispatchTarget> entries = new ConcurrentHashMap<>();
  private final Map<InvokerKey, Stage<RequestProcessingContext>> stages = new ConcurrentHashMap<>();
  private final Set<Resource> building = ConcurrentHashMap.newKeySet();
  private volatile @Nullable Fork fork;

  /** The endpoint whose invoker is being built at deployment, when no request names it. */
  private volatile @Nullable RouteEndpoint early;

  EndpointDispatchStage(JerseyHost host) {
    this.host = host;
    this.resources = new EndpointResourceFactory(host);
    this.locators = new LocatorInvoker(host);
  }

  static Method method(Class<?> type, String name, Class<?>... parameters) {
    try {
      return type.getMethod(name, parameters);
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * Follows the pre-matching filters as a stage, since no priority puts a filter after them all.
   */
  void install() {
    var filters = host.reflection().filterStage(host.context(ApplicationHandler.class));
    var plain = JerseyReflection.chainable(filters.getDefaultNext());
    Fork ways = new Fork(plain, host.reflection().invokerBuilders(plain).findFirst().orElseThrow());
    filters.setDefaultNext(
        new AbstractChainableStage<>(plain.getDefaultNext()) {
          @Override
          public Continuation<RequestProcessingContext> apply(RequestProcessingContext context) {
            return pass(ways, context);
          }
        });
    fork = ways;
  }

  /** Builds the invoker of every endpoint, which otherwise waits for its first request. */
  void buildAll() {
    for (RouteEndpoint endpoint : host.table().endpoints()) {
      early = endpoint;
      stage(Objects.requireNonNull(fork), endpoint);
    }
    early = null;
  }

  private Stage.Continuation<RequestProcessingContext> pass(
      Fork fork, RequestProcessingContext context) {
    DefaultExchange exchange = host.exchange(context.request());
    RoutingResult outcome;
    try {
      outcome = exchange.pipeline().match();
    } catch (RuntimeException e) {
      throw new MappableException(e);
    }
    RoutingResult.Match match =
        exchange
            .pipeline()
            .dispatch(found -> locators.descend(exchange, found, context.routingContext()));
    if (match == null) {
      return answer(outcome, exchange, context)
          .orElseGet(() -> leaveToJersey(fork.plain(), exchange, context));
    }

    DispatchTarget entry = entries.get(match.endpoint());
    if (entry == null) {
      entry =
          entries.computeIfAbsent(
              match.endpoint(),
              endpoint ->
                  new DispatchTarget(
                      stage(fork, endpoint), new RouteMatchResult.Templates(endpoint)));
    }
    if (match.endpoint().locatorPath().locators().isEmpty()) {
      new RouteMatchResult(match, entry.templates()).push(context.routingContext());
    }
    return match.endpoint().target().locator()
        ? leaveToJersey(entry.stage(), exchange, context)
        : entry.stage().apply(context);
  }

  /**
   * Jersey goes first, as only it sees the plain methods of the class that a locator really
   * returns. If it finds none for the request, the routes behind the locator may know why.
   */
  private Stage.Continuation<RequestProcessingContext> leaveToJersey(
      Stage<RequestProcessingContext> routing,
      DefaultExchange exchange,
      RequestProcessingContext context) {
    Stage.Continuation<RequestProcessingContext> next;
    try {
      next = routing.apply(context);
    } catch (NotAllowedException wrongVerb) {
      return answerMiss(exchange, context).orElseThrow(() -> wrongVerb);
    }
    ResourceMethod method = context.request().getUriInfo().getMatchedResourceMethod();
    boolean served = next.hasNext() && !(method != null && PlainResourceReader.isAutomatic(method));
    return served ? next : answerMiss(exchange, context).orElse(next);
  }

  private Optional<Stage.Continuation<RequestProcessingContext>> answerMiss(
      DefaultExchange exchange, RequestProcessingContext context) {
    return EndpointMatcher.missBehindLocators(host.table(), exchange.routing().routeRequest())
        .flatMap(miss -> answer(miss, exchange, context));
  }

  /** Ends a request that no method serves, as a filter would. Empty if it is left to Jersey. */
  private Optional<Stage.Continuation<RequestProcessingContext>> answer(
      RoutingResult outcome, DefaultExchange exchange, RequestProcessingContext context) {
    ContainerRequest request = context.request();
    if (outcome instanceof RoutingResult.Refusal refusal) {
      host.errors().refuse(exchange, refusal.problem());
    } else if (outcome instanceof RoutingResult.Options options) {
      request.abortWith(Response.ok().header(HttpHeaders.ALLOW, options.allow()).build());
    } else if (outcome instanceof RoutingResult.CanonicalRedirect redirect) {
      String query = request.getRequestUri().getRawQuery();
      String root = PublicRoot.of(exchange).prefix();
      request.abortWith(
          Response.status(Response.Status.PERMANENT_REDIRECT)
              .location(URI.create(root + redirect.path() + (query == null ? "" : "?" + query)))
              .build());
    }
    return Optional.ofNullable(request.getAbortResponse())
        .<Endpoint>map(response -> ended -> new ContainerResponse(request, response))
        .map(aborted -> Stage.Continuation.of(context, Stages.asStage(aborted)));
  }

  private Stage<RequestProcessingContext> stage(Fork fork, RouteEndpoint endpoint) {
    return stages.computeIfAbsent(
        new InvokerKey(endpoint.target(), endpoint.httpMethods()), key -> build(fork, endpoint));
  }

  private Stage<RequestProcessingContext> build(Fork fork, RouteEndpoint endpoint) {
    Resource resource = resources.of(endpoint);
    building.add(resource);
    try {
      var stage = host.reflection().routingStage(fork.invokerBuilder(), resource, endpoint);
      stage.setDefaultNext(fork.plain().getDefaultNext());
      return stage;
    } finally {
      building.remove(resource);
    }
  }

  /** Whether a sub-resource is an endpoint's, as opposed to what a locator returned. */
  boolean made(Resource resource) {
    return building.contains(resource);
  }

  /** The resource being built, as an endpoint needs it if it is one's. */
  Resource mend(Resource resource) {
    ContainerRequest request = host.request();
    DefaultExchange exchange = request == null ? null : JerseyHost.exchangeIfAny(request);
    RoutingResult.Match match = exchange == null ? null : exchange.routing().match();
    RouteEndpoint endpoint = match == null ? early : match.endpoint();
    return endpoint == null ? resource : resources.mend(resource, endpoint.target());
  }

  /** Called as Jersey starts to build an invoker, when it has finished validating. */
  void validated(Invocable invocable) {
    resources.validated(invocable);
  }
}
