package dev.waypost.middleware;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.github.bucket4j.Bandwidth;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.BucketConfiguration;
import io.github.bucket4j.ConsumptionProbe;
import io.github.bucket4j.distributed.proxy.ProxyManager;
import io.github.bucket4j.grid.jcache.Bucket4jJCache;
import java.time.Duration;
import java.util.function.Supplier;

/** A token bucket for each key. Each kind is a class apart, so only its libraries are loaded. */
abstract class TokenBuckets {
  static Supplier<TokenBuckets> local(long requests, Duration period, long maxClients) {
    return () -> new LocalBuckets(requests, period, maxClients);
  }

  static Supplier<TokenBuckets> shared(
      long requests, Duration period, javax.cache.Cache<String, byte[]> cache, String name) {
    return () -> new SharedBuckets(requests, period, cache, name);
  }

  abstract Bucket bucket(String key);

  /** Takes a token and gives zero, or gives the time until there is one. */
  final Duration take(String key) {
    ConsumptionProbe probe = bucket(key).tryConsumeAndReturnRemaining(1);
    return probe.isConsumed()
        ? Duration.ZERO
        : Duration.ofNanos(Math.max(1, probe.getNanosToWaitForRefill()));
  }

  private static Bandwidth bandwidth(long requests, Duration period) {
    return Bandwidth.builder().capacity(requests).refillGreedy(requests, period).build();
  }

  /**
   * In this process. A bucket left alone for a period is full, so forgetting it changes nothing.
   */
  static final class LocalBuckets extends TokenBuckets {
    final long maxClients;
    private final Bandwidth limit;
    private final Cache<String, Bucket> buckets;

    LocalBuckets(long requests, Duration period, long maxClients) {
      this.maxClients = maxClients;
      limit = bandwidth(requests, period);
      buckets =
          Caffeine.newBuilder()
              .executor(Runnable::run)
              .maximumSize(maxClients)
              .expireAfterAccess(period)
              .build();
    }

    @Override
    Bucket bucket(String key) {
      return buckets.get(key, absent -> Bucket.builder().addLimit(limit).build());
    }
  }

  /** In a JCache. The key holds the limit, so a changed limit starts with new buckets. */
  static final class SharedBuckets extends TokenBuckets {
    private final BucketConfiguration limit;
    private final ProxyManager<String> buckets;
    private final String prefix;

    SharedBuckets(
        long requests, Duration period, javax.cache.Cache<String, byte[]> cache, String name) {
      limit = BucketConfiguration.builder().addLimit(bandwidth(requests, period)).build();
      buckets = Bucket4jJCache.entryProcessorBasedBuilder(cache).build();
      prefix = "waypost.limit.v1:" + name + ":" + requests + "/" + period + ":";
    }

    @Override
    Bucket bucket(String key) {
      return buckets.getProxy(prefix + key, () -> limit);
    }
  }
}
