package dev.waypost.internal.pipeline;

import dev.waypost.internal.authorization.Authorizer;
import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.binding.RequestValues;
import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.AccessRule;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.MiddlewareRegistration;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.resolver.ResolvedValues;
import dev.waypost.internal.support.ErrorLog;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.Response;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One request's way through Waypost, in eight steps that stand here in their order. Jersey owns the
 * thread, and runs the application's own filters between the steps, so each is called by an adapter
 * in the {@code jersey} package. A step that has nothing to do for an endpoint may have no adapter.
 * Any step can end the request, by answering or throwing; the last one always runs.
 *
 * <p>Three steps enter middleware. An {@code around} among it does not return to Jersey for the
 * later steps, but has its {@link RequestRemainder} call them, in the same order, from inside.
 *
 * <p>The steps keep what they find on the {@link DefaultExchange}. Only this class changes the
 * {@link Phase}, and only forwards.
 */
public final class RequestPipeline {
  /** How far a request has come. */
  enum Phase {
    /** Its method and URI can still change, so its endpoint is only a prediction. */
    RECEIVED,
    /** Routing is over. */
    ROUTED,
    /** Its caller has passed every guard, and the resolvers have run. */
    AUTHORIZED,
    /** It has a response, which middleware can still change. */
    UNWINDING,
    /** Middleware is done with the response. */
    ANSWERED
  }

  private final DefaultExchange exchange;
  private volatile Phase phase = Phase.RECEIVED;

  public RequestPipeline(RuntimeHost host, ContainerRequestContext request) {
    this.exchange = new DefaultExchange(this, host, request);
  }

  /**
   * Step 1: global middleware, before any filter of the application's. It may rewrite the request,
   * set the caller, or answer.
   */
  public void enterGlobalMiddleware(RequestRemainder remainder) {
    enter(exchange.table().global(), () -> {}, remainder);
  }

  /**
   * Step 2: chooses the endpoint, after the application's pre-matching filters. It reads the
   * request, and changes nothing in it.
   */
  public RoutingResult match() {
    try {
      return exchange.routing().decide();
    } finally {
      advanceTo(Phase.ROUTED);
    }
  }

  /**
   * Step 3: takes the request past Jersey's own routing, to the endpoint's invoker. It fixes the
   * endpoint and its values, and adds the headers of its API version.
   *
   * @param locators runs the sub-resource locators of a match, and gives it for their real classes
   * @return null for a request that is Jersey's to route
   */
  public RoutingResult.@Nullable Match dispatch(UnaryOperator<RoutingResult.Match> locators) {
    RoutingState routing = exchange.routing();
    RoutingResult.Match match = routing.decided();
    if (match == null) {
      return null;
    }
    routing.setMatch(match);
    VersionPolicy versioning = match.endpoint().versioning();
    if (versioning != null) {
      versioning.announce(match.version(), exchange.responseHeaders());
    }
    routing.setMatch(locators.apply(match));
    return routing.match();
  }

  /**
   * Step 4: the caller, roles and users, then middleware such as a transaction, then resolvers and
   * policies. It sets the security context and the resolved values, or refuses the request.
   */
  public void authorize(RequestRemainder remainder) {
    advanceTo(Phase.ROUTED);
    ArgumentBinder binder =
        Objects.requireNonNull(exchange.routing().binder(), "Jersey has matched no method.");
    AccessRule access = binder.endpoint().plan().access();
    // A plain resource that Jakarta alone guards answers as it does without Waypost.
    if (!access.open() && (!access.containerOnly() || exchange.routing().match() != null)) {
      exchange.markPrivate();
    }
    Authorizer authorizer = new Authorizer(exchange, exchange.authentication(), access);
    if (!answers(authorizer.checkCaller())) {
      enter(
          binder.endpoint().plan().beforeResolvers(), () -> resolve(binder, authorizer), remainder);
    }
  }

  private void resolve(ArgumentBinder binder, Authorizer authorizer) {
    ResolvedValues resolved = exchange.resolvedValues();
    resolved.run(binder, exchange.host());
    String verb = exchange.request().getMethod();
    if (!answers(authorizer.checkPolicies(caller -> resolved.call(caller, verb, binder)))) {
      advanceTo(Phase.AUTHORIZED);
    }
  }

