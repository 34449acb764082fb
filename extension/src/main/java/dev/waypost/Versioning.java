package dev.waypost;

import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.versioning.VersionRule;
import dev.waypost.internal.versioning.VersionSource;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Where a group's requests name their {@link ApiVersion}, and what holds when they name none.
 *
 * <pre>{@code
 * app.versioning(Versioning.query("v").orDefault("1"));
 * app.group("v{version}", api -> api.add(Orders.class).versioning(Versioning.path("version")));
 * }</pre>
 *
 * <p>Without a default, a request that names no version is a 400. Instances are immutable.
 */
public final class Versioning {
  /** Waypost reads this by reflection, so that no accessor need be public. */
  private final VersionRule rule;

  private Versioning(VersionRule rule) {
    this.rule = rule;
  }

  /** Reads a route value, as in {@code v{version}}. */
  public static Versioning path(String parameter) {
    return new Versioning(VersionRule.of(VersionSource.PATH, parameter));
  }

  /** Reads a query value, as in {@code ?v=2}. */
  public static Versioning query(String name) {
    return new Versioning(VersionRule.of(VersionSource.QUERY, name));
  }

  /** Reads a header, as in {@code Api-Version: 2}. */
  public static Versioning header(String name) {
    return new Versioning(VersionRule.of(VersionSource.HEADER, name));
  }

  /** Reads a media type's parameter, as in {@code Accept: application/json;v=2}. */
  public static Versioning mediaType(String parameter) {
    return new Versioning(VersionRule.of(VersionSource.MEDIA_TYPE, parameter));
  }

  /** Gives this version to requests that name none. */
  public Versioning orDefault(String version) {
    return withDefault(Optional.of(version), false);
  }

  /** Gives requests that name no version the latest one that their URL has. */
  public Versioning orLatest() {
    return withDefault(Optional.empty(), true);
  }

  /** Sends {@code Deprecation} (RFC 9745) with every answer of a version. */
  public Versioning deprecate(String version, Instant since) {
    return notice(version, Map.of("Deprecation", "@" + since.getEpochSecond()));
  }

  /** Sends {@code Deprecation}, and {@code Sunset} (RFC 8594) with the time when it will go. */
  public Versioning deprecate(String version, Instant since, Instant sunset) {
    if (sunset.isBefore(since)) {
      throw new IllegalArgumentException(
          "The sunset of version " + version + " comes before its deprecation.");
    }
    String date =
        DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.US)
            .format(sunset.atOffset(ZoneOffset.UTC));
    return notice(version, Map.of("Deprecation", "@" + since.getEpochSecond(), "Sunset", date));
  }

  private Versioning notice(String version, Map<String, String> headers) {
    Map<String, Map<String, String>> all = new HashMap<>(rule.notices());
    all.put(CaseFolding.fold(version), headers);
    return new Versioning(
        new VersionRule(
            rule.source(),
            rule.name(),
            rule.defaultVersion(),
            rule.defaultsToLatest(),
            Map.copyOf(all)));
  }

  private Versioning withDefault(Optional<String> fixed, boolean latest) {
    return new Versioning(
        new VersionRule(rule.source(), rule.name(), fixed, latest, rule.notices()));
  }
}
