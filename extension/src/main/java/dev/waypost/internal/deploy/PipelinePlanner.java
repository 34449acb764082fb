package dev.waypost.internal.deploy;

import dev.waypost.internal.authorization.AccessPlanner;
import dev.waypost.internal.declaration.ComponentFactory;
import dev.waypost.internal.declaration.ComponentReference;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.endpoint.EndpointPipeline;
import dev.waypost.internal.endpoint.ResolverMethod;
import dev.waypost.internal.endpoint.ScopePosition;
import dev.waypost.pipeline.ActionFilter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Turns the levels around an endpoint into its plan. Endpoints with the same levels share one. */
final class PipelinePlanner {
  /**
   * Locators that call themselves can make any number of scope chains; past this, none is
   * remembered.
   */
  private static final int MOST_REMEMBERED = 20_000;

  private final AccessPlanner access;
  private final MiddlewarePlanner middleware;
  private final ComponentFactory container;
  private final DeploymentErrors mistakes;
  private final Map<List<?>, EndpointPipeline> plans = new ConcurrentHashMap<>();

  PipelinePlanner(
      AccessPlanner access,
      MiddlewarePlanner middleware,
      ComponentFactory container,
      DeploymentErrors mistakes) {
    this.access = access;
    this.middleware = middleware;
    this.container = container;
    this.mistakes = mistakes;
  }

  EndpointPipeline plan(ScopeChain scopeChain, Object place) {
    List<?> key = List.of(scopeChain.levels(), scopeChain.positions());
    EndpointPipeline plan = plans.get(key);
    if (plan == null) {
      List<MiddlewareUse> usages =
          scopeChain.levels().stream()
              .flatMap(level -> level.attachments().middleware.stream())
              .distinct()
              .toList();
      List<EndpointPipeline.Load> loads = loads(scopeChain);
      plan =
          new EndpointPipeline(
              access.plan(
                  scopeChain.levels().stream().map(ScopeMetadata::guards).toList(),
                  scopeChain.positions(),
                  place),
              loads.stream().map(EndpointPipeline.Load::resolver).distinct().toList(),
              loads,
              middleware.plan(usages, place),
              filters(scopeChain, place));
      if (plans.size() < MOST_REMEMBERED) {
        plans.put(key, plan);
      }
    }
    return plan;
  }

  private List<ActionFilter> filters(ScopeChain scopeChain, Object place) {
    Set<ComponentReference<ActionFilter>> filters = new LinkedHashSet<>();
    for (ScopeMetadata level : scopeChain.levels()) {
      level
          .attachments()
          .without
          .forEach(off -> filters.removeIf(filter -> off.isAssignableFrom(filter.type())));
      filters.addAll(level.attachments().filters);
    }
    return filters.stream()
        .flatMap(filter -> container.get(filter, place, mistakes).stream())
        .toList();
  }

  /** Parents first. */
  private static List<EndpointPipeline.Load> loads(ScopeChain scopeChain) {
    List<EndpointPipeline.Load> ordered = new ArrayList<>();
    for (ScopePosition position : scopeChain.positions()) {
      for (ResolverMethod resolver : scopeChain.levels().get(position.level()).resolvers()) {
        ordered.add(new EndpointPipeline.Load(resolver, position));
      }
    }
    return List.copyOf(ordered);
  }
}
