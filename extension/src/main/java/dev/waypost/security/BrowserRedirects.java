package dev.waypost.security;

import dev.waypost.internal.support.OverridingHeader;
import dev.waypost.internal.support.PublicRoot;
import dev.waypost.pipeline.Exchange;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Sends a browser away to sign in, and back to an address that is surely the application's. */
final class BrowserRedirects {
  private static final int MAX_RETURN_LENGTH = 2000;
  private static final Set<String> NAVIGATING = Set.of("GET", "HEAD");
  private static final Pattern TAKES_PAGES = Pattern.compile("(?i)text/html|(text|\\*)/\\*");
  private static final Pattern CLIMBS = Pattern.compile("[/\\\\]\\.\\.([/\\\\;]|$)");

  private BrowserRedirects() {}

  /** Whether a redirect to a page can help: a script cannot show one, and a body would be lost. */
  static boolean navigates(Exchange exchange) {
    ContainerRequestContext request = exchange.request();
    String mode = request.getHeaderString("Sec-Fetch-Mode");
    return NAVIGATING.contains(request.getMethod())
        && (mode == null ? takesPages(request) : mode.equals("navigate"))
        && !"XMLHttpRequest".equals(request.getHeaderString("X-Requested-With"))
        && !String.valueOf(request.getHeaderString(HttpHeaders.AUTHORIZATION))
            .regionMatches(true, 0, "Bearer ", 0, "Bearer ".length());
  }

  private static boolean takesPages(ContainerRequestContext request) {
    String accept = request.getHeaderString(HttpHeaders.ACCEPT);
    return accept == null || TAKES_PAGES.matcher(accept).find();
  }

  /** The application's root, where its links start too. */
  static URI root(Exchange exchange) {
    return PublicRoot.of(exchange).address();
  }

  /** The request's raw path, from the application's root. */
  static String path(Exchange exchange) {
    String path = exchange.request().getUriInfo().getPath(false);
    return path.startsWith("/") ? path : "/" + path;
  }

  /** The request's path and query, as a return address. */
  static String here(Exchange exchange) {
    String query = exchange.request().getUriInfo().getRequestUri().getRawQuery();
    return local(path(exchange) + (query == null ? "" : "?" + query));
  }

  /** The address if it is a path that stays under the application's root, and else the root. */
  static String local(@Nullable String address) {
    if (address == null || !address.startsWith("/") || address.startsWith("//")) {
      return "/";
    }
    try {
      URI parsed = new URI(address);
      String ascii = parsed.toASCIIString();
      return ascii.length() > MAX_RETURN_LENGTH || CLIMBS.matcher(parsed.getPath()).find()
          ? "/"
          : ascii;
    } catch (URISyntaxException e) {
      return "/";
    }
  }

  /** Joins as text: resolving would let the second part replace the first. */
  static URI under(URI root, String local) {
    String start = root.toASCIIString();
    return URI.create(start + (start.endsWith("/") ? local.substring(1) : local));
  }

  static Response redirect(Exchange exchange, URI target) {
    forbidCaching(exchange);
    return Response.status(Response.Status.FOUND).location(target).build();
  }

  static void forbidCaching(Exchange exchange) {
    exchange
        .responseHeaders()
        .putSingle(HttpHeaders.CACHE_CONTROL, new OverridingHeader("no-store"));
  }
}
