package dev.waypost.internal.jersey;

import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.pipeline.DefaultExchange;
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
record RoutingFilter(JerseyHost host, EndpointDispatchStage dispatchStage)
    implements ContainerRequestFilter {
  @Override
  public void filter(ContainerRequestContext request) {
    DefaultExchange exchange = host.exchange(request);
    RoutingResult outcome = exchange.pipeline().match();
    if (outcome instanceof RoutingResult.Match) {
      dispatchStage.open();
    } else if (outcome instanceof RoutingResult.Refusal refusal) {
      host.errors().refuse(exchange, refusal.problem());
    } else if (outcome instanceof RoutingResult.Options options) {
      request.abortWith(Response.ok().header(HttpHeaders.ALLOW, options.allow()).build());
    } else if (outcome instanceof RoutingResult.CanonicalRedirect redirect) {
      String query = request.getUriInfo().getRequestUri().getRawQuery();
      String root = request.getUriInfo().getBaseUri().toString().replaceFirst("/$", "");
      request.abortWith(
          Response.status(Response.Status.PERMANENT_REDIRECT)
              .location(URI.create(root + redirect.path() + (query == null ? "" : "?" + query)))
              .build());
    }
  }
}
