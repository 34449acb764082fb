package dev.waypost.middleware;

import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.support.OptionalLibraries;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Placement;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.HttpHeaders;
import java.net.InetAddress;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.logging.Level;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/**
 * Answers 429 with {@code Retry-After} to a client that sends too many requests.
 *
 * <pre>{@code
 * app.use(RateLimit.of(100, Duration.ofMinutes(1)));
 * app.group("reports", reports -> reports.use(RateLimit.of(5, Duration.ofHours(1)).perCaller()));
 * }</pre>
 *
 * <p>A client may spend its whole allowance at once, and earns it back evenly over the period.
 * Needs {@code com.bucket4j:bucket4j_jdk17-core} and {@code
 * com.github.ben-manes.caffeine:caffeine}.
 */
public sealed class RateLimit implements Middleware {
  private static final long DEFAULT_CLIENTS = 100_000;

  @SuppressWarnings("UnnecessaryLambda") // Its identity marks a limit with no key.
  private static final Function<Exchange, @Nullable String> BY_ADDRESS = exchange -> null;

  private final AtomicBoolean warned = new AtomicBoolean();
  private final long requests;
  private final Duration period;
  private final Function<Exchange, @Nullable String> client;
  private final Supplier<TokenBuckets> storage;
  private final TokenBuckets buckets;

  private RateLimit(
      long requests,
      Duration period,
      Function<Exchange, @Nullable String> client,
      Supplier<TokenBuckets> storage) {
    this.requests = requests;
    this.period = period;
    this.client = client;
    this.storage = storage;
    this.buckets = storage.get();
  }

  /**
   * Allows each IPv4 address, and each IPv6 /64 network, so many requests in a period. It remembers
   * up to 100,000 clients in this process.
   */
  public static RateLimit of(long requests, Duration period) {
    OptionalLibraries.require(
        RateLimit.class, "io.github.bucket4j.Bucket", "com.bucket4j:bucket4j_jdk17-core");
    MiddlewareSettings.caffeine(RateLimit.class);
    MiddlewareSettings.positive("A rate limit", requests);
    MiddlewareSettings.positive("A rate limit's period", period);
    return new RateLimit(
        requests, period, BY_ADDRESS, TokenBuckets.local(requests, period, DEFAULT_CLIENTS));
  }

  /**
   * Counts by the caller's name, and anonymous callers by address. It then runs after
   * authorization, wherever it is added, so refused requests are not counted.
   */
  public RateLimit perCaller() {
    if (client != BY_ADDRESS) {
      ErrorLog.LOGGER.warning(
          "RateLimit.perCaller() replaces the key before it. To count by that key, write perCaller().per(key).");
    }
    return new RateLimitPerCaller(
        requests,
        period,
        exchange -> exchange.identity().map(Identity::getName).orElse(null),
        storage);
  }

  /**
   * Counts by a key of your own; by address where that is {@code null}. On the application the key
   * is read before authentication, so for a key that comes from the caller or a resolver, write
   * {@code perCaller().per(key)}. Without that, a key that has changed by the end of the request
   * gets a warning.
   */
  public RateLimit per(Function<Exchange, @Nullable String> key) {
    return copy(key, storage);
  }

  /** Remembers up to so many clients in this process. One that is forgotten starts afresh. */
  public RateLimit maxClients(long maxClients) {
    MiddlewareSettings.positive("The number of clients", maxClients);
    if (buckets instanceof TokenBuckets.SharedBuckets) {
      throw new IllegalArgumentException("Set the size of a shared rate limit in its JCache.");
    }
    return copy(client, TokenBuckets.local(requests, period, maxClients));
  }

  /**
   * Counts in a JCache, together with every limit of the same name and rate. Bound its size, and
   * let entries expire a period after their last update. While it fails, requests get 503. Needs
   * {@code com.bucket4j:bucket4j_jdk17-jcache}.
   */
  public RateLimit sharedThrough(Cache<String, byte[]> cache, String name) {
    OptionalLibraries.require(
        RateLimit.class,
        "io.github.bucket4j.grid.jcache.Bucket4jJCache",
        "com.bucket4j:bucket4j_jdk17-jcache");
    Objects.requireNonNull(cache, "cache");
    Objects.requireNonNull(name, "name");
    if (buckets instanceof TokenBuckets.LocalBuckets local && local.maxClients != DEFAULT_CLIENTS) {
      ErrorLog.LOGGER.warning(
          "maxClients does not bound a shared rate limit. Set the size in its JCache.");
    }
    return copy(client, TokenBuckets.shared(requests, period, cache, name));
  }

  private RateLimit copy(Function<Exchange, @Nullable String> key, Supplier<TokenBuckets> place) {
    return this instanceof RateLimitPerCaller
        ? new RateLimitPerCaller(requests, period, key, place)
        : new RateLimit(requests, period, key, place);
  }

  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    String own = client.apply(exchange);
    String key = own == null ? "address:" + network(exchange) : "key:" + Digests.of(List.of(own));
    Duration wait;
    try {
      wait = buckets.take(key);
    } catch (RuntimeException outage) {
      throw Problem.of(503, "The rate limit cannot be checked just now.")
          .with("errorId", RequestId.logFailure(exchange, outage))
          .toException();
    }
    if (!wait.isZero()) {
      long seconds = wait.plusNanos(999_999_999).toSeconds();
      throw Problem.of(429, "Too many requests. Try again in " + seconds + " s.")
          .header(HttpHeaders.RETRY_AFTER, Long.toString(seconds))
          .toException();
    }
    boolean early =
        client != BY_ADDRESS && exchange.request().getUriInfo().getMatchedResources().isEmpty();
    return early && !warned.get()
        ? next.proceed().thenRun(() -> checkKey(exchange, own))
        : next.proceed();
  }

  private void checkKey(Exchange exchange, @Nullable String counted) {
    try {
      if (!Objects.equals(counted, client.apply(exchange)) && !warned.getAndSet(true)) {
        ErrorLog.LOGGER.severe(
            "A RateLimit read its key before authentication, and the key has changed since, so"
                + " clients share one count. Write perCaller().per(key), which runs after authorization.");
      }
    } catch (RuntimeException e) {
      ErrorLog.LOGGER.log(Level.FINE, "A rate limit's key could not be read again.", e);
    }
  }

  /** One IPv6 subscriber holds a whole /64. Clients with no known address share one allowance. */
  private static String network(Exchange exchange) {
    byte[] address = exchange.clientAddress().map(InetAddress::getAddress).orElse(new byte[0]);
    return HexFormat.of().formatHex(address, 0, Math.min(address.length, 8));
  }

  /** A class of its own, because a placement belongs to a class. */
  @Placement(afterAuthorization = true)
  private static final class RateLimitPerCaller extends RateLimit {
    RateLimitPerCaller(
        long requests,
        Duration period,
        Function<Exchange, @Nullable String> key,
        Supplier<TokenBuckets> storage) {
      super(requests, period, key, storage);
    }
  }
}
