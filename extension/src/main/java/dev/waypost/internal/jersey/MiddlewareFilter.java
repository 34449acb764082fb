package dev.waypost.internal.jersey;

import dev.waypost.internal.pipeline.Passage;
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
    Passage passage = host.passage(request);
    passage.enter(host.table().global());
    WatchingWriter.prepare(passage);
  }
}
