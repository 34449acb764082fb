package dev.waypost.benchmarks;

import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Produces;
import java.util.List;

/** Endpoints of shapes that a route file cannot hold. */
public final class Fixtures implements WaypostSetup {
  static final String TEXT = "input/text/{value}";
  static final String SEGMENTS = "input/segments/{**value}";
  static final String REGEX = "input/regex/{value:regex([a-z]+-[0-9]+)}";

  @Override
  public void configure(AppBuilder app) {
    app.add(ProductsController.class, Articles.class, Inputs.class);
    app.route("shop", "shop/{controller}/{id?}");
  }

  /** Three overloads behind one convention route. */
  @Controller
  @Produces("text/plain")
  public static class ProductsController {
    public String getAll() {
      return "all";
    }

    public String get(int id) {
      return String.valueOf(id);
    }

    public String getByName(String name) {
      return name;
    }
  }

  /** The same three methods, each behind an attribute route. */
  @Route("shop/articles")
  @Produces("text/plain")
  public static class Articles {
    @GET
    public String getAll() {
      return "all";
    }

    @GET
    @Route("{id}")
    public String get(int id) {
      return String.valueOf(id);
    }

    @GET
    @Route("named")
    public String getByName(String name) {
      return name;
    }
  }

  /** Endpoints that answer with the size of their input. */
  @Produces("text/plain")
  public static class Inputs {
    @GET
    @Route(TEXT)
    @Route(SEGMENTS)
    @Route(REGEX)
    public String path(String value) {
      return String.valueOf(value.length());
    }

    @GET
    @Route("input/query")
    public String query(List<String> tag) {
      return String.valueOf(tag.size());
    }
  }
}
