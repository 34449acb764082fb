package dev.waypost.internal.pipeline;

import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.model.Log;
import dev.waypost.internal.model.Step;
import dev.waypost.internal.routing.PublicRoot;
import dev.waypost.pipeline.Identity;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import java.lang.reflect.Method;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.logging.Level;
import org.jspecify.annotations.Nullable;

/**
 * One request's way through middleware and authorization, and back. The host calls its steps in the
 * order in which they stand here.
 */
public final class Passage extends RoutedExchange {

  // Each part is made when first needed; most requests need few of them.
  private @Nullable Answer answer;
  private @Nullable Chain chain;
  private @Nullable Callers callers;
  private @Nullable Resolution resolution;
  private @Nullable Map<Key<?>, Object> state;
  private @Nullable Deque<Runnable> hooks;

  private boolean authorized;
  private @Nullable Throwable refusal;
  private @Nullable Consumer<ContainerResponseContext> correction;
  private @Nullable Consumer<ContainerResponseContext> lastWord;
  private @Nullable InetAddress clientAddress;
  private boolean watched;
  private boolean personal;
  private boolean unwound;
  private volatile boolean sealed;
  private boolean completed;

  public Passage(Host host, ContainerRequestContext request) {
    super(host, request);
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

  /** Authorizes the request and runs its resolvers. */
  public void admit() {
    settle();
    Binder bound = Objects.requireNonNull(binder(), "Jersey has matched no method.");
    authorized = goesOn(new Authorizer(this, bound.endpoint().plan().access()).authorize(bound));
  }

  /** Runs the scoped middleware of a request that was admitted. */
  public void enterScoped() {
    Binder bound = authorized ? binder() : null;
    if (bound != null) {
      enter(bound.endpoint().plan().middleware());
    }
  }

  /** Whether authorization has run, and passed, for this very method. */
  public boolean admitted(Method method) {
    Binder binder = authorized ? binder() : null;
    return binder != null && binder.endpoint().member().declarations().contains(method);
  }

  /** Notes an exception that no mapper took, and gives the 500 that stands for it. */
  public Response failed(Throwable exception) {
    return unwound ? Log.reported(exception).toResponse() : answer().failed(exception);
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
    settle();
    boolean first = !unwound;
    if (answer != null) {
      answer.arrived(response);
      if (first && chain != null && chain.answered()) {
        Responses.ensureMediaType(response);
      }
    }
    // Not earlier: if the above throws, the middleware unwinds with the error that follows.
    unwound = true;
    if (answer == null) {
      return;
    }
    if (first && chain != null) {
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
    return match() != null || exception == refusal;
  }

  public Resolution resolution() {
    if (resolution == null) {
      resolution = new Resolution();
    }
    return resolution;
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

  private Answer answer() {
    if (answer == null) {
      answer = new Answer(host());
    }
    return answer;
  }

  private boolean goesOn(@Nullable Response instead) {
    if (instead != null) {
      request().abortWith(instead);
    }
    return instead == null;
  }

  private void watch() {
    if (!watched) {
      watched = true;
      host().watch(this);
    }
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
  public void markPrivate() {
    personal = true;
    watch();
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
    forgetPrediction();
  }

  @Override
  public Optional<InetAddress> clientAddress() {
    return clientAddress != null ? Optional.of(clientAddress) : host().clientAddress();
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
    return type == PublicRoot.class
        ? type.cast(new PublicRoot(table().settings().baseUri()))
        : host().context(type);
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
