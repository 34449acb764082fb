package dev.waypost.internal.jersey;

import dev.waypost.internal.binding.BodyProblems;
import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.request.FormReader;
import dev.waypost.internal.request.Utf8BodyStream;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.support.Exceptions;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.NoContentException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.nio.charset.IllegalCharsetNameException;
import java.nio.charset.UnsupportedCharsetException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.glassfish.jersey.message.internal.MessageBodyProviderNotFoundException;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.internal.process.MappableException;
import org.glassfish.jersey.server.model.Parameter;
import org.jspecify.annotations.Nullable;

/** Reads a body through Jersey, and makes a bad one the same 400 whichever library reads it. */
final class BodyReader implements Function<ContainerRequest, @Nullable Object> {
  private final JerseyHost host;
  private final MethodArgument argument;
  private final boolean optional;
  private final Parameter parameter;
  private final Function<ContainerRequest, ?> reader;

  BodyReader(JerseyHost host, MethodArgument argument) {
    this.host = host;
    this.argument = argument;
    this.optional = argument.shape() == MethodArgument.Shape.OPTIONAL;
    // Boxed, or Jersey would answer a missing number itself, in plain text.
    Type type =
        optional
            ? GenericTypes.argument(argument.type())
            : argument.rawType().isPrimitive()
                ? GenericTypes.boxed(argument.rawType())
                : argument.type();
    this.parameter =
        Parameter.create(
            Object.class,
            Object.class,
            false,
            GenericTypes.raw(type),
            type,
            argument.annotations().toArray(Annotation[]::new));
    this.reader =
        ArgumentProvider.fromJersey(
                host.injection(), Parameter.overrideSource(parameter, Parameter.Source.ENTITY))
            .orElseThrow();
  }

  @Override
  public @Nullable Object apply(ContainerRequest request) {
    if (argument.bean() != null && FormReader.isForm(request) && !hasOwnReader(request)) {
      Object bean =
          host.exchange(request).pipeline().bind(argument, new JerseyRequestValues(host, request));
      return optional ? Optional.ofNullable(bean) : bean;
    }
    Object body =
        optional && !request.hasEntity() ? null : read(host, request, argument.type(), reader);
    if ("".equals(body)) {
      body = null;
    }
    if (body == null && !optional) {
      throw missing();
    }
    return optional ? Optional.ofNullable(body) : body;
  }

  private boolean hasOwnReader(ContainerRequest request) {
    Object found =
        request
            .getWorkers()
            .getMessageBodyReader(
                parameter.getRawType(),
                parameter.getType(),
                parameter.getAnnotations(),
                request.getMediaType());
    return found != null && !JerseyHost.isJerseys(found);
  }

  /** Runs one of Jersey's readers, on text that {@link CharsetInterceptor} has checked. */
  static @Nullable Object read(
      JerseyHost host, ContainerRequest request, Type type, Function<ContainerRequest, ?> reader) {
    request.setProperty(CharsetInterceptor.WANTED, true);
    try {
      return reader.apply(request);
    } catch (MessageBodyProviderNotFoundException e) {
      throw e;
    } catch (RuntimeException e) {
      throw explain(host, type, e);
    } catch (StackOverflowError e) { // JSON-B recurses once for each level, and has no limit.
      throw BodyProblems.TOO_DEEP.toException();
    } finally {
      request.removeProperty(CharsetInterceptor.WANTED);
    }
  }

  private static WebApplicationException missing() {
    return Problem.of(400, "The request needs a body.").toException();
  }

  private static RuntimeException explain(JerseyHost host, Type type, RuntimeException failure) {
    List<Throwable> causes =
        Stream.iterate(
                Exceptions.unwrap(
                    failure instanceof MappableException
                        ? Objects.requireNonNullElse(failure.getCause(), failure)
                        : failure),
                Objects::nonNull,
                Throwable::getCause)
            .limit(20)
            .toList();
    for (Throwable cause : causes) {
      if (cause instanceof NoContentException) {
        return missing();
      }
      if (cause instanceof WebApplicationException answer && Problem.from(answer).isPresent()) {
        return answer;
      }
    }
    if (causes.isEmpty() || host.errors().hasOwnMapperFor(causes.get(0))) {
      return failure;
    }
    // Jersey's XML reader wraps its parser's complaint in a bare 400; any other answer was chosen.
    if (causes.get(0) instanceof WebApplicationException answer
        && (answer.getResponse().getStatus() != 400 || answer.getResponse().hasEntity())) {
      return failure;
    }
    if (causes.stream()
        .anyMatch(
            cause ->
                cause instanceof UnsupportedCharsetException
                    || cause instanceof IllegalCharsetNameException)) {
      return Utf8BodyStream.UNKNOWN_CHARSET.toException();
    }
    if (BodyProblems.blameModel(causes)) {
      // Jersey's own mapper would blame the client, and show it the class.
      return ErrorLog.failed("No body can be read as " + type.getTypeName(), failure);
    }
    return BodyProblems.blameInput(causes) ? BodyProblems.describe(causes).toException() : failure;
  }
}
