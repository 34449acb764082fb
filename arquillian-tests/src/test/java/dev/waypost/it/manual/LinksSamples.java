package dev.waypost.it.manual;

import dev.waypost.Links;
import dev.waypost.Route;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import java.util.Map;

/** The samples of docs/links.md, which {@link ManualIT} calls. */
final class LinksSamples {
  private LinksSamples() {}

  @Route("customers/{customerId:int}/orders")
  public static class CustomerOrders {
    @GET
    @Route(value = "{id:int}", name = "order")
    public String get(int customerId, int id) {
      return "order " + id + " of " + customerId;
    }

    @POST
    public Response create(@Context Links links) {
      return Response.created(links.to("order", Map.of("id", 7))).build();
    }
  }
}
