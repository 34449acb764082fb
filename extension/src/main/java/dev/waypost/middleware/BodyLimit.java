package dev.waypost.middleware;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.regex.Pattern;

/**
 * Answers 413 to a request body that is too large: at once if {@code Content-Length} says so, else
 * as soon as one byte too many has been read. Nothing is buffered.
 *
 * <pre>{@code
 * app.use(BodyLimit.of(1024 * 1024));
 * }</pre>
 */
public final class BodyLimit implements Middleware {
  private static final Pattern LENGTH = Pattern.compile("[0-9]{1,18}");

  private final long maxBytes;
  private final Problem tooLarge;

  private BodyLimit(long maxBytes) {
    this.maxBytes = maxBytes;
    this.tooLarge = Problem.of(413, "The request body is larger than " + maxBytes + " bytes.");
  }

  /** Allows bodies of up to so many bytes, counted as sent, before any decompression. */
  public static BodyLimit of(long maxBytes) {
    return new BodyLimit(MiddlewareSettings.positive("A body limit", maxBytes));
  }

  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    ContainerRequestContext request = exchange.request();
    String length = request.getHeaderString(HttpHeaders.CONTENT_LENGTH);
    if (length != null && LENGTH.matcher(length).matches() && Long.parseLong(length) > maxBytes) {
      throw tooLarge.toException();
    }
    Counted body = new Counted(request.getEntityStream());
    request.setEntityStream(body);
    // JSON readers wrap what a stream throws, which would turn the 413 into a 400 or a 500.
    return next.proceed()
        .handle(
            (done, failure) -> {
              if (body.count > maxBytes && exchange.response().getStatus() != 413) {
                return exchange.respond(tooLarge.toResponse());
              }
              return failure == null
                  ? CompletableFuture.<Void>completedStage(null)
                  : CompletableFuture.<Void>failedStage(failure);
            })
        .thenCompose(outcome -> outcome);
  }

  private final class Counted extends InputStream {
    private final InputStream source;
    private long count;

    Counted(InputStream source) {
      this.source = source;
    }

    @Override
    public int read() throws IOException {
      check();
      int value = source.read();
      count += value < 0 ? 0 : 1;
      check();
      return value;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      check();
      int read = source.read(buffer, offset, length);
      count += Math.max(read, 0);
      check();
      return read;
    }

    @Override
    public int available() throws IOException {
      return source.available();
    }

    @Override
    public void close() throws IOException {
      source.close();
    }

    private void check() {
      if (count > maxBytes) {
        throw tooLarge.toException();
      }
    }
  }
}
