package dev.waypost.example;

import dev.waypost.Links;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.rest.Results;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import jakarta.inject.Inject;
import jakarta.validation.Valid;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A customer's orders: {@code /customers/1/orders}. */
@Route(parent = Customers.class, value = "{customerId:int}/orders")
@Produces(MediaType.APPLICATION_JSON)
public class Orders {
  @Inject Store store;

  /** Looks among this customer's orders alone, so that another's is a 404. */
  @Resolve("orderId")
  public Optional<Order> load(@Resolved Customer customer, int orderId) {
    return store.order(customer, orderId);
  }

  @GET
  public List<Order> list(@Resolved Customer customer) {
    return store.orders(customer);
  }

  @GET
  @Route(value = "{orderId:int:min(1)}", name = "order")
  public Order get(@Resolved Order order) {
    return order;
  }

  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  @ApiResponse(
      responseCode = "201",
      content = @Content(schema = @Schema(implementation = Order.class)))
  public Response place(@Resolved Customer customer, @Valid NewOrder order, @Context Links links) {
    Order placed = store.place(customer, order);
    return Results.createdAtRoute(links, "order", Map.of("orderId", placed.getId()), placed);
  }
}
