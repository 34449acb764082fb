package dev.waypost.it.stock;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.security.AuthenticationScheme;
import jakarta.ws.rs.core.Response;
import java.util.Optional;

/** Takes a bearer token, or the header X-Key, for the caller's name. */
public final class NamedBearer implements AuthenticationScheme {
  @Override
  public Optional<Identity> authenticate(Exchange exchange) {
    return Optional.ofNullable(exchange.request().getHeaderString("Authorization"))
        .map(value -> value.substring("Bearer ".length()))
        .or(() -> Optional.ofNullable(exchange.request().getHeaderString("X-Key")))
        .map(name -> Identity.of(name));
  }

  @Override
  public Response challenge(Exchange exchange) {
    return Response.status(401).header("WWW-Authenticate", "Bearer").build();
  }
}
