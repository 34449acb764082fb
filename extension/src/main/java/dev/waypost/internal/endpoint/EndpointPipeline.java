package dev.waypost.internal.endpoint;

import dev.waypost.internal.template.CaseFolding;
import dev.waypost.pipeline.ActionFilter;
import java.util.List;

/**
 * All that runs between routing and an endpoint's method, each list outermost first.
 *
 * @param resolvers each resolver once
 * @param loads each resolver at each level that declares it
 */
public record EndpointPipeline(
    AccessRule access,
    List<ResolverMethod> resolvers,
    List<Load> loads,
    List<MiddlewareRegistration> middleware,
    List<ActionFilter> filters) {
  /** A resolver at one level. */
  public record Load(ResolverMethod resolver, ScopePosition position) {}

  /** Whether the method may be called with nothing done first. */
  public boolean idle() {
    return access.open()
        && resolvers.isEmpty()
        && middleware.isEmpty()
        && filters.isEmpty()
        && access.defaultScheme()
        && access.schemes().stream()
            .allMatch(scheme -> scheme.name().equals(NamedScheme.CONTAINER));
  }

  public boolean resolves(String key) {
    for (ResolverMethod resolver : resolvers) {
      if (CaseFolding.same(resolver.key(), key)) {
        return true;
      }
    }
    return false;
  }
}
