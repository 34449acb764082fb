package dev.waypost.routing;

import java.util.Map;

/**
 * The route that a {@link Router} chose, and what the path said.
 *
 * <pre>{@code
 * router.match("GET", "/users/7").ifPresent(m -> m.target().handle(m.values().get("id")));
 * }</pre>
 *
 * @param <T> what a route leads to
 */
public final class RouteMatch<T> {
  private final T target;
  private final Map<String, String> values;

  RouteMatch(T target, Map<String, String> values) {
    this.target = target;
    this.values = values;
  }

  /** {@return what the route was added with} */
  public T target() {
    return target;
  }

  /** {@return the decoded values and defaults, unmodifiable, with keys that ignore case} */
  public Map<String, String> values() {
    return values;
  }

  @Override
  public String toString() {
    return target + " " + values;
  }
}
