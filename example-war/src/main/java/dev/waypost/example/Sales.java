package dev.waypost.example;

import dev.waypost.Route;
import dev.waypost.security.Authorize;
import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.math.BigDecimal;

/** The takings, for admins alone. */
@Route("admin/sales")
@Authorize(roles = "admin")
@Produces(MediaType.APPLICATION_JSON)
public class Sales {
  @Inject Store store;

  /** How many orders there are, and what they add up to. */
  public record Summary(int orders, BigDecimal revenue) {}

  @GET
  public Summary summary() {
    return store.sales();
  }
}
