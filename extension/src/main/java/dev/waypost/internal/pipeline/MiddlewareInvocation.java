package dev.waypost.internal.pipeline;

import dev.waypost.internal.endpoint.MiddlewareRegistration;
import dev.waypost.pipeline.Next;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One middleware's visit to one request. It is both its {@link Next} and the stage that this gives.
 */
final class MiddlewareInvocation extends PendingStage<Void> implements Next {
  static final int UNDECIDED = 0;
  static final int PROCEEDED = 1;
  static final int ANSWERED = 2;
  static final int ABANDONED = 3;

  private static final AtomicIntegerFieldUpdater<MiddlewareInvocation> DECISION =
      AtomicIntegerFieldUpdater.newUpdater(MiddlewareInvocation.class, "decision");

  final MiddlewareRegistration step;
  final @Nullable MiddlewareInvocation outer;

  /** What the middleware returned; null while it runs, and once it has failed on the way in. */
  volatile @Nullable CompletableFuture<?> result;

  /** The exception that it was handed on the way out. */
  volatile @Nullable Throwable handed;

  /** Whether the rest of the request runs inside it, as it does in an {@code around}. */
  boolean surrounds;

  private volatile int decision;
  private volatile @Nullable Thread waiter;

  MiddlewareInvocation(MiddlewareRegistration step, @Nullable MiddlewareInvocation outer) {
    this.step = step;
    this.outer = outer;
    this.prompt = true;
  }

  /** Whether the middleware might not be done as soon as it has been given the response. */
  boolean mayWait() {
    return result != null && !(result instanceof PendingStage<?> own && own.prompt);
  }

  @Override
  public CompletionStage<Void> proceed() {
    return decide(PROCEEDED);
  }

  int decision() {
    return decision;
  }

  CompletionStage<Void> decide(int choice) {
    if (!DECISION.compareAndSet(this, UNDECIDED, choice)) {
      throw new IllegalStateException(
          "Middleware "
              + step.name()
              + (decision == ABANDONED
                  ? " went on after its request had been given up."
                  : " went on twice. Call either proceed() or respond(), once; to retry a method, use an ActionFilter."));
    }
    wake();
    return this;
  }

  /** Closes the choice, unless it has just been made. */
  boolean abandon() {
    return DECISION.compareAndSet(this, UNDECIDED, ABANDONED);
  }

  void returned(CompletionStage<Void> stage) {
    if (stage instanceof CompletableFuture<?> future) {
      // A minimal stage refuses to tell its state, and its copy does not.
      result = future instanceof PendingStage ? future : future.toCompletableFuture();
    } else {
      CompletableFuture<@Nullable Void> copy = new CompletableFuture<>();
      stage.whenComplete(
          (done, failure) -> {
            if (failure == null) {
              copy.complete(null);
            } else {
              copy.completeExceptionally(failure);
            }
          });
      result = copy;
    }
  }

  /** Parks until a condition on the decision or the result holds. False if it does not in time. */
  @SuppressWarnings("FutureReturnValueIgnored") // Waking a thread does not fail.
  boolean await(CompletableFuture<?> pending, BooleanSupplier condition, Duration timeout) {
    waiter = Thread.currentThread();
    pending.whenComplete((done, failure) -> wake());
    long deadline = System.nanoTime() + TimeUnit.NANOSECONDS.convert(timeout);
    try {
      while (!condition.getAsBoolean()) {
        long left = deadline - System.nanoTime();
        if (left <= 0 || Thread.currentThread().isInterrupted()) {
          return false;
        }
        LockSupport.parkNanos(this, left);
      }
      return true;
    } finally {
      waiter = null;
    }
  }

  private void wake() {
    Thread parked = waiter;
    if (parked != null) {
      LockSupport.unpark(parked);
    }
  }
}
