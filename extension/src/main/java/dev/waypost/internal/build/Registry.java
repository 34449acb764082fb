package dev.waypost.internal.build;

import dev.waypost.internal.model.Scheme;
import dev.waypost.internal.pipeline.ContainerScheme;
import dev.waypost.internal.read.Components;
import dev.waypost.internal.read.Container;
import dev.waypost.internal.read.Mistakes;
import dev.waypost.internal.routing.Case;
import dev.waypost.internal.routing.Constraints;
import dev.waypost.internal.setup.AppRecorder;
import dev.waypost.internal.setup.Component;
import dev.waypost.routing.RouteConstraint;
import dev.waypost.security.AccessPolicy;
import dev.waypost.security.AuthenticationScheme;
import java.lang.annotation.Annotation;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** The constraints, schemes and policies that an application has named. */
final class Registry {
  static final String SETUP = "WaypostSetup";

  final Constraints constraints;
  final Map<String, Scheme> schemes = new LinkedHashMap<>();
  final Map<String, AccessPolicy> policies = new LinkedHashMap<>();
  final Scheme defaultScheme;

  /** Also the names whose class could not be created, which is mistake enough. */
  private final Map<String, Set<String>> declared = new HashMap<>();

  private final Mistakes mistakes;

  Registry(AppRecorder app, Deployment deployment, Mistakes mistakes) {
    this.mistakes = mistakes;
    Container container = deployment.container();
    Scheme host =
        new Scheme(
            Scheme.CONTAINER,
            deployment.decorator().decorate(Scheme.CONTAINER, new ContainerScheme()));
    declare("scheme", Scheme.CONTAINER);
    schemes.put(Scheme.CONTAINER, host);
    for (Map.Entry<String, Component<AuthenticationScheme>> entry : app.schemes) {
      String name = declare("scheme", entry.getKey());
      Components.get(container, entry.getValue(), SETUP, mistakes)
          .ifPresent(
              scheme ->
                  schemes.put(
                      name, new Scheme(name, deployment.decorator().decorate(name, scheme))));
    }
    for (Map.Entry<String, Component<AccessPolicy>> entry : app.policies) {
      String name = declare("policy", entry.getKey());
      Components.get(container, entry.getValue(), SETUP, mistakes)
          .ifPresent(policy -> policies.put(name, policy));
    }
    require("scheme", app.defaultScheme, SETUP);
    defaultScheme = schemes.getOrDefault(app.defaultScheme, host);
    Constraints all = Constraints.builtIn();
    for (Map.Entry<String, Component<Object>> entry : app.constraints) {
      String name = declareConstraint(entry.getKey());
      RouteConstraint constraint = constraint(entry.getValue(), container).orElse(value -> false);
      all =
          all.with(
              name,
              arguments -> {
                if (!arguments.isEmpty()) {
                  throw new IllegalArgumentException(
                      "Drop the arguments, or register `" + name + "` with constraintFactory.");
                }
                return new ConstraintCheck(name, constraint);
              });
    }
    for (Map.Entry<String, Function<List<String>, RouteConstraint>> entry : app.factories) {
      String name = declareConstraint(entry.getKey());
      all =
          all.with(name, arguments -> new ConstraintCheck(name, make(entry.getValue(), arguments)));
    }
    constraints = all;
  }

  /** Notes a mistake unless a scheme or policy of this name was registered. */
  void require(String kind, String name, Object place) {
    Set<String> known = declared.getOrDefault(kind, Set.of());
    if (!known.contains(name)) {
      mistakes.add(
          place,
          "No " + kind + " is named `" + name + "`.",
          Mistakes.didYouMean(name, known)
              + "Register it with app."
              + kind
              + "(\""
              + name
              + "\", ...).");
    }
  }

  private String declare(String kind, String name) {
    if (!declared.computeIfAbsent(kind, key -> new TreeSet<>()).add(name)) {
      mistakes.add(
          SETUP,
          "The " + kind + " name `" + name + "` is taken.",
          "Give each " + kind + " a name of its own.");
    }
    return name;
  }

  private String declareConstraint(String name) {
    if (Constraints.builtIn().has(name) || !name.matches("[\\w-]+")) {
      mistakes.add(
          SETUP,
          "`" + name + "` cannot name a constraint.",
          "Choose a word of letters and digits that is not a built-in constraint.");
    }
    declare("constraint", Case.fold(name));
    return name;
  }

  private static RouteConstraint make(
      Function<List<String>, RouteConstraint> factory, List<String> arguments) {
    try {
      return Objects.requireNonNull(factory.apply(arguments), "The factory gave null.");
    } catch (RuntimeException e) {
      throw e.getClass() == IllegalArgumentException.class
          ? e
          : new IllegalArgumentException("Give the arguments that its factory needs: " + e, e);
    }
  }

  private Optional<RouteConstraint> constraint(Component<Object> component, Container container) {
    Class<?> type = component.type();
    if (RouteConstraint.class.isAssignableFrom(type)) {
      return Components.get(container, component, SETUP, mistakes).map(RouteConstraint.class::cast);
    }
    if (!type.isAnnotation()) {
      mistakes.add(
          SETUP,
          type.getName() + " is neither a RouteConstraint nor a Bean Validation annotation.",
          "Implement RouteConstraint.");
      return Optional.empty();
    }
    try {
      return Optional.of(ValidationConstraint.of(type.asSubclass(Annotation.class), container));
    } catch (LinkageError e) {
      mistakes.add(
          SETUP,
          "The constraint @"
              + type.getSimpleName()
              + " needs Hibernate Validator, which is missing: "
              + e,
          "Add org.hibernate.validator:hibernate-validator, or org.glassfish.jersey.ext:jersey-bean-validation, which brings it.");
    } catch (RuntimeException e) {
      mistakes.add(
          SETUP,
          "@" + type.getSimpleName() + " cannot check a route value: " + e.getMessage(),
          "Use a Bean Validation annotation for text whose members all have defaults; compose one to fix its members.");
    }
    return Optional.empty();
  }
}
