package dev.waypost.internal.template;

/** A check that reads the value alone, so that no {@link ConstraintContext} need be made for it. */
@FunctionalInterface
interface ValueCheck extends ConstraintCheck {
  boolean accepts(String value);

  @Override
  default boolean test(String value, ConstraintContext scope) {
    return accepts(value);
  }
}
