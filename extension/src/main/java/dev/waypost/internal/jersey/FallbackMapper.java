package dev.waypost.internal.jersey;

import dev.waypost.internal.pipeline.DefaultExchange;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import org.glassfish.jersey.message.internal.HeaderValueException;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.spi.ExtendedExceptionMapper;

/**
 * Takes what no other mapper does, while middleware is waiting: Jersey runs no response filter for
 * an unmapped exception. It is ranked last, so that an application's mapper for {@code Throwable}
 * wins.
 */
record FallbackMapper(JerseyHost host) implements ExtendedExceptionMapper<Throwable> {
  /** Whether Jersey answers an exception with 400 by itself. */
  static boolean isBadHeader(Throwable exception) {
    return exception instanceof HeaderValueException header
        && header.getContext() == HeaderValueException.Context.INBOUND;
  }

  @Override
  public boolean isMappable(Throwable exception) {
    if (isBadHeader(exception) || exception instanceof WebApplicationException) {
      return false;
    }
    ContainerRequest request = host.request();
    DefaultExchange exchange = request == null ? null : JerseyHost.exchangeIfAny(request);
    return exchange != null && exchange.hasMiddleware();
  }

  @Override
  public Response toResponse(Throwable exception) {
    DefaultExchange exchange = host.current();
    return exchange == null ? Response.serverError().build() : exchange.failed(exception);
  }
}
