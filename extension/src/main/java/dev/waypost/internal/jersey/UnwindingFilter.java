package dev.waypost.internal.jersey;

import dev.waypost.internal.pipeline.Passage;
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
    // A servlet's forward to this application leaves its own passage in the request's properties.
    Passage passage =
        ((ContainerRequest) request).getResponseWriter() instanceof WatchingWriter writer
            ? writer.passage()
            : JerseyHost.passageIfAny(request);
    if (passage != null) {
      ContainerResponse jerseys = (ContainerResponse) response;
      if (jerseys.isMappedFromException()) {
        host.errors().complete(passage, jerseys);
      }
      passage.leave(response);
    }
  }
}
