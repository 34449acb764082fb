package dev.waypost.it.explain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.ApiVersion;
import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.Routes;
import dev.waypost.Versioning;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.middleware.RequestId;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Use;
import dev.waypost.security.Authorize;
import dev.waypost.security.BasicScheme;
import jakarta.annotation.security.DenyAll;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@link Routes#explain} against what the same requests really get, and development mode. */
class ExplainIT extends HttpSuite {
  static class Calls {
    static final AtomicInteger COUNT = new AtomicInteger();

    static String count() {
      return "call " + COUNT.incrementAndGet();
    }
  }

  public record Order(int id, String owner) {}

  @Route("orders")
  public static class Orders {
    @Resolve("id")
    public Optional<Order> load(@PathParam("id") int id) throws IOException {
      return switch (id) {
        case 7 -> throw new NoSuchElementException("private words");
        case 8 -> throw new IOException("private words");
        case 9 -> Optional.empty();
        default -> Optional.of(new Order(id, "u" + id));
      };
    }

    @GET
    @Route("{id:int:min(1)}")
    @Use(Audit.class)
    public String get(@Resolved Order order) {
      return Calls.count();
    }

    @DELETE
    @Route("{id:int:min(1)}")
    @Authorize(policy = "owner")
    public String cancel(@Resolved Order order) {
      return Calls.count();
    }

    @POST
    @Route("import")
    @Authorize(roles = "admin")
    public String importAll() {
      return Calls.count();
    }

    @GET
    @Route("sealed")
    @DenyAll
    public String sealed() {
      return Calls.count();
    }

    @GET
    @Route("recent")
    public String recent(int days) {
      return Calls.count();
    }
  }

  @Controller
  public static class ProductsController {
    public String get(int id) {
      return Calls.count();
    }

    public String getByName(String name) {
      return Calls.count();
    }
  }

  @Route("reports")
  @ApiVersion("2")
  public static class Reports {
    @GET
    public String list() {
      return Calls.count();
    }
  }

  @Path("plain")
  public static class Plain {
    @GET
    @Path("items/{name}")
    public String item(@PathParam("name") String name) {
      return Calls.count();
    }

    @POST
    @Path("admin")
    @Authorize(roles = "admin")
    public String admin() {
      return Calls.count();
    }

    @Path("located")
    public Located locate() {
      return new Located();
    }
  }

  public static class Located {
    @GET
    public String get() {
      return Calls.count();
    }
  }

  @Path("orders/import")
  public static class PlainImport {
    @PUT
    public String put() {
      return Calls.count();
    }
  }

