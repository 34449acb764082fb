package dev.waypost.internal.authorization;

import dev.waypost.internal.endpoint.AccessRule;
import dev.waypost.internal.endpoint.NamedScheme;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.security.AuthenticationScheme;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes the caller from the host's own security context, and lets the host ask for one. */
final class ContainerScheme implements AuthenticationScheme {
  /** A 401 must name a scheme. This one suits MicroProfile JWT, and opens no browser dialog. */
  static final String FALLBACK_CHALLENGE = "Bearer realm=\"application\"";

  private volatile boolean sought;
  private volatile @Nullable ServletLogin login;

  @Override
  public Optional<Identity> authenticate(Exchange exchange) {
    Optional<Identity> caller = Identity.from(exchange.request().getSecurityContext());
    // Only for guarded endpoints: an open one must see what it would see without Waypost.
    if (caller.isEmpty() && exchange.context(AuthenticationState.class).guard != null) {
      AuthenticationScheme basic = basic(exchange);
      return basic == null ? caller : basic.authenticate(exchange);
    }
    return caller;
  }

  @Override
  public Response challenge(Exchange exchange) {
    AuthenticationScheme basic = basic(exchange);
    if (basic != null) {
      return basic.challenge(exchange);
    }
    AccessRule guard = exchange.context(AuthenticationState.class).guard;
    ServletLogin found = login(exchange);
    if (found != null
        && found.hasMechanism()
        && guard != null
        && guard.schemes().get(0).name().equals(NamedScheme.CONTAINER)) {
      exchange.context(AuthenticationState.class).hostChallenge = ServletChallenge.of(exchange);
    }
    return Response.status(Response.Status.UNAUTHORIZED)
        .header(HttpHeaders.WWW_AUTHENTICATE, FALLBACK_CHALLENGE)
        .build();
  }

  private @Nullable AuthenticationScheme basic(Exchange exchange) {
    ServletLogin found = login(exchange);
    return found == null ? null : found.basic(exchange);
  }

  /** Null outside a servlet container. Requests that race here all find the same. */
  private @Nullable ServletLogin login(Exchange exchange) {
    if (!sought) {
      login = inServletContainer(exchange) ? ServletLogin.of(exchange) : null;
      sought = true;
    }
    return login;
  }

  private static boolean inServletContainer(Exchange exchange) {
    try {
      exchange.context(Class.forName("jakarta.servlet.ServletContext"));
      return true;
    } catch (ClassNotFoundException | IllegalStateException absent) {
      return false;
    }
  }
}
