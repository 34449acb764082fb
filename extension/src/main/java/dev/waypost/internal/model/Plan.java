package dev.waypost.internal.model;

import dev.waypost.internal.routing.Case;
import dev.waypost.pipeline.ActionFilter;
import java.util.List;

/**
 * All that runs between routing and an endpoint's method, each list outermost first.
 *
 * @param resolvers each resolver once
 * @param loads each resolver at each level that declares it
 */
public record Plan(
    Access access,
    List<Resolver> resolvers,
    List<Load> loads,
    List<Step> middleware,
    List<ActionFilter> filters) {
  /** A resolver at one level. */
  public record Load(Resolver resolver, Position position) {}

  /** Whether the method may be called with nothing done first. */
  public boolean idle() {
    return access.open()
        && resolvers.isEmpty()
        && middleware.isEmpty()
        && filters.isEmpty()
        && access.defaultScheme()
        && access.schemes().stream().allMatch(scheme -> scheme.name().equals(Scheme.CONTAINER));
  }

  public boolean resolves(String key) {
    for (Resolver resolver : resolvers) {
      if (Case.same(resolver.key(), key)) {
        return true;
      }
    }
    return false;
  }
}
