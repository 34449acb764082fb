package dev.waypost.internal.jersey;

import dev.waypost.internal.pipeline.DefaultExchange;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.glassfish.jersey.message.internal.HeaderValueException;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.spi.ExtendedExceptionMapper;

/**
 * Takes what no other mapper does, while middleware is waiting: Jersey runs no response filter for
 * an unmapped exception. It is ranked last, so that an application's mapper for {@code Throwable}
 * wins.
 */
record FallbackMapper(JerseyHost host) implements ExtendedExceptionMapper<Throwable> {
  @Override
  public boolean isMappable(Throwable exception) {
    boolean wrapper =
        (exception instanceof CompletionException || exception instanceof ExecutionException)
            && exception.getCause() != null;
    boolean badHeader =
        exception instanceof HeaderValueException header
            && header.getContext() == HeaderValueException.Context.INBOUND;
    if (wrapper || badHeader || exception instanceof WebApplicationException) {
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
