package dev.waypost.internal.read;

import dev.waypost.internal.model.Member;
import jakarta.annotation.security.DenyAll;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Resolves {@code @RolesAllowed}, {@code @PermitAll} and {@code @DenyAll} among themselves. */
final class StandardGuards {
  private StandardGuards() {}

  /** The class's own, else all that its nearest annotated supertypes say. */
  static Level.@Nullable Standard of(Class<?> type) {
    Level.Standard own = on(type);
    if (own != null) {
      return own;
    }
    return Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .flatMap(supertype -> Stream.ofNullable(of(supertype)))
        .reduce(StandardGuards::both)
        .orElse(null);
  }

  /**
   * The method's own annotation overrides its class's. Jakarta lets an override drop what it
   * overrides; we keep a restriction, and a {@code @PermitAll} unless the overriding class
   * restricts.
   */
  static Level.@Nullable Standard of(Member member) {
    Class<?> declarer = member.method().getDeclaringClass();
    Level.Standard own = on(member.method());
    if (own != null) {
      return own;
    }
    Level.Standard overridden =
        member.declarations().stream()
            .flatMap(method -> Stream.ofNullable(on(method)))
            .reduce(StandardGuards::both)
            .orElse(null);
    Level.Standard ofClass =
        Stream.of(declarer, member.owner())
            .distinct()
            .flatMap(type -> Stream.ofNullable(on(type)))
            .reduce(StandardGuards::both)
            .orElse(null);
    if (overridden != null && (overridden.restricts() || ofClass == null)) {
      return overridden;
    }
    return ofClass != null ? ofClass : of(member.owner());
  }

  private static Level.@Nullable Standard on(AnnotatedElement element) {
    List<List<String>> roles =
        Annotations.on(element, RolesAllowed.class).stream()
            .map(allowed -> List.of(allowed.value()))
            .toList();
    boolean denied = !Annotations.on(element, DenyAll.class).isEmpty() || roles.contains(List.of());
    return denied || !roles.isEmpty() || !Annotations.on(element, PermitAll.class).isEmpty()
        ? new Level.Standard(roles, denied)
        : null;
  }

  private static Level.Standard both(Level.Standard a, Level.Standard b) {
    return new Level.Standard(
        Stream.concat(a.roles().stream(), b.roles().stream()).toList(), a.denied() || b.denied());
  }
}
