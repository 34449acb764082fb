package dev.waypost.it.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Links;
import dev.waypost.Route;
import dev.waypost.WaypostFeature;
import dev.waypost.WaypostSetup;
import dev.waypost.it.routing.RoleHeader;
import dev.waypost.pipeline.Middleware;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.glassfish.jersey.server.ResourceConfig;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.stereotype.Component;

/** Waypost in Spring Boot's Jersey starter, with Spring beans as a resource and as the setup. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SpringBootTest {
  @SpringBootApplication
  public static class Shop {}

  @Component
  public static class JerseyConfig extends ResourceConfig {
    public JerseyConfig(ShopSetup setup) {
      register(WaypostFeature.of(setup));
      register(Orders.class);
      register(Plain.class);
    }
  }

  @Component
  @Route("orders")
  public static class Orders {
    private final Store store;

    public Orders(Store store) {
      this.store = store;
    }

    @GET
    @Route(value = "{id:int:min(1)}", name = "order")
    @Produces("application/json")
    public Order get(int id) {
      return new Order(id, store.name());
    }
  }

  @Component
  public static class Store {
    String name() {
      return "corner";
    }
  }

  @Component
  public static class ShopSetup implements WaypostSetup {
    private final Store store;

    public ShopSetup(Store store) {
      this.store = store;
    }

    @Override
    public void configure(AppBuilder app) {
      app.add(Lines.class, ProductsController.class);
      app.use(
          Middleware.before(exchange -> exchange.responseHeaders().add("X-Shop", store.name())));
      app.scheme("role", RoleHeader.class).defaultScheme("role");
    }
  }

  public record Order(int id, String shop) {}

  @Route(parent = Orders.class, value = "{id:int}/lines")
  @Authorize(roles = "clerk")
  public static class Lines {
    @GET
    public String get(@Context Links links) {
      return links.to("order", Map.of()).toString();
    }
  }

  @Controller
  public static class ProductsController {
    public String get(int id) {
      return "product " + id;
    }
  }

  @Path("plain")
  public static class Plain {
    @GET
    public String get() {
      return "plain";
    }
  }

  private ConfigurableApplicationContext spring;
  private String root;

  @BeforeAll
  void start() {
    spring =
        SpringApplication.run(
            Shop.class,
            "--server.address=127.0.0.1",
            "--server.port=0",
            "--spring.jersey.servlet.load-on-startup=1");
    root = "http://127.0.0.1:" + spring.getEnvironment().getProperty("local.server.port");
  }

  @AfterAll
  void stop() {
    spring.close();
  }

  private HttpResponse<String> get(String path, String... headers) throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(root + path)).timeout(Duration.ofSeconds(30));
    if (headers.length > 0) {
      request.headers(headers);
    }
    return HttpClient.newHttpClient().send(request.build(), BodyHandlers.ofString());
  }

  @Test
  void routesChildrenAndConstraintsWork() throws Exception {
    assertThat(get("/orders/5").body()).isEqualTo("{\"id\":5,\"shop\":\"corner\"}");
    assertThat(get("/orders/0").statusCode()).isEqualTo(404);
    assertThat(get("/orders/5/lines", "X-Role", "clerk").body()).isEqualTo(root + "/orders/5");
  }

  @Test
  void conventionsBindByName() throws Exception {
    assertThat(get("/products/5").body()).isEqualTo("product 5");
    assertThat(get("/products/x").statusCode()).isEqualTo(400);
  }

  @Test
  void tomcatItselfRefusesAnEncodedSlash() throws Exception {
    assertThat(get("/orders/a%2Fb").statusCode()).isEqualTo(400);
    assertThat(get("/orders/a%2Fb").headers().firstValue("X-Shop")).isEmpty();
  }

  @Test
  void guardsHold() throws Exception {
    assertThat(get("/orders/5/lines").statusCode()).isEqualTo(401);
    assertThat(get("/orders/5/lines", "X-Role", "guest").statusCode()).isEqualTo(403);
  }

  @Test
  void middlewareSeesEveryAnswer() throws Exception {
    assertThat(get("/plain").body()).isEqualTo("plain");
    for (String path : List.of("/orders/5", "/plain", "/orders/5/lines", "/no/such/thing/here")) {
      assertThat(get(path).headers().allValues("X-Shop")).as(path).containsExactly("corner");
    }
  }
}
