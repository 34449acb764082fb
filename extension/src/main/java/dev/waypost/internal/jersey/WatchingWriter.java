package dev.waypost.internal.jersey;

import dev.waypost.internal.pipeline.Passage;
import jakarta.ws.rs.core.Response;
import java.io.OutputStream;
import java.util.concurrent.TimeUnit;
import org.glassfish.jersey.server.CloseableService;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.ContainerResponse;
import org.glassfish.jersey.server.spi.ContainerResponseWriter;
import org.jspecify.annotations.Nullable;

/** Sees every way in which a request ends, since all of them go through the container's writer. */
final class WatchingWriter implements ContainerResponseWriter {
  private final JerseyHost host;
  private final Passage passage;
  private final ContainerResponseWriter writer;
  private boolean deferred;
  private boolean started;
  private boolean relayed;
  private @Nullable PrivateCaching caching;

  WatchingWriter(JerseyHost host, Passage passage, ContainerResponseWriter writer) {
    this.host = host;
    this.passage = passage;
    this.writer = writer;
  }

  Passage passage() {
    return passage;
  }

  /** Acts, on the request's own thread, on what guards and middleware have asked for so far. */
  static void prepare(Passage passage) {
    if (((ContainerRequest) passage.request()).getResponseWriter()
        instanceof WatchingWriter writer) {
      if (writer.caching == null && passage.isPrivate()) {
        writer.caching = new PrivateCaching(writer.host);
      }
      if (!writer.relayed && passage.mayWait()) {
        writer.relayed = true;
        AsyncRelay.install(writer.host, passage);
      }
    }
  }

  @Override
  public OutputStream writeResponseStatusAndHeaders(
      long contentLength, ContainerResponse response) {
    started = true;
    // Only now, so that the output cache has seen no more than the application said.
    if (passage.isPrivate()) {
      (caching != null ? caching : new PrivateCaching(host)).applyTo(response);
    }
    return writer.writeResponseStatusAndHeaders(contentLength, response);
  }

  @Override
  public void commit() {
    try {
      writer.commit();
    } finally {
      passage.completed();
    }
  }

  /**
   * An exception that Jersey offers to no mapper. It follows this call with a bare 500 through the
   * response filters, which is middleware's chance to answer; should that not come, we fail after
   * all.
   */
  @Override
  public void failure(Throwable error) {
    if (deferred || started || !passage.awaitsUnwinding()) {
      fail(error);
      return;
    }
    deferred = true;
    passage.failedUnmappably(error);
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
      if (passage.awaitsUnwinding()) {
        passage.leave(
            new ContainerResponse(
                (ContainerRequest) passage.request(), Response.serverError().build()));
      }
      writer.failure(error);
    } finally {
      passage.completed();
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
