package dev.waypost.internal.declaration;

import jakarta.ws.rs.Path;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Tells which methods are sub-resource locators, and what they are declared to return. */
public record LocatorIntrospector(HandlerMethodIndex members) {
  private static final String JERSEY_RESOURCE = "org.glassfish.jersey.server.model.Resource";

  /**
   * The class of what a method returns; for a {@code Class<T>}, that of {@code T}. Jersey's model
   * of a resource may stand for any class, as {@code Object} does.
   */
  public static Class<?> target(HandlerMethod member) {
    Type result = GenericTypes.resolve(member.method().getGenericReturnType(), member.owner());
    Class<?> type =
        GenericTypes.raw(
            GenericTypes.raw(result) == Class.class ? GenericTypes.argument(result) : result);
    return type.getName().equals(JERSEY_RESOURCE) ? Object.class : type;
  }

  /** Whether a class says nothing of where it hangs. */
  public static boolean hasNoPrefix(Class<?> type) {
    return ResourceIntrospector.routes(type).isEmpty()
        && HandlerMethod.onClass(type, Path.class).isEmpty();
  }

  public boolean isLocator(HandlerMethod member) {
    if (!ResourceIntrospector.statedVerbs(member).isEmpty()) {
      return false;
    }
    Class<?> result =
        GenericTypes.raw(
            GenericTypes.resolve(member.method().getGenericReturnType(), member.owner()));
    return member.onMethod(Path.class).isPresent()
        || (!ResourceIntrospector.routes(member).isEmpty()
            && (result == Class.class
                || result.getName().equals(JERSEY_RESOURCE)
                || isResource(result)));
  }

  /** Whether a class has a method that requests can be routed to. */
  public boolean isResource(Class<?> type) {
    return members.of(type).stream()
        .anyMatch(
            member ->
                ResourceIntrospector.isJaxRs(member)
                    || !ResourceIntrospector.routes(member).isEmpty());
  }

  /** Whether Jersey alone would miss a method of the class. */
  public boolean hasRoutes(Class<?> type) {
    return members.of(type).stream().anyMatch(ResourceIntrospector::isRouted);
  }

  /** A class, and those that its locators lead to at any depth. */
  public Set<Class<?>> reach(Class<?> start) {
    Set<Class<?>> seen = new HashSet<>();
    Deque<Class<?>> waiting = new ArrayDeque<>(List.of(start));
    while (!waiting.isEmpty()) {
      Class<?> type = waiting.remove();
      if (seen.add(type)) {
        members.of(type).stream()
            .filter(this::isLocator)
            .map(LocatorIntrospector::target)
            .forEach(waiting::add);
      }
    }
    return seen;
  }
}
