package dev.waypost.internal.read;

import dev.waypost.internal.model.Member;
import jakarta.ws.rs.Path;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Tells which methods are sub-resource locators, and what they are declared to return. */
public record Locators(Members members) {
  private static final String JERSEY_RESOURCE = "org.glassfish.jersey.server.model.Resource";

  /**
   * The class of what a method returns; for a {@code Class<T>}, that of {@code T}. Jersey's model
   * of a resource may stand for any class, as {@code Object} does.
   */
  public static Class<?> target(Member member) {
    Type result = Types.resolve(member.method().getGenericReturnType(), member.owner());
    Class<?> type = Types.raw(Types.raw(result) == Class.class ? Types.argument(result) : result);
    return type.getName().equals(JERSEY_RESOURCE) ? Object.class : type;
  }

  /** Whether a class says nothing of where it hangs. */
  public static boolean hasNoPrefix(Class<?> type) {
    return Kinds.routes(type).isEmpty() && Member.onClass(type, Path.class).isEmpty();
  }

  public boolean isLocator(Member member) {
    if (!Kinds.statedVerbs(member).isEmpty()) {
      return false;
    }
    Class<?> result =
        Types.raw(Types.resolve(member.method().getGenericReturnType(), member.owner()));
    return member.onMethod(Path.class).isPresent()
        || (!Kinds.routes(member).isEmpty()
            && (result == Class.class
                || result.getName().equals(JERSEY_RESOURCE)
                || isResource(result)));
  }

  /** Whether a class has a method that requests can be routed to. */
  public boolean isResource(Class<?> type) {
    return members.of(type).stream()
        .anyMatch(member -> Kinds.isJaxRs(member) || !Kinds.routes(member).isEmpty());
  }

  /** Whether Jersey alone would miss a method of the class. */
  public boolean hasRoutes(Class<?> type) {
    return members.of(type).stream().anyMatch(Kinds::isRouted);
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
            .map(Locators::target)
            .forEach(waiting::add);
      }
    }
    return seen;
  }
}
