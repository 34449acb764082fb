package dev.waypost.middleware;

import java.time.Duration;

/** Checks what an application gives a part, so that a mistake stops deployment. */
final class Require {
  private Require() {}

  static void caffeine(Class<?> part) {
    library(
        part,
        "com.github.benmanes.caffeine.cache.Caffeine",
        "com.github.ben-manes.caffeine:caffeine");
  }

  static void library(Class<?> part, String className, String coordinates) {
    try {
      Class.forName(className, false, part.getClassLoader());
    } catch (ClassNotFoundException | LinkageError absent) {
      throw new IllegalStateException(
          part.getSimpleName()
              + " needs a library that is missing. Add "
              + coordinates
              + " to the application.");
    }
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