  public static class Audit implements Middleware {
    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      Calls.count();
      return next.proceed();
    }
  }

  @Provider
  public static class Gone implements ExceptionMapper<NoSuchElementException> {
    @Override
    public Response toResponse(NoSuchElementException exception) {
      return Response.status(410).build();
    }
  }

  @Route("ask")
  @Produces("text/plain;charset=UTF-8")
  public static class Ask {
    @Context Routes routes;

    @GET
    public String explain(String method, String url, Optional<String> user) {
      Identity caller = user.map(name -> Identity.of(name, name)).orElse(null);
      int before = Calls.COUNT.get();
      String report =
          routes.explain(method, url, caller) + "\nallows " + routes.allows(method, url, caller);
      return report + "\ncalls " + (Calls.COUNT.get() - before);
    }

    @GET
    @Route("later")
    public CompletionStage<String> outsideARequest(String url) {
      return CompletableFuture.supplyAsync(
          () -> {
            Routes.Explanation explanation = routes.explain("GET", url, null);
            return explanation.toString();
          });
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(RequestId.create());
      app.scheme(
              "basic",
              BasicScheme.of("Test", (user, password) -> Optional.of(Identity.of(user, user))))
          .defaultScheme("basic");
      app.policy(
          "owner",
          call -> call.resolved(Order.class).orElseThrow().owner().equals(call.caller().getName()));
      app.versioning(Versioning.query("v"));
      app.route("api", "{controller}/{id?}");
    }
  }

  @Apart
  public static class Development implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.policy("owner", call -> false).route("api", "{controller}/{id?}");
      app.developmentMode(true);
    }
  }

  private String explain(String method, String url, String user) {
    return get("/ask?method="
            + method
            + "&url="
            + URLEncoder.encode(url, UTF_8)
            + (user == null ? "" : "&user=" + user))
        .hasStatus(200)
        .body();
  }

  @ParameterizedTest(name = "{0} {1} as {2}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      GET     | /orders/5             |       | 200 | values:     {id=5}
      HEAD    | /ORDERS/5/            |       | 200 | Orders.get(Order)
      GET     | /orders/0             |       | 404 | `min(1)` refused
      GET     | /orders/x             |       | 404 | `int` refused
      GET     | /orders/7             |       | 410 | threw NoSuchElementException
      GET     | /orders/8             |       | 500 | threw IOException
      GET     | /orders/9             |       | 404 | Nothing was found for `id`
      PUT     | /orders/5             |       | 405 | Orders.cancel(Order): DELETE only
      OPTIONS | /orders/5             |       | 200 | DELETE, GET, HEAD, OPTIONS
      DELETE  | /orders/5             |       | 401 | guard:      policy owner
      DELETE  | /orders/5             | u6    | 403 | A policy refuses
      DELETE  | /orders/5             | u5    | 200 | allows true
      GET     | /orders/import        |       | 405 | Orders.importAll(): POST only
      GET     | /orders/import        |       | 405 | PlainImport.put(): PUT only
      PUT     | /orders/import        |       | 200 | reaches PlainImport.put()
      POST    | /orders/import        | u5    | 403 | needs: role admin
      POST    | /orders/import        | admin | 200 | allows true
      GET     | /orders/sealed        |       | 403 | nobody
      GET     | /orders/recent        |       | 400 | days
      GET     | /orders/recent?days=x |       | 400 | days
      GET     | /orders/recent?days=3 |       | 200 | Orders.recent(int)
      GET     | /products             |       | 404 | needs query value `name`
      GET     | /products?name=pen    |       | 200 | reaches ProductsController.getByName
      GET     | /products/5           |       | 200 | reaches ProductsController.get(int)
      GET     | /reports?v=1          |       | 400 | version 2 only
      GET     | /reports?v=2          |       | 200 | Reports.list()
      GET     | /plain/items/a%20b    |       | 200 | {name=a b}
      PUT     | /plain/items/a        |       | 405 | GET only
      OPTIONS | /plain/items/a        |       | 200 | answered automatically
      POST    | /plain/admin          |       | 401 | role admin
      POST    | /plain/admin          | admin | 200 | allows true
      GET     | /plain/located        |       | 200 | allows false
      GET     | /ordres/5             |       | 404 | has `orders` where the URL has `ordres`
      GET     | /Plain/items/a        |       | 404 | has `plain` where the URL has `Plain`
      GET     | /plain/items          |       | 404 | needs `{name}` at the end
      GET     | /items/a              |       | 404 | needs `plain` at the start
      GET     | /orders/5/lines       |       | 404 | ends before `lines`
      GET     | /api/orders/5         |       | 404 | starts after `api`
      """)
  void agreesWithTheRealAnswerAndRunsNoAction(
      String method, String url, String user, int status, String words) {
    Call real = request(method, url);
    (user == null ? real : real.basic(user, "any")).send().hasStatus(status);
    assertThat(explain(method, url, user))
        .startsWith(status + " ")
        .contains(words)
        .endsWith("calls 0")
        .doesNotContain("private words");
    if (status != 200) {
      assertThat(explain(method, url, user)).contains("allows false");
    }
  }

  @Test
  void reportsTheWinnerInFull() {
    assertThat(explain("get", "orders/5#top", null))
        .startsWith(
            """
        200 The request reaches Orders.get(Order).
          endpoint:   GET /orders/{id:int:min(1)} -> Orders.get(Order)
          values:     {id=5}
          guard:      OPEN
          middleware: [RequestId, Audit]
        """);
  }

  @Test
  void putsNearMissesOfTheRequestsVerbFirst() {
    assertThat(explain("GET", "/ordres/5", null))
        .containsSubsequence("Orders.get(", "Orders.cancel(");
  }

  @Test
  void suggestsNothingForAPathThatResemblesNoRoute() {
    assertThat(explain("GET", "/nothing/like/any/route", null))
        .startsWith("404 ")
        .doesNotContain("near miss");
  }

  @Test
  void takesAbsoluteUrlsOfThisApplicationAlone() {
    assertThat(explain("GET", url("/orders/5"), null)).contains("allows true");
    assertThat(explain("GET", url("?a=b"), null)).startsWith("404 No route");
    assertThat(explain("GET", url("x/orders/5"), null)).startsWith("404 The URL is outside");
  }

  @Test
  void explainsMalformedUrlsInsteadOfThrowing() {
    for (String url : List.of("/orders/%zz", "/orders/../ask", "/orders/recent?days=%ff")) {
      assertThat(explain("GET", url, null)).as(url).startsWith("400 ");
    }
    assertThat(explain("GET", "/plain/items/%zz", null)).startsWith("400 ");
    assertThat(explain("GET", "/orders/" + "1/".repeat(300), null)).startsWith("414 ");
  }

  @Test
  void keepsAValueOnItsLineOfTheReport() {
    assertThat(explain("GET", "/plain/items/a%0Ab", null)).contains("{name=a%0Ab}");
  }

  @Test
  void worksOutsideARequest() {
    get("/ask/later?url=/products/5").hasBodyContaining("200 The request reaches");
    get("/ask/later?url=/orders/9").hasBodyContaining("404 Nothing was found for `id`");
  }

  @Test
  void revealsNoNearMissByDefault() {
    for (String url : List.of("/orders/0", "/ordres/5", "/products", "/plain/items")) {
      get(url).isProblem(404).hasBodyWithout("nearMisses", "Orders", "Products", "Plain", "min(1)");
    }
    get("/orders/import").isProblem(405).hasBodyWithout("nearMisses", "Orders", "PlainImport");
  }

  @Test
  void listsNearMissesInDevelopmentMode() {
    Deployment development =
        deploy(
            App.of(
                Development.class,
                Orders.class,
                Plain.class,
                PlainImport.class,
                ProductsController.class));
    development.get("/orders/0").isProblem(404).hasBodyContaining("`min(1)` refused");
    development.get("/products").isProblem(404).hasBodyContaining("needs query value `name`");
    development
        .get("/ordres/5")
        .isProblem(404)
        .hasJson("/nearMisses/0/reason", "has `orders` where the URL has `ordres`");
    development
        .get("/plain/items")
        .isProblem(404)
        .hasJson("/nearMisses/0/endpoint", "GET /plain/items/{name} -> Plain.item(String)");
    development
        .get("/orders/import")
        .isProblem(405)
        .hasHeaderContaining("Allow", "POST")
        .hasBodyContaining("POST only", "PUT only");
  }
}
