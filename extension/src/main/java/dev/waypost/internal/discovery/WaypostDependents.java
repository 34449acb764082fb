package dev.waypost.internal.discovery;

import dev.waypost.AppBuilder;
import dev.waypost.WaypostSetup;
import dev.waypost.internal.declaration.AnnotationFinder;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.pipeline.Use;
import dev.waypost.security.Authorize;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;

/** Tells which classes would be served wrongly, or not at all, without Waypost. */
public final class WaypostDependents {
  private static final int NAMED = 5;

  private WaypostDependents() {}

  /** The setups, route classes, controllers, and classes with a guard or middleware of ours. */
  public static List<Class<?>> among(Stream<Class<?>> classes) {
    return classes
        .distinct()
        .filter(
            type ->
                isSetup(type)
                    || producesSetup(type)
                    || ResourceIntrospector.isOurs(type)
                    || isDecorated(type))
        .toList();
  }

  public static boolean isSetup(Class<?> type) {
    return ResourceIntrospector.isConcrete(type) && WaypostSetup.class.isAssignableFrom(type);
  }

  /** Whether a class has a setup's code, but is one that no container can create. */
  public static boolean isUnusableSetup(Class<?> type) {
    return WaypostSetup.class.isAssignableFrom(type)
        && !ResourceIntrospector.isConcrete(type)
        && Stream.of(type.getMethods())
            .anyMatch(
                method ->
                    method.getName().equals("configure")
                        && List.of(method.getParameterTypes()).equals(List.of(AppBuilder.class))
                        && !Modifier.isAbstract(method.getModifiers()));
  }

  /** Whether a class has a CDI producer of a setup, as a method or as a field. */
  public static boolean producesSetup(Class<?> type) {
    try {
      return Stream.of(type.getDeclaredMethods())
              .anyMatch(method -> isSetupProducer(method, method.getReturnType()))
          || Stream.of(type.getDeclaredFields())
              .anyMatch(field -> isSetupProducer(field, field.getType()));
    } catch (LinkageError noBean) {
      return false; // CDI passes over a class that has a field of a missing type.
    }
  }

  private static boolean isSetupProducer(AnnotatedElement member, Class<?> product) {
    return WaypostSetup.class.isAssignableFrom(product)
        && Stream.of(member.getAnnotations())
            .map(annotation -> annotation.annotationType().getName())
            .anyMatch("jakarta.enterprise.inject.Produces"::equals);
  }

  private static boolean isDecorated(Class<?> type) {
    return !type.isAnnotation()
        && HandlerMethod.lineage(type).stream()
            .flatMap(
                each ->
                    Stream.<AnnotatedElement>concat(
                        Stream.of(each), Stream.of(each.getDeclaredMethods())))
            .anyMatch(
                element ->
                    !AnnotationFinder.on(element, Authorize.class).isEmpty()
                        || !AnnotationFinder.on(element, Use.class).isEmpty());
  }

  /** The first few names, for a message. */
  public static String names(List<Class<?>> classes) {
    List<String> first = classes.stream().map(Class::getName).sorted().limit(NAMED).toList();
    return String.join(", ", first)
        + (classes.size() > NAMED ? " and " + (classes.size() - NAMED) + " more" : "");
  }
}
