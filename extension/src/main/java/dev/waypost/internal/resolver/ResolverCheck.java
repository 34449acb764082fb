package dev.waypost.internal.resolver;

import dev.waypost.internal.binding.BindingCheck;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.ResolverMethod;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.template.CaseFolding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Checks that every resolver can run, and that every {@code @Resolved} argument has one. */
public final class ResolverCheck {
  private ResolverCheck() {}

  public static void check(List<RouteEndpoint> endpoints, DeploymentErrors mistakes) {
    Map<ResolverMethod, Set<String>> idle = new HashMap<>();
    Set<ResolverMethod> used = new HashSet<>();
    for (RouteEndpoint endpoint : endpoints) {
      List<ResolverMethod> before = new ArrayList<>();
      for (ResolverMethod resolver : endpoint.plan().resolvers()) {
        if (endpoint.route().indexOf(resolver.key()) >= 0) {
          checkResolved(resolver.member(), resolver.arguments(), before, endpoint, mistakes);
          checkKeyIsTaken(resolver, endpoint, mistakes);
          before.add(resolver);
          used.add(resolver);
        } else if (!endpoint.target().locator()) {
          idle.computeIfAbsent(resolver, key -> new TreeSet<>()).addAll(endpoint.route().names());
          BindingCheck.warnOfMisspelling(
              resolver.key(),
              endpoint,
              Set.of(),
              "the resolver " + resolver.member() + " does not run",
              mistakes);
        } else {
          used.add(resolver); // Its value may come from the sub-resource's own paths.
        }
      }
      checkResolved(endpoint.member(), endpoint.target().arguments(), before, endpoint, mistakes);
      if (!endpoint.place().convention()) {
        checkRequired(endpoint, mistakes);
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
                DeploymentErrors.didYouMean(resolver.key(), names)
                    + "Name a route value in @Resolve."));
  }

  /** Or the query would choose what is loaded, while guards and policies go by the path. */
  private static void checkKeyIsTaken(
      ResolverMethod resolver, RouteEndpoint endpoint, DeploymentErrors mistakes) {
    if (resolver.member().named().isEmpty()
        || resolver.arguments().stream()
            .anyMatch(argument -> CaseFolding.same(argument.key(), resolver.key()))) {
      return;
    }
    for (MethodArgument argument : resolver.arguments()) {
      if ((argument.source() == MethodArgument.Source.NAMED
              || argument.source() == MethodArgument.Source.PATH)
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

  private static void checkRequired(RouteEndpoint endpoint, DeploymentErrors mistakes) {
    for (MethodArgument argument : endpoint.required()) {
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
      HandlerMethod member,
      List<MethodArgument> arguments,
      List<ResolverMethod> available,
      RouteEndpoint endpoint,
      DeploymentErrors mistakes) {
    for (MethodArgument argument : arguments) {
      if (argument.source() != MethodArgument.Source.RESOLVED) {
        continue;
      }
      List<String> keys =
          available.stream()
              .filter(resolver -> resolver.supplies(argument))
              .map(ResolverMethod::key)
              .distinct()
              .toList();
      boolean neverReached =
          endpoint.place().convention()
              && endpoint.plan().resolvers().stream()
                  .anyMatch(resolver -> resolver.supplies(argument));
      if (keys.isEmpty() && argument.shape() != MethodArgument.Shape.OPTIONAL && !neverReached) {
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
}
