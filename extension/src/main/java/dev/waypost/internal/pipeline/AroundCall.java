package dev.waypost.internal.pipeline;

import dev.waypost.internal.support.Exceptions;
import dev.waypost.pipeline.Around;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Inner;
import dev.waypost.pipeline.Next;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** One call of an {@link Around}. To the chain it looks like any other middleware. */
final class AroundCall implements Inner {
  private final MiddlewareChain chain;
  private final MiddlewareInvocation invocation;
  private final Next next;
  private @Nullable CompletionStage<Void> proceeded;
  private boolean over;

  AroundCall(MiddlewareChain chain, MiddlewareInvocation invocation, Next next) {
    this.chain = chain;
    this.invocation = invocation;
    this.next = next;
  }

  CompletionStage<Void> invoke(Around body, Exchange exchange) {
    try {
      checkThread();
      body.around(exchange, this);
      if (proceeded == null && invocation.decision() == MiddlewareInvocation.UNDECIDED) {
        throw mistake("finished without calling inner.run() or respond().");
      }
      return proceeded == null || chain.respondedInside()
          ? CompletableFuture.completedFuture(null)
          : proceeded;
    } catch (Throwable failure) {
      return CompletableFuture.failedFuture(failure);
    } finally {
      over = true;
    }
  }

  @Override
  public void run() {
    checkThread();
    if (invocation.decision() != MiddlewareInvocation.UNDECIDED) {
      throw mistake(
          "went on twice. Call either inner.run() or respond(), once; to retry a method, use an ActionFilter.");
    }
    proceeded = next.proceed();
    Throwable failure = chain.runInside(invocation, proceeded);
    if (failure != null) {
      throw Exceptions.rethrow(failure);
    }
  }

  private void checkThread() {
    if (!chain.isRequestThread() || over) {
      throw mistake("must call inner.run() on the request's thread, before it returns.");
    }
  }

  private IllegalStateException mistake(String what) {
    return new IllegalStateException("Middleware " + invocation.step.name() + " " + what);
  }
}
