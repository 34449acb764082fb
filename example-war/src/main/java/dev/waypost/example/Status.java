package dev.waypost.example;

import dev.waypost.security.AllowAnonymous;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;

/** A plain JAX-RS resource. It lives beside Waypost's routes, and passes the same middleware. */
@Path("status")
@AllowAnonymous
public class Status {
  @GET
  @Produces(MediaType.TEXT_PLAIN)
  public String get() {
    return "open";
  }
}
