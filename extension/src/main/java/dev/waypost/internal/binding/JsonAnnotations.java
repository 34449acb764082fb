package dev.waypost.internal.binding;

import dev.waypost.internal.declaration.HandlerMethod;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Parameter;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the annotations of Jackson and JSON-B by name, as an application may have neither. */
public final class JsonAnnotations {
  private JsonAnnotations() {}

  /** The field, accessors and constructor parameters of one property. */
  public static List<AnnotatedElement> places(Class<?> owner, String property) {
    String capital = Character.toUpperCase(property.charAt(0)) + property.substring(1);
    Set<String> accessors = Set.of("set" + capital, "get" + capital, "is" + capital);
    return Stream.<Stream<? extends AnnotatedElement>>of(
            Stream.of(owner.getDeclaredConstructors())
                .flatMap(constructor -> Stream.<Parameter>of(constructor.getParameters()))
                .filter(parameter -> parameter.getName().equals(property)),
            HandlerMethod.lineage(owner).stream()
                .flatMap(type -> Stream.of(type.getDeclaredMethods()))
                .filter(method -> accessors.contains(method.getName())),
            BeanReader.fieldOf(owner, property).stream())
        .<AnnotatedElement>flatMap(places -> places)
        .toList();
  }

  /** The name that either library's annotation gives. */
  static Optional<String> name(AnnotatedElement place) {
    return text(place, "JsonProperty", "value").or(() -> text(place, "JsonbProperty", "value"));
  }

  /** Whether a client must not set the property. */
  static boolean isReadOnly(AnnotatedElement place) {
    return has(place, "JsonIgnore")
        || has(place, "JsonbTransient")
        || text(place, "JsonProperty", "access").equals(Optional.of("READ_ONLY"));
  }

  static boolean has(AnnotatedElement place, String annotation) {
    return find(place, annotation).findAny().isPresent();
  }

  /** An element of the annotation with this simple name, unless it is empty. */
  public static Optional<String> text(AnnotatedElement place, String annotation, String element) {
    return values(place, annotation, element).filter(text -> !text.isEmpty()).findFirst();
  }

  /** The same for an element that may be an array. */
  static Stream<String> values(AnnotatedElement place, String annotation, String element) {
    return find(place, annotation)
        .flatMap(
            found ->
                Stream.of(found.annotationType().getMethods())
                    .filter(method -> method.getName().equals(element))
                    .flatMap(method -> Stream.ofNullable(ValueConverters.read(method, found))))
        .flatMap(value -> value instanceof Object[] items ? Stream.of(items) : Stream.of(value))
        .map(Object::toString);
  }

  private static Stream<Annotation> find(AnnotatedElement place, String annotation) {
    return Stream.of(place.getAnnotations())
        .filter(found -> found.annotationType().getSimpleName().equals(annotation));
  }
}
