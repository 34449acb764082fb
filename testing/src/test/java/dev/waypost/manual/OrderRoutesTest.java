package dev.waypost.manual;

import dev.waypost.Route;
import dev.waypost.pipeline.Identity;
import dev.waypost.security.Authorize;
import dev.waypost.testing.TestRoutes;
import jakarta.ws.rs.DELETE;
import org.junit.jupiter.api.Test;

/** The sample of docs/testing.md. */
class OrderRoutesTest {
  @Route("orders/{id:int:min(1)}")
  public static class Orders {
    @DELETE
    @Authorize(roles = "admin")
    public void delete(int id) {}
  }

  @Test
  void onlyAnAdminDeletes() {
    try (TestRoutes routes = TestRoutes.of(app -> app.add(Orders.class))) {
      Identity admin = Identity.of("u-1", "admin");
      routes.request("DELETE", "/orders/5").as(admin).reaches(Orders.class, "delete").with("id", 5);
      routes.request("DELETE", "/orders/5").isRefused(401);
      routes.request("DELETE", "/orders/0").isRefused(404);
    }
  }
}
