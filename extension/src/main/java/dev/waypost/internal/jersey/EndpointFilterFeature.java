package dev.waypost.internal.jersey;

import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.NamedScheme;
import dev.waypost.internal.pipeline.DefaultExchange;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.FeatureContext;
import java.util.Set;
import org.glassfish.jersey.server.ContainerRequest;

/** Puts authorization, resolvers and scoped middleware in front of the methods that need them. */
record EndpointFilterFeature(JerseyHost host, FilterRequirements requirements)
    implements DynamicFeature {
  @Override
  public void configure(ResourceInfo method, FeatureContext context) {
    HandlerMethod member =
        host.plain().member(method.getResourceClass(), method.getResourceMethod());
    Set<FilterRequirements.Need> needs = requirements.needs(member);
    if (host.table().settings().baseUri() != null) {
      context.register(new PageLinkFilter(host), Integer.MAX_VALUE);
    }
    if (needs.isEmpty()) {
      return;
    }
    // Where the host enforces a plain method's @RolesAllowed itself, its answer stays the answer.
    boolean hostFirst =
        ResourceIntrospector.isJaxRs(member)
            && !ResourceIntrospector.isRouted(member)
            && !ResourceIntrospector.isController(member.owner())
            && host.table().defaultScheme().name().equals(NamedScheme.CONTAINER)
            && host.built().plainFactory().hasOnlyStandardGuards(member);
    context.register(
        new AuthorizationFilter(
            host,
            requirements.idleCheck(member),
            new NestedProcessor(host, AuthorizationFilter.class)),
        Priorities.AUTHORIZATION + (hostFirst ? 1 : -1));
    if (needs.contains(FilterRequirements.Need.MIDDLEWARE)) {
      // Last, so that an early answer, such as a cached one, skips no check of the application's.
      context.register(
          new ScopedMiddlewareFilter(new NestedProcessor(host, ScopedMiddlewareFilter.class)),
          Integer.MAX_VALUE);
    }
    if (!requirements.isInUse()) {
      context.register(new UnwindingFilter(host), UnwindingFilter.OUTERMOST);
    }
  }

  private record AuthorizationFilter(JerseyHost host, IdleCheck idle, NestedProcessor remainder)
      implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      if (!idle.passesInFilter((ContainerRequest) request)) {
        DefaultExchange exchange = host.exchange(request);
        exchange.pipeline().authorize(remainder);
        CompletionWriter.prepare(exchange);
      }
    }
  }

  private record ScopedMiddlewareFilter(NestedProcessor remainder)
      implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      DefaultExchange exchange = JerseyHost.exchangeIfAny(request);
      if (exchange != null) {
        exchange.pipeline().enterScopedMiddleware(remainder);
        CompletionWriter.prepare(exchange);
      }
    }
  }
}
