package dev.waypost.internal.pipeline;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * A stage that the thread running the pipeline will complete, and so must not be waited for. Stages
 * made from it are of the same kind.
 *
 * @param <T> its result
 */
class PendingStage<T> extends CompletableFuture<T> {
  @Override
  public final <U> CompletableFuture<U> newIncompleteFuture() {
    return new PendingStage<>();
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
