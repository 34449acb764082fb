package dev.waypost.internal.declaration;

import dev.waypost.Route;
import java.lang.annotation.Annotation;
import java.lang.annotation.Repeatable;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds annotations, also those that are repeated or that stand on an application's own. */
public final class AnnotationFinder {
  private AnnotationFinder() {}

  /** In the order written. Inheritance is left to the caller. */
  public static <A extends Annotation> List<A> on(AnnotatedElement element, Class<A> type) {
    List<A> found = new ArrayList<>(0);
    collect(element.getDeclaredAnnotations(), type, found, new HashSet<>());
    return found;
  }

  private static <A extends Annotation> void collect(
      Annotation[] annotations, Class<A> type, List<A> found, Set<Class<?>> seen) {
    for (Annotation annotation : annotations) {
      Class<? extends Annotation> kind = annotation.annotationType();
      if (kind == type) {
        found.add(type.cast(annotation));
      } else if (mayCarryOthers(kind)) {
        collect(repeated(annotation), type, found, seen);
        if (seen.add(kind)) {
          collect(kind.getDeclaredAnnotations(), type, found, seen);
        }
      }
    }
  }

  /** What the compiler packed into a container annotation; nothing for any other. */
  private static Annotation[] repeated(Annotation annotation) {
    for (Method member : annotation.annotationType().getDeclaredMethods()) {
      Class<?> element = member.getReturnType().getComponentType();
      if (member.getName().equals("value")
          && element != null
          && element.isAnnotationPresent(Repeatable.class)) {
        try {
          member.setAccessible(true);
          return (Annotation[]) member.invoke(annotation);
        } catch (ReflectiveOperationException e) {
          throw new IllegalStateException("Cannot read " + annotation, e);
        }
      }
    }
    return new Annotation[0];
  }

  /** Those of the first element that has any. */
  public static <A extends Annotation> List<A> nearest(
      List<? extends AnnotatedElement> elements, Class<A> type) {
    for (AnnotatedElement element : elements) {
      List<A> found = on(element, type);
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  private static boolean mayCarryOthers(Class<?> kind) {
    return kind != Route.class
        && !kind.getName().startsWith("java.")
        && !kind.getName().startsWith("jakarta.");
  }
}
