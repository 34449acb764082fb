package dev.waypost.internal.authorization;

import dev.waypost.security.Guard;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one group, route, class or method says about who may call the endpoints inside it.
 *
 * @param place where it is declared, for messages
 * @param anonymous whether it lifts the guards that stand further out
 * @param standard what {@code @RolesAllowed}, {@code @PermitAll} and {@code @DenyAll} come to here
 */
public record DeclaredGuards(
    Object place, List<Guard> guards, boolean anonymous, @Nullable Standard standard) {
  /**
   * The Jakarta annotations' verdict. With no roles and not denied, it is {@code @PermitAll}.
   *
   * @param roles the caller needs one of each list
   */
  public record Standard(List<List<String>> roles, boolean denied) {
    public boolean restricts() {
      return denied || !roles.isEmpty();
    }
  }

  /** A class as the owner of a method, whose own scope has the Jakarta annotations of both. */
  public DeclaredGuards withoutStandard() {
    return new DeclaredGuards(place, guards, anonymous, null);
  }

  public boolean isEmpty() {
    return guards.isEmpty() && !anonymous && standard == null;
  }
}
