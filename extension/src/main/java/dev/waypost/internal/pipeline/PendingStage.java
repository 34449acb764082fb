package dev.waypost.internal.pipeline;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * A stage that the thread running the pipeline will complete, and so must not be waited for. Stages
 * made from it are of the same kind.
 *
 * @param <T> its result
 */
class PendingStage<T> extends CompletableFuture<T> {
  /**
   * Whether it is sure to be done as soon as the pipeline has handed over the response. That is
   * known only of the steps below, which run at once and wait for no other stage.
   */
  boolean prompt;

  @Override
  public final <U> CompletableFuture<U> newIncompleteFuture() {
    return new PendingStage<>();
  }

  @Override
  public final CompletableFuture<Void> thenRun(Runnable action) {
    return asPrompt(super.thenRun(action));
  }

  @Override
  public final CompletableFuture<T> whenComplete(BiConsumer<? super T, ? super Throwable> action) {
    return asPrompt(super.whenComplete(action));
  }

  @Override
  public final CompletableFuture<T> exceptionally(Function<Throwable, ? extends T> recovery) {
    return asPrompt(super.exceptionally(recovery));
  }

  @Override
  public final <U> CompletableFuture<U> handle(BiFunction<? super T, Throwable, ? extends U> step) {
    return asPrompt(super.handle(step));
  }

  private <U> CompletableFuture<U> asPrompt(CompletableFuture<U> dependent) {
    ((PendingStage<U>) dependent).prompt = prompt;
    return dependent;
  }

  @Override
  public final T join() {
    refuseToWait();
    return super.join();
  }

  @Override
  public final T get() throws InterruptedException, ExecutionException {
    refuseToWait();
    return super.get();
  }

  @Override
  public final T get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    refuseToWait();
    return super.get(timeout, unit);
  }

  private void refuseToWait() {
    if (!isDone()) {
      throw new IllegalStateException(
          "Middleware cannot wait for proceed(): the request goes on only after it returns."
              + " Return the stage with thenRun or whenComplete chained to it, or use an ActionFilter.");
    }
  }
}
