package dev.waypost.security;

import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.logging.Logger;

/** Calls to key servers and identity providers. */
final class Remote {
  /** The most that a key set or a provider's description may weigh. */
  static final int MAX_BYTES = 512 * 1024;

  /** How long a failing key server is left alone, and so how long a client should wait. */
  static final Duration PAUSE = Duration.ofSeconds(10);

  private static final Logger LOG = Logger.getLogger("dev.waypost.security");

  private Remote() {}

  /**
   * Gives a call one deadline. Socket time-outs alone bound neither a name look-up nor an answer
   * that trickles in. These calls are rare, so each gets a thread, and no pool outlives the
   * application.
   */
  static <T> T within(Duration timeout, Callable<T> call) throws IOException {
    FutureTask<T> task = new FutureTask<>(call);
    Thread thread = new Thread(task, "waypost-identity-provider");
    thread.setDaemon(true);
    thread.start();
    try {
      return task.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw new IOException(String.valueOf(e.getCause()), e);
    } catch (TimeoutException e) {
      throw new IOException("no answer within " + timeout.toMillis() + " ms", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    } finally {
      task.cancel(true);
    }
  }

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
