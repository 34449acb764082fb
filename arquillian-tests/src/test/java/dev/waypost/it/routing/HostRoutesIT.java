package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.ApiVersion;
import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.LetterCase;
import dev.waypost.Links;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.Routes;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Reply;
import dev.waypost.middleware.Cors;
import dev.waypost.middleware.ForwardedHeaders;
import dev.waypost.middleware.OutputCache;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Use;
import dev.waypost.routing.LinkException;
import dev.waypost.routing.RouteConstraint;
import dev.waypost.security.Authorize;
import dev.waypost.security.Guard;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.UriInfo;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Routes by host. Every request goes to the loopback address, and names its host in a header. */
class HostRoutesIT extends HttpSuite {
  @Override
  protected App app() {
    return super.app().libraries(Libraries.caffeine());
  }

  private static final String ACME = "acme.shop.example";
  private static final String ADMIN = "admin.shop.example";

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(ForwardedHeaders.xForwarded("127.0.0.1/32").host());
      app.scheme("role", new RoleHeader()).defaultScheme("role");
      app.policy("own", call -> call.caller().hasRole(call.routeValues().get("tenant")));
      app.constraint("notTenant", new NotTenant());
      app.group("", g -> g.host("{tenant:alpha}.shop.example").add(Carts.class));
      app.group(
          "",
          g ->
              g.add(Shelves.class, Cached.class, HomeController.class)
                  .host("{tenant}.shop.example"));
      app.group("", g -> g.host(ADMIN).authorize(Guard.roles("admin")).add(AllCarts.class));
      app.group(
          "",
          g -> g.host("ops.example:8443").use(Cors.origins("https://ops.example")).add(Ops.class));
    }
  }

  public static class NotTenant implements RouteConstraint {
    @Override
    public boolean matches(String value) {
      return true;
    }

    @Override
    public boolean matches(String value, RouteConstraint.Context context) {
      return !value.equals(context.values().get("tenant"));
    }
  }

  public record Tenant(String name) {}

  @Route("carts")
  public static class Carts {
    @Resolve("tenant")
    public Optional<Tenant> load(String tenant) {
      return tenant.equals("gone") ? Optional.empty() : Optional.of(new Tenant(tenant));
    }

    @GET
    public String list(String tenant, @Resolved Tenant loaded) {
      return "carts of " + tenant + " " + loaded.name();
    }

    @GET
    @Route(value = "{id:int}", name = "cart")
    @Authorize(policy = "own")
    public String get(int id) {
      return "cart " + id;
    }

    @GET
    @Route("{id:int}/link")
    public String link(@Context Links links, @QueryParam("to") String to) {
      return attempt(() -> links.to("cart", to == null ? Map.of() : Map.of("tenant", to)));
    }

    @GET
    @Route("share/{other:notTenant}")
    public String share(String other) {
      return "with " + other;
    }

    @GET
    @Route("v{version}")
    @ApiVersion("2")
    public String second(String tenant) {
      return "v2 of " + tenant;
    }
  }

  @Route("carts")
  public static class AllCarts {
    @GET
    public String list() {
      return "all carts";
    }
  }

  @Route("carts")
  public static class AnyCarts {
    @GET
    public String list() {
      return "no tenant";
    }
  }

  @Route("shelves/{id}")
  public static class Shelves {
    @Route("rows/{row}")
    public Row row() {
      return new Row();
    }
  }

  public static class Row {
    @GET
    @Route("ours")
    public String ours(String tenant, String row, @Context UriInfo uri) {
      return tenant + " " + row + " " + uri.getPathParameters().getFirst("tenant");
    }

    @GET
    @Path("plain")
    @Authorize(policy = "own")
    public String plain(@PathParam("tenant") String tenant) {
      return tenant;
    }
  }

  @Route("cached")
  @Use(Cached.Minute.class)
  public static class Cached {
    public static class Minute implements Middleware {
      private final Middleware cache = OutputCache.of(Duration.ofMinutes(1));

      @Override
      public CompletionStage<Void> invoke(Exchange exchange, Next next) {
        return cache.invoke(exchange, next);
      }
    }

    @PathParam("tenant")
    String tenant;

    @GET
    public String get() {
      return tenant;
    }
  }

  @Controller
  public static class HomeController {
    public String index(String tenant) {
      return "home of " + tenant;
    }
  }

  @Controller("home")
  public static class Landing {
    public String index() {
      return "landing";
    }
  }

  @Route("status")
  public static class Ops {
    @GET
    public String get() {
      return "ops";
    }
  }

  @Path("status")
  public static class Status {
    @GET
    public String get() {
      return "plain";
    }
  }

  @Route("ask")
  public static class Ask {
    @Context Links links;

    @GET
    @Route("cart")
    public String cart(@QueryParam("to") String to) {
      return attempt(
          () -> links.to("cart", to == null ? Map.of("id", 1) : Map.of("id", 1, "tenant", to)));
    }

    @GET
    @Route("home")
    public String home(String to) {
      return attempt(() -> links.to(HomeController::index, Map.of("tenant", to)));
    }

    @GET
    @Route("ops")
    public String ops() {
      return attempt(() -> links.to(Ops::get, Map.of()));
    }

    @GET
    @Route("any")
    public String any() {
      return attempt(() -> links.to(AnyCarts::list, Map.of()));
    }

    @GET
    @Route("explain")
    public String explain(@Context Routes routes, String url) {
      return routes.explain("GET", url, null).toString();
    }
  }

  private static String attempt(Supplier<URI> link) {
    try {
      return link.get().toString();
    } catch (LinkException e) {
      return e.getMessage();
    }
  }

  private Reply on(String host, String path) {
    return request("GET", path).header("Host", host).send();
  }

  private Reply as(String role, String host, String path) {
    return request("GET", path).header("Host", host).header("X-Role", role).send();
  }

  private String at(String origin, String path) {
    return origin + base().getRawPath().replaceFirst("/$", "") + path;
  }

  @Test
  void theHostChoosesTheClass() {
    on(ACME, "/carts").hasBody("carts of acme acme");
    on("ACME.Shop.Example.:8080", "/carts?tenant=other").hasBody("carts of acme acme");
    on(ADMIN, "/carts").hasStatus(401);
    as("admin", ADMIN, "/carts").hasBody("all carts");
    for (String other :
        List.of(
            "a1.shop.example", "shop.example", "x.acme.shop.example", ACME + ".test", "[::1]")) {
      on(other, "/carts").hasBody("no tenant");
      request("DELETE", "/carts/1").header("Host", other).send().isProblem(404);
    }
  }

  @Test
  void aPortCountsOnlyWhereTheTemplateHasOneAndPlainResourcesAreEverywhere() {
    on("ops.example:8443", "/status").hasBody("ops");
    on("ops.example:8444", "/status").hasBody("plain");
    on(ACME, "/status").hasBody("plain");
  }

  @Test
  void hostValuesAreRouteValues() {
    on("gone.shop.example", "/carts").isProblem(404);
    as("acme", ACME, "/carts/1").hasBody("cart 1");
    as("other", ACME, "/carts/1?tenant=other").hasStatus(403);
    on(ACME, "/carts/share/other").hasBody("with other");
    on(ACME, "/carts/share/acme").isProblem(404);
    on(ACME, "/carts/v2").hasBody("v2 of acme");
  }

  @Test
  void hostValuesPassLocators() {
    on(ACME, "/shelves/1/rows/2/ours").hasBody("acme 2 acme");
    as("acme", ACME, "/shelves/1/rows/2/plain").hasBody("acme");
    as("other", ACME, "/shelves/1/rows/2/plain").hasStatus(403);
    as("acme", "other.example", "/shelves/1/rows/2/plain").hasStatus(404);
  }

  @Test
  void conventionRoutesHaveHosts() {
    on(ACME, "/").hasBody("home of acme");
    on("other.example", "/").hasBody("landing");
  }

  @Test
  void aTrustedProxyNamesTheHost() {
    request("GET", "/carts").header("X-Forwarded-Host", ACME).send().hasBody("carts of acme acme");
    request("GET", "/status").header("X-Forwarded-Host", "ops.example:8443").send().hasBody("ops");
  }

  @Test
  void theCacheKeepsHostsApart() {
    on(ACME, "/cached").hasBody("acme");
    on("beta.shop.example", "/cached").hasBody("beta");
    assertThat(on(ACME, "/cached").hasBody("acme").headers("Age")).hasSize(1);
  }

  @Test
  void aGroupsCorsStaysOnItsHost() {
    Function<String, Reply> from =
        host ->
            request("GET", "/status")
                .header("Host", host)
                .header("Origin", "https://ops.example")
                .send();
    from.apply("ops.example:8443").hasHeader("Access-Control-Allow-Origin", "https://ops.example");
    from.apply(ACME).hasNoHeader("Access-Control-Allow-Origin");
  }

  @Test
  void linksCarryTheHost() {
    String here = ACME + ":81";
    on(here, "/carts/7/link").hasBody(at("http://" + here, "/carts/7"));
    on(here, "/ask/cart").hasBody(at("http://" + here, "/carts/1"));
    on(here, "/ask/cart?to=Beta").hasBody(at("http://beta.shop.example:81", "/carts/1"));
    on(here, "/ask/home?to=beta").hasBody(at("http://beta.shop.example:81", "/"));
    on(here, "/ask/ops").hasBody(at("http://ops.example:8443", "/status"));
    on(here, "/carts/7/link?to=beta").hasBodyContaining("`id` needs a value");
    on(here, "/ask/any").hasBodyContaining("would reach Carts.list");
    on(here, "/ask/cart?to=a1").hasBodyContaining("No link");
    on("other.example", "/ask/cart").hasBodyContaining("`tenant` needs one value");
  }

  @Test
  void noValueLeadsALinkOutOfTheDomain() {
    for (String value :
        List.of(
            "a.test%2F",
            "a.b", "a%40b", "a%23", "a%3A1", "a%5C", "-a", "%E2%84%AA", "a".repeat(64))) {
      on(ACME, "/ask/home?to=" + value).hasBodyContaining("`tenant` needs one value");
    }
  }

  @Test
  void explainKnowsOfHosts() {
    on(ACME, "/ask/explain?url=/carts")
        .hasBodyContaining("{tenant:alpha}.shop.example/carts -> Carts.list", "tenant=acme");
    on(ACME, "/ask/explain?url=" + at("https://" + ADMIN, "/carts"))
        .hasBodyContaining("401 ", "AllCarts");
    on("other.example", "/ask/explain?url=/cached")
        .hasBodyContaining("404 ", "only on the host `{tenant}.shop.example`");
    on(ACME, "/ask/explain?url=" + at("https://other.example", "/carts"))
        .hasBodyContaining("outside this application");
  }

  @Apart
  public static class Based implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.baseUri(URI.create("https://shop.example/api")).letterCase(LetterCase.REDIRECT);
      app.use(ForwardedHeaders.xForwarded("10.0.0.0/8").host());
      app.group("", g -> g.host("{tenant}.shop.example").add(HomeController.class));
      app.group("", g -> g.host(ADMIN).authorize(Guard.roles("admin")).add(Ops.class));
      app.group("", g -> g.host("ops.example").allowAnonymous().add(Ops.class));
    }
  }

  @Test
  void aBaseUriGivesAllButTheHostAndAStrangerForwardsNothing() {
    Deployment based = deploy(App.of(Based.class, Ask.class, HomeController.class, Ops.class));

    based.get("/ask/home?to=beta").hasBody("https://beta.shop.example/api/");
    based.request("GET", "/status").header("Host", "ops.example").send().hasBody("ops");
    based.request("GET", "/home").header("X-Forwarded-Host", ACME).send().hasStatus(404);
    Reply redirect = based.request("GET", "/HOME").header("Host", ACME).send().hasStatus(308);
    assertThat(URI.create(redirect.header("Location"))).hasHost(ACME);
  }

  @Apart
  public static class Mistaken implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.group("", g -> g.host("{a}.example").add(AllCarts.class));
      app.group("", g -> g.host("{b}.EXAMPLE.").add(AnyCarts.class));
      app.group("", g -> g.host(ADMIN).authorize(Guard.roles("admin")).add(Ops.class));
      app.group("open", g -> g.add(Ops.class));
      app.group("", g -> g.host("{id}.example").add(Shelves.class));
      app.group("", g -> g.host("https://shop.example"));
      app.group("", g -> g.host("{sub?}.example"));
      app.group("", g -> g.host("{sub:alhpa}.example"));
    }
  }

  @Test
  void mistakesStopDeployment() {
    assertThat(
            deploymentFailure(
                App.of(
                    Mistaken.class,
                    AllCarts.class,
                    AnyCarts.class,
                    Ops.class,
                    Shelves.class,
                    Row.class)))
        .contains("No request can tell these apart", "GET {b}.EXAMPLE./carts")
        .contains("at admin.shop.example/status, but is open at /open/status")
        .contains("`id` is already a value of the host `{id}.example`")
        .contains("with no scheme or path", "one required label", "did you mean `alpha`");
  }
}
