package dev.waypost.internal.routing;

/** A check that reads the value alone, so that no {@link Scope} need be made for it. */
@FunctionalInterface
interface ValueCheck extends Check {
  boolean accepts(String value);

  @Override
  default boolean test(String value, Scope scope) {
    return accepts(value);
  }
}
