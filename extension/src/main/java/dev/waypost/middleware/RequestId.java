package dev.waypost.middleware;

import dev.waypost.internal.support.ErrorLog;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import java.util.regex.Pattern;

/**
 * Gives each request an id, and sends it with every answer in {@code X-Request-Id}.
 *
 * <pre>{@code
 * app.use(RequestId.create());
 * String id = RequestId.from(exchange).orElseThrow();
 * }</pre>
 */
public final class RequestId implements Middleware {
  private static final Exchange.Key<String> ID = Exchange.Key.named("request id");
  private static final Pattern HARMLESS = Pattern.compile("[A-Za-z0-9._:=-]{1,128}");

  private final String header;
  private final boolean keepIncoming;

  private RequestId(String header, boolean keepIncoming) {
    this.header = header;
    this.keepIncoming = keepIncoming;
  }

  /** Makes a random UUID for each request. */
  public static RequestId create() {
    return new RequestId("X-Request-Id", false);
  }

  /** The id of a request that has passed this middleware. */
  public static Optional<String> from(Exchange exchange) {
    return exchange.get(ID);
  }

  /** Uses another header. */
  public RequestId headerName(String name) {
    return new RequestId(HeaderSyntax.name(name), keepIncoming);
  }

  /** Keeps the request's own id, if it is up to 128 letters, digits and {@code ._:=-}. */
  public RequestId keepIncoming() {
    return new RequestId(header, true);
  }

  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    String incoming = keepIncoming ? exchange.request().getHeaderString(header) : null;
    String id =
        incoming != null && HARMLESS.matcher(incoming).matches()
            ? incoming
            : UUID.randomUUID().toString();
    exchange.put(ID, id);
    exchange.responseHeaders().putSingle(header, id);
    return next.proceed();
  }

  /** Logs a failure with the request's id, if it has one, and returns the id of the entry. */
  static String logFailure(Exchange exchange, Throwable failure) {
    return ErrorLog.logged(
        "A request failed", from(exchange).map(id -> ", request " + id).orElse(""), failure);
  }
}
