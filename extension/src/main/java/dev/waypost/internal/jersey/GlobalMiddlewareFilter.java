package dev.waypost.internal.jersey;

import dev.waypost.internal.pipeline.DefaultExchange;
import jakarta.annotation.Priority;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;

/** Runs the global middleware, before any filter of the application's. */
@PreMatching
@Priority(1)
record GlobalMiddlewareFilter(JerseyHost host) implements ContainerRequestFilter {
  @Override
  public void filter(ContainerRequestContext request) {
    DefaultExchange exchange = host.exchange(request);
    exchange.pipeline().enterGlobalMiddleware();
    CompletionWriter.prepare(exchange);
  }
}
