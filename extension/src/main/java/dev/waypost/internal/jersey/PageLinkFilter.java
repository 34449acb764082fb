package dev.waypost.internal.jersey;

import dev.waypost.internal.support.PageLink;
import dev.waypost.internal.support.PublicRoot;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.core.HttpHeaders;
import java.util.List;

/** Moves the links of a page under the configured base URI, before any other filter reads them. */
record PageLinkFilter(JerseyHost host) implements ContainerResponseFilter {
  @Override
  public void filter(ContainerRequestContext request, ContainerResponseContext response) {
    List<Object> links = response.getHeaders().get(HttpHeaders.LINK);
    if (links != null) {
      PublicRoot root = PublicRoot.of(host.exchange(request));
      links.replaceAll(value -> value instanceof PageLink link ? link.under(root) : value);
    }
  }

  /**
   * Once all filters have read them, a page's links go out on one line: some clients read no more.
   */
  static void join(ContainerResponseContext response) {
    List<Object> links = response.getHeaders().get(HttpHeaders.LINK);
    if (links != null && response.getHeaders().containsKey("X-Total-Count")) {
      response
          .getHeaders()
          .putSingle(
              HttpHeaders.LINK,
              String.join(", ", response.getStringHeaders().get(HttpHeaders.LINK)));
    }
  }
}
