package dev.waypost.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP call with one deadline, at which it hangs up. Nimbus's clients have socket time-outs
 * only, which bound neither a name look-up nor an answer that trickles in. These calls are rare, so
 * each gets a thread, and no pool outlives the application.
 */
final class ProviderCall {
  private static final int MAX_BYTES = 512 * 1024;

  record Answer(int status, String body) {}

  private final HttpURLConnection connection;
  private final int millis;
  private volatile boolean readingBody;

  private ProviderCall(URI address, Duration timeout) throws IOException {
    millis = (int) timeout.toMillis();
    connection = (HttpURLConnection) address.toURL().openConnection();
    connection.setConnectTimeout(millis);
    connection.setReadTimeout(millis);
    connection.setUseCaches(false);
    connection.setRequestProperty("Accept", "application/json, application/jwk-set+json");
    connection.setRequestProperty("Connection", "close");
  }

  /** A document's text. */
  static String get(URI address, Duration timeout) throws IOException {
    ProviderCall call = new ProviderCall(address, timeout);
    // The JDK keeps to the protocol: https stays https, but http could leave this machine.
    call.connection.setInstanceFollowRedirects("https".equals(address.getScheme()));
    Answer answer = call.await(null);
    if (answer.status() != HttpURLConnection.HTTP_OK) {
      throw new IOException("it answered " + answer.status());
    }
    return answer.body();
  }

  /** A POST, or with no body a GET. Follows no redirect, since the request holds secrets. */
  static Answer confidential(
      URI address, Map<String, List<String>> headers, @Nullable String body, Duration timeout)
      throws IOException {
    ProviderCall call = new ProviderCall(address, timeout);
    call.connection.setInstanceFollowRedirects(false);
    call.connection.setDoOutput(body != null);
    headers.forEach(
        (name, values) -> call.connection.setRequestProperty(name, String.join(", ", values)));
    return call.await(body);
  }

  private Answer await(@Nullable String body) throws IOException {
    FutureTask<Answer> task = new FutureTask<>(() -> send(body));
    Thread thread = new Thread(task, "waypost-identity-provider");
    thread.setDaemon(true);
    thread.start();
    try {
      return task.get(millis, TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw new IOException(String.valueOf(e.getCause()), e);
    } catch (TimeoutException e) {
      throw new IOException("no answer within " + millis + " ms", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    } finally {
      // Disconnecting would wait for a read of the body, so that loop stops itself.
      if (task.cancel(true) && !readingBody) {
        connection.disconnect();
      }
    }
  }

  private Answer send(@Nullable String body) throws IOException {
    try {
      if (body != null) {
        try (OutputStream out = connection.getOutputStream()) {
          out.write(body.getBytes(UTF_8));
        }
      }
      int status = connection.getResponseCode();
      readingBody = true;
      try (InputStream in =
          status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
        return new Answer(status, in == null ? "" : text(in));
      }
    } finally {
      connection.disconnect();
    }
  }

  private static String text(InputStream in) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    byte[] part = new byte[8192];
    for (int length = in.read(part); length >= 0; length = in.read(part)) {
      if (Thread.currentThread().isInterrupted()) {
        throw new IOException("given up");
      }
      all.write(part, 0, length);
      if (all.size() > MAX_BYTES) {
        throw new IOException("the answer is over " + MAX_BYTES / 1024 + " KiB");
      }
    }
    return all.toString(UTF_8);
  }
}
