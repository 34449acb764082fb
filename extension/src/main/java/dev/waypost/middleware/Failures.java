package dev.waypost.middleware;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Problem;
import java.util.UUID;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Logs failures under an id, which is all that the client learns of them. */
final class Failures {
  static final Logger LOGGER = Logger.getLogger("dev.waypost");

  private Failures() {}

  /** Returns the id of the log entry. */
  static String log(Exchange exchange, Throwable failure) {
    String errorId = UUID.randomUUID().toString();
    String request = RequestId.from(exchange).map(id -> ", request " + id).orElse("");
    LOGGER.log(Level.SEVERE, "A request failed (errorId " + errorId + request + ")", failure);
    return errorId;
  }

  static Problem serverError(Exchange exchange, Throwable failure) {
    return Problem.of(500, "The request failed on the server.")
        .with("errorId", log(exchange, failure));
  }
}
