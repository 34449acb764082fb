package dev.waypost.internal.template;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a {@link ConstraintCheck} may know beyond its own value. */
public interface ConstraintContext {
  /** The name of the parameter being checked. */
  String parameter();

  /** All values of the route, with keys that ignore case. */
  Map<String, String> values();

  /** Whether a link is being built, as opposed to a path being matched. */
  boolean link();

  /** Whatever the caller of the match passed as the request. */
  @Nullable Object request();
}
