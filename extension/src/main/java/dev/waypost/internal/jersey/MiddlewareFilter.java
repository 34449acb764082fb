package dev.waypost.internal.jersey;

import jakarta.annotation.Priority;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;

/** Runs the global middleware, before any filter of the application's. */
@PreMatching
@Priority(1)
record MiddlewareFilter(JerseyHost host) implements ContainerRequestFilter {
  @Override
  public void filter(ContainerRequestContext request) {
    host.passage(request).enter(host.table().global());
  }
}
