package dev.waypost.internal.jersey;

import dev.waypost.Resolved;
import dev.waypost.internal.model.Argument;
import dev.waypost.internal.read.Types;
import java.lang.annotation.Annotation;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.model.Parameter.Source;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.model.Parameter;
import org.glassfish.jersey.server.spi.internal.ValueParamProvider;
import org.jspecify.annotations.Nullable;

/** Supplies the parameters that Waypost binds, and leaves all others to Jersey. */
final class ArgumentProvider implements ValueParamProvider {
  /** Jersey takes a parameter without annotations for the body, and allows one. */
  private static final Annotation BY_NAME = () -> Annotation.class;

  private final JerseyHost host;

  ArgumentProvider(JerseyHost host) {
    this.host = host;
  }

  /** An argument as a parameter of Jersey's model. */
  static Parameter parameter(Argument argument, boolean encoded) {
    return argument.byHost() ? asJerseySees(argument, encoded) : new Bound(argument);
  }

  static Parameter asJerseySees(Argument argument, boolean encoded) {
    return Parameter.create(
        Object.class,
        Object.class,
        encoded,
        argument.rawType(),
        argument.type(),
        argument.annotations().toArray(Annotation[]::new));
  }

  /** The first of the other providers that knows the parameter. */
  static Optional<Function<ContainerRequest, ?>> fromJersey(
      InjectionManager injection, Parameter parameter) {
    return injection.<ValueParamProvider>getAllInstances(ValueParamProvider.class).stream()
        .filter(provider -> !(provider instanceof ArgumentProvider))
        .sorted(Comparator.comparingInt(provider -> -provider.getPriority().getWeight()))
        .<Function<ContainerRequest, ?>>flatMap(
            provider -> Stream.ofNullable(provider.getValueProvider(parameter)))
        .findFirst();
  }

  @Override
  public PriorityType getPriority() {
    return () -> Priority.HIGH.getWeight() + 1;
  }

  @Override
  public @Nullable Function<ContainerRequest, ?> getValueProvider(Parameter parameter) {
    if (parameter instanceof Bound bound) {
      return bound(bound.argument);
    }
    if (parameter.isAnnotationPresent(Gate.Cue.class)) {
      host.built();
      return request -> request;
    }
    Resolved resolved = parameter.getAnnotation(Resolved.class);
    if (resolved == null) {
      return null;
    }
    boolean optional = parameter.getRawType() == Optional.class;
    Class<?> element =
        optional ? Types.raw(Types.argument(parameter.getType())) : parameter.getRawType();
    return bound(
        new Argument(
            resolved.value().isEmpty() ? "resource" : resolved.value(),
            resolved.value(),
            Argument.Source.RESOLVED,
            parameter.getRawType(),
            parameter.getType(),
            optional ? Argument.Shape.OPTIONAL : Argument.Shape.SINGLE,
            element,
            null,
            null,
            List.of(resolved),
            false));
  }

  private Function<ContainerRequest, @Nullable Object> bound(Argument argument) {
    return switch (argument.source()) {
      case RESOLVED -> request -> host.passage(request).resolution().value(argument);
      case BODY -> new BodyReader(host, argument);
      default -> request -> host.passage(request).actionBinder().value(argument);
    };
  }

  private static final class Bound extends Parameter {
    private final Argument argument;

    Bound(Argument argument) {
      super(
          annotations(argument),
          BY_NAME,
          source(argument),
          argument.key(),
          argument.rawType(),
          argument.type(),
          false,
          argument.defaultValue());
      this.argument = argument;
    }

    private static Annotation[] annotations(Argument argument) {
      return argument.annotations().isEmpty() && argument.source() != Argument.Source.BODY
          ? new Annotation[] {BY_NAME}
          : argument.annotations().toArray(Annotation[]::new);
    }

    private static Source source(Argument argument) {
      return switch (argument.source()) {
        case BODY -> Source.ENTITY;
        case PATH -> Source.PATH;
        case QUERY -> Source.QUERY;
        default -> Source.UNKNOWN;
      };
    }
  }
}
