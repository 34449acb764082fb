package dev.waypost.internal.template;

/** A constraint, ready to run: says whether a decoded value may stand for a parameter. */
@FunctionalInterface
public interface ConstraintCheck {
  /** Returns whether the value passes. An exception reaches the caller of the match. */
  boolean test(String value, ConstraintContext scope);
}
