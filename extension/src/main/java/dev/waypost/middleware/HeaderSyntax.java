package dev.waypost.middleware;

import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.RuntimeDelegate;
import java.time.Instant;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and writes the header syntax that several parts share. */
final class HeaderSyntax {
  private static final Pattern TOKEN = Pattern.compile("[!#$%&'*+.^_`|~0-9A-Za-z-]+");
  private static final Pattern LABELS = Pattern.compile("[\\w-]++(\\.[\\w-]++)*+");
  private static final Pattern ONE_DATE =
      Pattern.compile("\\w{3,9},? [\\w -]{5,11} \\d\\d:\\d\\d:\\d\\d (GMT|\\d{4})");
  private static final Set<String> SAFE_METHODS = Set.of("GET", "HEAD", "OPTIONS", "TRACE");

  private HeaderSyntax() {}

  static boolean isToken(String text) {
    return TOKEN.matcher(text).matches();
  }

  /** Checks the name of a header or method that an application gave. */
  static String name(String text) {
    if (!isToken(text) || text.equals("*")) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not the name of a header or method. Give each name by itself.");
    }
    return text;
  }

  /** Whether a name fits a pattern, in which {@code *.} stands for one or more labels. */
  static boolean fitsDomain(String pattern, String name) {
    int star = pattern.indexOf('*');
    if (star < 0) {
      return pattern.equals(name);
    }
    int end = name.length() - (pattern.length() - star - 1);
    return end > star
        && name.startsWith(pattern.substring(0, star))
        && name.endsWith(pattern.substring(star + 1))
        && LABELS.matcher(name.substring(star, end)).matches();
  }

  /** The items of a comma-separated list, without empty ones. */
  static List<String> items(@Nullable String list) {
    return list == null
        ? List.of()
        : Arrays.stream(list.split(",", -1))
            .map(String::strip)
            .filter(item -> !item.isEmpty())
            .toList();
  }

  /** Adds to {@code Vary} the names that it lacks. */
  static void vary(MultivaluedMap<String, Object> headers, List<String> names) {
    for (String name : names) {
      if (headers.getOrDefault(HttpHeaders.VARY, List.of()).stream()
          .flatMap(value -> items(value.toString()).stream())
          .noneMatch(name::equalsIgnoreCase)) {
        headers.add(HttpHeaders.VARY, name);
      }
    }
  }

  /** Whether the request is a GET or a HEAD. */
  static boolean isRead(ContainerRequestContext request) {
    return request.getMethod().equals(HttpMethod.GET)
        || request.getMethod().equals(HttpMethod.HEAD);
  }

  /** Whether the request's method may change state. */
  static boolean isWrite(ContainerRequestContext request) {
    return !SAFE_METHODS.contains(request.getMethod());
  }

  /** Reads an HTTP date in any of its three forms. Anything else, a list too, gives null. */
  static @Nullable Instant date(@Nullable String text) {
    // Jersey would read a date from the start of any longer text.
    if (text == null || !ONE_DATE.matcher(text).matches()) {
      return null;
    }
    try {
      return RuntimeDelegate.getInstance()
          .createHeaderDelegate(Date.class)
          .fromString(text)
          .toInstant();
    } catch (IllegalArgumentException invalid) {
      return null;
    }
  }
}
