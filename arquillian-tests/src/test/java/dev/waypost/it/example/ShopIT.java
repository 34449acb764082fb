package dev.waypost.it.example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpCaller;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Reply;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The example as its users run it: through the launcher on Grizzly, and as the WAR on Payara. */
@OnHosts({Host.GRIZZLY, Host.PAYARA6, Host.PAYARA7, Host.PAYARA_SERVER, Host.GLASSFISH})
class ShopIT extends HttpSuite {
  private LaunchedShop launched;
  private HttpCaller shop;

  @Override
  protected App app() {
    return App.war(war());
  }

  private static Path war() {
    return Path.of(System.getProperty("example.war"));
  }

  @BeforeAll
  void open() throws Exception {
    launched = host() == Host.GRIZZLY ? new LaunchedShop(war()) : null;
    shop = launched == null ? this : launched;
  }

  @AfterAll
  void close() throws InterruptedException {
    if (launched != null) {
      assertThat(launched.stop()).as("the launcher ends on a signal").isTrue();
    }
  }

  private Call as(String user, String method, String path) {
    return shop.request(method, path).basic(user, user + "-demo");
  }

  private Reply order(String json) {
    return as("library", "POST", "/customers/1/orders").json(json).send();
  }

  @Test
  void findsProductsByConvention() {
    shop.get("/products")
        .hasStatus(200)
        .hasContentType("application/json")
        .hasJson("/0/name", "Fountain pen");
    shop.get("/products/2").hasJson("/name", "Blue ink");
    shop.get("/products?name=NOTE").hasJson("/0/id", 3);
    shop.get("/products/999").isProblem(404, "no such product");
  }

  @Test
  void pagesTheCatalogue() {
    Reply page =
        shop.get("/products?page=2&pageSize=1")
            .hasJson("/0/id", 2)
            .hasHeaderContaining("Link", "page=3&pageSize=1>; rel=\"next\"");
    assertThat(page.json()).hasSize(1);
    page.hasHeader("X-Total-Count", "" + shop.get("/products?pageSize=100").json().size());
  }

  @Test
  void routesOnlyABarcodeWhoseCheckDigitIsRight() {
    shop.get("/products/2000000000015").hasJson("/id", 1);
    shop.get("/products/2000000000016").isProblem(404, "No route matches");
  }

  @Test
  void namesNearMissesOnlyWhenLaunchedForDevelopment() {
    assertThat(shop.get("/products/0").isProblem(404).json().has("nearMisses"))
        .isEqualTo(launched != null);
  }

  @Test
  void walksFromCustomerToLine() {
    as("library", "GET", "/customers/1/orders/1/lines/2").send().hasJson("/name", "Blue ink");
    as("library", "GET", "/customers/1/orders/1/lines/3").send().isProblem(404, "number");
    as("library", "GET", "/customers/1/orders/2/lines").send().isProblem(404, "orderId");
    as("admin", "GET", "/customers/9/orders").send().isProblem(404, "customerId");
  }

  @Test
  void showsOrdersToTheirCustomerAndToAdmins() {
    shop.get("/customers/1/orders/1/lines").isProblem(401);
    as("school", "GET", "/customers/1/orders/1/lines").send().isProblem(403);
    as("school", "GET", "/customers").send().isProblem(403);
    as("admin", "GET", "/customers/1/orders/1/lines").send().hasStatus(200);
  }

  @Test
  void keepsTheTakingsForAdmins() {
    shop.get("/admin/sales").isProblem(401).hasHeaderContaining("WWW-Authenticate", "Basic");
    shop.request("GET", "/admin/sales").basic("admin", "wrong").send().isProblem(401);
    as("library", "GET", "/admin/sales").send().isProblem(403);
    int before = as("admin", "GET", "/admin/sales").send().json().get("orders").asInt();
    order("{\"lines\":[{\"productId\":4,\"quantity\":1}]}").hasStatus(201);
    as("admin", "GET", "/admin/sales").send().hasJson("/orders", before + 1);
  }

  @Test
  void placesAnOrderAndLinksToIt() {
    Reply placed =
        order("{\"lines\":[{\"productId\":2,\"quantity\":3}]}")
            .hasStatus(201)
            .hasBodyContaining("\"total\":20.70");
    Call.to("GET", placed.header("Location"))
        .basic("library", "library-demo")
        .send()
        .hasJson(placed.body());
  }

  @Test
  void namesWhatIsWrongWithAnOrder() {
    order("{\"lines\":[{\"productId\":2,\"quantity\":0}]}")
        .isProblem(400)
        .hasBodyContaining("lines[0].quantity");
    order("{\"lines\":[{\"productId\":2,\"quantity\":1.5}]}").isProblem(400, "quantity");
    order("{\"lines\":[{\"productId\":2,\"quantity\":1,\"colour\":1}]}").isProblem(400, "colour");
    order("{\"lines\":[{\"productId\":99,\"quantity\":1}]}")
        .isProblem(400, "No product has the id 99");
    order("{\"lines\":[null]}").isProblem(400).hasBodyContaining("lines[0]");
    order("{\"lines\":[").isProblem(400);
    order(" ".repeat(70_000) + "{}").isProblem(413);
  }

  private Reply addProduct(String json, Charset charset) {
    return as("admin", "POST", "/products")
        .header("Content-Type", "application/json")
        .body(json.getBytes(charset))
        .send();
  }

  @Test
  void readsUnicodeAsWindowsSavesItAndNamesAnyOtherEncoding() {
    String json = "{\r\n\"name\": \"Crème\",\r\n\"price\": 1\r\n}";
    addProduct("\uFEFF" + json, StandardCharsets.UTF_8).hasJson("/name", "Crème");
    addProduct("\uFEFF" + json, StandardCharsets.UTF_16LE).hasJson("/name", "Crème");
    addProduct(json, StandardCharsets.ISO_8859_1).isProblem(400, "not valid UTF-8 at line 2");
  }

