package dev.waypost.example;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;

/** Middleware that tells a browser's network panel how long the answer took. */
final class ServerTiming implements Middleware {
  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    long start = System.nanoTime();
    return next.proceed()
        .thenRun(
            () -> {
              long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
              exchange.response().getHeaders().add("Server-Timing", "shop;dur=" + millis);
            });
  }
}
