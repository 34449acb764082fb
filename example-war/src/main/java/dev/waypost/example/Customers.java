package dev.waypost.example;

import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.security.Authorize;
import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Optional;

/**
 * The top of the hierarchy. Its guard and resolver also hold for {@link Orders} and {@link Lines}.
 */
@Route("customers")
@Authorize(policy = "own-account")
@Produces(MediaType.APPLICATION_JSON)
public class Customers {
  @Inject Store store;

  @Resolve("customerId")
  public Optional<Customer> load(int customerId) {
    return store.customer(customerId);
  }

  @GET
  @Authorize(roles = "admin")
  public List<Customer> list() {
    return store.customers();
  }

  @GET
  @Route("{customerId:int}")
  public Customer get(@Resolved Customer customer) {
    return customer;
  }
}
