package dev.waypost.internal.binding;

import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.endpoint.ConventionTarget;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.NameSuggestions;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Checks that the names which methods ask for are names that their routes have. */
public final class BindingCheck {
  private BindingCheck() {}

  public static void check(List<RouteEndpoint> endpoints, DeploymentErrors mistakes) {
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
    for (RouteEndpoint endpoint : endpoints) {
      if (!endpoint.place().convention()) {
        Set<String> taken = endpoint.target().routeNames();
        endpoint.required().stream()
            .filter(argument -> !endpoint.routeOnly(argument.key()))
            .forEach(
                argument ->
                    warnOfMisspelling(
                        argument.key(),
                        endpoint,
                        taken,
                        "the parameter binds from the query",
                        mistakes));
      }
    }
  }

  private static void checkPathParams(List<RouteEndpoint> routes, DeploymentErrors mistakes) {
    Set<String> names =
        routes.stream()
            .flatMap(endpoint -> endpoint.route().names().stream())
            .collect(Collectors.toCollection(TreeSet::new));
    for (MethodArgument argument : routes.get(0).inUrl()) {
      // Jersey compares names exactly.
      if (argument.source() == MethodArgument.Source.PATH
          && names.stream()
              .noneMatch(
                  name ->
                      argument.byHost()
                          ? name.equals(argument.key())
                          : CaseFolding.same(name, argument.key()))) {
        mistakes.add(
            routes.get(0).member(),
            "No route of the method has the value `" + argument.key() + "` that @PathParam names.",
            DeploymentErrors.didYouMean(argument.key(), names)
                + "Name a parameter of `"
                + routes.get(0).pattern()
                + "`.");
      }
    }
  }

  /** Warns if a name that the route lacks is near one of its values that is not taken. */
  public static void warnOfMisspelling(
      String name,
      RouteEndpoint endpoint,
      Set<String> taken,
      String effect,
      DeploymentErrors mistakes) {
    List<String> spare =
        endpoint.route().names().stream()
            .filter(
                other ->
                    !endpoint.plan().resolves(other) && !taken.contains(CaseFolding.fold(other)))
            .toList();
    NameSuggestions.closest(name, spare)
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
  private static void warnOfUnusedValue(List<RouteEndpoint> overloads, DeploymentErrors mistakes) {
    for (RouteEndpoint endpoint : overloads) {
      for (int index : endpoint.place().unused()) {
        String value = endpoint.route().names().get(index);
        if (overloads.stream()
                .noneMatch(
                    other ->
                        other.route().indexOf(value) >= 0
                            && !other.place().unused().contains(other.route().indexOf(value)))
            && endpoint.target().verbStated()
            && endpoint.route().indexOf(ConventionTarget.ACTION) < 0) {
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
