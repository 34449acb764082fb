package dev.waypost.pipeline;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/**
 * Runs around a request: the code before {@link Next#proceed} on the way in, and what is chained to
 * its result on the way out.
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
