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

  private static final Logger LOG = Logger.getLogger("dev.waypost.security");

  private ProviderOutage() {}

  /** Logs on one line, since the message may quote another server. */
  static void warn(String message) {
    LOG.warning(message.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " "));
  }

  static WebApplicationException unavailable() {
    return Problem.of(503, "The identity provider cannot be reached. Try again shortly.")
        .header(HttpHeaders.RETRY_AFTER, Long.toString(PAUSE.toSeconds()))
        .toException();
  }
}
