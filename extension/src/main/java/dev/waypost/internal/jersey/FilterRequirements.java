package dev.waypost.internal.jersey;

import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.EndpointPipeline;
import dev.waypost.internal.endpoint.RouteEndpoint;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Tells, as Jersey builds each invoker, how much of Waypost must stand in front of its method. */
final class FilterRequirements {
  enum Need {
    /** The request filter for authorization and resolvers, on which the other two rely. */
    AUTHORIZATION,
    /** The request filter for scoped middleware. */
    MIDDLEWARE,
    /** The dispatcher, which runs action filters and checks that authorization has run. */
    DISPATCHER
  }

  private final JerseyHost host;
  private final Set<Class<?>> located = new HashSet<>();
  private final Map<HandlerMethod, Boolean> idle = new ConcurrentHashMap<>();
  private final Map<HandlerMethod, IdleCheck> idleChecks = new ConcurrentHashMap<>();
  private volatile boolean pastRoots;
  private @Nullable Map<HandlerMethod, Set<Need>> ours;

  FilterRequirements(JerseyHost host) {
    this.host = host;
  }

  boolean isInUse() {
    return host.applicationClasses().usesWaypost();
  }

  /** Jersey builds the roots' invokers at deployment; any after that is behind a locator. */
  void pastRoots() {
    pastRoots = true;
  }

  synchronized Set<Need> needs(HandlerMethod member) {
    if (!pastRoots) {
      Set<Need> needs = needs(ownPlan(member));
      if (needs.contains(Need.MIDDLEWARE)) {
        host.reflection(); // An around needs it, and deployment is the time to miss it.
      }
      return needs;
    }
    if (ours == null) {
      ours = new HashMap<>();
      for (RouteEndpoint endpoint : host.table().endpoints()) {
        ours.computeIfAbsent(endpoint.member(), key -> EnumSet.noneOf(Need.class))
            .addAll(needs(endpoint.plan()));
        if (!endpoint.locatorPath().locators().isEmpty()) {
          located.add(endpoint.resourceClass());
        }
      }
    }
    // What a locator can return may inherit anything from the chain that leads to it.
    Set<Need> all = EnumSet.allOf(Need.class);
    return (ResourceIntrospector.isJaxRs(member) && !ResourceIntrospector.isRouted(member))
            || located.stream().anyMatch(type -> type.isAssignableFrom(member.owner()))
        ? all
        : ours.getOrDefault(member, all);
  }

  IdleCheck idleCheck(HandlerMethod member) {
    return idleChecks.computeIfAbsent(member, key -> new IdleCheck(host, this, key));
  }

  /** Whether a plain method or locator asks for nothing of its own. */
  boolean isIdle(HandlerMethod member) {
    return idle.computeIfAbsent(member, key -> ownPlan(key).idle());
  }

  /** The plan that a plain method or locator has with no locator before it. */
  private EndpointPipeline ownPlan(HandlerMethod member) {
    return host.built().plainFactory().endpoint(null, List.of(member), Set.of(), "").plan();
  }

  private static Set<Need> needs(EndpointPipeline plan) {
    Set<Need> needs = EnumSet.noneOf(Need.class);
    if (!plan.idle()) {
      needs.add(Need.AUTHORIZATION);
    }
    if (!plan.middleware().isEmpty()) {
      needs.add(Need.MIDDLEWARE);
    }
    if (!plan.access().open() || !plan.filters().isEmpty()) {
      needs.add(Need.DISPATCHER);
    }
    return needs;
  }
}
