package dev.waypost.internal.binding;

import dev.waypost.internal.endpoint.ActionMethod;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.pipeline.Problem;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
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

  public static Problem describe(Throwable exception, @Nullable ArgumentBinder binder) {
    ActionMethod action =
        binder != null && binder.endpoint() instanceof RouteEndpoint endpoint
            ? endpoint.target()
            : null;
    List<Map<String, String>> errors =
        ((ConstraintViolationException) exception)
            .getConstraintViolations().stream()
                .map(
                    violation ->
                        ArgumentBinder.error(field(violation, action), violation.getMessage()))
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
  private static String field(ConstraintViolation<?> violation, @Nullable ActionMethod action) {
    List<MethodArgument> arguments = action == null ? List.of() : action.arguments();
    StringBuilder field = new StringBuilder();
    for (Path.Node node : violation.getPropertyPath()) {
      if (node.isInIterable()) {
        field
            .append('[')
            .append(Objects.toString(node.getIndex() != null ? node.getIndex() : node.getKey(), ""))
            .append(']');
      }
      if (node.getKind() == ElementKind.PARAMETER) {
        int index = node.as(Path.ParameterNode.class).getParameterIndex();
        MethodArgument argument = index < arguments.size() ? arguments.get(index) : null;
        field.append(
            argument == null
                ? node.getName()
                : argument.source() == MethodArgument.Source.BODY ? "" : argument.key());
      } else if (node.getKind() == ElementKind.PROPERTY) {
        field.append(field.isEmpty() ? "" : ".").append(node.getName());
      }
    }
    String path = field.isEmpty() ? "body" : field.toString();
    return action == null ? path : action.beanFields().getOrDefault(path, path);
  }
}
