package dev.waypost.internal.read;

import dev.waypost.internal.model.Resolver;
import dev.waypost.internal.setup.Attachments;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one group, route, class or method adds to the endpoints inside it.
 *
 * @param place where it is declared, for messages
 * @param standard what {@code @RolesAllowed}, {@code @PermitAll} and {@code @DenyAll} come to here
 * @param versions empty to keep those from further out
 */
public record Level(
    Object place,
    Attachments attachments,
    @Nullable Standard standard,
    List<Resolver> resolvers,
    List<String> versions) {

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

  public static Level of(Object place, Attachments attachments) {
    return new Level(place, attachments, null, List.of(), List.of());
  }

  /** A class as the owner of the method, whose level has the Jakarta annotations of both. */
  public Level withoutStandard() {
    return new Level(place, attachments, null, resolvers, versions);
  }

  public boolean isEmpty() {
    return attachments.isEmpty() && standard == null && resolvers.isEmpty() && versions.isEmpty();
  }
}
