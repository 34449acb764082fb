package dev.waypost.security;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.HttpHeaders;
import java.util.List;
import java.util.Optional;

/** Reads credentials from headers, and words the refusals. */
final class CredentialHeaders {
  private CredentialHeaders() {}

  /** A header's value. With two, a proxy and the application might each believe another. */
  static Optional<String> header(Exchange exchange, String name) {
    List<String> values = exchange.request().getHeaders().get(name);
    if (values == null || values.isEmpty()) {
      return Optional.empty();
    }
    if (values.size() > 1) {
      throw Problem.of(400, "The request has more than one " + name + " header.").toException();
    }
    return Optional.of(values.get(0).strip());
  }

  /** What follows a scheme's name in {@code Authorization}; empty if it names another. */
  static Optional<String> authorization(Exchange exchange, String scheme) {
    int end = scheme.length();
    return header(exchange, HttpHeaders.AUTHORIZATION)
        .filter(value -> value.regionMatches(true, 0, scheme, 0, end))
        .filter(value -> value.length() == end || value.charAt(end) == ' ')
        .map(value -> value.substring(end).strip());
  }

  /** Text as a quoted string. What a header cannot carry becomes a question mark. */
  static String quoted(String text) {
    return '"' + text.replaceAll("[^ -~]", "?").replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  static Problem unauthorized(String challenge, String detail) {
    return Problem.of(401, detail).header(HttpHeaders.WWW_AUTHENTICATE, challenge);
  }
}
