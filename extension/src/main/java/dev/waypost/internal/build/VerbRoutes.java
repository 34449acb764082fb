package dev.waypost.internal.build;

import dev.waypost.internal.model.Convention;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.read.Mistakes;
import dev.waypost.internal.routing.Case;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Settles which actions a path reaches that names no action, and checks that overloads differ. */
final class VerbRoutes {
  private VerbRoutes() {}

  /**
   * Actions that a route without a name cannot tell apart are left to their names, if they have
   * them.
   *
   * @return the endpoints that nothing reaches any longer
   */
  static Set<RouteEndpoint> settle(List<Convention> conventions, Mistakes mistakes) {
    List<Convention.Actions> all =
        conventions.stream()
            .flatMap(convention -> convention.controllers().values().stream())
            .toList();
    Set<Member> byName = new HashSet<>();
    for (Convention.Actions actions : all) {
      for (List<RouteEndpoint> overloads : actions.named().values()) {
        overloads.forEach(endpoint -> byName.add(endpoint.member()));
        Conflicts.check(overloads, mistakes);
      }
    }
    Set<RouteEndpoint> dropped = new HashSet<>();
    for (Convention.Actions actions : all) {
      List<RouteEndpoint> unnamed = actions.unnamed();
      List<RouteEndpoint> named =
          unnamed.stream().filter(endpoint -> byName.contains(endpoint.member())).toList();
      for (RouteEndpoint endpoint : named) {
        if (named.stream().anyMatch(rival -> givesWay(endpoint, rival))) {
          unnamed.remove(endpoint);
          if (!actions
              .named()
              .getOrDefault(Case.fold(endpoint.action()), List.of())
              .contains(endpoint)) {
            dropped.add(endpoint);
          }
        }
      }
      Conflicts.check(unnamed, mistakes);
    }
    return dropped;
  }

  private static boolean givesWay(RouteEndpoint endpoint, RouteEndpoint rival) {
    return !Case.same(endpoint.action(), rival.action())
        && Conflicts.alike(endpoint, rival)
        && claim(endpoint) <= claim(rival);
  }

  /** How strongly an action claims the bare URL: {@code get} most, then {@code getAll}. */
  private static int claim(RouteEndpoint endpoint) {
    return endpoint.httpMethods().stream()
        .mapToInt(
            verb ->
                Case.same(endpoint.action(), verb)
                    ? 2
                    : Case.same(endpoint.action(), verb + "All") ? 1 : 0)
        .max()
        .orElse(0);
  }
}
