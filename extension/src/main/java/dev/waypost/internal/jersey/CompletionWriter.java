package dev.waypost.internal.jersey;

import dev.waypost.internal.pipeline.DefaultExchange;
import jakarta.ws.rs.container.TimeoutHandler;
import jakarta.ws.rs.core.Response;
import java.io.OutputStream;
import java.util.concurrent.TimeUnit;
import org.glassfish.jersey.server.CloseableService;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.ContainerResponse;
import org.glassfish.jersey.server.spi.ContainerResponseWriter;
import org.jspecify.annotations.Nullable;

/** Sees every way in which a request ends, since all of them go through the container's writer. */
final class CompletionWriter implements ContainerResponseWriter {
  private final JerseyHost host;
  private final DefaultExchange exchange;
  private final ContainerResponseWriter writer;
  private boolean deferred;
  private boolean started;
  private boolean relayed;
  private @Nullable PrivateCacheControl caching;

  CompletionWriter(JerseyHost host, DefaultExchange exchange, ContainerResponseWriter writer) {
    this.host = host;
    this.exchange = exchange;
    this.writer = writer;
  }

  DefaultExchange exchange() {
    return exchange;
  }

  /** Acts, on the request's own thread, on what guards and middleware have asked for so far. */
  static void prepare(DefaultExchange exchange) {
    if (((ContainerRequest) exchange.request()).getResponseWriter()
            instanceof CompletionWriter writer
        && !exchange.pipeline().ranInside()) {
      if (writer.caching == null && exchange.isPrivate()) {
        writer.caching = new PrivateCacheControl(writer.host);
      }
      if (!writer.relayed && exchange.mayWait()) {
        writer.relayed = true;
        AsyncRelay.install(writer.host, exchange);
      }
    }
  }

  @Override
  public OutputStream writeResponseStatusAndHeaders(
      long contentLength, ContainerResponse response) {
    started = true;
    // Only now, so that the output cache has seen no more than the application said.
    if (exchange.isPrivate()) {
      (caching != null ? caching : new PrivateCacheControl(host)).applyTo(response);
    }
    return writer.writeResponseStatusAndHeaders(contentLength, response);
  }

  @Override
  public void commit() {
    try {
      writer.commit();
    } finally {
      exchange.pipeline().complete();
    }
  }

  /**
   * An exception that Jersey offers to no mapper. It follows this call with a bare 500 through the
   * response filters, which is middleware's chance to answer; should that not come, we fail after
   * all.
   */
  @Override
  public void failure(Throwable error) {
    if (deferred || started || !exchange.awaitsUnwinding()) {
      fail(error);
      return;
    }
    deferred = true;
    exchange.failedUnmappably(error);
    host.context(CloseableService.class)
        .add(
            () -> {
              if (!started) {
                fail(error);
              }
            });
  }

  private void fail(Throwable error) {
    try {
      if (exchange.awaitsUnwinding()) {
        exchange
            .pipeline()
            .unwind(
                new ContainerResponse(
                    (ContainerRequest) exchange.request(), Response.serverError().build()));
      }
      writer.failure(error);
    } finally {
      exchange.pipeline().complete();
    }
  }

  @Override
  public boolean suspend(long timeout, TimeUnit unit, TimeoutHandler handler) {
    return writer.suspend(timeout, unit, handler);
  }

  @Override
  public void setSuspendTimeout(long timeout, TimeUnit unit) {
    writer.setSuspendTimeout(timeout, unit);
  }

  @Override
  public boolean enableResponseBuffering() {
    return writer.enableResponseBuffering();
  }
}
