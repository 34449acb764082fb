package dev.waypost.internal.pipeline;

import dev.waypost.internal.endpoint.MiddlewareRegistration;
import dev.waypost.internal.support.AroundScope;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.support.Exceptions;
import dev.waypost.pipeline.Around;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The middleware that one request has entered. They are entered and unwound in a loop, not by
 * nested calls, so each starts on the request's thread and unwinds exactly once, whatever the
 * others do. Only an {@code around} nests: both loops pause at it, the first going on inside it and
 * the second when it has returned.
 */
final class MiddlewareChain implements AroundScope {
  /** The middleware of one step that is still to be entered, and what follows it. */
  private record PendingStep(
      Iterator<MiddlewareRegistration> middleware, Runnable rest, RequestRemainder remainder) {}

  private final Thread requestThread = Thread.currentThread();
  private final DefaultExchange exchange;
  private final ResponseState answer;
  private volatile @Nullable MiddlewareInvocation innermost;
  private volatile @Nullable Response early;
  private volatile @Nullable MiddlewareInvocation unwound;
  volatile @Nullable Runnable beforeWaiting;

  // Only the request's thread uses these.
  private @Nullable PendingStep pending;
  private @Nullable List<Runnable> afterArounds;
  private int arounds;
  private boolean ranInside;
  private boolean respondedInside;

  MiddlewareChain(DefaultExchange exchange, ResponseState answer) {
    this.exchange = exchange;
    this.answer = answer;
  }

  /** Aborts the request with a middleware's answer, and throws what one failed with. */
  void enter(
      List<MiddlewareRegistration> middleware, Runnable restOfStep, RequestRemainder remainder) {
    pending = new PendingStep(middleware.iterator(), restOfStep, remainder);
    goOn(MiddlewareInvocation.PROCEEDED);
  }

  private void goOn(int lastDecision) {
    PendingStep step = Objects.requireNonNull(pending);
    int decision = lastDecision;
    while (decision == MiddlewareInvocation.PROCEEDED && step.middleware().hasNext()) {
      MiddlewareRegistration next = step.middleware().next();
      Predicate<Exchange> branch = next.branch();
      if (branch == null || branch.test(exchange)) {
        MiddlewareInvocation invocation = new MiddlewareInvocation(next, innermost);
        innermost = invocation;
        decision = visit(invocation);
        if (invocation.surrounds) {
          leave(invocation, step.remainder());
          return;
        }
      }
    }
    if (decision == MiddlewareInvocation.PROCEEDED) {
      step.rest().run();
    } else {
      exchange.request().abortWith(early);
    }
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
      return stage == invocation || invocation.surrounds
          ? invocation.decision()
          : decision(invocation);
    } catch (Throwable failure) {
      if (invocation.surrounds) {
        invocation.returned(CompletableFuture.failedFuture(failure));
        return invocation.decision();
      }
      invocation.abandon();
      invocation.result = null;
      throw Exceptions.rethrow(failure);
    }
  }

  /** Has the middleware that is deciding do so through an {@code around}. */
  CompletionStage<Void> surround(Next next, Around body) {
    return new AroundCall(this, Objects.requireNonNull(innermost), next).invoke(body, exchange);
  }

  /** Runs the rest of the request for an {@code around}, and gives what no mapper took. */
  @Nullable Throwable runInside(MiddlewareInvocation invocation, CompletionStage<Void> proceeded) {
    if (!invocation.surrounds) {
      invocation.returned(proceeded);
      int decision = decision(invocation);
      invocation.result = null;
      invocation.surrounds = true;
      arounds++;
      Objects.requireNonNull(pending).remainder().run(exchange, () -> goOn(decision));
      ranInside = true;
    }
    if (!respondedInside) {
      answer.detach();
      return null;
    }
    invocation.returned(proceeded);
    return outcome(invocation, Objects.requireNonNull(invocation.result));
  }

  /** An {@code around} has returned. */
  private void leave(MiddlewareInvocation invocation, RequestRemainder remainder) {
    try {
      if (respondedInside) {
        settle(invocation);
        exchange.pipeline().unwindOutwards(exchange.response());
      } else {
        Throwable failure = failure(Objects.requireNonNull(invocation.result));
        if (failure != null && failure != invocation.handed) {
          invocation.result = null;
          if (!remainder.resume(failure)) {
            ErrorLog.reported(failure);
          }
        }
      }
    } finally {
      answer.rejoin();
      if (--arounds == 0 && afterArounds != null) {
        afterArounds.forEach(Runnable::run);
      }
    }
  }

  @Override
  public void afterwards(Runnable action) {
    if (respondedInside) {
      whenLeft(action);
    } else {
      action.run();
    }
  }

  @Override
  public void whenLeft(Runnable action) {
    if (!isRequestThread() || arounds == 0) {
      action.run();
      return;
    }
    if (afterArounds == null) {
      afterArounds = new ArrayList<>(2);
    }
    afterArounds.add(action);
  }

  boolean isRequestThread() {
    return Thread.currentThread().equals(requestThread);
  }

  boolean ranInside() {
    return ranInside;
  }

  void respondInside() {
    respondedInside = true;
  }

  boolean respondedInside() {
    return respondedInside;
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

  /**
   * Lets each middleware have the response, from the inside out. False if it has paused at an
   * {@code around}, which takes the response by returning from {@code run()}.
   */
  boolean unwind() {
    MiddlewareInvocation last = unwound;
    for (MiddlewareInvocation invocation = last == null ? innermost : last.outer;
        invocation != null;
        invocation = invocation.outer) {
      unwound = invocation;
      Throwable failure = answer.failure();
      invocation.handed = failure;
      if (failure == null) {
        invocation.complete(null);
      } else {
        invocation.completeExceptionally(failure);
      }
      if (invocation.surrounds && isRequestThread() && respondedInside) {
        return false;
      }
      settle(invocation);
    }
    answer.log();
    return true;
  }

  /** Acts on what a middleware has made of the response. */
  private void settle(MiddlewareInvocation invocation) {
    CompletableFuture<?> result = invocation.result;
    if (result == null || result == invocation) {
      return;
    }
    Throwable after = outcome(invocation, result);
    if (after == null) {
      answer.handled();
    } else if (after != invocation.handed) {
      answer.failedOnWayOut(after);
    }
  }

  private @Nullable Throwable outcome(
      MiddlewareInvocation invocation, CompletableFuture<?> result) {
    Runnable notice = beforeWaiting;
    if (notice != null && !result.isDone()) {
      notice.run();
    }
    return result.isDone() || invocation.await(result, result::isDone, timeout())
        ? failure(result)
        : timedOut(invocation, "did not finish with the response");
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
