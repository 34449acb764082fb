package dev.waypost.internal.pipeline;

import dev.waypost.internal.endpoint.MiddlewareRegistration;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.support.Exceptions;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The middleware that one request has entered. They are entered and unwound in a loop, not by
 * nested calls, so each starts on the request's thread and unwinds exactly once, whatever the
 * others do.
 */
final class MiddlewareChain {
  private final DefaultExchange exchange;
  private final ResponseState answer;
  private volatile @Nullable MiddlewareInvocation innermost;
  private volatile @Nullable Response early;
  volatile @Nullable Runnable beforeWaiting;

  MiddlewareChain(DefaultExchange exchange, ResponseState answer) {
    this.exchange = exchange;
    this.answer = answer;
  }

  /**
   * Null if the request goes on, or a middleware's answer. Throws what a middleware failed with.
   */
  @Nullable Response enter(List<MiddlewareRegistration> steps) {
    for (int i = 0; i < steps.size(); i++) {
      MiddlewareRegistration step = steps.get(i);
      Predicate<Exchange> branch = step.branch();
      if (branch == null || branch.test(exchange)) {
        MiddlewareInvocation invocation = new MiddlewareInvocation(step, innermost);
        innermost = invocation;
        if (visit(invocation) == MiddlewareInvocation.ANSWERED) {
          return early;
        }
      }
    }
    return null;
  }

  private int visit(MiddlewareInvocation invocation) {
    try {
      CompletionStage<Void> stage = invocation.step.middleware().invoke(exchange, invocation);
      if (stage == null) {
        throw new IllegalStateException(
            "Middleware "
                + invocation.step.name()
                + " returned null. Return the stage of proceed() or respond().");
      }
      invocation.returned(stage);
      return stage == invocation ? invocation.decision() : decision(invocation);
    } catch (Throwable failure) {
      invocation.abandon();
      invocation.result = null;
      throw Exceptions.rethrow(failure);
    }
  }

  private int decision(MiddlewareInvocation invocation) {
    CompletableFuture<?> result = Objects.requireNonNull(invocation.result);
    if (invocation.decision() == MiddlewareInvocation.UNDECIDED
        && !invocation.await(
            result,
            () -> invocation.decision() != MiddlewareInvocation.UNDECIDED || result.isDone(),
            timeout())
        && invocation.abandon()) {
      throw timedOut(invocation, "called neither proceed() nor respond()");
    }
    Throwable failure = result.isDone() ? failure(result) : null;
    if (failure != null) {
      throw Exceptions.rethrow(failure);
    }
    if (invocation.abandon()) {
      throw new IllegalStateException(
          "Middleware "
              + invocation.step.name()
              + " finished without calling proceed() or respond().");
    }
    return invocation.decision();
  }

  /** Takes the answer of the middleware that is deciding. */
  CompletionStage<Void> respond(Response response) {
    MiddlewareInvocation invocation = innermost;
    if (invocation == null || invocation.decision() == MiddlewareInvocation.PROCEEDED) {
      throw new IllegalStateException(
          "respond() is for middleware, in place of proceed() or once its stage has completed.");
    }
    if (invocation.decision() == MiddlewareInvocation.UNDECIDED) {
      early = response;
    }
    return invocation.decide(MiddlewareInvocation.ANSWERED);
  }

  boolean answered() {
    return early != null;
  }

  boolean entered() {
    return innermost != null;
  }

  boolean mayWait() {
    for (MiddlewareInvocation invocation = innermost;
        invocation != null;
        invocation = invocation.outer) {
      if (invocation.mayWait()) {
        return true;
      }
    }
    return false;
  }

  /** Lets each middleware have the response, from the inside out. */
  void unwind() {
    for (MiddlewareInvocation invocation = innermost;
        invocation != null;
        invocation = invocation.outer) {
      Throwable before = answer.failure();
      if (before == null) {
        invocation.complete(null);
      } else {
        invocation.completeExceptionally(before);
      }
      CompletableFuture<?> result = invocation.result;
      if (result == null || result == invocation) {
        continue;
      }
      Runnable notice = beforeWaiting;
      if (notice != null && !result.isDone()) {
        notice.run();
      }
      Throwable after =
          result.isDone() || invocation.await(result, result::isDone, timeout())
              ? failure(result)
              : timedOut(invocation, "did not finish with the response");
      if (after == null) {
        answer.handled();
      } else if (after != before) {
        answer.failedOnWayOut(after);
      }
    }
    answer.log();
  }

  private static @Nullable Throwable failure(CompletableFuture<?> done) {
    return done.isCompletedExceptionally()
        ? done.<@Nullable Throwable>handle((value, failure) -> Exceptions.unwrap(failure))
            .getNow(null)
        : null;
  }

  private Duration timeout() {
    return exchange.table().settings().middlewareTimeout();
  }

  private WebApplicationException timedOut(MiddlewareInvocation invocation, String what) {
    ErrorLog.LOGGER.severe(
        "Middleware "
            + invocation.step.name()
            + " "
            + what
            + " within "
            + timeout().toMillis()
            + " ms. The request is answered with a 503.");
    return Problem.of(503, "The request took too long.").toException();
  }
}
