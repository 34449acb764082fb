package dev.waypost.explorer;

import dev.waypost.Routes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;

/**
 * A page with the application's routes as a searchable tree, and a box that tries a URL through
 * {@link Routes#explain}. Mount it with a subclass, and guard it like any other route.
 *
 * <pre>
 * &#64;Route("explorer")
 * &#64;Authorize(roles = "admin")
 * public class Explorer extends RouteExplorer {}
 * </pre>
 *
 * <p>Its visitors see every route and guard, and can run resolvers and policies as any user.
 */
public abstract class RouteExplorer {
  /** For the subclass that mounts the page. */
  protected RouteExplorer() {}

  /** Serves the page. */
  @GET
  @Produces(MediaType.TEXT_HTML)
  public Response page(@Context Routes routes, @Context UriInfo uri) {
    return Response.ok(
            ExplorerPage.render(routes, uri), MediaType.TEXT_HTML_TYPE.withCharset("UTF-8"))
        .header("Content-Security-Policy", ExplorerPage.POLICY)
        .header("X-Content-Type-Options", "nosniff")
        .header(HttpHeaders.CACHE_CONTROL, "no-store")
        .build();
  }
}