  /**
   * Step 5: the middleware of the endpoint's group, route, parents, class and method, after every
   * request filter of the application's. It may answer, and can no longer rewrite.
   */
  public void enterScopedMiddleware(RequestRemainder remainder) {
    AbstractEndpoint endpoint = authorizedEndpoint();
    if (endpoint != null) {
      enter(endpoint.plan().afterPolicies(), () -> {}, remainder);
    }
  }

  /**
   * Step 6: the value of one argument, from the request or from a resolver. Jersey reads a body
   * that is no form, and then validates.
   */
  public @Nullable Object bind(MethodArgument argument, RequestValues request) {
    return argument.source() == MethodArgument.Source.RESOLVED
        ? exchange.resolvedValues().value(argument)
        : exchange.routing().actionBinder().value(argument, request);
  }

  /**
   * Step 7: action filters, nested on this thread, and the method. They may change the arguments
   * and the result. Nothing is called unless step 4 has passed for this very method.
   */
  public @Nullable Object invoke(
      InvocationHandler invoker, Object resource, Method method, @Nullable Object[] arguments)
      throws Throwable {
    AbstractEndpoint endpoint = authorizedEndpoint();
    if (endpoint == null || !endpoint.member().declarations().contains(method)) {
      throw unauthorized(method);
    }
    return endpoint.plan().filters().isEmpty()
        ? invoker.invoke(resource, method, arguments)
        : new ActionFilterChain(exchange, endpoint, invoker, resource, method, arguments).run();
  }

  /**
   * Step 8: hands the response back through the middleware, innermost first, after every response
   * filter of the application's. If writing fails, Jersey brings a second response, which
   * middleware does not see.
   */
  public void unwind(ContainerResponseContext response) {
    advanceTo(Phase.ROUTED);
    boolean first = !hasReached(Phase.UNWINDING);
    MiddlewareChain chain = exchange.chainIfAny();
    exchange.takeResponse(response);
    if (first && chain != null && chain.answered()) {
      ResponseEditor.ensureMediaType(response);
    }
    // Not earlier: if the above throws, the middleware unwinds with the error that follows.
    advanceTo(Phase.UNWINDING);
    if (first) {
      unwindOutwards(response);
    }
  }

  /** Step 8 pauses at each {@code around}, and goes on here when that has returned. */
  void unwindOutwards(ContainerResponseContext response) {
    MiddlewareChain chain = exchange.chainIfAny();
    if (chain == null || chain.unwind()) {
      advanceTo(Phase.ANSWERED);
      exchange.authentication().challengeThroughHost(response);
    }
  }

  /** The last byte is out, or never will be. */
  public void complete() {
    exchange.runCompletionHooks();
  }

  /** Whether an {@code around} has had the remainder run, so that nothing is left to do. */
  public boolean ranInside() {
    MiddlewareChain chain = exchange.chainIfAny();
    return chain != null && chain.ranInside();
  }

  /** Claims step 8 for the running {@code around}s. False if an asynchronous result came first. */
  public boolean respondInside() {
    if (!hasReached(Phase.UNWINDING)) {
      exchange.chain().respondInside();
    }
    return exchange.chain().respondedInside();
  }

  public DefaultExchange exchange() {
    return exchange;
  }

  /**
   * The failure of a call that step 4 has not allowed, wrapped as reflection wraps a method's own.
   */
  public static InvocationTargetException unauthorized(Method method) {
    return new InvocationTargetException(
        ErrorLog.failed(
            "Refused to call " + method,
            new IllegalStateException(
                "Authorization has not run for this request. Something has removed Waypost's request filter.")));
  }

  boolean hasReached(Phase other) {
    return phase.compareTo(other) >= 0;
  }

  private void advanceTo(Phase next) {
    if (!hasReached(next)) {
      phase = next;
    }
  }

  private @Nullable AbstractEndpoint authorizedEndpoint() {
    ArgumentBinder binder = phase == Phase.AUTHORIZED ? exchange.routing().binder() : null;
    return binder == null ? null : binder.endpoint();
  }

  /** Enters middleware and then finishes the step, unless one of them answers. */
  private void enter(
      List<MiddlewareRegistration> middleware, Runnable restOfStep, RequestRemainder remainder) {
    if (middleware.isEmpty()) {
      restOfStep.run();
    } else {
      exchange.chain().enter(middleware, restOfStep, remainder);
    }
  }

  /** Ends the request if there is an answer, and says whether there was. */
  private boolean answers(@Nullable Response answer) {
    if (answer != null) {
      exchange.request().abortWith(answer);
    }
    return answer != null;
  }
}
