package dev.waypost.internal.deploy;

import dev.waypost.internal.binding.ValueConverters;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.endpoint.ActionCondition;
import dev.waypost.internal.endpoint.PlainRoute;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.template.CaseFolding;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds endpoints that no request can tell apart. */
final class RouteConflictCheck {
  private RouteConflictCheck() {}

  /** Checks endpoints that are all reached by the same paths. */
  static void check(List<RouteEndpoint> rivals, DeploymentErrors mistakes) {
    for (int i = 0; i < rivals.size(); i++) {
      for (RouteEndpoint earlier : rivals.subList(0, i)) {
        RouteEndpoint endpoint = rivals.get(i);
        if (alike(earlier, endpoint)) {
          mistakes.add(
              endpoint.member(),
              "No request can tell these apart:\n    " + earlier + "\n    " + endpoint,
              endpoint.place().convention()
                  ? "Give them different parameters or verbs, add a route with {action}, or mark one @NonAction."
                  : "Change a template, constraint or verb, or give one a lower order.");
        }
      }
    }
  }

  static boolean alike(RouteEndpoint a, RouteEndpoint b) {
    return overlap(a.httpMethods(), b.httpMethods())
        && overlap(a.versions(), b.versions())
        && overlap(a.target().consumes(), b.target().consumes())
        && overlap(a.target().produces(), b.target().produces())
        && conditions(a).equals(conditions(b))
        && signature(a).equals(signature(b));
  }

  private static boolean overlap(Collection<?> a, Collection<?> b) {
    return (a.isEmpty() && b.isEmpty()) || !Collections.disjoint(a, b);
  }

  private static Set<String> conditions(RouteEndpoint endpoint) {
    return endpoint.target().conditions().stream()
        .map(ActionCondition::text)
        .collect(Collectors.toSet());
  }

  /** What overloads are chosen by. For attribute routes, that is only what the query must hold. */
  private static Set<String> signature(RouteEndpoint endpoint) {
    if (endpoint.place().convention()) {
      Set<String> signature =
          endpoint.inUrl().stream()
              .map(
                  argument ->
                      CaseFolding.fold(argument.key())
                          + " "
                          + Objects.requireNonNull(argument.converter()).width()
                          + " "
                          + argument.shape().many()
                          + (argument.element().isEnum()
                                  || ValueConverters.builtIn(argument.element()) == null
                              ? argument.element().getName()
                              : ""))
              .collect(Collectors.toCollection(HashSet::new));
      signature.add("leaves " + endpoint.place().unused());
      return signature;
    }
    return endpoint.required().stream()
        .filter(argument -> !endpoint.routeOnly(argument.key()))
        .map(argument -> CaseFolding.fold(argument.key()))
        .collect(Collectors.toSet());
  }

  /** Checks attribute routes against each other and against the plain routes. */
  static void checkAttributeRoutes(
      List<RouteEndpoint> ours, List<PlainRoute> plain, DeploymentErrors mistakes) {
    Map<String, List<RouteEndpoint>> byShape =
        ours.stream()
            .collect(
                Collectors.groupingBy(
                    endpoint -> endpoint.place().order() + " " + endpoint.route().shape()));
    byShape.values().forEach(rivals -> check(rivals, mistakes));
    for (PlainRoute route : plain) {
      if (ours.isEmpty() || route.automatic()) {
        continue;
      }
      for (RouteEndpoint endpoint :
          byShape.getOrDefault("0 " + route.rank().get().shape(), List.of())) {
        if (overlap(route.endpoint().httpMethods(), endpoint.httpMethods())) {
          mistakes.add(
              endpoint.member(),
              "It has the same path and verb as a plain resource:\n    "
                  + route.endpoint()
                  + "\n    "
                  + endpoint,
              "Change one, make both @Route, or give this one order = -1 to replace the other.");
        }
      }
    }
  }
}
