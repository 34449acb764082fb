package dev.waypost.internal.jersey;

import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Validator;
import jakarta.validation.executable.ExecutableType;
import jakarta.validation.executable.ValidateOnExecution;
import jakarta.validation.metadata.MethodDescriptor;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.glassfish.jersey.server.internal.inject.ConfiguredValidator;
import org.glassfish.jersey.server.model.Invocable;
import org.glassfish.jersey.server.spi.ValidationInterceptor;
import org.glassfish.jersey.server.spi.ValidationInterceptorContext;

/**
 * Validates a method of ours whose only rules are inside containers, as in {@code List<@Valid
 * Line>}. Jersey skips it, because Bean Validation does not count its parameters as constrained.
 */
final class ElementValidator implements ValidationInterceptor {
  private final JerseyHost host;
  private final Map<Method, Optional<Validator>> validators = new ConcurrentHashMap<>();

  private ElementValidator(JerseyHost host) {
    this.host = host;
  }

  static void register(JerseyHost host, Hk2Bindings services) {
    services.instance(ValidationInterceptor.class, new ElementValidator(host), 0);
  }

  @Override
  public void onValidate(ValidationInterceptorContext context) {
    context.proceed();
    Invocable invocable = context.getInvocable();
    if (invocable == null
        || invocable.getParameters().stream().noneMatch(ArgumentProvider::isOurs)) {
      return;
    }
    Object resource = context.getResource();
    Method method = invocable.getHandlingMethod();
    Set<ConstraintViolation<Object>> violations =
        validators
            .computeIfAbsent(method, key -> ifSkipped(resource.getClass(), invocable))
            .map(
                validator ->
                    validator
                        .forExecutables()
                        .validateParameters(resource, method, context.getArgs()))
            .orElse(Set.of());
    if (!violations.isEmpty()) {
      throw new ConstraintViolationException(violations);
    }
  }

  private Optional<Validator> ifSkipped(Class<?> type, Invocable invocable) {
    Validator validator = host.context(ConfiguredValidator.class);
    Method method = invocable.getHandlingMethod();
    MethodDescriptor rules =
        validator
            .getConstraintsForClass(type)
            .getConstraintsForMethod(method.getName(), method.getParameterTypes());
    boolean switchedOff =
        host.plain().member(invocable).onMethodOrClass(ValidateOnExecution.class).stream()
            .anyMatch(when -> Stream.of(when.type()).allMatch(ExecutableType.NONE::equals));
    return rules == null || rules.hasConstrainedParameters() || switchedOff
        ? Optional.empty()
        : Optional.of(validator);
  }
}
