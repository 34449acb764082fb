package dev.waypost.internal.build;

import dev.waypost.internal.model.Argument;
import dev.waypost.internal.model.Plan;
import dev.waypost.internal.model.Position;
import dev.waypost.internal.model.Resolver;
import dev.waypost.internal.read.Components;
import dev.waypost.internal.read.Container;
import dev.waypost.internal.read.Level;
import dev.waypost.internal.read.Mistakes;
import dev.waypost.internal.setup.Component;
import dev.waypost.internal.setup.Usage;
import dev.waypost.pipeline.ActionFilter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Turns the levels around an endpoint into its plan. Endpoints with the same levels share one. */
final class Planner {
  /**
   * Locators that call themselves can make any number of nestings; past this, none is remembered.
   */
  private static final int MOST_REMEMBERED = 20_000;

  private final AccessPlanner access;
  private final MiddlewarePlanner middleware;
  private final Container container;
  private final Mistakes mistakes;
  private final Map<List<?>, Plan> plans = new ConcurrentHashMap<>();

  Planner(
      AccessPlanner access, MiddlewarePlanner middleware, Container container, Mistakes mistakes) {
    this.access = access;
    this.middleware = middleware;
    this.container = container;
    this.mistakes = mistakes;
  }

  Plan plan(Nesting nesting, Object place) {
    List<?> key = List.of(nesting.levels(), nesting.positions());
    Plan plan = plans.get(key);
    if (plan == null) {
      List<Usage> usages =
          nesting.levels().stream()
              .flatMap(level -> level.attachments().middleware.stream())
              .distinct()
              .toList();
      List<Plan.Load> loads = loads(nesting);
      plan =
          new Plan(
              access.plan(nesting, place),
              loads.stream().map(Plan.Load::resolver).distinct().toList(),
              loads,
              middleware.plan(usages, place),
              filters(nesting, place));
      if (plans.size() < MOST_REMEMBERED) {
        plans.put(key, plan);
      }
    }
    return plan;
  }

  private List<ActionFilter> filters(Nesting nesting, Object place) {
    Set<Component<ActionFilter>> filters = new LinkedHashSet<>();
    for (Level level : nesting.levels()) {
      level
          .attachments()
          .without
          .forEach(off -> filters.removeIf(filter -> off.isAssignableFrom(filter.type())));
      filters.addAll(level.attachments().filters);
    }
    return filters.stream()
        .flatMap(filter -> Components.get(container, filter, place, mistakes).stream())
        .toList();
  }

  /** Parents first; within a class, each after those whose result it takes. */
  private List<Plan.Load> loads(Nesting nesting) {
    List<Plan.Load> ordered = new ArrayList<>();
    for (Position position : nesting.positions()) {
      List<Resolver> waiting = new ArrayList<>(nesting.levels().get(position.level()).resolvers());
      while (!waiting.isEmpty()) {
        Resolver next =
            waiting.stream()
                .filter(
                    resolver ->
                        waiting.stream()
                            .noneMatch(other -> !other.equals(resolver) && takes(resolver, other)))
                .findFirst()
                .orElse(waiting.get(0));
        waiting.remove(next);
        ordered.add(new Plan.Load(next, position));
      }
    }
    return List.copyOf(ordered);
  }

  private static boolean takes(Resolver resolver, Resolver other) {
    return resolver.arguments().stream()
        .anyMatch(
            argument -> argument.source() == Argument.Source.RESOLVED && other.supplies(argument));
  }
}
