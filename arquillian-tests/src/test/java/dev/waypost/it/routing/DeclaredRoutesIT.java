package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Area;
import dev.waypost.Body;
import dev.waypost.Controller;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.Routes;
import dev.waypost.WaypostSetup;
import dev.waypost.When;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.security.Guard;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Convention routes that a setup declares, conditions, and mapped resources. */
class DeclaredRoutesIT extends HttpSuite {
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.scheme("role", new RoleHeader()).defaultScheme("role");
      app.route("blog", "blog/{slug}").defaults("controller", "Posts").defaults("action", "show");
      app.route("areas", "{area}/{controller}/{action}");
      app.route("api", "api/{controller}/{id?}");

      app.route("many", "api/several").defaults("controller", "Batches");
      app.route("releases", "releases/{controller}/{version?}");

      app.group(
          "shapes",
          shapes -> {
            shapes.add(CountriesController.class, CitiesController.class);
            shapes.route("byId", "{controller}/{id}");
            shapes.route("byCode", "{controller}/{code}");
          });
      app.group(
          "formats",
          formats ->
              formats
                  .add(SheetsController.class)
                  .route("formats", "{controller}/{id}.{format?}/{*rest}"));
      app.group(
          "verbs",
          verbs -> {
            verbs.add(LampController.class);
            verbs
                .route("on", "lamp/{id}")
                .methods("put")
                .defaults("controller", "Lamp")
                .defaults("action", "on");
            verbs
                .route("off", "lamp/{id}")
                .methods("DELETE")
                .defaults("controller", "Lamp")
                .defaults("action", "off");
          });
      app.group(
          "orders",
          orders -> {
            orders.add(TicketsController.class);
            orders.route("idFirst", "{controller}/{id:int}/{action}");
            orders
                .route("language", "{controller}/{lang}/{action}/{id?}")
                .constraint("lang", value -> value.length() == 2);
          });
      app.group(
          "first",
          first -> {
            first.add(ChartsController.class, MapsController.class);
            first.route("first", "{controller}/{action?}").defaultActions("list", "draw", "view");
          });
      app.group(
          "admin", admin -> admin.add(SettingsController.class).authorize(Guard.roles("admin")));
      app.resource(
          "authors/{authorId:int}",
          Authors.class,
          author -> author.resource("books/{id:int}", Books.class));
    }
  }

  @Controller
  public static class PostsController {
    @GET
    public String show(String slug) {
      return "post " + slug;
    }
  }

  @Controller
  @Area("sales")
  public static class ReportsController {
    @GET
    public String today() {
      return "sales today";
    }
  }

  @Controller("Reports")
  @Area("stock")
  public static class StockReports {
    @GET
    public String today() {
      return "stock today";
    }
  }

  @Controller
  public static class CountriesController {
    public String get(String code) {
      return "country " + code;
    }
  }

  @Controller
  public static class CitiesController {
    public String get(int id) {
      return "city " + id;
    }
  }

  @Controller
  public static class SheetsController {
    public String get(int id) {
      return "sheet " + id;
    }

    public String get(int id, String format) {
      return "sheet " + id + " as " + format;
    }

    public String getAll() {
      return "sheets";
    }
  }

  public static class Listing {
    @GET
    @Route("listing")
    public String patterns(@Context Routes routes, String controller) {
      return routes.endpoints().stream()
          .filter(endpoint -> endpoint.controller().equals(controller))
          .map(endpoint -> endpoint.pattern() + " " + endpoint.template())
          .collect(Collectors.joining(", "));
    }
  }

  @Controller
  public static class LampController {
    @PUT
    @POST
    public String on(int id) {
      return "on " + id;
    }

    @DELETE
    public String off(int id) {
      return "off " + id;
    }
  }

  @Controller
  public static class TicketsController {
    @GET
    public String print(int id) {
      return "print " + id;
    }

    @GET
    public String help(String lang, Optional<Integer> id) {
      return "help " + lang + " " + id.orElse(0);
    }
  }

  @Controller
  public static class ChartsController {
    @GET
    public String view() {
      return "view chart";
    }

    @GET
    public String draw() {
      return "draw chart";
    }
  }

  @Controller
  public static class MapsController {
    @GET
    public String view() {
      return "view map";
    }
  }

  @Controller
  public static class SettingsController {
    public String index() {
      return "settings";
    }
  }

  @Controller
  public static class PaymentsController {
    @When(query = "action", is = "refund")
    public String postRefund(int id) {
      return "refund " + id;
    }

    @When(query = "action", is = "capture")
    public String postCapture(int id) {
      return "capture " + id;
    }

    public String get(int id) {
      return "payment " + id;
    }
  }

  public static class SignedIn implements When.Condition {
    @Override
    public boolean test(When.Request request) {
      return request.caller().isPresent();
    }
  }

  @Controller
  public static class StartController {
    public String getPage() {
      return "page";
    }

    @When(header = "X-Requested-With")
    public String getFragment() {
      return "fragment";
    }

    @When(condition = SignedIn.class)
    public String getDashboard() {
      return "dashboard";
    }

    @When(condition = SignedIn.class)
    @When(header = "X-Requested-With")
    public String getPanel() {
      return "panel";
    }
  }

  public static class Broken implements When.Condition {
    @Override
    public boolean test(When.Request request) {
      throw new IllegalStateException("flags are down");
    }
  }

  @Controller
  public static class FlagsController {
    @When(condition = Broken.class)
    public String get() {
      return "flagged";
    }
  }

  @Controller
  public static class BatchesController {
    public String get(List<Integer> ids) {
      return "batch " + ids;
    }
  }

  public record Note(String text) {}

  @Controller
  public static class NotesController {
    @Consumes("application/json")
    public String postJson(Note note) {
      return "json " + note.text();
    }

    @Consumes("text/plain")
    public String postText(@Body String text) {
      return "text " + text;
    }

    public String get(int id) {
      return "note " + id;
    }
  }

  public static class NoteRoutes {
    @GET
    @Route("api/notes/{id:int:max(9)}")
    public String early(int id) {
      return "attribute " + id;
    }
  }

  public static class Authors {
    @Resolve("authorId")
    public Optional<String> load(int authorId) {
      return Optional.of("author " + authorId).filter(name -> authorId < 100);
    }

    public String list() {
      return "authors";
    }

    public String show(@Resolved String author) {
      return author;
    }
  }

  public static class Books {
    public String list(int authorId) {
      return "books of " + authorId;
    }

    public String create(Note book) {
      return "created " + book.text();
    }

    public String show(@Resolved String author, int id) {
      return "book " + id + " of " + author;
    }

    public String update(int id, Note book) {
      return "updated " + id + " " + book.text();
    }

    public void delete(int id) {}
  }

  @Test
  void declaredRoutesReplaceTheDefaultOnes() {
    get("/api/notes/15").hasBody("note 15");
    get("/notes/15").isProblem(404);
  }

  @Test
  void attributeRoutesComeFirst() {
    get("/api/notes/5").hasBody("attribute 5");
  }

  @Test
  void aRouteMayFixControllerAndAction() {
    get("/blog/hello").hasBody("post hello");
  }

  @Test
  void twoAreasHoldControllersOfOneName() {
    get("/sales/reports/today").hasBody("sales today");
    get("/Stock/Reports/Today").hasBody("stock today");
    get("/other/reports/today").isProblem(404);
    get("/api/reports").isProblem(404);
    get("/sales/posts/show?slug=a").isProblem(404);
  }

  @Test
  void theSecondRouteOfOneShapeIsTriedWhenTheFirstFindsNoAction() {
    get("/shapes/cities/5").hasBody("city 5");
    get("/shapes/countries/no").hasBody("country no");
  }

  @Test
  void routesLimitedByVerbSendOneUrlToDifferentActions() {
    put("/verbs/lamp/1", "").hasBody("on 1");
    delete("/verbs/lamp/1").hasBody("off 1");
    post("/verbs/lamp/1").isProblem(405).hasHeaderItems("Allow", "PUT", "DELETE", "OPTIONS");
  }

  @Test
  void aBadValueIsA400WhicheverOfThoseRoutesHasTheVerb() {
    put("/verbs/lamp/x", "").isProblem(400, "`id`");
    delete("/verbs/lamp/x").isProblem(400, "`id`");
  }

  @Test
  void valuesMayStandBetweenControllerAndAction() {
    get("/orders/tickets/5/print").hasBody("print 5");
    get("/orders/tickets/no/help").hasBody("help no 0");
    get("/orders/tickets/no/help/7").hasBody("help no 7");
    get("/orders/tickets/nor/help").isProblem(404);
  }

  @Test
  void theDefaultActionIsTheFirstThatAControllerHas() {
    get("/first/charts").hasBody("draw chart");
    get("/first/maps").hasBody("view map");
    get("/first/charts/view").hasBody("view chart");
  }

  @Test
  void aGroupKeepsItsControllersAndGetsDefaultRoutes() {
    request("GET", "/admin/settings").header("X-Role", "admin").send().hasBody("settings");
    get("/admin/settings").isProblem(401);
    get("/api/cities/5").isProblem(404);
  }

  @Test
  void theQueryMayNameTheAction() {
    post("/api/payments/5?action=refund").hasBody("refund 5");
    post("/api/payments/5?Action=CAPTURE").hasBody("capture 5");
    post("/api/payments/5?action=other").isProblem(404);
  }

  @Test
  void theActionWithMostConditionsThatHoldWins() {
    get("/api/start").hasBody("page");
    request("GET", "/api/start")
        .header("X-Requested-With", "XMLHttpRequest")
        .send()
        .hasBody("fragment");
    request("GET", "/api/start").header("X-Role", "any").send().hasBody("dashboard");
    request("GET", "/api/start")
        .header("X-Role", "any")
        .header("x-requested-with", "fetch")
        .send()
        .hasBody("panel");
  }

  @Test
  void theContentTypeChoosesTheActionAndALoneStringMayBeTheBody() {
    post("/api/notes", "{\"text\":\"a\"}").hasBody("json a");
    request("POST", "/api/notes").body("text/plain", "blåbær").send().hasBody("text blåbær");
    request("POST", "/api/notes")
        .form("text=a")
        .send()
        .isProblem(415, "application/json", "text/plain");
  }

  @Test
  void oneCallMapsTheFiveOperations() {
    get("/authors/1/books").hasBody("books of 1");
    post("/authors/1/books", "{\"text\":\"Emma\"}").hasBody("created Emma");
    get("/authors/1/books/2").hasBody("book 2 of author 1");
    put("/authors/1/books/2", "{\"text\":\"a\"}").hasBody("updated 2 a");
    patch("/authors/1/books/2", "{\"text\":\"b\"}").hasBody("updated 2 b");
    delete("/authors/1/books/2").hasStatus(204);
  }

  @Test
  void aMappedResourceHasOnlyItsOwnOperationsAndResolvesForItsChildren() {
    get("/authors").hasBody("authors");
    get("/authors/1").hasBody("author 1");
    delete("/authors/1").isProblem(405);
    get("/authors/100/books").isProblem(404, "`authorId`");
  }

  @Test
  void aRouteThatFindsNoActionDoesNotReadTheQuery() {
    get("/api/several?id=1&id=2&ids=3").hasBody("batch [3]");
  }

  @Test
  void anUnversionedActionMustTakeAValueNamedVersionLikeAnyOther() {
    get("/releases/start").hasBody("page");
    get("/releases/start/5").isProblem(404);
  }

  @Test
  void aConditionThatThrowsIsALogged500() {
    get("/api/flags").isProblem(500).hasBodyWithout("flags are down");
    assertThat(logOfThisTest()).contains("DeclaredRoutesIT$Broken threw", "flags are down");
  }

  @Test
  void anActionIsListedWithTheValuesThatItTakes() {
    get("/listing?controller=Batches")
        .hasBody(
            "/api/batches /api/batches, /api/several /api/several, /releases/batches /releases/batches");
    get("/listing?controller=Tickets")
        .hasBodyContaining("/help/{id?} /orders/tickets/{lang}/help/{id}");
    get("/listing?controller=Sheets")
        .hasBody(
            "/formats/sheets/{id} /formats/sheets/{id}, /formats/sheets/{id}.{format} /formats/sheets/{id}.{format}");
    get("/formats/sheets/5").hasBody("sheet 5");
    get("/formats/sheets/5.csv").hasBody("sheet 5 as csv");
    get("/formats/sheets/5/more").isProblem(404);
  }

  @Test
  void anActionIsNotListedUnderARouteThatNeverReachesIt() {
    get("/listing?controller=Countries")
        .hasBody("/shapes/countries/{code} /shapes/countries/{code}");
    get("/formats/sheets").isProblem(404);
    assertThat(log())
        .contains("SheetsController.getAll()\n   No route reaches this action.")
        .doesNotContain("CountriesController.get(String)\n");
  }
}
