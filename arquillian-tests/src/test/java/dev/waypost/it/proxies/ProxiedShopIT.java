package dev.waypost.it.proxies;

import dev.waypost.it.example.LaunchedShop;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.proxies.ReverseProxy.Product;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The example behind real nginx and HAProxy, with their caches on. */
@EnabledIfSystemProperty(named = "proxies", matches = "true")
@OnHosts({Host.GRIZZLY, Host.PAYARA6, Host.PAYARA7})
class ProxiedShopIT extends HttpSuite {
  private final Path war = Path.of(System.getProperty("example.war"));
  private LaunchedShop launched;

  @Override
  protected App app() {
    return App.war(war);
  }

  @BeforeAll
  void open() throws Exception {
    launched = host() == Host.GRIZZLY ? new LaunchedShop(war) : null;
  }

  @AfterAll
  void close() throws InterruptedException {
    if (launched != null) {
      launched.stop();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"NGINX", "HAPROXY"})
  void servesItsCatalogueAndKeepsOrdersPrivate(Product product) throws Exception {
    try (ReverseProxy shop = new ReverseProxy(product, launched == null ? this : launched)) {
      shop.get("/products?pageSize=1")
          .hasJson("/0/id", 1)
          .hasHeaderContaining("Link", shop.url("/products?page=2&pageSize=1"));
      String tag =
          shop.request("GET", "/products").header("Accept-Encoding", "gzip").send().header("ETag");
      shop.request("GET", "/products")
          .header("Accept-Encoding", "gzip")
          .header("If-None-Match", tag)
          .send()
          .hasStatus(304);
      shop.request("GET", "/customers/1/orders")
          .basic("library", "library-demo")
          .send()
          .hasStatus(200);
      shop.get("/customers/1/orders").isProblem(401);
    }
  }
}
