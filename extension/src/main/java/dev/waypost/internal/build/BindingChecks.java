package dev.waypost.internal.build;

import dev.waypost.internal.model.Argument;
import dev.waypost.internal.model.Convention;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.model.Resolver;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.read.Mistakes;
import dev.waypost.internal.routing.Case;
import dev.waypost.internal.routing.Suggestions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Checks that the names which methods ask for are names that their routes and resolvers have. */
final class BindingChecks {
  private BindingChecks() {}

  static void check(List<RouteEndpoint> endpoints, Mistakes mistakes) {
    endpoints.stream()
        .collect(Collectors.groupingBy(RouteEndpoint::member))
        .values()
        .forEach(routes -> checkPathParams(routes, mistakes));
    endpoints.stream()
        .filter(endpoint -> endpoint.place().convention())
        .collect(
            Collectors.groupingBy(endpoint -> List.of(endpoint.resourceClass(), endpoint.verbs())))
        .values()
        .forEach(overloads -> warnOfUnusedValue(overloads, mistakes));
    Map<Resolver, Set<String>> idle = new HashMap<>();
    Set<Resolver> used = new HashSet<>();
    for (RouteEndpoint endpoint : endpoints) {
      List<Resolver> before = new ArrayList<>();
      for (Resolver resolver : endpoint.plan().resolvers()) {
        if (endpoint.route().indexOf(resolver.key()) >= 0) {
          checkResolved(resolver.member(), resolver.arguments(), before, endpoint, mistakes);
          checkKeyIsTaken(resolver, endpoint, mistakes);
          before.add(resolver);
          used.add(resolver);
        } else if (!endpoint.target().locator()) {
          idle.computeIfAbsent(resolver, key -> new TreeSet<>()).addAll(endpoint.route().names());
          warnOfMisspelling(
              resolver.key(),
              endpoint,
              "the resolver " + resolver.member() + " does not run",
              mistakes);
        } else {
          used.add(resolver); // Its value may come from the sub-resource's own paths.
        }
      }
      checkResolved(endpoint.member(), endpoint.target().arguments(), before, endpoint, mistakes);
      if (!endpoint.place().convention()) {
        checkRequired(endpoint, mistakes);
        endpoint.required().stream()
            .filter(argument -> !endpoint.routeOnly(argument.key()))
            .forEach(
                argument ->
                    warnOfMisspelling(
                        argument.key(), endpoint, "the parameter binds from the query", mistakes));
      }
    }
    idle.keySet().removeAll(used);
    idle.forEach(
        (resolver, names) ->
            mistakes.add(
                resolver.member(),
                "No route of the class or its children has the value `"
                    + resolver.key()
                    + "`, so this resolver would never run.",
                Mistakes.didYouMean(resolver.key(), names) + "Name a route value in @Resolve."));
  }

  /** Or the query would choose what is loaded, while guards and policies go by the path. */
  private static void checkKeyIsTaken(
      Resolver resolver, RouteEndpoint endpoint, Mistakes mistakes) {
    if (resolver.member().named().isEmpty()
        || resolver.arguments().stream()
            .anyMatch(argument -> Case.same(argument.key(), resolver.key()))) {
      return;
    }
    for (Argument argument : resolver.arguments()) {
      if ((argument.source() == Argument.Source.NAMED || argument.source() == Argument.Source.PATH)
          && endpoint.route().indexOf(argument.key()) < 0) {
        mistakes.add(
            resolver.member(),
            "It resolves `"
                + resolver.key()
                + "` but takes `"
                + argument.key()
                + "`, which is no route value.",
            "Name the parameter `" + resolver.key() + "`, or mark a query value with @QueryParam.");
      }
    }
  }

  private static void checkRequired(RouteEndpoint endpoint, Mistakes mistakes) {
    for (Argument argument : endpoint.required()) {
      if (endpoint.route().indexOf(argument.key()) < 0 && endpoint.routeOnly(argument.key())) {
        mistakes.add(
            endpoint.member(),
            "`"
                + endpoint.pattern()
                + "` has no value `"
                + argument.key()
                + "`, and a resolver's name never binds from the query.",
            "Add it to the route, take an Optional, or rename the parameter.");
      }
    }
  }

