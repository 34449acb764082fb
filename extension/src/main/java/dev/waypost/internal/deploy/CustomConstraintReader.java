package dev.waypost.internal.deploy;

import dev.waypost.internal.declaration.ComponentFactory;
import dev.waypost.internal.declaration.ComponentReference;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.ConstraintRegistry;
import dev.waypost.routing.RouteConstraint;
import java.lang.annotation.Annotation;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Adds the constraints that a setup names to the built-in ones. */
final class CustomConstraintReader {
  private final Set<String> names = new HashSet<>();
  private final ComponentFactory container;
  private final DeploymentErrors mistakes;

  CustomConstraintReader(ComponentFactory container, DeploymentErrors mistakes) {
    this.container = container;
    this.mistakes = mistakes;
  }

  ConstraintRegistry read(AppRecorder app) {
    ConstraintRegistry all = ConstraintRegistry.builtIn();
    for (Map.Entry<String, ComponentReference<Object>> entry : app.constraints) {
      String name = declareConstraint(entry.getKey());
      RouteConstraint constraint = constraint(entry.getValue()).orElse(value -> false);
      all =
          all.with(
              name,
              arguments -> {
                if (!arguments.isEmpty()) {
                  throw new IllegalArgumentException(
                      "Drop the arguments, or register `" + name + "` with constraintFactory.");
                }
                return new CustomConstraintCheck(name, constraint);
              });
    }
    for (Map.Entry<String, Function<List<String>, RouteConstraint>> entry : app.factories) {
      String name = declareConstraint(entry.getKey());
      all =
          all.with(
              name,
              arguments -> new CustomConstraintCheck(name, make(entry.getValue(), arguments)));
    }
    return all;
  }

  private String declareConstraint(String name) {
    if (ConstraintRegistry.builtIn().has(name) || !name.matches("[\\w-]+")) {
      mistakes.add(
          DeploymentErrors.SETUP,
          "`" + name + "` cannot name a constraint.",
          "Choose a word of letters and digits that is not a built-in constraint.");
    }
    mistakes.claim("constraint", CaseFolding.fold(name), names);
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

  private Optional<RouteConstraint> constraint(ComponentReference<Object> component) {
    Class<?> type = component.type();
    if (RouteConstraint.class.isAssignableFrom(type)) {
      return container
          .get(component, DeploymentErrors.SETUP, mistakes)
          .map(RouteConstraint.class::cast);
    }
    if (!type.isAnnotation()) {
      mistakes.add(
          DeploymentErrors.SETUP,
          type.getName() + " is neither a RouteConstraint nor a Bean Validation annotation.",
          "Implement RouteConstraint.");
      return Optional.empty();
    }
    try {
      return Optional.of(ValidationConstraint.of(type.asSubclass(Annotation.class), container));
    } catch (LinkageError e) {
      mistakes.add(
          DeploymentErrors.SETUP,
          "The constraint @"
              + type.getSimpleName()
              + " needs Hibernate Validator, which is missing: "
              + e,
          "Add org.hibernate.validator:hibernate-validator, or org.glassfish.jersey.ext:jersey-bean-validation, which brings it.");
    } catch (RuntimeException e) {
      mistakes.add(
          DeploymentErrors.SETUP,
          "@" + type.getSimpleName() + " cannot check a route value: " + e.getMessage(),
          "Use a Bean Validation annotation for text whose members all have defaults; compose one to fix its members.");
    }
    return Optional.empty();
  }
}
