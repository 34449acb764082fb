package dev.waypost.internal.build;

import dev.waypost.internal.binding.Converters;
import dev.waypost.internal.model.Condition;
import dev.waypost.internal.model.Destination;
import dev.waypost.internal.model.PlainRoute;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.read.Mistakes;
import dev.waypost.internal.routing.Case;
import dev.waypost.internal.routing.Parameter;
import dev.waypost.internal.routing.RequestPath;
import dev.waypost.internal.routing.Rule;
import dev.waypost.internal.routing.Segment;
import dev.waypost.internal.routing.Trie;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds endpoints that no request can tell apart, and those that another always hides. */
final class Conflicts {
  private Conflicts() {}

  /** Checks endpoints that are all reached by the same paths. */
  static void check(List<RouteEndpoint> rivals, Mistakes mistakes) {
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
    return endpoint.target().conditions().stream().map(Condition::text).collect(Collectors.toSet());
  }

  /** What overloads are chosen by. For attribute routes, that is only what the query must hold. */
  private static Set<String> signature(RouteEndpoint endpoint) {
    if (endpoint.place().convention()) {
      Set<String> signature =
          endpoint.inUrl().stream()
              .map(
                  argument ->
                      Case.fold(argument.key())
                          + " "
                          + Objects.requireNonNull(argument.converter()).width()
                          + " "
                          + argument.shape().many()
                          + (argument.element().isEnum()
                                  || Converters.builtIn(argument.element()) == null
                              ? argument.element().getName()
                              : ""))
              .collect(Collectors.toCollection(HashSet::new));
      signature.add("leaves " + endpoint.place().unused());
      return signature;
    }
    return endpoint.required().stream()
        .filter(argument -> !endpoint.routeOnly(argument.key()))
        .map(argument -> Case.fold(argument.key()))
        .collect(Collectors.toSet());
  }

  /** Checks attribute routes against each other and against the plain routes. */
  static void checkAttributeRoutes(
      List<RouteEndpoint> ours, List<PlainRoute> plain, Trie<Destination> trie, Mistakes mistakes) {
    Map<String, List<RouteEndpoint>> byShape =
        ours.stream()
            .collect(
                Collectors.groupingBy(
                    endpoint -> endpoint.place().order() + " " + endpoint.route().shape()));
    byShape.values().forEach(rivals -> check(rivals, mistakes));
    for (PlainRoute route : plain) {
      for (RouteEndpoint endpoint : byShape.getOrDefault("0 " + route.rank().shape(), List.of())) {
        if (!route.automatic() && overlap(route.endpoint().httpMethods(), endpoint.httpMethods())) {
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
    ours.forEach(endpoint -> warnIfHidden(endpoint, trie, mistakes));
  }

  /**
   * Whatever hides a route also matches any one of its paths, so one look-up finds the suspects.
   */
  private static void warnIfHidden(
      RouteEndpoint endpoint, Trie<Destination> trie, Mistakes mistakes) {
    String sample =
        endpoint.route().segments().stream()
            .map(
                segment ->
                    URLEncoder.encode(
                            Objects.requireNonNullElse(segment.literal(), "~"),
                            StandardCharsets.UTF_8)
                        .replace("+", "%20"))
            .collect(Collectors.joining("/", "/", ""));
    for (Trie.Candidate<Destination> candidate : trie.candidates(RequestPath.of(sample))) {
      if (candidate.target() == endpoint) {
        return;
      }
      if (candidate.target() instanceof RouteEndpoint earlier
          && candidate.order() < endpoint.place().order()
          && hides(earlier, endpoint)) {
        mistakes.warn(
            endpoint.member(),
            "This route can never be reached, as one with a lower order takes all its requests:\n    "
                + earlier
                + "\n    "
                + endpoint,
            "Change their orders, or constrain the first.");
        return;
      }
    }
  }

  private static boolean hides(RouteEndpoint earlier, RouteEndpoint later) {
    if (!earlier.unconditional()
        || !earlier.target().consumes().isEmpty()
        || !(earlier.target().produces().isEmpty()
            || earlier.target().produces().containsAll(later.target().produces()))
        || !(earlier.target().locator()
            || (!later.target().locator()
                && later.httpMethods().stream().allMatch(earlier::serves)))) {
      return false;
    }
    List<Segment> wide = earlier.route().segments();
    List<Segment> narrow = later.route().segments();
    for (int i = 0; i < wide.size(); i++) {
      Parameter any = wide.get(i).parameter();
      boolean free = any != null && any.rules().isEmpty();
      if (free && wide.get(i).catchAll()) {
        return true;
      }
      boolean omitted = i >= narrow.size() || narrow.get(i).omittable();
      if ((omitted && !wide.get(i).omittable())
          || (i < narrow.size()
              && (narrow.get(i).catchAll() || !(free || covers(wide.get(i), narrow.get(i)))))) {
        return false;
      }
    }
    return narrow.size() <= wide.size();
  }

  /** Literals are equal, or the trie would not have offered the route. */
  private static boolean covers(Segment wide, Segment narrow) {
    Parameter a = wide.parameter();
    Parameter b = narrow.parameter();
    return wide.literal() != null
        || (a != null
            && b != null
            && b.rules().stream()
                .map(Rule::toString)
                .toList()
                .containsAll(a.rules().stream().map(Rule::toString).toList()));
  }
}
