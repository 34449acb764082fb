package dev.waypost.internal.jersey;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ResourceFinder;
import org.glassfish.jersey.server.model.Invocable;
import org.glassfish.jersey.server.model.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * The private fields of Jersey's model that Waypost touches; {@link Routers} has those of its
 * routing. If one is missing, deployment stops and says so.
 */
final class Internals {
  private final Field parameters = field(Invocable.class, "parameters");
  private final Field handlingMethod = field(Invocable.class, "handlingMethod");

  static Field field(Class<?> type, String name) {
    try {
      Field field = type.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException | RuntimeException e) {
      throw unreachable(type, type.getName() + "." + name, e);
    }
  }

  static IllegalStateException unreachable(Class<?> neighbour, String what, Exception cause) {
    return new IllegalStateException(
        "Waypost cannot reach "
            + what
            + ". It runs on Jersey 3.1 and 4.0; on the module path, open "
            + neighbour.getPackageName()
            + " to dev.waypost.",
        cause);
  }

  /** The finders that {@code ResourceConfig.packages} and its like have registered. */
  @SuppressWarnings("unchecked") // As Jersey declares it.
  static Set<ResourceFinder> finders(ResourceConfig config) {
    Object state = get(field(ResourceConfig.class, "state"), config);
    Class<?> type =
        state.getClass().getSuperclass().getEnclosingClass() == ResourceConfig.class
            ? state.getClass().getSuperclass()
            : state.getClass();
    return (Set<ResourceFinder>) get(field(type, "resourceFinders"), state);
  }

  void setParameters(Invocable invocable, List<Parameter> bound) {
    set(parameters, invocable, bound);
  }

  void setHandlingMethod(Invocable invocable, Method method) {
    set(handlingMethod, invocable, method);
  }

  static Object get(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static void set(Field field, Object owner, @Nullable Object value) {
    try {
      field.set(owner, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
