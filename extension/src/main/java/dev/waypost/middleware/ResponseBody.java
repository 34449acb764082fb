package dev.waypost.middleware;

import dev.waypost.internal.support.ErrorLog;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Lets middleware see and change a response's bytes, as the entity's writer and interceptors
 * produced them, before any is sent.
 *
 * <pre>{@code
 * app.use(Middleware.after(exchange -> ResponseBody.rewrite(exchange, 64 * 1024, bytes -> {
 *   exchange.responseHeaders().putSingle("X-Bytes", bytes.length);
 *   return bytes;
 * })));
 * }</pre>
 */
public final class ResponseBody {
  private static final Exchange.Key<Buffer> BUFFER = Exchange.Key.named("response body");

  private ResponseBody() {}

  /**
   * Asks, on the way out, for the bytes. Changes run in the order asked, after all middleware has
   * unwound, and may still set the status and headers. One is skipped if the body is larger than
   * its limit, or the status has changed since it was asked for. One that throws {@link
   * Problem#toException} makes that problem the answer.
   *
   * @return false, having done nothing, if there is no entity or it is a stream or a file
   */
  public static boolean rewrite(Exchange exchange, int maxBytes, UnaryOperator<byte[]> change) {
    ContainerResponseContext response = exchange.response();
    if (!isBounded(response)) {
      return false;
    }
    Buffer buffer = exchange.get(BUFFER).orElse(null);
    if (buffer == null || buffer.response != response) {
      buffer = new Buffer(exchange, response);
      exchange.put(BUFFER, buffer);
      response.setEntityStream(buffer);
    }
    buffer.changes.add(new Change(response.getStatus(), maxBytes, change));
    return true;
  }

  /** Input streams, readers, chunked output and event sinks are all closeable. */
  private static boolean isBounded(ContainerResponseContext response) {
    Object entity = response.getEntity();
    return entity != null
        && !(entity instanceof AutoCloseable
            || entity instanceof StreamingOutput
            || entity instanceof File
            || entity instanceof Path);
  }

  private record Change(int status, int maxBytes, UnaryOperator<byte[]> operator) {}

  /** Holds the body back until it is complete, or larger than any change wants. */
  private static final class Buffer extends OutputStream {
    private final Exchange exchange;
    private final ContainerResponseContext response;
    private final OutputStream target;
    private final List<Change> changes = new ArrayList<>();
    private @Nullable ByteArrayOutputStream held = new ByteArrayOutputStream();

    Buffer(Exchange exchange, ContainerResponseContext response) {
      this.exchange = exchange;
      this.response = response;
      this.target = response.getEntityStream();
    }

    @Override
    public void write(int value) throws IOException {
      sink(1).write(value);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      sink(length).write(bytes, offset, length);
    }

    @Override
    public void flush() throws IOException {
      sink(0).flush();
    }

    private OutputStream sink(int more) throws IOException {
      ByteArrayOutputStream bytes = held;
      if (bytes == null) {
        return target;
      }
      if (isBounded(response)) {
        for (Change change : changes) {
          if (applies(change, (long) bytes.size() + more)) {
            return bytes;
          }
        }
      }
      held = null;
      bytes.writeTo(target);
      return target;
    }

    private boolean applies(Change change, long size) {
      return change.status == response.getStatus() && size <= change.maxBytes;
    }

    @Override
    public void close() throws IOException {
      ByteArrayOutputStream bytes = held;
      held = null;
      if (bytes != null) {
        byte[] body = changed(bytes.toByteArray());
        if (response.getHeaders().containsKey(HttpHeaders.CONTENT_LENGTH)) {
          response.getHeaders().putSingle(HttpHeaders.CONTENT_LENGTH, body.length);
        }
        target.write(body);
      }
      target.close();
    }

    /** Jersey swallows what closing throws, so a failure has to become the answer here. */
    private byte[] changed(byte[] original) {
      byte[] body = original;
      try {
        for (Change change : changes) {
          if (applies(change, body.length)) {
            body = change.operator.apply(body);
          }
        }
        return body;
      } catch (RuntimeException e) {
        Response problem =
            Problem.from(e)
                .orElseGet(() -> ErrorLog.serverError(RequestId.logFailure(exchange, e)))
                .toResponse();
        response.setStatus(problem.getStatus());
        List.of(
                HttpHeaders.CONTENT_ENCODING,
                HttpHeaders.CACHE_CONTROL,
                HttpHeaders.EXPIRES,
                HttpHeaders.ETAG)
            .forEach(response.getHeaders()::remove);
        response.getHeaders().putAll(problem.getHeaders());
        return (byte[]) problem.getEntity();
      }
    }
  }
}
