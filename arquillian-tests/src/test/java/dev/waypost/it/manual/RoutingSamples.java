package dev.waypost.it.manual;

import dev.waypost.Route;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;

/** The samples of docs/routing.md, which {@link ManualIT} calls. */
final class RoutingSamples {
  private RoutingSamples() {}

  @Route("orders")
  public static class Orders {
    @GET
    public String list() {
      return "all orders";
    }

    @GET
    @Route("{id:int:min(1)}")
    public String get(int id) {
      return "order " + id;
    }
  }

  @Route("api/[controller]")
  public abstract static class EntityController<T> {
    @POST
    public String create(T entity) {
      return "stored " + entity;
    }
  }

  public record Book(String title) {}

  public static class BooksController extends EntityController<Book> {}
}
