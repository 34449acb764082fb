package dev.waypost.internal.versioning;

import dev.waypost.Versioning;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.internal.request.RouteRequest;
import jakarta.ws.rs.core.HttpHeaders;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parts of a request that can name a version. Each has a factory in {@link Versioning}. */
public enum VersionSource {
  PATH(VersionPolicy.PATH, "route value"),
  QUERY("query", "query value"),
  HEADER("header", "header"),
  MEDIA_TYPE(VersionPolicy.MEDIA_TYPE, "media type parameter");

  /** As {@link VersionPolicy#location} gives it. */
  final String location;

  /** What a message calls it. */
  final String noun;

  VersionSource(String location, String noun) {
    this.location = location;
    this.noun = noun;
  }

  /** All that a request says under a name. */
  List<String> read(String name, Map<String, String> routeValues, RouteRequest request) {
    return switch (this) {
      case PATH -> Stream.ofNullable(routeValues.get(name)).toList();
      case QUERY -> request.query(name);
      case HEADER -> request.headers(name);
      case MEDIA_TYPE ->
          Stream.concat(request.acceptable().stream(), Stream.ofNullable(request.contentType()))
              .flatMap(type -> Stream.ofNullable(type.getParameters().get(name)))
              .limit(1)
              .toList();
    };
  }

  /** The request header that holds the version, or null if the URL does. */
  @Nullable String header(String name) {
    return switch (this) {
      case PATH, QUERY -> null;
      case HEADER -> name;
      case MEDIA_TYPE -> HttpHeaders.ACCEPT;
    };
  }
}
