package dev.waypost.example;

import dev.waypost.Controller;
import dev.waypost.Links;
import dev.waypost.rest.View;
import dev.waypost.security.AllowAnonymous;
import jakarta.inject.Inject;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.Map;

/** The shop window. Jersey MVC renders it from {@code templates/home/index.mustache}. */
@Controller
@AllowAnonymous
public class HomeController {
  @Inject Store store;

  public View index(@Context Links links) {
    List<Map<String, Object>> rows =
        store.products(0, Integer.MAX_VALUE).stream()
            .map(
                product ->
                    Map.<String, Object>of(
                        "product",
                        product,
                        "link",
                        links.to(ProductsController::get, Map.of("id", product.getId()))))
            .toList();
    return View.of(Map.of("rows", rows));
  }
}
