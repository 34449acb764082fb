package dev.waypost.it.routing;

import dev.waypost.ApiVersion;
import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Links;
import dev.waypost.Route;
import dev.waypost.Versioning;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The same two classes, versioned in each of the ways. */
class VersionsIT extends HttpSuite {
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.group(
          "v{version}",
          api -> api.add(OrdersV1.class, OrdersV2.class).versioning(Versioning.path("version")));
      group(app, "query", Versioning.query("v").orDefault("1"));
      group(
          app,
          "header",
          Versioning.header("Api-Version")
              .orLatest()
              .deprecate(
                  "1",
                  Instant.parse("2025-01-01T00:00:00Z"),
                  Instant.parse("2030-06-30T00:00:00Z")));
      group(app, "media", Versioning.mediaType("v").orLatest());
      app.group(
          "decimal",
          api ->
              api.add(Prices.class)
                  .versioning(
                      Versioning.query("v").orLatest().deprecate("1.10-BETA", Instant.EPOCH)));
      app.group(
          "mvc",
          api -> {
            api.add(CartsController.class, ItemsV1.class, ItemsV2.class)
                .versioning(Versioning.query("v"));
            api.route("mvc", "{controller}/{id?}");
          });
    }

    private static void group(AppBuilder app, String prefix, Versioning versioning) {
      app.group(
          prefix,
          api -> api.add(OrdersV1.class, OrdersV2.class, Status.class).versioning(versioning));
    }
  }

  @Route("orders")
  @ApiVersion("1")
  public static class OrdersV1 {
    @GET
    public String list() {
      return "one";
    }

    @GET
    @Route("count")
    @ApiVersion({"1", "2"})
    public String count() {
      return "count";
    }

    @GET
    @Route("old")
    public String old() {
      return "old";
    }
  }

  @Route("orders")
  @ApiVersion("2")
  public static class OrdersV2 {
    @GET
    public String list() {
      return "two";
    }

    @POST
    @Consumes("application/json")
    public String add(Map<String, Object> order) {
      return "added";
    }
  }

  @Route(parent = OrdersV2.class, value = "{id:int}/lines")
  public static class Lines {
    @GET
    @Produces("application/json")
    public List<Integer> list(int id) {
      return List.of(id);
    }
  }

  public static class Status {
    @GET
    @Route("status")
    public String status() {
      return "up";
    }
  }

  public static class Health {
    @GET
    @Route("health")
    public String health() {
      return "healthy";
    }
  }

  public static class Ping {
    @GET
    @Route("ping/{version}")
    @ApiVersion("3")
    public String ping() {
      return "pong";
    }
  }

  @Route("prices")
  public static class Prices {
    @GET
    @ApiVersion("1.9")
    public String nine() {
      return "1.9";
    }

    @GET
    @ApiVersion("1.10")
    public String ten() {
      return "1.10";
    }

    @GET
    @ApiVersion("1.10-beta")
    public String beta() {
      return "beta";
    }
  }

  @Controller
  public static class CartsController {
    @ApiVersion("1")
    public String get(int id) {
      return "cart " + id;
    }

    @ApiVersion("2")
    public String getBetter(int id) {
      return "better cart " + id;
    }
  }

  @Controller("items")
  @ApiVersion("1")
  public static class ItemsV1 {
    @Context Links links;

    public String getAll() {
      return "old " + links.toAction("items", "get", Map.of("id", 5));
    }

    public String get(int id) {
      return "old item " + id;
    }
  }

  @Controller("items")
  @ApiVersion("2")
  public static class ItemsV2 {
    @Context Links links;

    public String getAll() {
      return "new " + links.toAction("items", "get", Map.of("id", 5));
    }

    public String get(int id) {
      return "new item " + id;
    }
  }

  public static class Start {
    @GET
    @Route("start")
    public String start(@Context Links links) {
      return links.toAction("items", "get", Map.of("id", 5)).toString();
    }
  }

  private Reply withHeader(String path, String version) {
    return request("GET", path).header("Api-Version", version).send();
  }

  @Test
  void thePathNamesTheVersion() {
    get("/v1/orders").hasBody("one");
    get("/V2/orders").hasBody("two");
  }

  @Test
  void aValueNamedVersionNeedsNoSetting() {
    get("/ping/3").hasBody("pong");
    get("/ping/4").isProblem(400, "API version: 3.");
  }

  @Test
  void theQueryNamesTheVersionOrLeavesTheDefault() {
    get("/query/orders?v=2").hasBody("two");
    get("/query/orders").hasBody("one");
    get("/query/orders?v=").hasBody("one");
    get("/query/orders?v=1&v=2").isProblem(400, "`v` must be given once");
  }

  @Test
  void aHeaderNamesTheVersionAndCachesAreTold() {
    withHeader("/header/orders", "1").hasBody("one").hasHeader("Vary", "Api-Version");
    withHeader("/header/orders", "2").hasBody("two");
  }

  @Test
  void aMediaTypeNamesTheVersion() {
    request("GET", "/media/orders")
        .accept("text/plain;v=1")
        .send()
        .hasBody("one")
        .hasHeaderContaining("Vary", "Accept");
    request("GET", "/media/orders").accept("text/plain; V=\"1\"").send().hasBody("one");
    request("GET", "/media/orders/5/lines").accept("application/json;v=2").send().hasJson("[5]");
    request("POST", "/media/orders").body("application/json;v=2", "{}").send().hasBody("added");
    request("POST", "/media/orders")
        .body("application/json;v=1", "{}")
        .send()
        .isProblem(405)
        .hasHeaderItems("Allow", "GET", "HEAD", "OPTIONS");
  }

  @Test
  void noVersionGetsTheLatestThatTheUrlHas() {
    get("/header/orders").hasBody("two");
    get("/media/orders").hasBody("two");
    get("/header/orders/old").hasBody("old");
    get("/decimal/prices").hasBody("1.10");
    get("/decimal/prices?v=1.10-BETA").hasBody("beta").hasHeader("Deprecation", "@0");
  }

  @Test
  void anUnknownVersionIsA400ThatListsTheKnownOnes() {
    for (Reply reply :
        List.of(
            get("/v9/orders"),
            get("/query/orders?v=9"),
            withHeader("/header/orders", "9"),
            request("GET", "/media/orders").accept("text/plain;v=9").send())) {
      reply
          .isProblem(400, "must name an API version: 1, 2.")
          .hasJson("/versions", List.of("1", "2"));
    }
  }

  @Test
  void unversionedRoutesAreUntouched() {
    withHeader("/health?v=9", "9").hasBody("healthy");
    withHeader("/header/status", "9").hasBody("up").hasNoHeader("Vary");
    get("/query/status?v=9").hasBody("up");
    get("/v9/nothing/at/all").isProblem(404);
  }

  @Test
  void theNearestAnnotationCountsAndChildrenInheritIt() {
    get("/v1/orders/count").hasBody("count");
    get("/v2/orders/count").hasBody("count");
    get("/v2/orders/5/lines").hasJson("[5]");
    get("/v1/orders/5/lines").isProblem(400, "API version: 2.");
  }

  @Test
  void aDeprecatedVersionSaysSo() {
    withHeader("/header/orders/count", "1")
        .hasHeader("Deprecation", "@1735689600")
        .hasHeader("Sunset", "Sun, 30 Jun 2030 00:00:00 GMT");
    withHeader("/header/orders/count", "2").hasNoHeader("Deprecation").hasNoHeader("Sunset");
  }

  @Test
  void actionsOfAControllerHaveVersionsAndWithNoDefaultOneMustBeNamed() {
    get("/mvc/carts/5?v=1").hasBody("cart 5");
    get("/mvc/carts/5?v=2").hasBody("better cart 5");
    get("/mvc/carts/5").isProblem(400, "`v` must name an API version: 1, 2.");
  }

  @Test
  void eachVersionMayHaveItsOwnControllerOfOneName() {
    get("/mvc/items/5?v=1").hasBody("old item 5");
    get("/mvc/items/5?v=2").hasBody("new item 5");
    get("/mvc/items/5?v=9").isProblem(400, "API version: 1, 2.");
  }

  @Test
  void aLinkToAnActionOfSeveralVersionsStaysInTheRequestsOrTakesTheLatest() {
    get("/mvc/items?v=1").hasBody("old " + url("/mvc/items/5?v=1"));
    get("/mvc/items?v=2").hasBody("new " + url("/mvc/items/5?v=2"));
    get("/start").hasBody(url("/mvc/items/5?v=2"));
  }
}
