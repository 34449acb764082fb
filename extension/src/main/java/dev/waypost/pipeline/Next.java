package dev.waypost.pipeline;

import java.util.concurrent.CompletionStage;

/**
 * The rest of the pipeline, as one {@link Middleware} sees it.
 *
 * <pre>{@code
 * return next.proceed().exceptionallyCompose(failure -> exchange.respond(Response.status(503).build()));
 * }</pre>
 */
@FunctionalInterface
public interface Next {
  /**
   * Lets the request go on. This returns before anything further in has run, so waiting for the
   * stage with {@code join} or {@code get} throws. To surround the rest, use {@link
   * Middleware#around}.
   *
   * @return a stage that completes when the response is ready and not yet written; exceptionally,
   *     if no exception mapper took what was thrown
   * @throws IllegalStateException on a second call
   */
  CompletionStage<Void> proceed();
}
