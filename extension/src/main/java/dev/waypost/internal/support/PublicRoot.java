package dev.waypost.internal.support;

import dev.waypost.pipeline.Exchange;
import jakarta.ws.rs.core.UriInfo;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * Where clients reach the application. Every URL that Waypost writes starts here: at the {@code
 * baseUri} setting, or else at the request's base URI, as a trusted proxy has told it.
 *
 * @param configured null if the application has set none
 */
public record PublicRoot(@Nullable URI configured, UriInfo request) {
  public static PublicRoot of(Exchange exchange) {
    return exchange.context(PublicRoot.class);
  }

  public URI address() {
    return configured != null ? configured : request.getBaseUri();
  }

  /** The address with no trailing slash, for a path to follow. */
  public String prefix() {
    return prefix(address());
  }

  /** A root with no trailing slash. */
  public static String prefix(URI root) {
    String text = root.toString();
    return text.endsWith("/") ? text.substring(0, text.length() - 1) : text;
  }

  /** The public URL of the request itself. */
  public URI requestUri() {
    return withQuery(request.getRequestUri().getRawQuery());
  }

  /** The public URL of the request's path, with another query. */
  public URI withQuery(@Nullable String rawQuery) {
    String path =
        configured == null
            ? request.getAbsolutePath().toString()
            : prefix() + "/" + request.getPath(false).replaceFirst("^/", "");
    return URI.create(rawQuery == null ? path : path + "?" + rawQuery);
  }
}
