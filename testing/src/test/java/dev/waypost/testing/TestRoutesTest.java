package dev.waypost.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waypost.Route;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.security.Authorize;
import jakarta.annotation.PreDestroy;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.glassfish.jersey.CommonProperties;
import org.glassfish.jersey.server.ResourceConfig;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class TestRoutesTest {
  @Route("orders")
  public static class Orders {
    @GET
    @Route(value = "{id:int:min(1)}", name = "order")
    public String get(int id) {
      throw new IllegalStateException("No action runs.");
    }

    @DELETE
    @Route("{id:int:min(1)}")
    @Authorize(roles = "admin")
    public void delete(int id) {
      throw new IllegalStateException("No action runs.");
    }
  }

  @Route("search")
  public static class Search {
    @GET
    public String find(String name) {
      return name;
    }

    @GET
    public String find(int year, int month) {
      return year + "-" + month;
    }
  }

  @Path("status")
  public static class Status {
    @GET
    public String get() {
      return "up";
    }
  }

  @Route("broken/{id:nosuch}")
  public static class Broken {
    @GET
    public String get(String id) {
      return id;
    }
  }

  public static class Closing implements Middleware {
    static final AtomicInteger CLOSED = new AtomicInteger();

    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      return next.proceed();
    }

    @PreDestroy
    void close() {
      CLOSED.incrementAndGet();
    }
  }

  @AutoClose
  static final TestRoutes ROUTES = TestRoutes.of(app -> app.add(Orders.class, Status.class));

  private static void fails(ThrowingCallable check, String... parts) {
    assertThatThrownBy(check)
        .isExactlyInstanceOf(AssertionError.class)
        .hasMessageContainingAll(parts);
  }

  @Test
  void passesWhatIsTrue() {
    Identity admin = Identity.of("u-1", "admin");
    ROUTES.request("GET", "/orders/5").reaches(Orders.class, "get").with("id", 5);
    ROUTES.request("GET", "/orders/0").isRefused(404);
    ROUTES.request("DELETE", "/orders/5").isRoutedTo(Orders.class, "delete").isRefused(401);
    ROUTES.request("DELETE", "/orders/5").as(admin).reaches(Orders.class, "delete");
    ROUTES.request("GET", "/status").reaches(Status.class, "get");
  }

  @Test
  void failsWhatIsFalseAndSaysWhy() {
    RouteCheck five = ROUTES.request("GET", "/orders/5");
    fails(() -> five.reaches(Orders.class, "delete"), "to reach Orders.delete", "Orders.get(int)");
    fails(() -> five.reaches(Status.class, "get"), "to reach Status.get");
    fails(() -> five.isRoutedTo(Status.class, "get"), "to be routed to Status.get");
    fails(() -> five.with("id", 6), "id=6", "{id=5}");
    fails(() -> five.with("number", 5), "number=5");
    fails(() -> five.isRefused(404), "refused with 404", "200");
    fails(
        () -> ROUTES.request("GET", "/orders/0").reaches(Orders.class, "get"), "`min(1)` refused");
    fails(
        () ->
            ROUTES
                .request("DELETE", "/orders/5")
                .as(Identity.of("u-2"))
                .reaches(Orders.class, "delete"),
        "as u-2",
        "403",
        "role admin");
    assertThatThrownBy(() -> five.isRefused(200)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void tellsOverloadsApart() {
    try (TestRoutes routes = TestRoutes.of(app -> app.add(Search.class))) {
      RouteCheck byName = routes.request("GET", "/search?name=x");
      byName.reaches(Search.class, "find", String.class);
      fails(
          () -> byName.reaches(Search.class, "find", int.class, int.class),
          "Search.find(int, int)");
      fails(() -> routes.assertOnlyOpen("GET /search -> Search.find"), "Open, but not listed");
      routes.assertOnlyOpen("GET /search -> Search.find", "GET /search -> Search.find");
    }
  }

  @Test
  void knowsExactlyWhichEndpointsAreOpen() {
    ROUTES.assertOnlyOpen("GET /orders/{id} -> Orders.get", "GET /status -> Status.get");
    assertThatThrownBy(
            () ->
                ROUTES.assertOnlyOpen(
                    "GET /orders/{id} -> Orders.get", "DELETE /orders/{id} -> Orders.delete"))
        .hasMessage(
            """
            Open, but not listed:
              GET /status -> Status.get
            Listed, but guarded or absent:
              DELETE /orders/{id} -> Orders.delete""");
  }

  @Test
  void printsTheSameTableInAnyOrderOfRegistration() {
    assertThat(ROUTES.table())
        .isEqualTo(
            """
        DELETE /orders/{id:int:min(1)} -> Orders.delete(int) | role admin (container)
        GET /orders/{id:int:min(1)} -> Orders.get(int) | OPEN | name order
        GET /status -> Status.get() | OPEN
        """);
    try (TestRoutes reversed = TestRoutes.of(new ResourceConfig(Status.class, Orders.class))) {
      assertThat(reversed.table()).isEqualTo(ROUTES.table());
    }
  }

  @Test
  void listsMiddlewareAndShutsItDownOnce() {
    TestRoutes routes =
        TestRoutes.of(
            app ->
                app.add(Status.class).use(Closing.class).use((exchange, next) -> next.proceed()));
    assertThat(routes.table()).endsWith("| middleware Closing, lambda in TestRoutesTest\n");
    routes.close();
    routes.close();
    assertThat(Closing.CLOSED).hasValue(1);
  }

  @Test
  void throwsTheMistakesOfDeployment() {
    assertThatThrownBy(() -> TestRoutes.of(app -> app.add(Broken.class)))
        .hasStackTraceContaining("nosuch");
  }

  @Test
  void saysSoWhenWaypostIsNotLoaded() {
    ResourceConfig bare =
        new ResourceConfig(Status.class)
            .property(CommonProperties.METAINF_SERVICES_LOOKUP_DISABLE, true);
    assertThatThrownBy(() -> TestRoutes.of(bare)).hasMessageContaining("Register WaypostFeature");
  }
}
