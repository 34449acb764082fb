package dev.waypost.middleware;

import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.logging.Logger;

/**
 * Logs one line for each request, after its last byte. The line holds the route's template and not
 * the URL, so ids and tokens stay out of the log and lines group by endpoint.
 *
 * <pre>{@code
 * app.use(AccessLog.create());   // GET /orders/{id} 200 3ms 203.0.113.7 -
 * }</pre>
 */
public final class AccessLog implements Middleware {
  private final Consumer<Entry> sink;

  private AccessLog(Consumer<Entry> sink) {
    this.sink = sink;
  }

  /** Writes to the {@code java.util.logging} logger {@code dev.waypost.access}, at INFO. */
  public static AccessLog create() {
    Logger logger = Logger.getLogger("dev.waypost.access");
    return new AccessLog(entry -> logger.info(entry::toString));
  }

  /** Hands each entry to a sink of your own, which many threads call at once. */
  public static AccessLog to(Consumer<Entry> sink) {
    return new AccessLog(Objects.requireNonNull(sink, "sink"));
  }

  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    long start = System.nanoTime();
    String asked = exchange.request().getMethod();
    String method = HeaderSyntax.isToken(asked) ? asked : "-";
    return next.proceed()
        .whenComplete(
            (done, failure) -> {
              String route = exchange.endpoint().map(Endpoint::template).orElse("-");
              String client = exchange.clientAddress().map(InetAddress::getHostAddress).orElse("-");
              String id = RequestId.from(exchange).orElse("-");
              // The status is read last: outer middleware and the body's tag can still change it.
              exchange.onCompleted(
                  () ->
                      sink.accept(
                          new Entry(
                              method,
                              route,
                              exchange.response().getStatus(),
                              Duration.ofNanos(System.nanoTime() - start),
                              client,
                              id)));
            });
  }

  /**
   * One finished request. Text that is not known is {@code -}.
   *
   * @param method the HTTP method
   * @param route the endpoint's template, such as {@code /orders/{id}}
   * @param status the status sent
   * @param duration from entering this middleware to the last byte
   * @param client the client's address
   * @param requestId the id from {@link RequestId}
   */
  public record Entry(
      String method, String route, int status, Duration duration, String client, String requestId) {
    @Override
    public String toString() {
      return method
          + " "
          + route
          + " "
          + status
          + " "
          + duration.toMillis()
          + "ms "
          + client
          + " "
          + requestId;
    }
  }
}
