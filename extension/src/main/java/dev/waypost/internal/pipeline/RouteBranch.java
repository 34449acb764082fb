package dev.waypost.internal.pipeline;

import dev.waypost.internal.matching.EndpointMatcher;
import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.request.UrlRequest;
import dev.waypost.internal.template.RequestHost;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Exchange;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.container.ContainerRequestContext;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * Accepts, before routing, the requests that a named route will serve and the CORS preflights that
 * ask about one. Its template would not do, as other routes may take paths that fit it.
 */
public record RouteBranch(String name) implements Predicate<Exchange> {
  @Override
  public boolean test(Exchange exchange) {
    ContainerRequestContext request = exchange.request();
    String asked = request.getHeaderString("Access-Control-Request-Method");
    if (asked == null || !request.getMethod().equals(HttpMethod.OPTIONS)) {
      return exchange.endpoint().filter(this::includes).isPresent();
    }
    DefaultExchange routed = (DefaultExchange) exchange;
    String query = Objects.toString(request.getUriInfo().getRequestUri().getRawQuery(), "");
    String url = routed.routing().routeRequest().path().raw() + "?" + query;
    RequestHost host = RequestHost.of(request.getUriInfo().getRequestUri());
    return EndpointMatcher.route(routed.table(), new UrlRequest(asked, host, url, null))
            instanceof RoutingResult.Match match
        && includes(match.endpoint());
  }

  private boolean includes(Endpoint endpoint) {
    return endpoint.name().filter(name::equals).isPresent();
  }
}
