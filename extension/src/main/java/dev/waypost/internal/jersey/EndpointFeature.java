package dev.waypost.internal.jersey;

import dev.waypost.internal.model.Member;
import dev.waypost.internal.model.Scheme;
import dev.waypost.internal.pipeline.Passage;
import dev.waypost.internal.read.Kinds;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.FeatureContext;
import java.util.Set;

/** Puts authorization, resolvers and scoped middleware in front of the methods that need them. */
record EndpointFeature(JerseyHost host, Watchlist watchlist) implements DynamicFeature {
  @Override
  public void configure(ResourceInfo method, FeatureContext context) {
    Member member = host.plain().member(method.getResourceClass(), method.getResourceMethod());
    Set<Watchlist.Need> needs = watchlist.needs(member);
    if (needs.isEmpty()) {
      return;
    }
    // Where the host enforces a plain method's @RolesAllowed itself, its answer stays the answer.
    boolean hostFirst =
        Kinds.isJaxRs(member)
            && !Kinds.isRouted(member)
            && !Kinds.isController(member.owner())
            && host.table().defaultScheme().name().equals(Scheme.CONTAINER)
            && host.built().plainPlans().hasOnlyStandardGuards(member);
    context.register(new Admission(host), Priorities.AUTHORIZATION + (hostFirst ? 1 : -1));
    if (needs.contains(Watchlist.Need.MIDDLEWARE)) {
      // Last, so that an early answer, such as a cached one, skips no check of the application's.
      context.register(new ScopedMiddleware(host), Integer.MAX_VALUE);
    }
    if (!watchlist.isInUse()) {
      context.register(new UnwindingFilter(host), UnwindingFilter.OUTERMOST);
    }
  }

  private record Admission(JerseyHost host) implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      Passage passage = host.passage(request);
      passage.admit();
      WatchingWriter.prepare(passage);
    }
  }

  private record ScopedMiddleware(JerseyHost host) implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      Passage passage = host.passage(request);
      passage.enterScoped();
      WatchingWriter.prepare(passage);
    }
  }
}
