package dev.waypost.internal.support;

import dev.waypost.pipeline.Exchange;

/** What routing, the stock parts and the adapters tell each other about caching one answer. */
public final class CacheHints {
  /** The API version and conditions by which request headers chose the method, if they did. */
  public static final Exchange.Key<String> VARIANT = Exchange.Key.named("variant");

  /** Waypost has added a validator, from which a cache might guess a lifetime. */
  public static final Exchange.Key<Boolean> VALIDATOR_ADDED = Exchange.Key.named("validator added");

  /** The answer's {@code no-cache} is Waypost's, and so does not bind the output cache. */
  public static final Exchange.Key<Boolean> NO_CACHE_ADDED = Exchange.Key.named("no-cache added");

  private CacheHints() {}
}
