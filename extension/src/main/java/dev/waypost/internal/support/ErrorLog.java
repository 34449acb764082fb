package dev.waypost.internal.support;

import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import java.util.UUID;
import java.util.logging.Level;
import java.util.logging.Logger;

/** The one logger, and the way that failures reach it. */
public final class ErrorLog {
  public static final Logger LOGGER = Logger.getLogger("dev.waypost");

  private ErrorLog() {}

  /** A new id that ties a 500 to its log entry, which is all that the client learns. */
  public static String newErrorId() {
    return UUID.randomUUID().toString();
  }

  public static Problem serverError(String errorId) {
    return Problem.of(500, "The request failed on the server.").with("errorId", errorId);
  }

  public static void failure(String errorId, String what, Throwable cause) {
    LOGGER.log(Level.SEVERE, what + " (errorId " + errorId + ")", cause);
  }

  /** Logs the exception that a request failed with, and gives the 500 that names the entry. */
  public static Problem reported(Throwable cause) {
    return serverError(logged("A request failed", "", cause));
  }

  /** As {@link #failed}, but lets an answer pass that was chosen through {@link Problem}. */
  public static RuntimeException unlessProblem(String what, RuntimeException cause) {
    return Exceptions.unwrap(cause) instanceof WebApplicationException answer
            && Problem.from(answer).isPresent()
        ? answer
        : failed(what, cause);
  }

  /** Logs a failure in the application's code, and gives the 500 to throw in its place. */
  public static WebApplicationException failed(String what, Throwable cause) {
    return serverError(logged(what, "", cause)).toException();
  }

  /** Logs a failure under a new id, which it returns. The note follows the id in the entry. */
  public static String logged(String what, String note, Throwable cause) {
    String errorId = newErrorId();
    failure(errorId + note, what, cause);
    return errorId;
  }
}
