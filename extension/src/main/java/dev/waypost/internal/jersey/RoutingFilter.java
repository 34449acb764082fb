package dev.waypost.internal.jersey;

import jakarta.annotation.Priority;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;

/**
 * Has a request routed by the stage that follows the pre-matching filters. It does not route by
 * itself, as no priority would put it after every filter that may change the request.
 */
@PreMatching
@Priority(Integer.MAX_VALUE)
record RoutingFilter(JerseyHost host) implements ContainerRequestFilter {
  @Override
  public void filter(ContainerRequestContext request) {
    host.exchange(request);
    host.dispatchStage().open();
  }
}
