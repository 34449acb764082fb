package dev.waypost.internal.model;

import dev.waypost.internal.routing.Case;
import java.util.List;

/**
 * A {@link Resolve} method.
 *
 * @param key the route value that it is keyed on
 * @param type what it loads
 */
public record Resolver(String key, Member member, Class<?> type, List<Argument> arguments) {
  /** Whether a {@code @Resolved} argument can take what this loads. */
  public boolean supplies(Argument argument) {
    return argument.loaded().isAssignableFrom(type)
        && (argument.key().isEmpty() || Case.same(argument.key(), key));
  }
}
