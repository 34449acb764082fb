package dev.waypost.routing;

import dev.waypost.internal.template.CostlyValueException;
import dev.waypost.internal.template.RequestPath;
import dev.waypost.internal.template.RouteTrie;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Picks the best of many routes for a request. Immutable and safe to share.
 *
 * <pre>{@code
 * Router<String> router =
 *     Router.<String>builder()
 *         .add("GET", RouteTemplate.parse("users/{id:int}"), 0, "by id")
 *         .add("GET", RouteTemplate.parse("users/{name}"), 0, "by name")
 *         .build();
 * router.match("GET", "/users/7").orElseThrow().target();   // "by id"
 * }</pre>
 *
 * @param <T> what a route leads to
 */
public final class Router<T> {
  private final Map<String, RouteTrie<T>> byMethod = new HashMap<>();

  private Router(Map<String, List<RouteTrie.RankedRoute<T>>> routes) {
    routes.forEach((method, list) -> byMethod.put(method, RouteTrie.of(list)));
  }

  /**
   * {@return a builder with no routes}
   *
   * @param <T> what a route leads to
   */
  public static <T> Builder<T> builder() {
    return new Builder<>();
  }

  /**
   * Finds the route for a request. {@code HEAD} falls back to the {@code GET} routes. A path that
   * is malformed or past a limit matches nothing.
   *
   * @param method the HTTP method, compared exactly
   * @param rawPath the path, still percent-encoded, without a query
   * @return the best route that matches, with its values
   */
  public Optional<RouteMatch<T>> match(String method, String rawPath) {
    RequestPath path = RequestPath.of(rawPath);
    try {
      RouteMatch<T> match = find(method, path);
      return Optional.ofNullable(
          match == null && method.equals("HEAD") ? find("GET", path) : match);
    } catch (CostlyValueException tooCostly) {
      return Optional.empty();
    }
  }

  private @Nullable RouteMatch<T> find(String method, RequestPath path) {
    RouteTrie<T> trie = byMethod.get(method);
    List<RouteTrie.Candidate<T>> candidates = trie == null ? List.of() : trie.candidates(path);
    for (int i = 0; i < candidates.size(); i++) {
      RouteTrie.Candidate<T> candidate = candidates.get(i);
      @Nullable String[] values = candidate.bind(path, null);
      if (values != null) {
        return new RouteMatch<>(candidate.target(), candidate.toMap(values));
      }
    }
    return null;
  }

  /**
   * Collects routes, in any order. Not safe to share between threads.
   *
   * @param <T> what a route leads to
   */
  public static final class Builder<T> {
    private final Map<String, List<RouteTrie.RankedRoute<T>>> routes = new TreeMap<>();

    private Builder() {}

    /**
     * Adds a route.
     *
     * @param method the HTTP method, such as {@code GET}
     * @param template the paths that it matches
     * @param order lower is tried first; among equals, the more specific template is
     * @param target what a match hands back
     * @return this builder
     */
    public Builder<T> add(String method, RouteTemplate template, int order, T target) {
      RouteTrie.RankedRoute<T> route =
          new RouteTrie.RankedRoute<>(
              template.parsed(), order, Objects.requireNonNull(target, "target"));
      routes.computeIfAbsent(method, key -> new ArrayList<>()).add(route);
      return this;
    }

    /**
     * Builds a router from the routes added so far.
     *
     * @return the router
     * @throws RouteConflictException naming all routes that no request can tell apart
     */
    public Router<T> build() {
      List<String> conflicts = new ArrayList<>();
      routes.forEach(
          (method, list) -> {
            Map<String, List<String>> alike = new TreeMap<>();
            for (RouteTrie.RankedRoute<T> route : list) {
              alike
                  .computeIfAbsent(
                      route.order() + route.template().shape(), key -> new ArrayList<>())
                  .add(method + " " + route.template().text() + " (" + route.target() + ")");
            }
            alike.values().stream()
                .filter(group -> group.size() > 1)
                .forEach(group -> conflicts.add(String.join(" and ", group)));
          });
      if (!conflicts.isEmpty()) {
        throw new RouteConflictException(conflicts);
      }
      return new Router<>(routes);
    }
  }
}
