package dev.waypost.internal.setup;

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
 */
public record Usage(
    Component<Middleware> middleware,
    @Nullable String prefix,
    @Nullable Predicate<Exchange> condition) {
  public static Usage of(Component<Middleware> middleware) {
    return new Usage(middleware, null, null);
  }

  public Optional<Placement> placement() {
    return Optional.ofNullable(middleware.type().getAnnotation(Placement.class));
  }
}
