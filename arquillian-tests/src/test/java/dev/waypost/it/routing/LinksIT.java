package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.ApiVersion;
import dev.waypost.AppBuilder;
import dev.waypost.Area;
import dev.waypost.Controller;
import dev.waypost.Links;
import dev.waypost.Route;
import dev.waypost.Versioning;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.it.routing.BindingIT.Money;
import dev.waypost.it.routing.BindingIT.MoneyConverter;
import dev.waypost.middleware.ForwardedHeaders;
import dev.waypost.routing.LinkException;
import jakarta.inject.Inject;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Links by name, by controller and action, and by method, each followed back. */
class LinksIT extends HttpSuite {
  @Override
  protected App app() {
    return super.app().add(MoneyConverter.class);
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      // This suite calls from loopback, which stands for the proxy or for a stranger.
      app.useWhen(
          exchange -> exchange.request().getHeaderString("X-Stranger") == null,
          ForwardedHeaders.forwarded("127.0.0.0/8"));
      app.use(ForwardedHeaders.forwarded("10.0.0.0/8"));
      app.route("areas", "{area}/{controller}/{action}");
      app.route("api", "shop/{controller}/{id?}");
      app.group("v{version}", api -> api.add(ByPath.class).versioning(Versioning.path("version")));
      app.group(
          "q", api -> api.add(ByQuery.class).versioning(Versioning.query("v").orDefault("1")));
      app.resource("tags/{id:int}", Tags.class);
    }
  }

  @Apart
  public static class PublicSetup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.baseUri(URI.create("https://shop.example/api"));
    }
  }

  @Route("customers/{customerId:int}/orders")
  public static class Orders {
    @Context Links links;

    @GET
    @Route(value = "{id:int}", name = "order")
    public String get(int customerId, int id) {
      return "order " + id + " of " + customerId;
    }

    @POST
    public Response create() {
      return Response.created(links.to("order", Map.of("id", 7))).build();
    }

    @GET
    @Route("link")
    public String byMethod() {
      return links.to(Orders::get, Map.of("id", 7, "expand", "lines")).toString();
    }

    @Inject jakarta.inject.Provider<Links> lookUp;

    /** The thread knows nothing of the request, and neither does what was looked up. */
    @GET
    @Route("job")
    public String job() {
      Links kept = lookUp.get();
      return CompletableFuture.supplyAsync(
              () ->
                  Stream.of(
                          kept.to("order", Map.of("customerId", 1, "id", 2)),
                          kept.to(Orders::get, Map.of("customerId", 1, "id", 2)),
                          kept.toAction("orders", "get", Map.of("customerId", 1, "id", 2)))
                      .map(URI::toString)
                      .distinct()
                      .collect(Collectors.joining(" ")),
              work -> new Thread(work).start())
          .join();
    }
  }

  public enum Size {
    EXTRA_LARGE;

    public static Size fromString(String text) {
      return text.equals("xl") ? EXTRA_LARGE : null;
    }

    @Override
    public String toString() {
      return "xl";
    }
  }

  @Route("to")
  public static class Targets {
    @GET
    @Route(value = "text/{a}", name = "text")
    public String text(String a, Optional<String> b) {
      return a + "|" + b.orElse("");
    }

    @GET
    @Route("text/new")
    public String shadow() {
      return "another method";
    }

    @GET
    @Route(value = "files/{**a}", name = "file")
    public String file(String a) {
      return a;
    }

    @GET
    @Route(value = "count", name = "count")
    public String count(int a) {
      return "" + a;
    }

    @GET
    @Route("priced/{price}")
    public String priced(Money price, List<Money> others, Size size, Instant at) {
      return price.cents() + " " + others + " " + size.name() + " " + at;
    }

    @DELETE
    @Route(value = "gone/{a}", name = "[controller].[action]")
    public String gone(String a) {
      return "deleted " + a;
    }
  }

  @ApiVersion({"1", "2"})
  public static class ByPath {
    @Context Links links;

    @GET
    @Route(value = "self", name = "byPath")
    public String self() {
      return links.to("byPath", Map.of()).toString();
    }
  }

  @ApiVersion({"1", "2"})
  public static class ByQuery {
    @Context Links links;

    @GET
    @Route("self")
    public String self() {
      return links.to(ByQuery::self, Map.of()).toString();
    }
  }

  public static class Tags {
    public String show(int id) {
      return "tag " + id;
    }
  }

  @Controller
  public static class ProductsController {
    @Context Links links;

    public String getAll() {
      return "all";
    }

    public String getByName(String name) {
      return "named " + name;
    }

    public String get(int id) {
      return id + " in " + links.to(ProductsController::getAll, Map.of());
    }
  }

  @Controller
  @Area("admin")
  public static class UsersController {
    @Context Links links;

    @GET
    public String list() {
      return links.toAction("users", "invite", Map.of())
          + " "
          + links.toAction("products", "getAll", Map.of());
    }

    @GET
    public String invite() {
      return "invite";
    }
  }

  /** Answers with a link, or with why there is none. The query holds the values. */
  @Route("link")
  public static class Maker {
    @Inject Links links;
    @Context UriInfo uri;

    @GET
    @Route("name/{route}")
    public String byName(String route) {
      return attempt(() -> links.to(route, uri.getQueryParameters()));
    }

    @GET
    @Route("action/{of}/{named}")
    public String byAction(String of, String named) {
      return attempt(() -> links.toAction(of, named, uri.getQueryParameters()));
    }

    @GET
    @Route("not/a/route")
    public String unrouted() {
      return attempt(() -> links.to(Maker::toString, Map.of()));
    }

    @GET
    @Route("too/many/values")
    public String many() {
      return attempt(() -> links.to("count", Map.of("a", 1, "b", new int[1001])));
    }

    @GET
    @Route("own/typed/values")
    public String typed() {
      return attempt(
          () ->
              links.to(
                  Targets::priced,
                  Map.of(
                      "price",
                      new Money(1250),
                      "others",
                      List.of(new Money(1), new Money(2)),
                      "size",
                      Size.EXTRA_LARGE,
                      "at",
                      Instant.EPOCH)));
    }

    private static String attempt(Supplier<URI> link) {
      try {
        return link.get().toString();
      } catch (LinkException e) {
        return e.getMessage();
      }
    }
  }

  private static Reply follow(Reply link) {
    assertThat(link.body()).startsWith("http://");
    return Call.to("GET", link.body()).send();
  }

  @Test
  void locationHasTheContextPathAndCanBeFetched() {
    Reply created =
        post("/customers/3/orders")
            .hasStatus(201)
            .hasHeader("Location", url("/customers/3/orders/7"));
    Call.to("GET", created.header("Location")).send().hasBody("order 7 of 3");
  }

  @Test
  void aMethodReferenceReusesTheRequestsValuesAndPutsTheRestInTheQuery() {
    follow(get("/customers/3/orders/link").hasBody(url("/customers/3/orders/7?expand=lines")))
        .hasBody("order 7 of 3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a b",
        "a+b",
        "a/b",
        "a%2Fb",
        "a;b=c",
        "a?b#c&d=e",
        "{x}",
        "Crème 🍰",
        "a..",
        "\"<b>\"",
        "a\r\nb"
      })
  void anyTextComesBackFromPathAndQuery(String text) {
    String sent = URLEncoder.encode(text, StandardCharsets.UTF_8);
    follow(get("/link/name/text?a=" + sent + "&b=" + sent)).hasBody(text + "|" + text);
  }

  @Test
  void aCatchAllKeepsItsSlashes() {
    follow(get("/link/name/file?a=x/y+z").hasBody(url("/to/files/x/y%20z"))).hasBody("x/y z");
  }

  @Test
  void valuesAreWrittenAsTheirConvertersReadThem() {
    follow(get("/link/own/typed/values"))
        .hasBody("1250 [Money[cents=1], Money[cents=2]] EXTRA_LARGE 1970-01-01T00:00:00Z");
  }

  @Test
  void controllerAndActionFindTheirRoute() {
    follow(get("/link/action/Products/getByName?name=pen").hasBody(url("/shop/products?name=pen")))
        .hasBody("named pen");
    get("/link/action/products/get?id=5").hasBody(url("/shop/products/5"));
    get("/link/action/users/invite?area=admin").hasBody(url("/admin/users/invite"));
  }

  @Test
  void theCurrentAreaIsTriedFirst() {
    get("/admin/users/list").hasBody(url("/admin/users/invite") + " " + url("/shop/products"));
  }

  @Test
  void aLinkFromAnItemToItsListDropsTheId() {
    get("/shop/products/5").hasBody("5 in " + url("/shop/products"));
  }

  @Test
  void conventionRoutesMappedResourcesAndOtherVerbsHaveNames() {
    get("/link/name/api?controller=Products&id=5").hasBody(url("/shop/products/5"));
    follow(get("/link/name/tags.show?id=5")).hasBody("tag 5");
    Call.to("DELETE", get("/link/name/targets.gone?a=x").body()).send().hasBody("deleted x");
  }

  @Test
  void aLinkStaysInTheRequestsVersionOrTakesTheLatest() {
    get("/v1/self").hasBody(url("/v1/self"));
    get("/link/name/byPath").hasBody(url("/v2/self"));
    get("/q/self?v=2").hasBody(url("/q/self?v=2"));
    get("/q/self").hasBody(url("/q/self"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      name/ordr                      | No route is named `ordr`. Did you mean `order`?
      name/order?id=1                | `customerId` needs a value.
      name/order?customerId=1&id=x   | `int` refused "x" for `id`.
      name/text?a=new                | GET /to/text/new would reach Targets.shadow().
      name/text?a=..                 | The path has a dot segment.
      name/text?a=x&A=y              | differ only in letter case.
      name/count                     | `a` needs one value of its type.
      name/count?a=x                 | `a` needs one value of its type.
      name/count?a=1&a=2             | `a` needs one value of its type.
      name/byPath?version=9          | GET /v9/self would reach a 400.
      name/api?controller=nobody     | /shop/nobody names no action.
      action/users/invite            | No route reaches an action `invite` of a controller `users`.
      not/a/route                    | No route reaches Maker::toString.
      too/many/values                | The query has more than 1000 values.
      """)
  void aLinkThatWouldNotRouteBackThrowsAndSaysWhy(String path, String reason) {
    get("/link/" + path).hasStatus(200).hasBodyContaining(reason);
  }

  @Test
  void outsideARequestALinkIsAPathFromTheServersRoot() {
    // An embedded server does not tell an application where it is mounted.
    String root = host().has(Trait.SERVLET) ? base().getPath() : "";
    get("/customers/3/orders/job").hasBody(root + "/customers/1/orders/2");
  }

  @Test
  void aConfiguredBaseStartsEveryLink() {
    Deployment shop = deploy(App.of(PublicSetup.class, Orders.class));
    shop.get("/customers/3/orders/job").hasBody("https://shop.example/api/customers/1/orders/2");
    shop.post("/customers/3/orders")
        .hasHeader("Location", "https://shop.example/api/customers/3/orders/7");
  }

  @Test
  void forwardedCountsOnlyFromATrustedProxy() {
    String forwarded = "for=192.0.2.1;proto=https;host=shop.example";
    request("POST", "/customers/3/orders")
        .header("Forwarded", forwarded)
        .send()
        .hasHeader("Location", "https://shop.example" + base().getPath() + "/customers/3/orders/7");
    request("POST", "/customers/3/orders")
        .header("Forwarded", forwarded)
        .header("X-Stranger", "1")
        .send()
        .hasHeader("Location", url("/customers/3/orders/7"));
  }
}
