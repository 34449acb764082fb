package dev.waypost.internal.pipeline;

import dev.waypost.internal.model.Log;
import dev.waypost.internal.model.Step;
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
 * The middleware that one request has entered. Layers are entered and unwound in a loop, not by
 * nested calls, so each starts on the request's thread and unwinds exactly once, whatever the
 * others do.
 */
final class Chain {
  private final Passage passage;
  private final Answer answer;
  private volatile @Nullable Layer innermost;
  private volatile @Nullable Response early;
  volatile @Nullable Runnable beforeWaiting;

  Chain(Passage passage, Answer answer) {
    this.passage = passage;
    this.answer = answer;
  }

  /**
   * Null if the request goes on, or a middleware's answer. Throws what a middleware failed with.
   */
  @Nullable Response enter(List<Step> steps) {
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      Predicate<Exchange> branch = step.branch();
      if (branch == null || branch.test(passage)) {
        Layer layer = new Layer(step, innermost);
        innermost = layer;
        if (visit(layer) == Layer.ANSWERED) {
          return early;
        }
      }
    }
    return null;
  }

  private int visit(Layer layer) {
    try {
      CompletionStage<Void> stage = layer.step.middleware().invoke(passage, layer);
      if (stage == null) {
        throw new IllegalStateException(
            "Middleware "
                + layer.step.name()
                + " returned null. Return the stage of proceed() or respond().");
      }
      layer.returned(stage);
      return stage == layer ? layer.decision() : decision(layer);
    } catch (Throwable failure) {
      layer.abandon();
      layer.result = null;
      throw Failures.rethrow(failure);
    }
  }

  private int decision(Layer layer) {
    CompletableFuture<?> result = Objects.requireNonNull(layer.result);
    if (layer.decision() == Layer.UNDECIDED
        && !layer.await(
            result, () -> layer.decision() != Layer.UNDECIDED || result.isDone(), timeout())
        && layer.abandon()) {
      throw timedOut(layer, "called neither proceed() nor respond()");
    }
    Throwable failure = result.isDone() ? failure(result) : null;
    if (failure != null) {
      throw Failures.rethrow(failure);
    }
    if (layer.abandon()) {
      throw new IllegalStateException(
          "Middleware " + layer.step.name() + " finished without calling proceed() or respond().");
    }
    return layer.decision();
  }

  /** Takes the answer of the middleware that is deciding. */
  CompletionStage<Void> respond(Response response) {
    Layer layer = innermost;
    if (layer == null || layer.decision() == Layer.PROCEEDED) {
      throw new IllegalStateException(
          "respond() is for middleware, in place of proceed() or once its stage has completed.");
    }
    if (layer.decision() == Layer.UNDECIDED) {
      early = response;
    }
    return layer.decide(Layer.ANSWERED);
  }

  boolean answered() {
    return early != null;
  }

  boolean entered() {
    return innermost != null;
  }

  boolean mayWait() {
    for (Layer layer = innermost; layer != null; layer = layer.outer) {
      if (layer.mayWait()) {
        return true;
      }
    }
    return false;
  }

  /** Lets each layer have the response, from the inside out. */
  void unwind() {
    for (Layer layer = innermost; layer != null; layer = layer.outer) {
      Throwable before = answer.failure();
      if (before == null) {
        layer.complete(null);
      } else {
        layer.completeExceptionally(before);
      }
      CompletableFuture<?> result = layer.result;
      if (result == null || result == layer) {
        continue;
      }
      Runnable notice = beforeWaiting;
      if (notice != null && !result.isDone()) {
        notice.run();
      }
      Throwable after =
          result.isDone() || layer.await(result, result::isDone, timeout())
              ? failure(result)
              : timedOut(layer, "did not finish with the response");
      if (after == null) {
        answer.handled();
      } else if (after != before) {
        answer.failedOnWayOut(after);
      }
    }
  }

  private static @Nullable Throwable failure(CompletableFuture<?> done) {
    return done.isCompletedExceptionally()
        ? done.<@Nullable Throwable>handle((value, failure) -> Failures.unwrap(failure))
            .getNow(null)
        : null;
  }

  private Duration timeout() {
    return passage.table().settings().middlewareTimeout();
  }

  private WebApplicationException timedOut(Layer layer, String what) {
    Log.LOGGER.severe(
        "Middleware "
            + layer.step.name()
            + " "
            + what
            + " within "
            + timeout().toMillis()
            + " ms. The request is answered with a 503.");
    return Problem.of(503, "The request took too long.").toException();
  }
}
