package dev.waypost.internal.deploy;

import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.endpoint.ConventionTarget;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.template.CaseFolding;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Settles which actions a path reaches that names no action, and checks that overloads differ. */
final class UnnamedActionSelector {
  private UnnamedActionSelector() {}

  /**
   * Actions that a route without a name cannot tell apart are left to their names, if they have
   * them.
   *
   * @return the endpoints that nothing reaches any longer
   */
  static Set<RouteEndpoint> settle(List<ConventionTarget> conventions, DeploymentErrors mistakes) {
    List<ConventionTarget.Actions> all =
        conventions.stream()
            .flatMap(convention -> convention.controllers().values().stream())
            .toList();
    Set<HandlerMethod> byName = new HashSet<>();
    for (ConventionTarget.Actions actions : all) {
      for (List<RouteEndpoint> overloads : actions.named().values()) {
        overloads.forEach(endpoint -> byName.add(endpoint.member()));
        RouteConflictCheck.check(overloads, mistakes);
      }
    }
    Set<RouteEndpoint> dropped = new HashSet<>();
    for (ConventionTarget.Actions actions : all) {
      List<RouteEndpoint> unnamed = actions.unnamed();
      List<RouteEndpoint> named =
          unnamed.stream().filter(endpoint -> byName.contains(endpoint.member())).toList();
      for (RouteEndpoint endpoint : named) {
        if (named.stream().anyMatch(rival -> givesWay(endpoint, rival))) {
          unnamed.remove(endpoint);
          if (actions.named().values().stream()
              .noneMatch(overloads -> overloads.contains(endpoint))) {
            dropped.add(endpoint);
          }
        }
      }
      RouteConflictCheck.check(unnamed, mistakes);
    }
    return dropped;
  }

  private static boolean givesWay(RouteEndpoint endpoint, RouteEndpoint rival) {
    return !CaseFolding.same(endpoint.action(), rival.action())
        && RouteConflictCheck.alike(endpoint, rival)
        && claim(endpoint) <= claim(rival);
  }

  /** How strongly an action claims the bare URL: {@code get} most, then {@code getAll}. */
  private static int claim(RouteEndpoint endpoint) {
    return endpoint.httpMethods().stream()
        .mapToInt(
            verb ->
                CaseFolding.same(endpoint.action(), verb)
                    ? 2
                    : CaseFolding.same(endpoint.action(), verb + "All") ? 1 : 0)
        .max()
        .orElse(0);
  }
}
