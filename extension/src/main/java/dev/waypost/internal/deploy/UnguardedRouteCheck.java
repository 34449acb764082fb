package dev.waypost.internal.deploy;

import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.PlainEndpoint;
import dev.waypost.internal.endpoint.PlainRoute;
import dev.waypost.internal.endpoint.RouteEndpoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A guard on a route or a group is worth nothing if another way leads to what it guards. */
final class UnguardedRouteCheck {
  private UnguardedRouteCheck() {}

  static void check(
      List<GroupRecorder<?>> groups, EndpointFactory endpoints, List<PlainRoute> plain) {
    Map<HandlerMethod, List<AbstractEndpoint>> ways = new HashMap<>();
    for (RouteEndpoint endpoint : endpoints.all) {
      if (endpoint.place().convention()) {
        ways.computeIfAbsent(endpoint.member(), key -> new ArrayList<>()).add(endpoint);
      }
    }
    for (PlainRoute route : plain) {
      PlainEndpoint endpoint = route.endpoint();
      List<AbstractEndpoint> others = ways.get(endpoint.member());
      if (others != null) {
        others.add(endpoint);
      } else if (endpoint.isOpen()) {
        groups.forEach(group -> checkLeftBehind(endpoint, group, endpoints));
      }
      if (!route.automatic()
          && groups.stream()
              .anyMatch(
                  group ->
                      group.nearestHost() != null
                          && group.classes.contains(endpoint.resourceClass()))) {
        endpoints.mistakes.warn(
            endpoint.member(),
            "Its class is in a group with a host, but Jersey serves this method on every host.",
            "Give it a @Route, or move it to a class outside the group.");
      }
    }
    ways.forEach((member, routes) -> checkAction(member, routes, endpoints.mistakes));
  }

  /**
   * A client chooses its {@code Host}, so a method that one host guards must be open on no other.
   */
  static void checkHosts(List<AbstractEndpoint> all, EndpointFactory endpoints) {
    Map<HandlerMethod, RouteEndpoint> guarded = new HashMap<>();
    endpoints.all.stream()
        .filter(endpoint -> endpoint.route().host() != null && !endpoint.isOpen())
        .forEach(endpoint -> guarded.putIfAbsent(endpoint.member(), endpoint));
    for (AbstractEndpoint open : all) {
      RouteEndpoint hosted = guarded.get(open.member());
      if (hosted != null && open.isOpen() && !endpoints.anonymous.contains(open)) {
        endpoints.mistakes.add(
            open.member(),
            "It needs %s at %s, but is open at %s."
                .formatted(hosted.guard(), hosted.pattern(), open.pattern()),
            "Guard the class or method. If a @Route is meant to be open, call allowAnonymous() on its group.");
      }
    }
  }

  private static void checkAction(
      HandlerMethod member, List<AbstractEndpoint> routes, DeploymentErrors mistakes) {
    Optional<AbstractEndpoint> guarded = routes.stream().filter(way -> !way.isOpen()).findFirst();
    Optional<AbstractEndpoint> open = routes.stream().filter(AbstractEndpoint::isOpen).findFirst();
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
      PlainEndpoint endpoint, GroupRecorder<?> group, EndpointFactory endpoints) {
    HandlerMethod member = endpoint.member();
    if (group.classes.contains(member.owner())
        && !endpoints
            .planner
            .plan(endpoints.scopeChain(group).enter(member, endpoints.levels), member)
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
