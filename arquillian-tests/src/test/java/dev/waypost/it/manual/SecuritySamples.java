package dev.waypost.it.manual;

import dev.waypost.Route;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.SecurityContext;

/** The samples of docs/security.md, which {@link ManualIT} calls. */
final class SecuritySamples {
  private SecuritySamples() {}

  @Route("notes")
  @Authorize(roles = "customer")
  public static class Notes {
    @GET
    public String list(@Context SecurityContext security) {
      return "notes of " + security.getUserPrincipal().getName();
    }

    @DELETE
    @Authorize(roles = "admin")
    public void clear() {}
  }
}
