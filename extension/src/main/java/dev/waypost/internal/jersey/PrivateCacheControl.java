package dev.waypost.internal.jersey;

import dev.waypost.internal.support.OptionalLibraries;
import dev.waypost.internal.template.CaseFolding;
import jakarta.ws.rs.core.HttpHeaders;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.glassfish.jersey.server.ContainerResponse;

/** Tells shared caches that one answer is not theirs to keep (RFC 9111, section 5.2.2.7). */
final class PrivateCacheControl {
  private static final String PRIVATE = "private";
  private static final Pattern QUOTED = Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"");

  /** A {@code private} that lists fields is not among them: it lets the body be stored. */
  private static final Set<String> DECISIVE = Set.of(PRIVATE, "public", "no-store");

  /** What a servlet filter or the method has said past JAX-RS, which Jersey would overwrite. */
  private final Supplier<Collection<String>> servletValues;

  /** Marks the servlet response at once, for a method that writes to it directly. */
  PrivateCacheControl(JerseyHost host) {
    servletValues =
        OptionalLibraries.SERVLET_API
            ? ServletObjectFinder.presetHeader(host.injection(), HttpHeaders.CACHE_CONTROL, PRIVATE)
            : List::of;
  }

  void applyTo(ContainerResponse response) {
    String stated = response.getHeaderString(HttpHeaders.CACHE_CONTROL);
    if (stated == null) {
      stated =
          String.join(
              ", ", servletValues.get().stream().filter(value -> !value.equals(PRIVATE)).toList());
    } else if (decides(stated)) {
      return;
    }
    response
        .getHeaders()
        .putSingle(
            HttpHeaders.CACHE_CONTROL,
            stated.isBlank() ? PRIVATE : decides(stated) ? stated : PRIVATE + ", " + stated);
  }

  private static boolean decides(String directives) {
    for (String item : QUOTED.matcher(directives).replaceAll("").split(",", -1)) {
      String directive = CaseFolding.fold(item.strip());
      if (DECISIVE.contains(directive) || directive.startsWith("s-maxage=")) {
        return true;
      }
    }
    return false;
  }
}
