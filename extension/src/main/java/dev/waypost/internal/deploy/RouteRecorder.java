package dev.waypost.internal.deploy;

import dev.waypost.ConventionRoute;
import dev.waypost.routing.RouteConstraint;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** A convention route as declared. */
final class RouteRecorder extends ScopeRecorder<ConventionRoute> implements ConventionRoute {
  final String name;
  final String template;
  final GroupRecorder<?> group;
  final Map<String, String> defaults = new LinkedHashMap<>();
  final List<String> defaultActions = new ArrayList<>();
  final List<Map.Entry<String, RouteConstraint>> constraints = new ArrayList<>();

  /** Empty for all. */
  final Set<String> verbs = new HashSet<>();

  RouteRecorder(String name, String template, GroupRecorder<?> group) {
    super(group.closed());
    this.name = Objects.requireNonNull(name);
    this.template = Objects.requireNonNull(template);
    this.group = group;
  }

  @Override
  public String toString() {
    return "route `" + name + "`";
  }

  @Override
  ConventionRoute self() {
    return this;
  }

  @Override
  public ConventionRoute defaults(String valueName, String value) {
    return change(() -> defaults.put(valueName, value));
  }

  @Override
  public ConventionRoute defaultActions(String... names) {
    return change(() -> defaultActions.addAll(List.of(names)));
  }

  @Override
  public ConventionRoute constraint(String parameter, RouteConstraint constraint) {
    return change(() -> constraints.add(Map.entry(parameter, constraint)));
  }

  @Override
  public ConventionRoute methods(String... httpMethods) {
    if (httpMethods.length == 0) {
      throw new IllegalArgumentException(
          "Name at least one HTTP method for the route `" + name + "`.");
    }
    return change(
        () -> Stream.of(httpMethods).forEach(verb -> verbs.add(verb.toUpperCase(Locale.ROOT))));
  }
}
