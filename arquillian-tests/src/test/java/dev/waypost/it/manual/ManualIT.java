package dev.waypost.it.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.WaypostFeature;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;
import java.net.URI;
import java.util.Map;
import org.glassfish.grizzly.http.server.HttpServer;
import org.junit.jupiter.api.Test;

/**
 * Calls the manual's samples, and expects the answers that its pages give. They share one
 * application, which is embedded because a WAR may not hold the pages' several setups.
 */
@Needs(Trait.EMBEDDED)
class ManualIT extends HttpSuite {
  @ApplicationPath("api")
  public static class TracedApplication extends Application {
    @Override
    public Map<String, Object> getProperties() {
      return Map.of("dev.waypost.openTelemetry", "global");
    }
  }

  private static void everySetup(AppBuilder app) {
    new ConstraintsSamples.Setup().configure(app);
    new AuthenticationSamples.Setup().configure(app);
    new StockMiddlewareSamples.Setup().configure(app);
    new PipelineSamples.Setup().configure(app);
  }

  @Override
  protected App app() {
    return super.app()
        .embedded(config -> config.register(WaypostFeature.of(ManualIT::everySetup)))
        .add(
            RoutingSamples.class,
            TemplatesSamples.class,
            ConstraintsSamples.class,
            VersionsSamples.class,
            LinksSamples.class,
            ExplainSamples.class,
            RestHelpersSamples.class,
            HierarchySamples.class,
            ConventionsSamples.class,
            BindingSamples.class,
            PipelineSamples.class,
            SecuritySamples.class);
  }

  @Test
  void routing() {
    get("/orders").hasBody("all orders");
    get("/orders/7").hasBody("order 7");
    get("/orders/0").isProblem(404);
    post("/api/books", "{\"title\":\"Emma\"}").hasBody("stored Book[title=Emma]");
  }

  @Test
  void templates() {
    get("/archive/2024/5").hasBody("2024-5");
    get("/archive/2024").hasBody("2024-1");
    get("/archive/2024/13").isProblem(404);
  }

  @Test
  void constraints() {
    get("/seats/4").hasBody("window seat 4");
    get("/seats/5").isProblem(404);
  }

  @Test
  void versions() {
    get("/v1/invoices").hasBody("12.50");
    get("/v2/invoices").hasBody("12.50 EUR");
    get("/v9/invoices").isProblem(400).hasJson("/versions/2", "3");
  }

  @Test
  void links() {
    request("POST", "/customers/3/orders")
        .send()
        .hasStatus(201)
        .hasHeaderContaining("Location", "/api/customers/3/orders/7");
  }

  @Test
  void explorer() {
    get("/explorer").isProblem(401);
  }

  @Test
  void paging() {
    get("/numbers?skip=3&take=2").hasJson("[4,5]").hasHeader("X-Total-Count", "95");
  }

  @Test
  void conventions() {
    get("/products").hasBody("all products");
    get("/products/5").hasBody("product 5");
    get("/products?name=pen").hasBody("product pen");
    request("POST", "/products/discontinue/5").send().hasBody("discontinued 5");
  }

  @Test
  void binding() {
    get("/shops/3/reviews?size=5").hasBody("5 reviews of 3");
    post("/shops/3/reviews", "{\"text\":\"good\"}").hasBody("good");
    post("/shops/3/reviews", "{\"text\":\"\"}").isProblem(400).hasJson("/errors/0/field", "text");
  }

  @Test
  void hierarchy() {
    get("/portfolios/1/accounts").isProblem(401);
    asCustomer("GET", "/portfolios/1/accounts").hasBody("savings");
    asCustomer("GET", "/portfolios/2/accounts").isProblem(404);
    asCustomer("GET", "/portfolios/1/statements").hasBody("of one portfolio");
    get("/statements").hasBody("of all");
  }

  @Test
  void guardsAndAuthentication() {
    get("/notes").isProblem(401);
    asCustomer("GET", "/notes").hasBody("notes of u-17");
    asCustomer("DELETE", "/notes").isProblem(403);
  }

  @Test
  void pipeline() {
    get("/REPORTS").isProblem(400, "X-Tenant");
    get("/%72eports/x").isProblem(400, "X-Tenant");
    get("/reports2").isProblem(404);
    request("GET", "/reports").header("X-Tenant", "north").send().isProblem(404);
  }

  @Test
  void stockMiddleware() {
    get("/orders").hasHeaderContaining("X-Request-Id", "-");
    request("POST", "/api/books").json(" ".repeat(1_000_001)).chunked().send().isProblem(413);
  }

  @Test
  void diagnostics() {
    assertThat(deploymentFailure(App.of(DiagnosticsSamples.class)))
        .containsSubsequence(
            "2 mistakes",
            "1. ",
            "byId(String)",
            "did you mean `int`?",
            "2. ",
            "byName(String)",
            "tell these apart");
  }

  @Test
  void grizzly() {
    HttpServer server =
        new HostsSamples.ShopServer()
            .start(URI.create("http://127.0.0.1:0/"), app -> app.add(RoutingSamples.Orders.class));
    try {
      int port = server.getListeners().iterator().next().getPort();
      Call.to("GET", "http://127.0.0.1:" + port + "/orders/7").send().hasBody("order 7");
    } finally {
      server.shutdownNow();
    }
  }

  private Reply asCustomer(String method, String path) {
    return request(method, path).header("X-API-Key", "demo").send();
  }
}
