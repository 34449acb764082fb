package dev.waypost.internal.deploy;

import dev.waypost.internal.declaration.ComponentFactory;
import dev.waypost.routing.RouteConstraint;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorFactory;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import java.lang.annotation.Annotation;
import java.util.List;
import org.hibernate.validator.HibernateValidator;
import org.hibernate.validator.HibernateValidatorConfiguration;
import org.hibernate.validator.cfg.ConstraintMapping;
import org.hibernate.validator.cfg.GenericConstraintDef;
import org.hibernate.validator.messageinterpolation.ParameterMessageInterpolator;
import org.jspecify.annotations.Nullable;

/**
 * Runs a Bean Validation annotation as a route constraint. Loaded only when an application has one.
 */
final class ValidationConstraint {
  private ValidationConstraint() {}

  static <A extends Annotation> RouteConstraint of(
      Class<A> annotation, ComponentFactory container) {
    if (!annotation.isAnnotationPresent(Constraint.class)) {
      throw new IllegalArgumentException("it has no @Constraint.");
    }
    HibernateValidatorConfiguration configuration =
        Validation.byProvider(HibernateValidator.class)
            .providerResolver(() -> List.of(new HibernateValidator()))
            .configure();
    ConstraintMapping mapping = configuration.createConstraintMapping();
    mapping.type(Holder.class).field("value").constraint(new GenericConstraintDef<>(annotation));
    Validator validator =
        configuration
            .ignoreXmlConfiguration()
            .addMapping(mapping)
            .failFast(true)
            .externalClassLoader(ValidationConstraint.class.getClassLoader())
            .messageInterpolator(new ParameterMessageInterpolator())
            .constraintValidatorFactory(
                new Injecting(container, configuration.getDefaultConstraintValidatorFactory()))
            .buildValidatorFactory()
            .getValidator();
    validator.validate(
        new Holder(null)); // Finds the validator now, so that a mistake stops deployment.
    return value -> validator.validate(new Holder(value)).isEmpty();
  }

  private static final class Holder {
    @SuppressWarnings({"unused", "UnusedVariable"}) // The validator reads it.
    private final @Nullable String value;

    Holder(@Nullable String value) {
      this.value = value;
    }
  }

  /**
   * The application's validators are injected. Each holds its annotation's members, so none is
   * shared.
   */
  private record Injecting(ComponentFactory container, ConstraintValidatorFactory builtIn)
      implements ConstraintValidatorFactory {
    @Override
    public <T extends ConstraintValidator<?, ?>> T getInstance(Class<T> type) {
      return type.getName().startsWith("org.hibernate.validator.")
          ? builtIn.getInstance(type)
          : container.create(type);
    }

    @Override
    public void releaseInstance(ConstraintValidator<?, ?> instance) {
      // The container disposes of what it created when the application stops.
    }
  }
}
