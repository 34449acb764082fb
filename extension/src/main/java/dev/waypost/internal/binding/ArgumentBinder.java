package dev.waypost.internal.binding;

import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.ScopePosition;
import dev.waypost.internal.endpoint.ValueConverter;
import dev.waypost.internal.request.QueryString;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Gives arguments their values from one request's route values and query.
 *
 * @param templates the values of each template on the way, as {@link ScopePosition#distance} counts
 *     them; empty if the route is all one
 */
public record ArgumentBinder(
    AbstractEndpoint endpoint,
    Map<String, String> route,
    QueryString query,
    List<Map<String, String>> templates) {
  public ArgumentBinder(AbstractEndpoint endpoint, Map<String, String> route, QueryString query) {
    this(
        endpoint,
        route,
        query,
        endpoint instanceof RouteEndpoint ours ? ours.locatorPath().split(route) : List.of());
  }

  /** With the route values of the level that declared a policy or resolver. */
  public ArgumentBinder at(ScopePosition position) {
    return templates.isEmpty()
        ? this
        : new ArgumentBinder(
            endpoint, new ScopedRouteValues(templates, position), query, templates);
  }

  /** Which of the templates a name has its value from. */
  public int source(String name) {
    return route instanceof ScopedRouteValues values ? values.source(name) : 0;
  }

  /** The texts that the URL holds for an argument. */
  public List<String> texts(MethodArgument argument) {
    List<String> texts;
    if (argument.source() == MethodArgument.Source.QUERY) {
      texts = query.exactValues(argument.key());
    } else {
      String value = route.get(argument.key());
      if (value != null && !value.isEmpty()) {
        return List.of(value);
      }
      if (argument.source() == MethodArgument.Source.PATH || endpoint.routeOnly(argument.key())) {
        return List.of();
      }
      texts = query.values(argument.key());
    }
    boolean emptyIsAbsent =
        argument.source() == MethodArgument.Source.QUERY
            ? argument.element() != String.class
            : argument.optional();
    return emptyIsAbsent && texts.contains("")
        ? texts.stream().filter(text -> !text.isEmpty()).toList()
        : texts;
  }

  /** Whether the texts would give the argument a value. */
  public static boolean converts(MethodArgument argument, List<String> texts) {
    ValueConverter converter = Objects.requireNonNull(argument.converter());
    return texts.stream().allMatch(text -> converter.parse().apply(text) != null);
  }

  /** The argument's value; throws the 400 that names it if there is none. */
  public @Nullable Object value(MethodArgument argument) {
    List<String> texts = texts(argument);
    if (texts.isEmpty() && argument.defaultValue() != null) {
      texts = List.of(argument.defaultValue());
    }
    if (argument.shape().many()) {
      return collect(argument, texts.stream().map(text -> convert(argument, text)).toList());
    }
    if (texts.isEmpty()) {
      return absent(argument);
    }
    if (texts.size() > 1 && argument.source() == MethodArgument.Source.NAMED) {
      throw repeated(argument.key());
    }
    Object value = convert(argument, texts.get(0));
    return argument.shape() == MethodArgument.Shape.OPTIONAL ? Optional.of(value) : value;
  }

  private @Nullable Object absent(MethodArgument argument) {
    if (endpoint.requires(argument)) {
      throw invalid(argument.key(), "is required");
    }
    if (argument.shape() == MethodArgument.Shape.OPTIONAL) {
      return Optional.empty();
    }
    return argument.rawType().isPrimitive()
        ? Array.get(Array.newInstance(argument.rawType(), 1), 0)
        : null;
  }

  private static Object convert(MethodArgument argument, String text) {
    ValueConverter converter = Objects.requireNonNull(argument.converter());
    Object value = converter.parse().apply(text);
    if (value == null) {
      throw invalid(argument.key(), "must be " + converter.expected());
    }
    return value;
  }

  private static Object collect(MethodArgument argument, List<Object> values) {
    return switch (argument.shape()) {
      case SET -> new LinkedHashSet<>(values);
      case SORTED_SET -> new TreeSet<>(values);
      case ARRAY -> {
        Object array = Array.newInstance(argument.element(), values.size());
        for (int i = 0; i < values.size(); i++) {
          Array.set(array, i, values.get(i));
        }
        yield array;
      }
      default -> new ArrayList<>(values);
    };
  }

  public static WebApplicationException repeated(String name) {
    return invalid(name, "must be given once");
  }

  private static WebApplicationException invalid(String name, String message) {
    return invalidValue(name, message).toException();
  }

  /** The 400 for one bad value, in the same form as that of a failed validation. */
  public static Problem invalidValue(String name, String message) {
    return Problem.of(400, "The value `" + name + "` " + message + ".")
        .with("errors", List.of(error(name, message)));
  }

  /** One entry of a problem's {@code errors}. */
  public static Map<String, String> error(String field, String message) {
    return new TreeMap<>(Map.of("field", field, "message", message));
  }
}
