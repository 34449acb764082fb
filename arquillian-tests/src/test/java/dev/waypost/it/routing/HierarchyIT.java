package dev.waypost.it.routing;

import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import dev.waypost.pipeline.ActionContext;
import dev.waypost.pipeline.ActionFilter;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Use;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;

/** Parents, resolvers, and what flows from a parent to its children. */
class HierarchyIT extends HttpSuite {
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.scheme("role", new RoleHeader()).defaultScheme("role");
      app.constraint("idOrAll", value -> value.matches("[0-9]{1,9}|all"));
      app.policy("odd", call -> call.routeValues().getOrDefault("id", "").matches(".*[13579]"));
      app.route("api", "api/{controller}/{id?}");
    }
  }

  public record Account(int id) {}

  public record Portfolio(int id) {
    /** Portfolio 1 has the accounts 10 to 19. */
    Optional<Account> account(int accountId) {
      return Optional.of(new Account(accountId)).filter(account -> accountId / 10 == id);
    }
  }

  public record Transaction(int id) {}

  /** Notes each step of a request in the header {@code X-Steps}. */
  public static class Store {
    @Context Exchange exchange;

    void step(String name) {
      exchange.responseHeaders().add("X-Steps", name);
    }

    Optional<Portfolio> portfolio(int id) {
      step("portfolio");
      return id < 100 ? Optional.of(new Portfolio(id)) : Optional.empty();
    }
  }

  public static class Audit implements Middleware {
    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      exchange.responseHeaders().add("X-Steps", "middleware");
      return next.proceed();
    }
  }

  public static class Brackets implements ActionFilter {
    @Override
    public Object around(ActionContext action) throws Exception {
      return "[" + action.proceed() + "]";
    }
  }

  @Route("portfolios")
  @Authorize(roles = "advisor")
  @Use({Audit.class, Brackets.class})
  public static class Portfolios extends Store {
    @Resolve("portfolioId")
    public Optional<Portfolio> load(int portfolioId) {
      return portfolio(portfolioId);
    }

    @GET
    @Route("{portfolioId:int}")
    public String get(@Resolved Portfolio portfolio) {
      return "portfolio " + portfolio.id();
    }

    @GET
    public String list(Optional<Integer> portfolioId, @Resolved Optional<Portfolio> portfolio) {
      return portfolioId + " " + portfolio;
    }

    @Route("{portfolioId:int}/notes")
    public Notes notes(int portfolioId) {
      return new Notes(portfolioId);
    }
  }

  public static class Notes {
    private final int owner;

    Notes(int owner) {
      this.owner = owner;
    }

    @GET
    @Path("{n: [0-9]+}")
    public String get(@PathParam("n") int n, @Resolved Portfolio portfolio) {
      return "note " + n + " of " + owner + " " + portfolio;
    }
  }

  @Route(parent = Portfolios.class, value = "{portfolioId:int}/accounts")
  public static class Accounts {
    @Resolve("accountId")
    public Optional<Account> load(@Resolved Portfolio portfolio, int accountId) {
      return portfolio.account(accountId);
    }

    @GET
    @Route("{accountId:int}")
    public String get(@Resolved Account account) {
      return "account " + account.id();
    }

    @GET
    public String count() {
      return "10 accounts";
    }
  }

  @Route(parent = Accounts.class, value = "{accountId:int}/transactions")
  public static class Transactions extends Store {
    @Resolve("transactionId")
    public Transaction load(@Resolved Account account, int transactionId) {
      step("transaction");
      return transactionId == 0 ? null : new Transaction(transactionId);
    }
  }

  @Route(parent = Transactions.class, value = "{transactionId}/products")
  public static class TransactionProducts {
    @GET
    @Route("{productId:int}")
    public String get(
        int portfolioId,
        @PathParam("accountId") int account,
        int transactionId,
        int productId,
        @Resolved Portfolio portfolio,
        @Resolved Account resolvedAccount,
        @Resolved Transaction transaction) {
      return List.of(portfolioId, account, transactionId, productId)
          + " "
          + portfolio
          + resolvedAccount
          + transaction;
    }
  }

  @Route("contracts")
  public static class Contracts {}

  @Route(parent = Contracts.class, value = "{c:idOrAll}/orders")
  public static class ContractOrders {}

  @Route(parent = ContractOrders.class, value = "{o:idOrAll}/projects")
  public static class Projects {
    @GET
    public String list(String c, String o) {
      return "projects of " + c + " " + o;
    }
  }

  public record Location(int id) {}

  @Route("locations")
  public static class Locations {
    @Resolve("locationId")
    public Optional<Location> load(int locationId) {
      return Optional.of(new Location(locationId)).filter(place -> locationId < 100);
    }
  }

  @Route("products")
  @Route(parent = Locations.class, value = "{locationId:int}/products")
  public static class Products {
    @GET
    public String list(@Resolved Optional<Location> location) {
      return location.map(place -> "products at " + place.id()).orElse("all products");
    }

    @GET
    @Route("count")
    public String count(Optional<Integer> locationId) {
      return "count at " + locationId.orElse(null);
    }
  }

  @Path("plain/{shop}")
  public static class PlainParent {
    @GET
    public String get() {
      return "plain";
    }
  }

  @Route(parent = PlainParent.class, value = "staff")
  public static class Staff {
    @GET
    public String list(String shop) {
      return "staff of " + shop;
    }
  }

  @Controller
  public static class PlacesController {
    @Resolve("id")
    public Location load(int id, @HeaderParam("X-Below") @DefaultValue("100") int below) {
      return id < below ? new Location(id) : null;
    }

    public String getAll() {
      return "places";
    }

    public String get(@Resolved Location place) {
      return "place " + place.id();
    }

    @Authorize(policy = "odd")
    public void delete(@Resolved Location place) {}
  }

  private Reply asAdvisor(String path) {
    return request("GET", path).header("X-Role", "advisor").send();
  }

  @Test
  void allIdsAndResolvedParentsArriveFourLevelsDown() {
    asAdvisor("/portfolios/1/accounts/12/transactions/3/products/4")
        .hasBody("[[1, 12, 3, 4] Portfolio[id=1]Account[id=12]Transaction[id=3]]");
  }

  @Test
  void anAccountOfAnotherPortfolioIs404() {
    asAdvisor("/portfolios/2/accounts/22").hasBody("[account 22]");
    asAdvisor("/portfolios/1/accounts/22").isProblem(404, "`accountId`");
    asAdvisor("/portfolios/1/accounts/22/transactions/3/products/4").isProblem(404, "`accountId`");
  }

  @Test
  void resolversRunOnceParentFirstAndBeforeTheParentsMiddleware() {
    asAdvisor("/portfolios/1/accounts/12/transactions/3/products/4")
        .hasHeader("X-Steps", "portfolio, transaction, middleware");
  }

  @Test
  void aResolverRunsThoughTheMethodDoesNotTakeItsResult() {
    asAdvisor("/portfolios/1/accounts").hasBody("[10 accounts]");
    asAdvisor("/portfolios/100/accounts").isProblem(404, "`portfolioId`");
  }

  @Test
  void nullIsA404AndAValueOfTheWrongTypeA400() {
    asAdvisor("/portfolios/1/accounts/12/transactions/0/products/4")
        .isProblem(404, "`transactionId`");
    asAdvisor("/portfolios/1/accounts/12/transactions/x/products/4")
        .isProblem(400, "`transactionId`");
  }

  @Test
  void theParentsGuardCoversChildrenAndComesBeforeResolvers() {
    get("/portfolios/100/accounts").isProblem(401).hasNoHeader("X-Steps");
    request("GET", "/portfolios/100/accounts")
        .header("X-Role", "clerk")
        .send()
        .isProblem(403)
        .hasNoHeader("X-Steps");
  }

  @Test
  void aResolversNameNeverBindsFromTheQuery() {
    asAdvisor("/portfolios?portfolioId=1").hasBody("[Optional.empty Optional.empty]");
    asAdvisor("/portfolios/1?portfolioId=2").hasBody("[portfolio 1]");
    get("/products/count?locationId=500").hasBody("count at null");
  }

  @Test
  void aLevelMayBeAWord() {
    get("/contracts/5/orders/7/projects").hasBody("projects of 5 7");
    get("/contracts/all/orders/7/projects").hasBody("projects of all 7");
    get("/contracts/5/orders/all/projects").hasBody("projects of 5 all");
    get("/contracts/any/orders/7/projects").isProblem(404);
  }

  @Test
  void oneClassHangsAtTheRootAndUnderAParent() {
    get("/products").hasBody("all products");
    get("/locations/5/products").hasBody("products at 5");
    get("/locations/5/products/count").hasBody("count at 5");
    get("/locations/500/products").isProblem(404);
  }

  @Test
  void aPlainResourceMayBeTheParent() {
    get("/plain/east/staff").hasBody("staff of east");
    get("/plain/east").hasBody("plain");
  }

  @Test
  void aSubResourceLocatorWorksUnderARoute() {
    asAdvisor("/portfolios/1/notes/7").hasBody("[note 7 of 1 Portfolio[id=1]]");
    asAdvisor("/portfolios/1/notes/x").isProblem(404);
    asAdvisor("/portfolios/100/notes/7").isProblem(404, "`portfolioId`");
    get("/portfolios/1/notes/7").isProblem(401);
  }

  @Test
  void aControllerResolvesTooAndAlsoAValueThatTheQueryStandsInFor() {
    get("/api/places").hasBody("places");
    get("/api/places/5").hasBody("place 5");
    get("/api/places?id=5").hasBody("place 5");
    get("/api/places/500").isProblem(404, "`id`");
    get("/api/places?id=500").isProblem(404, "`id`");
  }

  @Test
  void anActionThatTakesAResolvedValueNeedsItsRouteValue() {
    delete("/api/places").isProblem(405).hasHeaderItems("Allow", "GET", "HEAD", "OPTIONS");
    get("/api/places/x").isProblem(400, "`id`");
  }

  @Test
  void aPolicySeesAValueThatTheQueryStandsInFor() {
    request("DELETE", "/api/places?id=5").header("X-Role", "any").send().hasStatus(204);
    request("DELETE", "/api/places?id=6").header("X-Role", "any").send().isProblem(403);
  }

  @Test
  void aResolverTakesJaxRsParameters() {
    request("GET", "/api/places/500").header("X-Below", "1000").send().hasBody("place 500");
  }
}
