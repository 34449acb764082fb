package dev.waypost;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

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
  /** The part of a request that carries the version. */
  public enum Source {
    /** A route value. */
    PATH,
    /** A query value. */
    QUERY,
    /** A header. */
    HEADER,
    /** A parameter of the media type in {@code Accept}, or else in {@code Content-Type}. */
    MEDIA_TYPE
  }

  private final Source source;
  private final String name;
  private final @Nullable String fixed;
  private final boolean latest;
  private final Map<String, Map<String, String>> notices;

  private Versioning(
      Source source,
      String name,
      @Nullable String fixed,
      boolean latest,
      Map<String, Map<String, String>> notices) {
    this.source = source;
    this.name = name;
    this.fixed = fixed;
    this.latest = latest;
    this.notices = notices;
  }

  /** Reads a route value, as in {@code v{version}}. */
  public static Versioning path(String parameter) {
    return new Versioning(Source.PATH, parameter, null, false, Map.of());
  }

  /** Reads a query value, as in {@code ?v=2}. */
  public static Versioning query(String name) {
    return new Versioning(Source.QUERY, name, null, false, Map.of());
  }

  /** Reads a header, as in {@code Api-Version: 2}. */
  public static Versioning header(String name) {
    return new Versioning(Source.HEADER, name, null, false, Map.of());
  }

  /** Reads a media type's parameter, as in {@code Accept: application/json;v=2}. */
  public static Versioning mediaType(String parameter) {
    return new Versioning(Source.MEDIA_TYPE, parameter, null, false, Map.of());
  }

  /** Gives this version to requests that name none. */
  public Versioning orDefault(String version) {
    return new Versioning(source, name, version, false, notices);
  }

  /** Gives requests that name no version the latest one that their URL has. */
  public Versioning orLatest() {
    return new Versioning(source, name, null, true, notices);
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
    Map<String, Map<String, String>> all = new HashMap<>(notices);
    all.put(version, headers);
    return new Versioning(source, name, fixed, latest, Map.copyOf(all));
  }

  /** Where the version is read. */
  public Source source() {
    return source;
  }

  /** The name of the route value, query value, header or media type parameter. */
  public String name() {
    return name;
  }

  /** The version of a request that names none, if that is a fixed one. */
  public Optional<String> defaultVersion() {
    return Optional.ofNullable(fixed);
  }

  /** Whether a request that names no version gets the latest. */
  public boolean defaultsToLatest() {
    return latest;
  }

  /** The headers that announce a version's deprecation; empty for a current version. */
  public Map<String, String> deprecationHeaders(String version) {
    return notices.getOrDefault(version, Map.of());
  }
}
