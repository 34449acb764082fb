package dev.waypost.internal.build;

import dev.waypost.internal.model.Member;
import dev.waypost.internal.model.PlainEndpoint;
import dev.waypost.internal.model.PlainRoute;
import dev.waypost.internal.model.PlannedEndpoint;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.read.Mistakes;
import dev.waypost.internal.setup.GroupRecorder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A guard on a route or a group is worth nothing if another way leads to what it guards. */
final class SideDoors {
  private SideDoors() {}

  static void check(List<GroupRecorder<?>> groups, Endpoints endpoints, List<PlainRoute> plain) {
    Map<Member, List<PlannedEndpoint>> ways = new HashMap<>();
    for (RouteEndpoint endpoint : endpoints.all) {
      if (endpoint.place().convention()) {
        ways.computeIfAbsent(endpoint.member(), key -> new ArrayList<>()).add(endpoint);
      }
    }
    for (PlainRoute route : plain) {
      PlainEndpoint endpoint = route.endpoint();
      List<PlannedEndpoint> others = ways.get(endpoint.member());
      if (others != null) {
        others.add(endpoint);
      } else if (endpoint.isOpen()) {
        groups.forEach(group -> checkLeftBehind(endpoint, group, endpoints));
      }
    }
    ways.forEach((member, routes) -> checkAction(member, routes, endpoints.mistakes));
  }

  private static void checkAction(Member member, List<PlannedEndpoint> routes, Mistakes mistakes) {
    Optional<PlannedEndpoint> guarded = routes.stream().filter(way -> !way.isOpen()).findFirst();
    Optional<PlannedEndpoint> open = routes.stream().filter(PlannedEndpoint::isOpen).findFirst();
    if (guarded.isPresent() && open.isPresent()) {
      mistakes.add(
          member,
          "One route guards this action and another leaves it open:\n    "
              + guarded.get().pattern()
              + " needs "
              + guarded.get().guard()
              + "\n    "
              + open.get().pattern()
              + " is open",
          "Guard the class or method, or add the controller to the guarded group so that only its routes reach it.");
    }
  }

  /**
   * A group takes a class's routes, but Jersey goes on serving its plain methods where they were.
   */
  private static void checkLeftBehind(
      PlainEndpoint endpoint, GroupRecorder<?> group, Endpoints endpoints) {
    Member member = endpoint.member();
    if (group.classes.contains(member.owner())
        && !endpoints
            .planner
            .plan(endpoints.nesting(group).enter(member, endpoints.levels), member)
            .access()
            .open()) {
      endpoints.mistakes.add(
          member,
          "Its class is in the guarded group `"
              + group.prefix
              + "`, but Jersey serves this method outside it, open, at "
              + endpoint.pattern()
              + ".",
          "Give it a @Route, or say who may call it with @Authorize or @AllowAnonymous.");
    }
  }
}
