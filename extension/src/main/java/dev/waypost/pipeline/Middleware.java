package dev.waypost.pipeline;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/**
 * Runs around a request. The simplest form is {@link #around}. This one holds no thread while an
 * asynchronous result is awaited: the code before {@link Next#proceed} runs on the way in, and what
 * is chained to its result on the way out.
 *
 * <pre>{@code
 * app.use((exchange, next) -> {
 *   long start = System.nanoTime();
 *   return next.proceed()
 *       .thenRun(() -> exchange.response().getHeaders().add("X-Nanos", System.nanoTime() - start));
 * });
 * }</pre>
 *
 * <p>One instance serves all requests at once, so keep state on the {@link Exchange}.
 */
@FunctionalInterface
public interface Middleware {
  /**
   * Calls either {@link Next#proceed} or {@link Exchange#respond}, once, now or later.
   *
   * @return a stage that completes when this middleware is done with the response
   */
  CompletionStage<Void> invoke(Exchange exchange, Next next);

  /**
   * Surrounds the rest of the request on its thread.
   *
   * <pre>{@code
   * app.use(Middleware.around((exchange, inner) -> {
   *   try (var scope = MDC.putCloseable("tenant", tenantOf(exchange))) {
   *     inner.run();
   *   }
   * }));
   * }</pre>
   */
  static Middleware around(Around body) {
    return Objects.requireNonNull(body, "body");
  }

  /** Runs an action on the way in, and goes on unless it calls {@link Exchange#respond}. */
  static Middleware before(Consumer<Exchange> action) {
    return (exchange, next) -> {
      action.accept(exchange);
      return exchange.hasResponse() ? CompletableFuture.completedStage(null) : next.proceed();
    };
  }

  /** Runs an action on the way out, also for the 500 of an exception, which stays unhandled. */
  static Middleware after(Consumer<Exchange> action) {
    return (exchange, next) ->
        next.proceed().whenComplete((done, failure) -> action.accept(exchange));
  }
}
