package dev.waypost.example;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;

/** The catalogue. */
@Path("products")
@Produces(MediaType.APPLICATION_JSON)
public class Products {
  @GET
  public List<String> list() {
    return List.of("pen", "ink");
  }
}
