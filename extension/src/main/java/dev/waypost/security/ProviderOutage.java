package dev.waypost.security;

import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.HttpHeaders;
import java.time.Duration;
import java.util.logging.Logger;

/** What happens when a key server or an identity provider fails. */
final class ProviderOutage {
  /** How long a failing server is left alone, and so how long a client should wait. */
  static final Duration PAUSE = Duration.ofSeconds(10);

  private static final int MAX_LOGGED = 1000;
  private static final Logger LOG = Logger.getLogger("dev.waypost.security");

  private ProviderOutage() {}

  /** Logs on one line of bounded length, since the message may quote a server or a client. */
  static void warn(String message) {
    String start = message.substring(0, Math.min(message.length(), MAX_LOGGED));
    LOG.warning(start.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " "));
  }

  /** Explains a 403 that may be due to the provider's settings. */
  static void warnOfRoles(Object issuer, String missing) {
    warn("A caller was forbidden whose token from " + issuer + " has " + missing + ".");
  }

  static WebApplicationException unavailable() {
    return Problem.of(503, "The identity provider cannot be reached. Try again shortly.")
        .header(HttpHeaders.RETRY_AFTER, Long.toString(PAUSE.toSeconds()))
        .toException();
  }
}
