package dev.waypost.it.manual;

import dev.waypost.Controller;

/** The samples of docs/conventions.md, which {@link ManualIT} calls. */
final class ConventionsSamples {
  private ConventionsSamples() {}

  @Controller
  public static class ProductsController {
    public String getAll() { // GET /products
      return "all products";
    }

    public String get(int id) { // GET /products/5
      return "product " + id;
    }

    public String getByName(String name) { // GET /products?name=pen
      return "product " + name;
    }

    public String discontinue(int id) { // POST /products/discontinue/5
      return "discontinued " + id;
    }
  }
}
