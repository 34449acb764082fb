package dev.waypost.internal.pipeline;

import dev.waypost.internal.authorization.AuthenticationState;
import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.endpoint.EndpointTable;
import dev.waypost.internal.pipeline.RequestPipeline.Phase;
import dev.waypost.internal.resolver.ResolvedValues;
import dev.waypost.internal.support.AroundScope;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.support.PublicRoot;
import dev.waypost.internal.support.SchemeCookies;
import dev.waypost.pipeline.Around;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Next;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.logging.Level;
import org.jspecify.annotations.Nullable;

/**
 * What one request holds while its {@link RequestPipeline} runs, and the application's view of it.
 */
public final class DefaultExchange implements Exchange {
  private final RequestPipeline pipeline;
  private final RuntimeHost host;
  private final ContainerRequestContext request;
  private final RoutingState routing;
  private final AuthenticationState authentication = new AuthenticationState(this);

  // Each part is made when first needed; most requests need few of them.
  private @Nullable ResponseState answer;
  private @Nullable MiddlewareChain chain;

  private @Nullable ResolvedValues resolvedValues;
  private @Nullable Map<Key<?>, Object> state;
  private @Nullable Deque<Runnable> hooks;

  private @Nullable InetAddress clientAddress;
  private boolean watched;
  private boolean personal;
  private boolean completed;

  DefaultExchange(RequestPipeline pipeline, RuntimeHost host, ContainerRequestContext request) {
    this.pipeline = pipeline;
    this.host = host;
    this.request = request;
    this.routing = new RoutingState(this);
  }

  public RequestPipeline pipeline() {
    return pipeline;
  }

  public RoutingState routing() {
    return routing;
  }

  /** Notes an exception that no mapper took, and gives the 500 that stands for it. */
  public Response failed(Throwable exception) {
    return pipeline.hasReached(Phase.UNWINDING)
        ? ErrorLog.reported(exception).toResponse()
        : answer().failed(exception);
  }

  /** Notes an exception that Jersey offers to no mapper, and follows with a bare 500 of its own. */
  public void failedUnmappably(Throwable exception) {
    answer().failedUnmappably(exception);
  }

  /** Notes, for middleware, the exception that a mapper has made the response of. */
  public void noteException(@Nullable Throwable mapped) {
    if (answer != null && mapped != null) {
      answer.exception = mapped;
    }
  }

  void takeResponse(ContainerResponseContext response) {
    if (answer != null) {
      answer.arrived(response);
    }
  }

  void runCompletionHooks() {
    Deque<Runnable> due;
    synchronized (this) {
      completed = true;
      due = hooks;
      hooks = null;
    }
    if (due != null) {
      due.forEach(DefaultExchange::runHook);
    }
  }

  private static void runHook(Runnable hook) {
    try {
      hook.run();
    } catch (RuntimeException e) {
      ErrorLog.LOGGER.log(Level.WARNING, "An onCompleted action threw.", e);
    }
  }

  /** Whether middleware is waiting for a response. */
  public boolean awaitsUnwinding() {
    return hasMiddleware() && !pipeline.hasReached(Phase.UNWINDING);
  }

  /** Whether unwinding might have to wait for another thread. */
  public boolean mayWait() {
    return chain != null && chain.mayWait();
  }

  /** Runs an action on the unwinding thread, each time before that waits for another. */
  public void beforeWaiting(Runnable action) {
    Objects.requireNonNull(chain).beforeWaiting = action;
  }

  public boolean isPrivate() {
    return personal;
  }

  public boolean hasMiddleware() {
    return chain != null && chain.entered();
  }

  /** Whether an exception is one of our endpoints' or schemes', and so is owed problem details. */
  public boolean owns(Throwable exception) {
    return routing.match() != null || authentication.refusedWith(exception);
  }

  ResolvedValues resolvedValues() {
    if (resolvedValues == null) {
      resolvedValues = new ResolvedValues();
    }
    return resolvedValues;
  }

  RuntimeHost host() {
    return host;
  }

  EndpointTable table() {
    return host.table();
  }

  AuthenticationState authentication() {
    return authentication;
  }

  MiddlewareChain chain() {
    if (chain == null) {
      chain = new MiddlewareChain(this, answer());
      watch();
    }
    return chain;
  }

  @Nullable MiddlewareChain chainIfAny() {
    return chain;
  }

  ResponseState answer() {
    if (answer == null) {
      answer = new ResponseState(host());
    }
    return answer;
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
  public Optional<Endpoint> endpoint() {
    return Optional.ofNullable(routing.binder()).map(ArgumentBinder::endpoint);
  }

  @Override
  public Map<String, String> routeValues() {
    ArgumentBinder bound = routing.binder();
    return bound == null ? Map.of() : bound.route();
  }

  @Override
  public void rewrite(String rawPath) {
    routing.rewrite(rawPath);
  }

  @Override
  public ContainerResponseContext response() {
    ContainerResponseContext response = answer().response();
    if (response == null) {
      throw new IllegalStateException(
          "There is no response yet. Ask once the stage of proceed() has completed, or use responseHeaders()."
              + " After inner.run(), check hasResponse(): an asynchronous result comes later.");
    }
    return response;
  }

  @Override
  public void markPrivate() {
    personal = true;
    watch();
  }

  @Override
  public boolean hasResponse() {
    return (answer == null || !answer.isDetached())
        && (pipeline.hasReached(Phase.UNWINDING) || (chain != null && chain.answered()));
  }

  @Override
  public Optional<Throwable> exception() {
    return Optional.ofNullable(answer == null ? null : answer.exception);
  }

  @Override
  public CompletionStage<Void> surround(Next next, Around body) {
    return Objects.requireNonNull(chain, "An Around runs only as middleware.").surround(next, body);
  }

  @Override
  public MultivaluedMap<String, Object> responseHeaders() {
    return answer().headers();
  }

  @Override
  public CompletionStage<Void> respond(Response response) {
    Objects.requireNonNull(response, "response");
    boolean sealed = pipeline.hasReached(Phase.ANSWERED);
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
  public <T> Optional<T> resolved(Class<T> type) {
    return resolvedValues().get(type);
  }

  @Override
  public Optional<Identity> identity() {
    return authentication.current();
  }

  @Override
  public void setIdentity(Identity identity) {
    authentication.give(identity);
    routing.forgetPrediction();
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
    if (type == AroundScope.class) {
      return type.cast(chain != null ? chain : (AroundScope) Runnable::run);
    }
    if (type == AuthenticationState.class) {
      return type.cast(authentication);
    }
    if (type == SchemeCookies.class) {
      return type.cast(
          new SchemeCookies(
              table().schemes().values().stream()
                  .map(scheme -> scheme.implementation().describe())
                  .filter(described -> "cookie".equals(described.get("in")))
                  .map(described -> String.valueOf(described.get("name")))
                  .toList()));
    }
    if (ServiceProxy.TYPES.contains(type)) {
      return type.isInstance(this)
          ? type.cast(this)
          : ServiceProxy.of(type, this::host, this, true);
    }
    return type == PublicRoot.class
        ? type.cast(
            new PublicRoot(
                table().baseUriFor(request.getUriInfo().getRequestUri()), request.getUriInfo()))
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
