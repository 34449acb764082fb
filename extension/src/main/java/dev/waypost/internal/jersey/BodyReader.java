package dev.waypost.internal.jersey;

import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.model.Argument;
import dev.waypost.internal.read.Types;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.NoContentException;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.glassfish.jersey.message.internal.MessageBodyProviderNotFoundException;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.internal.process.MappableException;
import org.glassfish.jersey.server.model.Parameter;
import org.jspecify.annotations.Nullable;

/** Reads a body through Jersey, and makes a bad one the same 400 whichever library reads it. */
final class BodyReader implements Function<ContainerRequest, @Nullable Object> {
  /** Where Jackson and Yasson name the field in their messages, which also name classes. */
  private static final Pattern FIELD =
      Pattern.compile("\\[\"([^\"]{1,100})\"]|(?:field|property) [\"']([^\"']{1,100})[\"']");

  private static final Pattern POSITION =
      Pattern.compile("line(?:: | no=)(\\d+), column(?:: | no=)(\\d+)");

  private final JerseyHost host;

  private final boolean optional;
  private final Function<ContainerRequest, ?> reader;

  BodyReader(JerseyHost host, Argument argument) {
    this.host = host;
    this.optional = argument.shape() == Argument.Shape.OPTIONAL;
    Type type = optional ? Types.argument(argument.type()) : argument.type();
    Parameter parameter =
        Parameter.create(
            Object.class,
            Object.class,
            false,
            Types.raw(type),
            type,
            argument.annotations().toArray(Annotation[]::new));
    this.reader =
        ArgumentProvider.fromJersey(
                host.injection(), Parameter.overrideSource(parameter, Parameter.Source.ENTITY))
            .orElseThrow();
  }

  @Override
  public @Nullable Object apply(ContainerRequest request) {
    Object body;
    try {
      body = optional && !request.hasEntity() ? null : reader.apply(request);
    } catch (MessageBodyProviderNotFoundException e) {
      throw e;
    } catch (RuntimeException e) {
      throw explain(e);
    }
    if (body == null && !optional) {
      throw missing();
    }
    return optional ? Optional.ofNullable(body) : body;
  }

  private static WebApplicationException missing() {
    return Problem.of(400, "The request needs a body.").toException();
  }

  private RuntimeException explain(RuntimeException failure) {
    List<Throwable> causes =
        Stream.iterate(
                failure instanceof MappableException ? failure.getCause() : failure,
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
    if (causes.isEmpty()
        || causes.get(0) instanceof WebApplicationException
        || host.errors().hasOwnMapperFor(causes.get(0))
        || causes.stream().noneMatch(BodyReader::blamesInput)) {
      return failure;
    }
    Set<String> fields = new LinkedHashSet<>();
    String where = "";
    for (Throwable cause : causes) {
      String message = String.valueOf(cause.getMessage());
      int chain = message.lastIndexOf("reference chain");
      FIELD
          .matcher(message.substring(Math.max(chain, 0)))
          .results()
          .limit(20)
          .forEach(found -> fields.add(found.group(found.group(1) == null ? 2 : 1)));
      Matcher position = POSITION.matcher(message);
      where =
          where.isEmpty() && position.find()
              ? " at line " + position.group(1) + ", column " + position.group(2)
              : where;
    }
    if (fields.isEmpty()) {
      return Problem.of(400, "The body is malformed, or not of the expected form" + where + ".")
          .toException();
    }
    String field = String.join(".", fields);
    return Problem.of(
            400,
            "The body's field `"
                + field
                + "` is unknown or has a value that does not fit"
                + where
                + ".")
        .with("errors", List.of(Binder.error(field, "is unknown or has a value that does not fit")))
        .toException();
  }

  /** A parser's complaint, as opposed to a fault in the application's reader or model. */
  private static boolean blamesInput(Throwable cause) {
    String name = cause.getClass().getName();
    return !name.endsWith(".InvalidDefinitionException")
        && (cause instanceof IOException
            || cause instanceof IllegalArgumentException
            || name.startsWith("jakarta.json.")
            || name.startsWith("tools.jackson."));
  }
}
