package dev.waypost.internal.jersey;

import dev.waypost.internal.pipeline.DefaultExchange;
import jakarta.annotation.Priority;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;

/** Runs the global middleware, before any filter of the application's. */
@PreMatching
@Priority(1)
record GlobalMiddlewareFilter(JerseyHost host, NestedProcessor remainder)
    implements ContainerRequestFilter {
  GlobalMiddlewareFilter(JerseyHost host) {
    this(host, new NestedProcessor(host, GlobalMiddlewareFilter.class));
  }

  @Override
  public void filter(ContainerRequestContext request) {
    DefaultExchange exchange = host.exchange(request);
    exchange.pipeline().enterGlobalMiddleware(remainder);
    CompletionWriter.prepare(exchange);
  }
}
