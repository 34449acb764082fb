package dev.waypost.internal.request;

import dev.waypost.internal.template.RequestPath;
import jakarta.ws.rs.container.ContainerRequestContext;
import java.net.URI;

/** The one way to read a request's path, shared by the router and by branches of middleware. */
public final class RequestPathReader {
  private RequestPathReader() {}

  /** The path from the application's root. */
  public static RequestPath of(ContainerRequestContext request) {
    String base = request.getUriInfo().getBaseUri().getRawPath();
    // It has a proxy's word for the host only if middleware has trusted that proxy.
    URI uri = request.getUriInfo().getRequestUri();
    String whole = uri.getRawPath();
    int root = base.endsWith("/") ? base.length() - 1 : base.length();
    if (whole.regionMatches(0, base, 0, root)
        && (whole.length() == root || whole.charAt(root) == '/')) {
      return RequestPath.of(whole.substring(root), uri);
    }
    // The host reached this application through another spelling of its root, such as /x/../api.
    return RequestPath.misrooted("/" + request.getUriInfo().getPath(false));
  }
}
