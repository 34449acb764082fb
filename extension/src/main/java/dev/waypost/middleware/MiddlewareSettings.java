package dev.waypost.middleware;

import dev.waypost.internal.support.OptionalLibraries;
import java.time.Duration;

/** Checks what an application gives a part, so that a mistake stops deployment. */
final class MiddlewareSettings {
  private MiddlewareSettings() {}

  static void caffeine(Class<?> part) {
    OptionalLibraries.require(
        part,
        "com.github.benmanes.caffeine.cache.Caffeine",
        "com.github.ben-manes.caffeine:caffeine");
  }

  static long positive(String what, long value) {
    if (value <= 0) {
      throw new IllegalArgumentException(what + " must be positive, not " + value + ".");
    }
    return value;
  }

  static Duration positive(String what, Duration value) {
    if (value.toMillis() <= 0) {
      throw new IllegalArgumentException(
          what + " must be a millisecond or more, not " + value + ".");
    }
    return value;
  }

  static long seconds(String what, Duration value) {
    if (value.isNegative()) {
      throw new IllegalArgumentException(what + " must not be negative, as " + value + " is.");
    }
    return value.toSeconds();
  }
}
