package dev.waypost.security;

import dev.waypost.pipeline.Exchange;
import jakarta.ws.rs.core.HttpHeaders;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A cookie that scripts cannot read. A secure one has the {@code __Host-} prefix, so that neither
 * another subdomain nor a plain HTTP answer can plant it.
 */
record BrowserCookie(String name, boolean secure) {
  /** With its attributes (RFC 6265, 6.1). A browser may drop a larger cookie in silence. */
  private static final int MAX_BYTES = 4096;

  String fullName() {
    return secure ? "__Host-" + name : name;
  }

  /** The request's cookies, read by hand so that a neighbour's malformed one does no harm. */
  static Map<String, String> all(Exchange exchange) {
    Map<String, String> cookies = new LinkedHashMap<>();
    List<String> headers = exchange.request().getHeaders().get(HttpHeaders.COOKIE);
    for (String header : headers == null ? List.<String>of() : headers) {
      for (String pair : header.split(";", -1)) {
        int equals = pair.indexOf('=');
        if (equals > 0) {
          cookies.putIfAbsent(
              pair.substring(0, equals).trim(), unquoted(pair.substring(equals + 1).trim()));
        }
      }
    }
    return cookies;
  }

  /** Clients that follow RFC 2965, as the JDK's does, put quotes around a value. */
  private static String unquoted(String value) {
    return value.length() > 1 && value.startsWith("\"") && value.endsWith("\"")
        ? value.substring(1, value.length() - 1)
        : value;
  }

  /** A cookie that belongs with this one. */
  BrowserCookie sibling(String suffix) {
    return new BrowserCookie(name + suffix, secure);
  }

  /** The longest value that a browser is sure to keep. */
  int capacity() {
    return MAX_BYTES - header("", CookieScheme.MAX_LIFETIME).length();
  }

  Optional<String> read(Exchange exchange) {
    return Optional.ofNullable(all(exchange).get(fullName()));
  }

  /** With no lifetime, the cookie ends with the browser. */
  void write(Exchange exchange, String value, @Nullable Duration lifetime) {
    send(exchange, header(value, lifetime));
  }

  void remove(Exchange exchange) {
    write(exchange, "", Duration.ZERO);
  }

  /** The value of a {@code Set-Cookie} header. */
  String header(String value, @Nullable Duration lifetime) {
    return fullName()
        + "="
        + value
        + (lifetime == null ? "" : "; Max-Age=" + lifetime.toSeconds())
        + "; Path=/; HttpOnly; SameSite=Lax"
        + (secure ? "; Secure" : "");
  }

  /** Replaces an earlier header for this cookie: RFC 6265 asks for one in a response. */
  private void send(Exchange exchange, String header) {
    List<Object> earlier = exchange.responseHeaders().get(HttpHeaders.SET_COOKIE);
    if (earlier != null) {
      earlier.removeIf(other -> other instanceof String text && text.startsWith(fullName() + "="));
    }
    exchange.responseHeaders().add(HttpHeaders.SET_COOKIE, header);
    BrowserRedirects.forbidCaching(exchange);
  }
}
