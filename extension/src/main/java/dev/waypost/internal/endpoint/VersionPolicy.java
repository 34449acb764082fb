package dev.waypost.internal.endpoint;

import dev.waypost.When;
import dev.waypost.internal.request.RouteRequest;
import dev.waypost.internal.template.ValueParsers;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the rest of Waypost may ask about the API versions of one endpoint. */
public interface VersionPolicy {
  /** The {@link #location} of a version that is a route value. */
  String PATH = "path";

  /** The {@link #location} of a version that is a parameter of a media type. */
  String MEDIA_TYPE = "media type";

  /** The versions served, oldest first. */
  List<String> versions();

  /** Where a request names its version: one of the constants, or OpenAPI's word for the place. */
  String location();

  /** The name of the route value, query value, header or parameter. */
  String name();

  /** Whether a URL alone tells the version. */
  boolean inUrl();

  /** The version of a request that names none. The endpoint need not serve it. */
  Optional<String> defaultVersion();

  boolean defaultsToLatest();

  /** The version that the endpoint would serve a request as, or null if it has not that one. */
  @Nullable String select(
      Map<String, String> routeValues, RouteRequest request, List<MediaType> produced);

  /** The 400 for a request that names none of the versions that its URL has. */
  Problem unknown(Collection<String> known);

  /** Tells clients if their version is on the way out. */
  void announce(String version, MultivaluedMap<String, Object> headers);

  /** Empty for a version that is not deprecated. */
  Map<String, String> deprecationHeaders(String version);

  /**
   * The value that a link needs under {@link #name}: the current request's version, or the latest.
   */
  Optional<String> forLink(Map<String, String> currentValues, When.@Nullable Request current);

  /**
   * Whether the endpoint has the current request's version or, where that names none, the default.
   */
  boolean hasCurrent(Map<String, String> currentValues, When.@Nullable Request current);

  /** Piece by piece, numbers by value, so that 1.10 comes after 1.9 and 2-beta before 2. */
  static int compare(String a, String b) {
    String[] left = a.split("[.-]", -1);
    String[] right = b.split("[.-]", -1);
    for (int i = 0; i < Math.min(left.length, right.length); i++) {
      Long x = ValueParsers.toLong(left[i]);
      Long y = ValueParsers.toLong(right[i]);
      int order = x != null && y != null ? x.compareTo(y) : left[i].compareTo(right[i]);
      if (order != 0) {
        return order;
      }
    }
    if (left.length == right.length) {
      return a.compareTo(b);
    }
    String extra = left.length > right.length ? left[right.length] : right[left.length];
    return (left.length > right.length) == (ValueParsers.toLong(extra) != null) ? 1 : -1;
  }
}
