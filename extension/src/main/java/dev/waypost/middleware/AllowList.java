package dev.waypost.middleware;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Problem;
import java.util.concurrent.CompletionStage;

/**
 * Answers 403 unless the client's address is in one of some ranges.
 *
 * <pre>{@code
 * app.use("admin", AllowList.of("10.0.0.0/8", "2001:db8::/32", "127.0.0.1"));
 * }</pre>
 *
 * <p>Answers are {@linkplain Exchange#markPrivate private}. A client whose address is not known is
 * refused. Behind a proxy, add {@link ForwardedHeaders}.
 */
public final class AllowList implements Middleware {
  private final AddressRanges ranges;

  private AllowList(AddressRanges ranges) {
    this.ranges = ranges;
  }

  /** Allows IPv4 and IPv6 addresses and CIDR ranges. Host names are refused. */
  public static AllowList of(String... ranges) {
    return new AllowList(new AddressRanges(ranges));
  }

  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    exchange.markPrivate();
    if (exchange.clientAddress().filter(ranges::contains).isEmpty()) {
      throw Problem.of(403, "Requests from this address are not allowed.").toException();
    }
    return next.proceed();
  }
}
