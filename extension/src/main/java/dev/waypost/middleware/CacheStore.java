package dev.waypost.middleware;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.waypost.internal.support.ErrorLog;
import java.time.Duration;
import java.util.logging.Level;
import org.jspecify.annotations.Nullable;

/**
 * Where the output cache keeps bytes. Each kind is a class apart, so only its library is loaded.
 */
interface CacheStore {
  byte @Nullable [] get(String key);

  void put(String key, byte[] value);

  void remove(String key);

  /** In this process, bounded by weight. */
  final class CaffeineStore implements CacheStore {
    /** A generous allowance for a key, an array header and Caffeine's node. */
    private static final int ENTRY_OVERHEAD = 256;

    final long maxBytes;
    private final Cache<String, byte[]> cache;

    CaffeineStore(long maxBytes, Duration lifetime) {
      this.maxBytes = maxBytes;
      cache =
          Caffeine.newBuilder()
              .executor(Runnable::run)
              .expireAfterAccess(lifetime)
              .maximumWeight(maxBytes)
              .weigher((String key, byte[] value) -> ENTRY_OVERHEAD + value.length)
              .build();
    }

    @Override
    public byte @Nullable [] get(String key) {
      return cache.getIfPresent(key);
    }

    @Override
    public void put(String key, byte[] value) {
      cache.put(key, value);
    }

    @Override
    public void remove(String key) {
      cache.invalidate(key);
    }
  }

  /** In a JCache. While that fails, requests are served as if nothing were cached. */
  final class JCacheStore implements CacheStore {
    private final javax.cache.Cache<String, byte[]> cache;

    JCacheStore(javax.cache.Cache<String, byte[]> cache) {
      this.cache = cache;
    }

    @Override
    public byte @Nullable [] get(String key) {
      try {
        return cache.get(key);
      } catch (RuntimeException e) {
        failed(e);
        return null;
      }
    }

    @Override
    public void put(String key, byte[] value) {
      try {
        cache.put(key, value);
      } catch (RuntimeException e) {
        failed(e);
      }
    }

    @Override
    public void remove(String key) {
      try {
        cache.remove(key);
      } catch (RuntimeException e) {
        failed(e);
      }
    }

    private static void failed(RuntimeException e) {
      ErrorLog.LOGGER.log(Level.WARNING, "The output cache's JCache failed: {0}", e.toString());
    }
  }
}
