package dev.waypost.internal.jersey;

import dev.waypost.internal.pipeline.DefaultExchange;
import dev.waypost.internal.support.AroundScope;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.ContainerResponse;

/**
 * Hands the finished response back through the middleware, after every filter of the application's.
 */
record UnwindingFilter(JerseyHost host) implements ContainerResponseFilter {
  /** Response filters run from the highest priority down. */
  static final int OUTERMOST = 1;

  @Override
  public void filter(ContainerRequestContext request, ContainerResponseContext response) {
    // The writer still has the exchange if an application has replaced its holder.
    DefaultExchange exchange =
        ((ContainerRequest) request).getResponseWriter() instanceof CompletionWriter writer
            ? writer.exchange()
            : JerseyHost.exchangeIfAny(request);
    if (exchange != null) {
      ContainerResponse jerseys = (ContainerResponse) response;
      if (jerseys.isMappedFromException()) {
        exchange.noteException(jerseys.getRequestContext().getUriInfo().getMappedThrowable());
        host.errors().complete(exchange, jerseys);
      }
      CacheHeaderWriter caching = new CacheHeaderWriter(host, exchange, response);
      caching.describeChoice();
      exchange.pipeline().unwind(response);
      exchange
          .context(AroundScope.class)
          .afterwards(
              () -> {
                caching.finish();
                PageLinkFilter.join(response);
              });
    }
  }
}
