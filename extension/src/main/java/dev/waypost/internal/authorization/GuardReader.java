package dev.waypost.internal.authorization;

import dev.waypost.internal.declaration.AnnotationFinder;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.security.AllowAnonymous;
import dev.waypost.security.Authorize;
import dev.waypost.security.Guard;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the guards that stand on classes and methods. */
public record GuardReader(DeploymentErrors mistakes) {
  public DeclaredGuards read(Class<?> type) {
    List<Class<?>> lineage = HandlerMethod.lineage(type);
    for (Class<?> each : lineage) {
      DeclaredGuards.Standard standard = isAnonymous(each) ? JakartaGuardReader.of(each) : null;
      if (standard != null && standard.restricts()) {
        cannotLift(each, mistakes);
      }
    }
    return read(lineage, owner -> owner, JakartaGuardReader.of(type), type);
  }

  public DeclaredGuards read(HandlerMethod member) {
    return read(
        member.declarations(), Method::getDeclaringClass, JakartaGuardReader.of(member), member);
  }

  /**
   * Supertypes are further out than their subtypes. Unrelated ones, such as two interfaces, are
   * side by side.
   */
  private <E extends AnnotatedElement> DeclaredGuards read(
      List<E> nearestFirst,
      Function<E, Class<?>> owner,
      DeclaredGuards.@Nullable Standard standard,
      Object place) {
    List<Guard> guards = new ArrayList<>();
    List<Class<?>> anonymous =
        nearestFirst.stream().filter(GuardReader::isAnonymous).<Class<?>>map(owner).toList();
    for (int i = nearestFirst.size() - 1; i >= 0; i--) {
      E element = nearestFirst.get(i);
      Class<?> type = owner.apply(element);
      if (anonymous.stream().noneMatch(lifter -> lifter != type && type.isAssignableFrom(lifter))) {
        AnnotationFinder.on(element, Authorize.class)
            .forEach(authorize -> addGuards(authorize, guards, place));
      }
    }
    return new DeclaredGuards(place, guards, !anonymous.isEmpty(), standard);
  }

  private static boolean isAnonymous(AnnotatedElement element) {
    return !AnnotationFinder.on(element, AllowAnonymous.class).isEmpty();
  }

  private void addGuards(Authorize authorize, List<Guard> all, Object place) {
    List<Guard> parts = new ArrayList<>();
    if (authorize.roles().length > 0) {
      parts.add(Guard.roles(authorize.roles()));
    }
    if (authorize.users().length > 0) {
      parts.add(Guard.users(authorize.users()));
    }
    if (!authorize.policy().isBlank()) {
      parts.add(Guard.policy(authorize.policy()));
    }
    if (parts.isEmpty()) {
      parts.add(Guard.signedIn());
    }
    parts.forEach(
        guard ->
            all.add(
                authorize.schemes().length == 0 ? guard : guard.withSchemes(authorize.schemes())));
    for (String role : authorize.roles()) {
      if (role.contains(",")) {
        mistakes.warn(
            place,
            "`" + role + "` is taken as the name of one role.",
            "For any of several, write roles = {\"a\", \"b\"}.");
      }
    }
  }

  /** Notes an {@link AllowAnonymous} that stands under one of Jakarta's restrictions. */
  static void cannotLift(Object place, DeploymentErrors mistakes) {
    mistakes.add(
        place,
        "@AllowAnonymous stands under @RolesAllowed or @DenyAll, which it cannot lift.",
        "Guard with @Authorize instead, or use @PermitAll on a method of the same class.");
  }
}
