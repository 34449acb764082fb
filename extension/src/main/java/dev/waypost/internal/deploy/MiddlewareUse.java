package dev.waypost.internal.deploy;

import dev.waypost.internal.declaration.ComponentReference;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Placement;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One use of a middleware.
 *
 * @param prefix the template that paths must start with; null for all paths
 * @param condition null for all requests
 * @param group the group whose host requests must be for; null for all hosts
 */
record MiddlewareUse(
    ComponentReference<Middleware> middleware,
    @Nullable String prefix,
    @Nullable Predicate<Exchange> condition,
    @Nullable GroupRecorder<?> group) {
  MiddlewareUse(
      ComponentReference<Middleware> middleware,
      @Nullable String prefix,
      @Nullable Predicate<Exchange> condition) {
    this(middleware, prefix, condition, null);
  }

  @Nullable String host() {
    return group == null ? null : group.nearestHost();
  }

  static MiddlewareUse of(ComponentReference<Middleware> middleware) {
    return new MiddlewareUse(middleware, null, null);
  }

  boolean beforeResolvers() {
    return placement().filter(Placement::beforeResolvers).isPresent();
  }

  Optional<Placement> placement() {
    return Optional.ofNullable(middleware.type().getAnnotation(Placement.class));
  }
}
