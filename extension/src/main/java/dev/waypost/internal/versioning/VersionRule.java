package dev.waypost.internal.versioning;

import dev.waypost.Versioning;
import java.lang.reflect.Field;
import java.util.Map;
import java.util.Optional;

/**
 * What a {@link Versioning} says.
 *
 * @param name of the route value, query value, header or media type parameter
 * @param defaultVersion that of a request which names none, if it is a fixed one
 * @param notices the headers of each deprecated version, by its folded name
 */
public record VersionRule(
    VersionSource source,
    String name,
    Optional<String> defaultVersion,
    boolean defaultsToLatest,
    Map<String, Map<String, String>> notices) {
  /** A rule with no default and nothing deprecated. */
  public static VersionRule of(VersionSource source, String name) {
    return new VersionRule(source, name, Optional.empty(), false, Map.of());
  }

  /** Read by reflection, so that the public class needs no accessor. */
  static VersionRule of(Versioning chosen) {
    try {
      Field rule = Versioning.class.getDeclaredField("rule");
      rule.setAccessible(true);
      return (VersionRule) rule.get(chosen);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot read a Versioning", e);
    }
  }
}
