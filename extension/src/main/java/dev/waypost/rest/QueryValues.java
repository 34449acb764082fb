package dev.waypost.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.UriInfo;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the query as Waypost's binding does: names ignore case, and an empty value is absent. */
final class QueryValues {
  private QueryValues() {}

  static @Nullable String single(UriInfo uri, String name) {
    String found = null;
    for (String pair : pairs(uri)) {
      int equals = pair.indexOf('=');
      if (equals >= 0 && equals < pair.length() - 1 && name(pair).equalsIgnoreCase(name)) {
        if (found != null) {
          throw Problem.of(400, "The query has " + name + " more than once.").toException();
        }
        found = decode(pair.substring(equals + 1));
      }
    }
    return found;
  }

  /** The query's {@code name=value} pairs, still encoded. */
  static List<String> pairs(UriInfo uri) {
    String query = uri.getRequestUri().getRawQuery();
    return query == null
        ? List.of()
        : Arrays.stream(query.split("&", -1)).filter(pair -> !pair.isEmpty()).toList();
  }

  static String name(String pair) {
    int equals = pair.indexOf('=');
    return decode(equals < 0 ? pair : pair.substring(0, equals));
  }

  /** Cannot fail, because a {@code URI} holds only well-formed escapes. */
  private static String decode(String text) {
    return URLDecoder.decode(text, UTF_8);
  }
}
