package dev.waypost.internal.discovery;

import dev.waypost.WaypostSetup;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.read.Annotations;
import dev.waypost.internal.read.Kinds;
import dev.waypost.pipeline.Use;
import dev.waypost.security.Authorize;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.stream.Stream;

/** Tells which classes would be served wrongly, or not at all, without Waypost. */
public final class Dependents {
  private static final int NAMED = 5;

  private Dependents() {}

  /** The setups, route classes, controllers, and classes with a guard or middleware of ours. */
  public static List<Class<?>> among(Stream<Class<?>> classes) {
    return classes
        .distinct()
        .filter(type -> isSetup(type) || Kinds.isOurs(type) || isDecorated(type))
        .toList();
  }

  public static boolean isSetup(Class<?> type) {
    return Kinds.isConcrete(type) && WaypostSetup.class.isAssignableFrom(type);
  }

  private static boolean isDecorated(Class<?> type) {
    return !type.isAnnotation()
        && Member.lineage(type).stream()
            .flatMap(
                each ->
                    Stream.<AnnotatedElement>concat(
                        Stream.of(each), Stream.of(each.getDeclaredMethods())))
            .anyMatch(
                element ->
                    !Annotations.on(element, Authorize.class).isEmpty()
                        || !Annotations.on(element, Use.class).isEmpty());
  }

  /** The first few names, for a message. */
  public static String names(List<Class<?>> classes) {
    List<String> first = classes.stream().map(Class::getName).sorted().limit(NAMED).toList();
    return String.join(", ", first)
        + (classes.size() > NAMED ? " and " + (classes.size() - NAMED) + " more" : "");
  }
}
