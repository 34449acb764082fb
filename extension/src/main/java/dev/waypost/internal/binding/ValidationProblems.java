package dev.waypost.internal.binding;

import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.endpoint.ActionMethod;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.pipeline.Problem;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lists a failed validation field by field. Loaded only when there is one. */
public final class ValidationProblems {
  private static final int MOST_LISTED = 100;

  private ValidationProblems() {}

  /** The names that the library which read the body gives to properties. */
  public interface PropertyNames {
    /** Null if it is not known. */
    @Nullable String of(Class<?> owner, String property);
  }

  public static Problem describe(
      Throwable exception, @Nullable ArgumentBinder binder, PropertyNames names) {
    ActionMethod action =
        binder != null && binder.endpoint() instanceof RouteEndpoint endpoint
            ? endpoint.target()
            : null;
    List<Map<String, String>> errors =
        ((ConstraintViolationException) exception)
            .getConstraintViolations().stream()
                .map(
                    violation ->
                        ArgumentBinder.error(
                            field(violation, action, names), violation.getMessage()))
                .distinct()
                .sorted(Comparator.comparing(Map::toString))
                .limit(MOST_LISTED)
                .toList();
    return Problem.of(
            400,
            "The request is not valid: "
                + errors.stream()
                    .limit(3)
                    .map(error -> "`" + error.get("field") + "` " + error.get("message"))
                    .collect(Collectors.joining("; "))
                + (errors.size() > 3 ? "; and more." : "."))
        .with("errors", errors);
  }

  /**
   * The name as the client wrote it, such as {@code lines[0].count}: no method, and no name for the
   * body.
   */
  private static String field(
      ConstraintViolation<?> violation, @Nullable ActionMethod action, PropertyNames names) {
    List<MethodArgument> arguments = action == null ? List.of() : action.arguments();
    List<MethodArgument> members = action == null ? List.of() : action.injected();
    Class<?> inBody = null;
    String whole = "body";
    StringBuilder field = new StringBuilder();
    for (Path.Node node : violation.getPropertyPath()) {
      if (node.isInIterable()) {
        field
            .append('[')
            .append(Objects.toString(node.getIndex() != null ? node.getIndex() : node.getKey(), ""))
            .append(']');
      }
      MethodArgument argument;
      String name = null;
      if (node.getKind() == ElementKind.PARAMETER) {
        int index = node.as(Path.ParameterNode.class).getParameterIndex();
        argument = index < arguments.size() ? arguments.get(index) : null;
      } else if (node.getKind() == ElementKind.PROPERTY) {
        argument =
            members.stream()
                .filter(one -> one.name().equals(node.getName()))
                .findAny()
                .orElse(null);
        if (inBody != null) {
          Class<?> owner = declaring(inBody, violation.getLeafBean(), node.getName());
          name = names.of(owner, node.getName());
          inBody =
              BeanReader.fieldOf(owner, node.getName())
                  .<Class<?>>map(one -> content(one.getGenericType()))
                  .orElse(Object.class);
        }
      } else {
        continue;
      }
      members = argument == null ? List.of() : argument.members();
      if (argument != null && argument.source() == MethodArgument.Source.BODY) {
        inBody = content(argument.type());
      } else if (argument != null && argument.source() == MethodArgument.Source.BEAN) {
        whole = argument.key();
      } else {
        field
            .append(field.isEmpty() ? "" : ".")
            .append(name != null ? name : argument == null ? node.getName() : argument.key());
      }
    }
    return field.isEmpty() ? whole : field.toString();
  }

  /** The declared class, unless the property is one that only the bean's real class has. */
  private static Class<?> declaring(Class<?> declared, @Nullable Object leaf, String property) {
    return declared.isInstance(leaf) && BeanReader.fieldOf(declared, property).isEmpty()
        ? Objects.requireNonNull(leaf).getClass()
        : declared;
  }

  /** The class inside any arrays, collections, maps and optionals. */
  private static Class<?> content(Type type) {
    Class<?> raw = GenericTypes.raw(type);
    if (type instanceof ParameterizedType container && raw.getName().startsWith("java.")) {
      Type[] arguments = container.getActualTypeArguments();
      return content(arguments[arguments.length - 1]);
    }
    return raw.isArray() ? content(raw.getComponentType()) : raw;
  }
}
