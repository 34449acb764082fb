package dev.waypost.internal.pipeline;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.security.AuthenticationScheme;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.util.Optional;

/** Takes the caller from the host's own {@link SecurityContext}. */
public final class ContainerScheme implements AuthenticationScheme {
  @Override
  public Optional<Identity> authenticate(Exchange exchange) {
    return Identity.from(exchange.request().getSecurityContext());
  }

  @Override
  public Response challenge(Exchange exchange) {
    return Response.status(Response.Status.UNAUTHORIZED)
        .header(HttpHeaders.WWW_AUTHENTICATE, "Bearer")
        .build();
  }
}
