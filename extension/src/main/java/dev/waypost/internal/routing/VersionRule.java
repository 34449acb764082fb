package dev.waypost.internal.routing;

import java.util.Map;
import java.util.Optional;

/**
 * What a {@code Versioning} says.
 *
 * @param name of the route value, query value, header or media type parameter
 * @param defaultVersion that of a request which names none, if it is a fixed one
 * @param notices the headers of each deprecated version, by its folded name
 */
public record VersionRule(
    Source source,
    String name,
    Optional<String> defaultVersion,
    boolean defaultsToLatest,
    Map<String, Map<String, String>> notices) {
  /** The part of a request that carries the version. */
  public enum Source {
    PATH,
    QUERY,
    HEADER,
    MEDIA_TYPE
  }

  /** A rule with no default and nothing deprecated. */
  public static VersionRule of(Source source, String name) {
    return new VersionRule(source, name, Optional.empty(), false, Map.of());
  }

  /** The headers that announce a version's deprecation; empty for a current version. */
  public Map<String, String> deprecationHeaders(String version) {
    return notices.isEmpty() ? Map.of() : notices.getOrDefault(Case.fold(version), Map.of());
  }
}
