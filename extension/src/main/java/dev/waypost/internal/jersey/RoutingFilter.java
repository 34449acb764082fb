package dev.waypost.internal.jersey;

import dev.waypost.internal.match.Outcome;
import dev.waypost.internal.pipeline.Passage;
import jakarta.annotation.Priority;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.net.URI;

/** Routes a request, after the application's own filters have had their chance to change it. */
@PreMatching
@Priority(Integer.MAX_VALUE)
record RoutingFilter(JerseyHost host, Gate gate) implements ContainerRequestFilter {
  @Override
  public void filter(ContainerRequestContext request) {
    Passage passage = host.passage(request);
    Outcome outcome = passage.routeFinally();
    if (outcome instanceof Outcome.Match) {
      gate.open();
    } else if (outcome instanceof Outcome.Refusal refusal) {
      host.errors().refuse(passage, refusal.problem());
    } else if (outcome instanceof Outcome.Options options) {
      request.abortWith(Response.ok().header(HttpHeaders.ALLOW, options.allow()).build());
    } else if (outcome instanceof Outcome.Respell respell) {
      String query = request.getUriInfo().getRequestUri().getRawQuery();
      String root = request.getUriInfo().getBaseUri().toString().replaceFirst("/$", "");
      request.abortWith(
          Response.status(Response.Status.PERMANENT_REDIRECT)
              .location(URI.create(root + respell.path() + (query == null ? "" : "?" + query)))
              .build());
    }
  }
}
