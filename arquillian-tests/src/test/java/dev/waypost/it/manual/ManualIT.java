package dev.waypost.it.manual;

import dev.waypost.AppBuilder;
import dev.waypost.WaypostFeature;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Trait;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;
import java.util.Map;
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
            RestHelpersSamples.class);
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
}
