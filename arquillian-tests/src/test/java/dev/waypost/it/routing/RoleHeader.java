package dev.waypost.it.routing;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.security.AuthenticationScheme;
import jakarta.ws.rs.core.Response;
import java.util.Optional;

/** Takes the caller's one role from {@code X-Role}. */
public class RoleHeader implements AuthenticationScheme {
  @Override
  public Optional<Identity> authenticate(Exchange exchange) {
    return Optional.ofNullable(exchange.request().getHeaderString("X-Role"))
        .map(role -> Identity.of("u1", role));
  }

  @Override
  public Response challenge(Exchange exchange) {
    return Response.status(401).header("WWW-Authenticate", "Role").build();
  }
}