  private static void checkResolved(
      Member member,
      List<Argument> arguments,
      List<Resolver> available,
      RouteEndpoint endpoint,
      Mistakes mistakes) {
    for (Argument argument : arguments) {
      if (argument.source() != Argument.Source.RESOLVED) {
        continue;
      }
      List<String> keys =
          available.stream()
              .filter(resolver -> resolver.supplies(argument))
              .map(Resolver::key)
              .distinct()
              .toList();
      boolean neverReached =
          endpoint.place().convention()
              && endpoint.plan().resolvers().stream()
                  .anyMatch(resolver -> resolver.supplies(argument));
      if (keys.isEmpty() && argument.shape() != Argument.Shape.OPTIONAL && !neverReached) {
        mistakes.add(
            member,
            "Under `"
                + endpoint.pattern()
                + "` no resolver gives the "
                + argument.loaded().getSimpleName()
                + " for `"
                + argument.name()
                + "`.",
            "Add a @Resolve method for one of the route's values to the class or a parent, or take an Optional.");
      } else if (keys.size() > 1) {
        mistakes.add(
            member,
            "The resolvers of "
                + keys
                + " all give the "
                + argument.loaded().getSimpleName()
                + " for `"
                + argument.name()
                + "`.",
            "Choose one, as in @Resolved(\"" + keys.get(0) + "\").");
      }
    }
  }

  private static void checkPathParams(List<RouteEndpoint> routes, Mistakes mistakes) {
    Set<String> names =
        routes.stream()
            .flatMap(endpoint -> endpoint.route().names().stream())
            .collect(Collectors.toCollection(TreeSet::new));
    for (Argument argument : routes.get(0).inUrl()) {
      // Jersey compares names exactly.
      if (argument.source() == Argument.Source.PATH
          && names.stream()
              .noneMatch(
                  name ->
                      argument.byHost()
                          ? name.equals(argument.key())
                          : Case.same(name, argument.key()))) {
        mistakes.add(
            routes.get(0).member(),
            "No route of the method has the value `" + argument.key() + "` that @PathParam names.",
            Mistakes.didYouMean(argument.key(), names)
                + "Name a parameter of `"
                + routes.get(0).pattern()
                + "`.");
      }
    }
  }

  private static void warnOfMisspelling(
      String name, RouteEndpoint endpoint, String effect, Mistakes mistakes) {
    List<String> spare =
        endpoint.route().names().stream()
            .filter(
                other ->
                    !endpoint.plan().resolves(other)
                        && (effect.contains("resolver")
                            || !endpoint.target().routeNames().contains(Case.fold(other))))
            .toList();
    Suggestions.closest(name, spare)
        .ifPresent(
            near ->
                mistakes.warn(
                    endpoint.member(),
                    "`" + endpoint.pattern() + "` has no value `" + name + "`, so " + effect + ".",
                    "Did you mean `" + near + "`? Use one name for both."));
  }

  /**
   * A value that no overload takes, beside a parameter that only the query can fill, is likely one
   * thing under two names.
   */
  private static void warnOfUnusedValue(List<RouteEndpoint> overloads, Mistakes mistakes) {
    for (RouteEndpoint endpoint : overloads) {
      for (int index : endpoint.place().unused()) {
        String value = endpoint.route().names().get(index);
        if (overloads.stream()
                .noneMatch(
                    other ->
                        other.route().indexOf(value) >= 0
                            && !other.place().unused().contains(other.route().indexOf(value)))
            && endpoint.target().verbStated()
            && endpoint.route().indexOf(Convention.ACTION) < 0) {
          endpoint.required().stream()
              .filter(
                  argument ->
                      overloads.stream()
                          .noneMatch(
                              other ->
                                  other.member().equals(endpoint.member())
                                      && other.routeOnly(argument.key())))
              .findFirst()
              .ifPresent(
                  argument ->
                      mistakes.warn(
                          endpoint.member(),
                          "No overload takes the route value `"
                              + value
                              + "`, and `"
                              + argument.name()
                              + "` binds only from the query.",
                          "If they are the same, rename the parameter or write @PathParam(\""
                              + value
                              + "\")."));
        }
      }
    }
  }
}
