package dev.waypost.middleware;

import dev.waypost.internal.support.PublicRoot;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Placement;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Keeps plain HTTP out, before any credentials are asked for.
 *
 * <pre>{@code
 * app.use(HttpsOnly.create().redirectTo(443).hsts(Duration.ofDays(365)));
 * }</pre>
 *
 * <p>Behind a proxy that ends TLS, add {@link ForwardedHeaders}.
 */
@Placement(beforeRouting = true)
public final class HttpsOnly implements Middleware {
  private static final Exchange.Key<Boolean> REFUSED = Exchange.Key.named("refused plain HTTP");
  private static final int NO_REDIRECT = 0;

  private final int port;
  private final @Nullable String hsts;

  private HttpsOnly(int port, @Nullable String hsts) {
    this.port = port;
    this.hsts = hsts;
  }

  /** Answers plain HTTP with 403. */
  public static HttpsOnly create() {
    return new HttpsOnly(NO_REDIRECT, null);
  }

  /**
   * Sends GET and HEAD to this HTTPS port with a 308. Other methods are still refused, so that a
   * client which sends its data in the clear finds out. A {@code baseUri} gives the host and path,
   * and the port too if it is an HTTPS one.
   */
  public HttpsOnly redirectTo(int port) {
    if (port < 1 || port > 65535) {
      throw new IllegalArgumentException("A port is from 1 to 65535, not " + port + ".");
    }
    return new HttpsOnly(port, hsts);
  }

  /** Tells browsers, with {@code Strict-Transport-Security}, to use only HTTPS for so long. */
  public HttpsOnly hsts(Duration maxAge) {
    return new HttpsOnly(port, "max-age=" + MiddlewareSettings.seconds("The HSTS maxAge", maxAge));
  }

  /**
   * CORS asks, because a granted preflight would have the browser send credentials in the clear.
   */
  static boolean refused(Exchange exchange) {
    return exchange.get(REFUSED).isPresent();
  }

  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    if (isHttps(exchange.request().getUriInfo().getRequestUri())) {
      if (hsts != null) {
        exchange.responseHeaders().putSingle("Strict-Transport-Security", hsts);
      }
      return next.proceed();
    }
    URI uri = PublicRoot.of(exchange).requestUri();
    if (port == NO_REDIRECT || !HeaderSyntax.isRead(exchange.request()) || uri.getHost() == null) {
      exchange.put(REFUSED, true);
      throw Problem.of(403, "Use HTTPS for this request.").toException();
    }
    String location =
        "https://"
            + uri.getHost()
            + (port == 443 ? "" : ":" + port)
            + uri.getRawPath()
            + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
    return exchange.respond(
        Response.status(308).location(isHttps(uri) ? uri : URI.create(location)).build());
  }

  private static boolean isHttps(URI uri) {
    return "https".equalsIgnoreCase(uri.getScheme());
  }
}
