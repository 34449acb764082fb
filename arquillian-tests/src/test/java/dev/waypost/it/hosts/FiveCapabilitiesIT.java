package dev.waypost.it.hosts;

import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Links;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import dev.waypost.it.routing.RoleHeader;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** One small application that uses each capability, with nothing registered by hand. */
class FiveCapabilitiesIT extends HttpSuite {
  public record Portfolio(int id) {}

  public record Product(String name) {}

  @Route("portfolios")
  @Authorize(roles = "advisor")
  public static class Portfolios {
    @Resolve("portfolioId")
    public Optional<Portfolio> load(int portfolioId) {
      return portfolioId < 100 ? Optional.of(new Portfolio(portfolioId)) : Optional.empty();
    }

    @GET
    @Route(value = "{portfolioId:int:min(1)}", name = "portfolio")
    @Produces("application/json")
    public Portfolio get(@Resolved Portfolio portfolio) {
      return portfolio;
    }
  }

  @Route(parent = Portfolios.class, value = "{portfolioId:int}/accounts")
  public static class Accounts {
    @Context Links links;

    @GET
    @Route("{iban:iban}")
    public String get(@Resolved Portfolio portfolio, @PathParam("iban") String iban) {
      return portfolio.id() + " " + iban + " " + links.to("portfolio", Map.of());
    }
  }

  @Controller
  public static class ProductsController {
    public String getAll() {
      return "all";
    }

    public String get(int id) {
      return "id " + id;
    }

    public String getByName(String name) {
      return "name " + name;
    }

    public String post(Product product) {
      return "made " + product.name();
    }
  }

  @Path("plain")
  public static class Plain {
    @GET
    public String get() {
      return "plain";
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      for (String name : List.of("outer", "inner")) {
        app.use(
            (exchange, next) ->
                next.proceed().thenRun(() -> exchange.response().getHeaders().add("X-Out", name)));
      }
      app.constraint("iban", value -> value.startsWith("NO"));
      app.scheme("role", RoleHeader.class).defaultScheme("role");
    }
  }

  private Reply asAdvisor(String path) {
    return request("GET", path).header("X-Role", "advisor").send();
  }

  @Test
  void conventionsChooseAmongOverloads() {
    get("/products").hasStatus(200).hasBody("all");
    get("/products/5").hasBody("id 5");
    get("/products?name=pen").hasBody("name pen");
    post("/products", "{\"name\":\"ink\"}").hasBody("made ink");
    get("/products/x").isProblem(400, "`id`");
  }

  @Test
  void childrenInheritPrefixAndResolver() {
    asAdvisor("/portfolios/7").hasJson("{\"id\":7}");
    asAdvisor("/portfolios/7/accounts/NO93").hasBody("7 NO93 " + url("/portfolios/7"));
    asAdvisor("/portfolios/700/accounts/NO93").isProblem(404, "portfolioId");
  }

  @Test
  void aFailedConstraintDropsTheRoute() {
    asAdvisor("/portfolios/0").isProblem(404);
    asAdvisor("/portfolios/7/accounts/SE45").isProblem(404);
  }

  @Test
  void middlewareUnwindsInReverseForEveryAnswer() {
    for (String path : List.of("/products", "/plain", "/no/such/thing/here", "/portfolios/7")) {
      get(path).hasHeaderItems("X-Out", "inner", "outer");
    }
  }

  @Test
  void noCallerIs401AndTheWrongOne403() {
    get("/portfolios/7/accounts/NO93").isProblem(401).hasHeader("WWW-Authenticate", "Role");
    request("GET", "/portfolios/7").header("X-Role", "clerk").send().isProblem(403);
  }

  @Test
  void headOptionsAnd405AreAutomatic() {
    head("/products/5").hasStatus(200).hasBody("");
    options("/products").hasStatus(200).hasHeaderItems("Allow", "GET", "HEAD", "OPTIONS", "POST");
    delete("/products/5").isProblem(405).hasHeaderItems("Allow", "GET", "HEAD", "OPTIONS");
  }

  @Test
  void plainResourcesAnswerBesideOurs() {
    get("/plain").hasStatus(200).hasBody("plain");
  }
}
