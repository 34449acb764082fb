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

  /** The start of {@link #middleware}: those that surround the resolvers and policies. */
  public List<MiddlewareRegistration> beforeResolvers() {
    int count = 0;
    while (count < middleware.size() && middleware.get(count).beforeResolvers()) {
      count++;
    }
    return count == 0 ? List.of() : middleware.subList(0, count);
  }

  /** The rest of {@link #middleware}. */
  public List<MiddlewareRegistration> afterPolicies() {
    int count = beforeResolvers().size();
    return count == 0 ? middleware : middleware.subList(count, middleware.size());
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
