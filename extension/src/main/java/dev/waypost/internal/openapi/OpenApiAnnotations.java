package dev.waypost.internal.openapi;

import dev.waypost.internal.declaration.HandlerMethod;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Annotations of libraries that may be absent, read by name. Swagger's and MicroProfile's are alike
 * enough to be read as one.
 */
public record OpenApiAnnotations(List<Annotation> annotations) {
  private static final Pattern DESCRIBING =
      Pattern.compile("(io\\.swagger\\.v3\\.oas|org\\.eclipse\\.microprofile\\.openapi)\\..*");

  /** Those of a method and then of its class, nearest first. */
  static OpenApiAnnotations of(HandlerMethod member) {
    return new OpenApiAnnotations(
        Stream.<AnnotatedElement>concat(
                member.declarations().stream(), HandlerMethod.lineage(member.owner()).stream())
            .flatMap(element -> Stream.of(element.getDeclaredAnnotations()))
            .toList());
  }

  /** The OpenAPI annotations of a simple name, in any letter case, repeated ones included. */
  List<Annotation> all(String name) {
    List<Annotation> found = new ArrayList<>();
    for (Annotation annotation : annotations) {
      Class<?> type = annotation.annotationType();
      if (DESCRIBING.matcher(type.getName()).matches()) {
        if (type.getSimpleName().equalsIgnoreCase(name)) {
          found.add(annotation);
        } else if (type.getSimpleName().equalsIgnoreCase(name + "s")) {
          found.addAll(nested(annotation, "value"));
        }
      }
    }
    return found;
  }

  /** The nearest text that such an annotation gives for an element, or else an empty one. */
  public String text(String name, String element) {
    return all(name).stream()
        .map(annotation -> text(annotation, element))
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse("");
  }

  static String text(Annotation annotation, String element) {
    return Objects.toString(value(annotation, element), "");
  }

  public boolean says(String name, String element) {
    return text(name, element).equals("true");
  }

  /** Whether it is marked as hidden, outright or by an annotation of this name. */
  public boolean hidden(String name) {
    return says(name, "hidden") || !all("Hidden").isEmpty();
  }

  /** The value of the annotation of a full name, if it is there. */
  public Optional<String> valueOf(String className) {
    return annotations.stream()
        .filter(annotation -> annotation.annotationType().getName().equals(className))
        .map(annotation -> text(annotation, "value"))
        .findFirst();
  }

  /** The annotations in an element, which may hold one or several. */
  static List<Annotation> nested(Annotation annotation, String element) {
    Object value = value(annotation, element);
    if (value instanceof Annotation[] several) {
      return List.of(several);
    }
    return value instanceof Annotation one ? List.of(one) : List.of();
  }

  /** Null if the annotation has no such element. */
  static @Nullable Object value(Annotation annotation, String element) {
    try {
      return annotation.annotationType().getMethod(element).invoke(annotation);
    } catch (NoSuchMethodException absent) {
      return null;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Waypost cannot read " + annotation + ".", e);
    }
  }
}
