package dev.waypost.internal.authorization;

import dev.waypost.internal.declaration.AnnotationFinder;
import dev.waypost.internal.declaration.HandlerMethod;
import jakarta.annotation.security.DenyAll;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Resolves {@code @RolesAllowed}, {@code @PermitAll} and {@code @DenyAll} among themselves. */
final class JakartaGuardReader {
  private JakartaGuardReader() {}

  /** The class's own, else all that its nearest annotated supertypes say. */
  static DeclaredGuards.@Nullable Standard of(Class<?> type) {
    DeclaredGuards.Standard own = on(type);
    if (own != null) {
      return own;
    }
    return Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .flatMap(supertype -> Stream.ofNullable(of(supertype)))
        .reduce(JakartaGuardReader::both)
        .orElse(null);
  }

  /**
   * The method's own annotation overrides its class's. Jakarta lets an override drop what it
   * overrides; we keep that, and add what the overriding class says. An override that says nothing,
   * such as a CDI proxy's, so changes nothing.
   */
  static DeclaredGuards.@Nullable Standard of(HandlerMethod member) {
    DeclaredGuards.Standard own = on(member.method());
    if (own != null) {
      return own;
    }
    List<DeclaredGuards.Standard> said = new ArrayList<>();
    List<Class<?>> speakers = new ArrayList<>();
    for (Method method : member.declarations()) {
      Class<?> declarer = method.getDeclaringClass();
      DeclaredGuards.Standard verdict = on(method);
      if (verdict != null && speakers.stream().noneMatch(declarer::isAssignableFrom)) {
        said.add(verdict);
        speakers.add(declarer);
      }
    }
    member.declarations().stream()
        .map(Method::getDeclaringClass)
        .filter(declarer -> speakers.stream().noneMatch(declarer::isAssignableFrom))
        .flatMap(declarer -> Stream.ofNullable(on(declarer)))
        .findFirst()
        .ifPresent(said::add);
    return Stream.concat(
            said.stream(), Stream.ofNullable(speakers.isEmpty() ? of(member.owner()) : null))
        .reduce(JakartaGuardReader::both)
        .orElse(null);
  }

  private static DeclaredGuards.@Nullable Standard on(AnnotatedElement element) {
    List<List<String>> roles =
        AnnotationFinder.on(element, RolesAllowed.class).stream()
            .map(allowed -> List.of(allowed.value()))
            .toList();
    boolean denied =
        !AnnotationFinder.on(element, DenyAll.class).isEmpty() || roles.contains(List.of());
    return denied || !roles.isEmpty() || !AnnotationFinder.on(element, PermitAll.class).isEmpty()
        ? new DeclaredGuards.Standard(roles, denied)
        : null;
  }

  private static DeclaredGuards.Standard both(
      DeclaredGuards.Standard a, DeclaredGuards.Standard b) {
    return new DeclaredGuards.Standard(
        Stream.concat(a.roles().stream(), b.roles().stream()).distinct().toList(),
        a.denied() || b.denied());
  }
}
