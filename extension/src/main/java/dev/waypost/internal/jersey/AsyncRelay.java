package dev.waypost.internal.jersey;

import dev.waypost.internal.pipeline.DefaultExchange;
import jakarta.ws.rs.container.TimeoutHandler;
import jakarta.ws.rs.core.Response;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.glassfish.jersey.internal.util.Producer;
import org.glassfish.jersey.internal.util.collection.Value;
import org.glassfish.jersey.server.AsyncContext;
import org.glassfish.jersey.server.internal.process.RequestProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the application's threads from being parked. Jersey unwinds middleware on the thread that
 * delivers an asynchronous result, and the middleware may wait for that thread's own pool. So where
 * middleware might wait, a new thread delivers the result. The application's thread stays until the
 * answer is written, as with Jersey alone, but leaves as soon as the middleware does wait.
 */
final class AsyncRelay implements InvocationHandler {
  private final AsyncContext real;
  private final DefaultExchange exchange;
  private final Thread requestThread;
  private final Duration timeout;

  private AsyncRelay(
      AsyncContext real, DefaultExchange exchange, Thread requestThread, Duration timeout) {
    this.timeout = timeout;
    this.real = real;
    this.exchange = exchange;
    this.requestThread = requestThread;
  }

  /** Stands in for the context behind every kind of asynchronous method, should one be needed. */
  static void install(JerseyHost host, DefaultExchange exchange) {
    RequestProcessingContext context = host.processing();
    Value<AsyncContext> real = context.asyncContextValue();
    Thread requestThread = Thread.currentThread();
    context.initAsyncContext(
        () ->
            (AsyncContext)
                Proxy.newProxyInstance(
                    AsyncContext.class.getClassLoader(),
                    new Class<?>[] {AsyncContext.class},
                    new AsyncRelay(
                        real.get(),
                        exchange,
                        requestThread,
                        host.table().settings().middlewareTimeout())));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
    AsyncContext self = (AsyncContext) proxy;
    return switch (method.getName()) {
      case "resume", "cancel" ->
          real.isSuspended() && !Thread.currentThread().equals(requestThread)
              ? relay(method, arguments)
              : call(method, arguments);
      case "invokeManaged" -> {
        real.invokeManaged(() -> resumeWith((Producer<?>) arguments[0], self));
        yield null;
      }
      case "setTimeoutHandler" -> {
        // Applications look up the object that they were given, so Jersey's must not show.
        real.setTimeoutHandler(jerseys -> ((TimeoutHandler) arguments[0]).handleTimeout(self));
        yield null;
      }
      case "equals" -> proxy == arguments[0];
      default -> call(method, arguments);
    };
  }

  /** Runs a {@code @ManagedAsync} method, and leaves Jersey no result to deliver itself. */
  private static @Nullable Response resumeWith(Producer<?> method, AsyncContext context) {
    try {
      Object response = method.call();
      if (response != null) {
        context.resume(response);
      }
    } catch (Throwable failure) {
      context.resume(failure);
    }
    return null;
  }

  /** One caller at a time, so that only the first is told that its result counts. */
  private synchronized @Nullable Object relay(Method method, Object[] arguments) throws Throwable {
    if (!real.isSuspended()) {
      return call(method, arguments);
    }
    CompletableFuture<@Nullable Object> taken = new CompletableFuture<>();
    exchange.beforeWaiting(() -> taken.complete(true));
    // Completion callbacks come later, and may want a lock that the caller holds.
    exchange.onCompleted(() -> taken.complete(true));
    Runnable delivery =
        () -> {
          try {
            taken.complete(call(method, arguments));
          } catch (Throwable failure) {
            taken.completeExceptionally(failure);
          }
        };
    new Thread(delivery, "waypost-unwinding").start();
    long limit = TimeUnit.NANOSECONDS.convert(timeout);
    try {
      // Not completeOnTimeout: the JDK's timer thread would keep the application's class loader.
      return taken.get(limit, TimeUnit.NANOSECONDS);
    } catch (TimeoutException stillDelivering) {
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    } catch (ExecutionException e) {
      throw e.getCause();
    }
  }

  private @Nullable Object call(Method method, Object[] arguments) throws Throwable {
    try {
      return method.invoke(real, arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }
}
