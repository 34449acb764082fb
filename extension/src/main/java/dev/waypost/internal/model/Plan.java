package dev.waypost.internal.model;

import dev.waypost.internal.routing.Case;
import dev.waypost.pipeline.ActionFilter;
import java.util.List;

/** All that runs between routing and an endpoint's method, each list outermost first. */
public record Plan(
    Access access, List<Resolver> resolvers, List<Step> middleware, List<ActionFilter> filters) {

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
