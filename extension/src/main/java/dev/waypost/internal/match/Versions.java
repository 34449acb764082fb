package dev.waypost.internal.match;

import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.routing.Case;
import dev.waypost.internal.routing.Literals;
import dev.waypost.internal.routing.VersionRule;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MultivaluedMap;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the version that a request asks for, and puts versions in order. */
public final class Versions {
  private static final Pattern PIECES = Pattern.compile("[.-]");

  private Versions() {}

  /** Piece by piece, numbers by value, so that 1.10 comes after 1.9 and 2-beta before 2. */
  public static int compare(String a, String b) {
    String[] left = PIECES.split(a, -1);
    String[] right = PIECES.split(b, -1);
    for (int i = 0; i < Math.min(left.length, right.length); i++) {
      Long x = Literals.toLong(left[i]);
      Long y = Literals.toLong(right[i]);
      int order = x != null && y != null ? x.compareTo(y) : left[i].compareTo(right[i]);
      if (order != 0) {
        return order;
      }
    }
    if (left.length == right.length) {
      return a.compareTo(b);
    }
    String extra = left.length > right.length ? left[right.length] : right[left.length];
    return (left.length > right.length) == (Literals.toLong(extra) != null) ? 1 : -1;
  }

  /** The version that the endpoint would serve the request as, or null if it has not that one. */
  static @Nullable String served(
      RouteEndpoint endpoint,
      VersionRule versioning,
      Map<String, String> values,
      RouteRequest request) {
    List<String> own = endpoint.versions();
    String asked = asked(versioning, values, request);
    if (asked == null && versioning.defaultsToLatest()) {
      return own.get(own.size() - 1);
    }
    String wanted = asked == null ? versioning.defaultVersion().orElse("") : asked;
    return own.stream().filter(version -> Case.same(version, wanted)).findFirst().orElse(null);
  }

  private static @Nullable String asked(
      VersionRule versioning, Map<String, String> values, RouteRequest request) {
    String name = versioning.name();
    List<String> given =
        switch (versioning.source()) {
          case PATH -> Stream.ofNullable(values.get(name)).toList();
          case QUERY -> request.query(name);
          case HEADER -> request.headers(name);
          case MEDIA_TYPE ->
              Stream.concat(request.acceptable().stream(), Stream.ofNullable(request.contentType()))
                  .flatMap(type -> Stream.ofNullable(type.getParameters().get(name)))
                  .limit(1)
                  .toList();
        };
    List<String> distinct =
        given.stream().map(String::strip).filter(version -> !version.isEmpty()).distinct().toList();
    if (distinct.size() > 1) {
      throw Binder.repeated(name);
    }
    return distinct.isEmpty() ? null : distinct.get(0);
  }

  /** Tells caches what the answer depends on, and clients if its version is on the way out. */
  public static void announce(
      VersionRule versioning, String version, MultivaluedMap<String, Object> headers) {
    if (versioning.source() == VersionRule.Source.HEADER) {
      headers.add(HttpHeaders.VARY, versioning.name());
    } else if (versioning.source() == VersionRule.Source.MEDIA_TYPE) {
      headers.add(HttpHeaders.VARY, HttpHeaders.ACCEPT);
    }
    versioning.deprecationHeaders(version).forEach(headers::putSingle);
  }

  static Problem unknown(VersionRule versioning, Collection<String> known) {
    String where =
        switch (versioning.source()) {
          case PATH -> "route value";
          case QUERY -> "query value";
          case HEADER -> "header";
          case MEDIA_TYPE -> "media type parameter";
        };
    return Problem.of(
            400,
            "The "
                + where
                + " `"
                + versioning.name()
                + "` must name an API version: "
                + String.join(", ", known)
                + ".")
        .with("versions", List.copyOf(known));
  }
}