  @Test
  void refusesAControlCharacterInAName() {
    addProduct("{\"name\":\"a\\tb\",\"price\":1}", StandardCharsets.UTF_8)
        .isProblem(400, "name", "control character");
  }

  @Test
  void letsOnlyAdminsChangeTheCatalogue() {
    String ruler = "{\"name\":\"Ruler\",\"price\":1.5}";
    as("library", "POST", "/products").json(ruler).send().isProblem(403);
    as("admin", "POST", "/products")
        .json("{\"name\":\" \",\"price\":1.505}")
        .send()
        .isProblem(400)
        .hasBodyContaining("name", "price");
    String link =
        as("admin", "POST", "/products").json(ruler).send().hasStatus(201).header("Location");
    Call.to("GET", link).send().hasBodyContaining("\"price\":1.50");
    Call.to("DELETE", link).send().isProblem(401);
    Call.to("DELETE", link).basic("admin", "admin-demo").send().hasStatus(204);
    Call.to("GET", link).send().isProblem(404);
  }

  private Reply setPrice(String link, String tag, BigDecimal price) {
    return Call.to("PUT", link)
        .basic("admin", "admin-demo")
        .header("If-Match", tag)
        .json("{\"name\":\"Eraser\",\"price\":" + price + "}")
        .send();
  }

  private String addEraser() {
    return addProduct("{\"name\":\"Eraser\",\"price\":1}", StandardCharsets.UTF_8)
        .hasStatus(201)
        .header("Location");
  }

  @Test
  void savesAnUpdateOnlyIfItsETagIsCurrent() {
    String link = addEraser();
    Reply read = Call.to("GET", link).send();
    assertThat(read.json().fieldNames())
        .toIterable()
        .containsExactly("id", "barcode", "name", "price");
    String tag = read.header("ETag");
    assertThat(tag).matches("\"\\d+\"");
    setPrice(link, tag, BigDecimal.TEN).hasStatus(204);
    setPrice(link, tag, BigDecimal.ONE).isProblem(412);
    Call.to("DELETE", link)
        .basic("admin", "admin-demo")
        .header("If-Match", tag)
        .send()
        .isProblem(412);
    shop.get("/products/" + read.json().get("barcode").asText())
        .hasBodyContaining("\"price\":10.00");
  }

  @Test
  void losesNoneOfManyConcurrentUpdates() throws Exception {
    String link = addEraser();
    int clients = 8;
    int raises = 5;
    // Each raises the price by 1 from what it has read, and reads again if another came first.
    Callable<Void> client =
        () -> {
          for (int saved = 0; saved < raises; ) {
            Reply read = Call.to("GET", link).send().hasStatus(200);
            BigDecimal price = read.json().get("price").decimalValue();
            Reply write = setPrice(link, read.header("ETag"), price.add(BigDecimal.ONE));
            assertThat(write.status()).as(write.body()).isIn(204, 409, 412);
            saved += write.status() == 204 ? 1 : 0;
          }
          return null;
        };
    ExecutorService threads = Executors.newFixedThreadPool(clients);
    try {
      for (Future<Void> done :
          threads.invokeAll(Collections.nCopies(clients, client), 2, TimeUnit.MINUTES)) {
        done.get();
      }
    } finally {
      threads.shutdownNow();
    }
    Call.to("GET", link).send().hasBodyContaining("\"price\":" + (1 + clients * raises) + ".00");
  }

  @Test
  void searchesForWildcardsAsText() {
    shop.get("/products?name=%25").hasJson("[]");
    shop.get("/products?name=p_n").hasJson("[]");
  }

  @Test
  void showsProductNamesAsTextInTheShopWindow() {
    as("admin", "POST", "/products")
        .json("{\"name\":\"<b>Crème</b>\",\"price\":1}")
        .send()
        .hasStatus(201);
    shop.get("/")
        .hasStatus(200)
        .hasContentType("text/html")
        .hasBodyContaining("/api/products/1\">Fountain pen<", "&lt;b&gt;Crème");
  }

  @Test
  void showsAdminsTheExplorer() {
    shop.get("/explorer").isProblem(401);
    as("admin", "GET", "/explorer?url=/customers/1/orders/1&user=school")
        .send()
        .hasBodyContaining(">403</b>", "Lines.list", "Status.get");
  }

  @Test
  void runsThePipelineForEveryAnswer() {
    for (String path : List.of("/products/1", "/status", "/admin/sales", "/nowhere")) {
      assertThat(
              shop.get(path)
                  .hasHeaderContaining("Server-Timing", "shop;dur=")
                  .header("X-Request-Id"))
          .isNotBlank();
    }
    String tag = shop.get("/products/1").header("ETag");
    shop.request("GET", "/products/1").header("If-None-Match", tag).send().hasStatus(304);
  }

  @Test
  @OnHosts(Host.GRIZZLY)
  void printsCurlLinesThatWork() {
    List<MatchResult> lines =
        Pattern.compile("(?m)^ +curl (?:-u (\\S+):(\\S+) )?(\\S+)$")
            .matcher(launched.output())
            .results()
            .toList();
    assertThat(launched.output()).contains("Route explorer: " + shop.url("/explorer"));
    assertThat(lines).hasSizeGreaterThan(2);
    for (MatchResult line : lines) {
      Call call = Call.to("GET", line.group(3));
      (line.group(1) == null ? call : call.basic(line.group(1), line.group(2)))
          .send()
          .hasStatus(200);
    }
  }
}
