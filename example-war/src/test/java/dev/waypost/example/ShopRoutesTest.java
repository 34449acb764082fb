package dev.waypost.example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.Routes;
import dev.waypost.example.launch.OnGrizzly;
import dev.waypost.pipeline.Identity;
import dev.waypost.testing.TestRoutes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The shop's routes and guards, checked with no server. */
class ShopRoutesTest {
  @AutoClose static final TestRoutes ROUTES = TestRoutes.of(OnGrizzly.shop());

  @Test
  void productsAreFoundByIdBarcodeOrName() {
    ROUTES.request("GET", "/products/2").reaches(ProductsController.class, "get").with("id", 2);
    ROUTES.request("GET", "/products?name=pen").reaches(ProductsController.class, "getByName");
    ROUTES.request("GET", "/products/0").isRefused(404);
    ROUTES
        .request("GET", "/products/2000000000015")
        .reaches(ProductsController.class, "getByBarcode");
  }

  @Test
  void anOrderIsItsCustomersAlone() {
    Identity library = Identity.of("library", "customer");
    ROUTES.request("GET", "/customers/1/orders/1").isRefused(401);
    ROUTES.request("GET", "/customers/1/orders/1").as(library).reaches(Orders.class, "get");
    ROUTES.request("GET", "/customers/2/orders/2").as(library).isRefused(403);
    ROUTES.request("GET", "/customers/1/orders/2").as(library).isRefused(404);
  }

  @Test
  void anOrderIsExplained() {
    Routes routes = ROUTES.routes();
    Routes.Explanation explanation =
        routes.explain("GET", "/customers/1/orders/0", Identity.of("library"));
    assertThat(explanation)
        .hasToString(
            """
        404 No route matches this request.
          near miss:  GET /customers/{customerId:int}/orders/{orderId:int:min(1)} -> Orders.get(Order): `min(1)` refused 0""");
  }

  @Test
  void onlyTheShopFrontIsOpen() {
    ROUTES.assertOnlyOpen(
        "GET / -> HomeController.index",
        "GET /docs -> Docs.index",
        "GET /docs/openapi.{type} -> ApiDocument.getOpenApi",
        "GET /docs/swagger-ui.css -> Docs.style",
        "GET /docs/swagger-ui.js -> Docs.script",
        "GET /products/{barcode} -> ProductsController.getByBarcode",
        "GET /products/{id} -> ProductsController.get",
        "GET /products -> ProductsController.getAll",
        "GET /products -> ProductsController.getByName",
        "GET /status -> Status.get");
  }

  @Test
  void theRoutesAreTheReviewedOnes() throws IOException {
    Path actual = Files.writeString(Path.of("target/routes.txt"), ROUTES.table());
    assertThat(actual).hasSameTextualContentAs(Path.of("src/test/resources/routes.txt"));
  }
}
