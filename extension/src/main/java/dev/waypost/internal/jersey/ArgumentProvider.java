package dev.waypost.internal.jersey;

import dev.waypost.Resolved;
import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.MethodArgument.BindingOption;
import dev.waypost.internal.request.FormReader;
import jakarta.annotation.Priority;
import java.lang.annotation.Annotation;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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
  static Parameter parameter(MethodArgument argument, boolean encoded) {
    return argument.byHost() ? asJerseySees(argument, encoded) : new Bound(argument);
  }

  static boolean isOurs(Parameter parameter) {
    return parameter instanceof Bound;
  }

  static Parameter asJerseySees(MethodArgument argument, boolean encoded) {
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
    Resolved resolved = parameter.getAnnotation(Resolved.class);
    if (resolved == null) {
      return null;
    }
    boolean optional = parameter.getRawType() == Optional.class;
    Class<?> element =
        optional
            ? GenericTypes.raw(GenericTypes.argument(parameter.getType()))
            : parameter.getRawType();
    return bound(
        new MethodArgument(
            resolved.value().isEmpty() ? "resource" : resolved.value(),
            resolved.value(),
            MethodArgument.Source.RESOLVED,
            parameter.getRawType(),
            parameter.getType(),
            optional ? MethodArgument.Shape.OPTIONAL : MethodArgument.Shape.SINGLE,
            element,
            null,
            null,
            List.of(resolved),
            Set.of(),
            null));
  }

  private Function<ContainerRequest, @Nullable Object> bound(MethodArgument argument) {
    if (argument.source() == MethodArgument.Source.BODY) {
      return new BodyReader(host, argument);
    }
    Function<ContainerRequest, @Nullable Object> byName =
        request ->
            host.exchange(request)
                .pipeline()
                .bind(argument, new JerseyRequestValues(host, request));
    if (!argument.has(BindingOption.IN_FORM) || argument.rawType() != Date.class) {
      return byName;
    }
    // Programs rely on a Date being the body, where there is one that is not a form.
    BodyReader body = new BodyReader(host, argument);
    return request -> {
      boolean inBody =
          !FormReader.isForm(request)
              && request.hasEntity()
              && host.exchange(request).routing().actionBinder().texts(argument).isEmpty();
      return (inBody ? body : byName).apply(request);
    };
  }

  private static final class Bound extends Parameter {
    private final MethodArgument argument;

    Bound(MethodArgument argument) {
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

    private static Annotation[] annotations(MethodArgument argument) {
      return argument.annotations().isEmpty() && argument.source() != MethodArgument.Source.BODY
          ? new Annotation[] {BY_NAME}
          : argument.annotations().toArray(Annotation[]::new);
    }

    private static Source source(MethodArgument argument) {
      return switch (argument.source()) {
        case BODY -> Source.ENTITY;
        case PATH -> Source.PATH;
        case QUERY -> Source.QUERY;
        case HEADER -> Source.HEADER;
        case COOKIE -> Source.COOKIE;
        case MATRIX -> Source.MATRIX;
        case FORM -> Source.FORM;
        default -> Source.UNKNOWN;
      };
    }
  }
}
