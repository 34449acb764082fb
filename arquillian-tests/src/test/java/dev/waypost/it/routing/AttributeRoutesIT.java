package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.ActionName;
import dev.waypost.Area;
import dev.waypost.Route;
import dev.waypost.When;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HEAD;
import jakarta.ws.rs.MatrixParam;
import jakarta.ws.rs.OPTIONS;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Templates, rank, verbs and inheritance of {@code @Route}, also beside plain resources. */
class AttributeRoutesIT extends HttpSuite {
  @Override
  protected App app() {
    return super.app().jar("books.jar", BooksController.class);
  }

  @Route("orders")
  public static class Orders {
    @GET
    public String list() {
      return "all orders";
    }

    @GET
    @Route("{id:int:min(1)}")
    public String get(int id) {
      return "order " + id;
    }

    @GET
    @Route("latest")
    @Route("~/last-order")
    public String latest() {
      return "latest order";
    }

    @GET
    @Route("/receipts/{id}")
    public String receipt(String id) {
      return "receipt " + id;
    }
  }

  @Route("users")
  public static class UsersById {
    @GET
    @Route("{id:int}")
    public String get(int id) {
      return "user " + id;
    }

    @GET
    @Route("{id}/media/recent")
    public String media(String id) {
      return "media of " + id;
    }
  }

  public static class UsersByWord {
    @GET
    @Route("users/self/feed")
    public String feed() {
      return "feed";
    }

    @GET
    @Route("users/search")
    public String search() {
      return "search";
    }
  }

  @Route("shop")
  public static class Shop {
    @GET
    @Route("cart")
    public String cart() {
      return "cart";
    }
  }

  @Route("shop/cart")
  public static class Cart {
    @GET
    @Route("items")
    public String items() {
      return "items";
    }
  }

  @Route("items")
  public static class Items {
    @GET
    @Route("{id:int}")
    public String byId(int id) {
      return "int " + id;
    }

    @GET
    @Route("{id:long}")
    public String byLongId(long id) {
      return "long " + id;
    }

    @GET
    @Route("{name:alpha}")
    public String byName(String name) {
      return "name " + name;
    }
  }

  @Route("items")
  public static class MoreItems {
    @GET
    @Route("search")
    public String search() {
      return "search";
    }

    @GET
    @Route("{id:guid}")
    public String byGuid(UUID id) {
      return "guid " + id;
    }
  }

  @Route("u")
  public static class Verbs {
    @GET
    @Route("{name}")
    public Response get(String name) {
      return Response.ok("get " + name).header("X-Name", name).build();
    }

    @DELETE
    @Route("{id:int}")
    public String delete(int id) {
      return "delete " + id;
    }

    @GET
    @Route("own/verbs")
    public String get() {
      return "get";
    }

    @HEAD
    @Route("own/verbs")
    public Response head() {
      return Response.ok().header("X-Own", "head").build();
    }

    @OPTIONS
    @Route("own/verbs")
    public String options() {
      return "own options";
    }

    @PUT
    @PATCH
    @Route("two/verbs")
    public String change() {
      return "changed";
    }
  }

  public static class Language {
    @GET
    @Route("page/{id:int=1}")
    public String page(int id) {
      return "page " + id;
    }

    @GET
    @Route("maybe/{id:int:min(1)?}")
    public String maybe(Optional<Integer> id) {
      return "maybe " + id.orElse(null);
    }

    @GET
    @Route("boxed/{id:int?}")
    public String boxed(Integer id) {
      return "boxed " + id;
    }

    @GET
    @Route("files/{*path}")
    public String file(String path) {
      return "file " + path;
    }

    @GET
    @Route("trees/{**path}")
    public String tree(@PathParam("path") String path) {
      return "tree " + path;
    }

    @GET
    @Route("docs/{name}.{ext?}")
    public String doc(String name, String ext) {
      return name + "|" + ext;
    }

    @GET
    @Route("{database}/Products('{key}')")
    public String entity(String database, String key) {
      return database + "|" + key;
    }

    @GET
    @Route("brace/{{a}}")
    public String brace() {
      return "brace";
    }

    @GET
    @Route("café/{word}")
    public String cafe(String word) {
      return "café " + word;
    }

    @GET
    @Route("cars/{make}")
    public String car(String make, @MatrixParam("colour") String colour) {
      return colour + " " + make;
    }

    @GET
    @Route("info/{id:int}/{*rest}")
    public String info(@Context UriInfo uri) {
      return uri.getPath() + " " + new TreeMap<>(uri.getPathParameters());
    }
  }

  @Route("rank")
  public static class Rank {
    @GET
    @Route("word")
    public String literal() {
      return "literal";
    }

    @GET
    @Route("{n:int}")
    public String constrained() {
      return "constrained";
    }

    @GET
    @Route("{a}-{b}")
    public String complex() {
      return "complex";
    }

    @GET
    @Route("{any}")
    public String parameter() {
      return "parameter";
    }

    @GET
    @Route("{*path:file}")
    public String constrainedRest() {
      return "constrained rest";
    }

    @GET
    @Route("{*path}")
    public String rest() {
      return "rest";
    }

    @GET
    @Route(value = "ordered/{any}", order = -1)
    public String early() {
      return "early";
    }

    @GET
    @Route(value = "ordered/{n:int}/{*more}", order = 1)
    public String late() {
      return "late";
    }

    @GET
    @POST
    @Route("ordered/word")
    public String word() {
      return "word";
    }
  }

  @Area("Back")
  @Route("[area]/[controller]/[action]")
  public static class ReportsResource {
    @GET
    public String dailyAsync() {
      return "daily";
    }

    @GET
    @ActionName("year")
    @Route("{n:int}")
    public String annual(int n) {
      return "year " + n;
    }
  }

  public record Book(String title) {}

  @Route("{app}/api/[controller]")
  public abstract static class EntityController<T> {
    @POST
    public String create(String app, T entity) {
      return app + " stored " + describe(entity);
    }

    @POST
    @Route("batch")
    public String createAll(List<T> entities) {
      return "stored " + describe(entities.get(0));
    }

    protected abstract String describe(T entity);
  }

  public static class BooksController extends EntityController<Book> {
    @Override
    protected String describe(Book book) {
      return book.title();
    }
  }

  @Route("greetings")
  public interface Greetings {
    @GET
    @Route("{name}")
    String greet(@PathParam("name") String who);

    @GET
    @Route("{name}/again")
    String again(String name);
  }

  @Route("greetings")
  public static class Greeter implements Greetings {
    @Override
    @GET
    @Route("{name}")
    public String greet(String who) {
      return "hello " + who;
    }

    @Override
    public String again(String name) {
      return "again " + name;
    }
  }

  @Path("mixed/{tenant: [a-z]+}")
  public static class Mixed {
    @GET
    @Path("plain")
    public String plain(@PathParam("tenant") String tenant) {
      return "plain " + tenant;
    }

    @GET
    @Route("{id:int}")
    public String ours(String tenant, int id) {
      return tenant + " " + id;
    }
  }

  @Path("people")
  public static class PlainPeople {
    @GET
    public String all() {
      return "plain people";
    }

    @GET
    @Path("{id}")
    public String one(@PathParam("id") String id) {
      return "plain " + id;
    }

    @GET
    @Path("me")
    public String me() {
      return "plain me";
    }
  }

  public static class BesidePlain {
    @GET
    @Route("people/search")
    public String search() {
      return "our search";
    }

    @GET
    @Route("people/{id:guid}")
    public String guid() {
      return "our guid";
    }

    @DELETE
    @Route("people/{id:int}")
    public String delete(int id) {
      return "our delete " + id;
    }

    @GET
    @Route("{slug}")
    public String slug(String slug) {
      return "slug " + slug;
    }
  }

  @Route("find/[[all]]")
  public static class Finder {
    @GET
    public String all() {
      return "all";
    }

    @GET
    public String byName(String name) {
      return "named " + name;
    }

    @GET
    @When(header = "Prefer", is = "brief")
    public String brief() {
      return "brief";
    }
  }

  @Route("media/all")
  public static class Media {
    @GET
    @Produces("text/plain")
    public String text() {
      return "text";
    }

    @GET
    @Produces("text/csv")
    public String csv() {
      return "csv";
    }

    @POST
    @Consumes("text/csv")
    public String upload() {
      return "uploaded";
    }
  }

  @Test
  void aClassGivesThePrefixAndAMethodMayDropIt() {
    get("/orders").hasBody("all orders");
    get("/orders/5").hasBody("order 5");
    get("/orders/0").isProblem(404);
    get("/orders/latest").hasBody("latest order");
    get("/last-order").hasBody("latest order");
    get("/receipts/r1").hasBody("receipt r1");
    get("/orders/receipts/r1").isProblem(404);
  }

  @Test
  void routesOfSeveralClassesShareAPrefix() {
    get("/users/7").hasBody("user 7");
    get("/users/self/feed").hasBody("feed");
    get("/users/search").hasBody("search");
    get("/users/7/media/recent").hasBody("media of 7");
  }

  @Test
  void matchingBacktracksAcrossClasses() {
    get("/users/self/media/recent").hasBody("media of self");
    get("/shop/cart").hasBody("cart");
    get("/shop/cart/items").hasBody("items");
  }

  @Test
  void theValueChoosesAmongConstraints() {
    get("/items/5").hasBody("int 5");
    get("/items/5000000000").hasBody("long 5000000000");
    get("/items/pen").hasBody("name pen");
    get("/items/search").hasBody("search");
    get("/items/0F8FAD5B-D9CB-469F-A165-70867728950E")
        .hasBody("guid 0f8fad5b-d9cb-469f-a165-70867728950e");
    get("/items/pen5").isProblem(404);
  }

  @Test
  void allowIsWorkedOutAfterConstraints() {
    put("/u/7", "{}").isProblem(405).hasHeaderItems("Allow", "GET", "HEAD", "DELETE", "OPTIONS");
    put("/u/x", "{}").isProblem(405).hasHeaderItems("Allow", "GET", "HEAD", "OPTIONS");
    get("/u/7").hasBody("get 7");
    delete("/u/7").hasBody("delete 7");
  }

  @Test
  void headAndOptionsAreAutomatic() {
    head("/u/x").hasStatus(200).hasHeader("X-Name", "x").hasBody("");
    options("/u/7").hasStatus(200).hasHeaderItems("Allow", "GET", "HEAD", "DELETE", "OPTIONS");
    options("/u/two/verbs").hasStatus(200).hasHeaderItems("Allow", "PUT", "PATCH", "OPTIONS");
    head("/u/two/verbs").hasStatus(405).hasBody("");
    options("/items/pen5").isProblem(404);
  }

  @Test
  void aDeclaredHeadOrOptionsWins() {
    head("/u/own/verbs").hasHeader("X-Own", "head");
    options("/u/own/verbs").hasBody("own options");
  }

  @Test
  void oneMethodTakesSeveralVerbs() {
    put("/u/two/verbs", "").hasBody("changed");
    patch("/u/two/verbs", "").hasBody("changed");
  }

  @Test
  void defaultsAbsenceAndTheRestArrive() {
    get("/page").hasBody("page 1");
    get("/page/3").hasBody("page 3");
    get("/maybe").hasBody("maybe null");
    get("/maybe/2").hasBody("maybe 2");
    get("/maybe/0").isProblem(404);
    get("/boxed").hasBody("boxed null");
    get("/files/a/b%20c/d.txt").hasBody("file a/b c/d.txt");
    get("/files").hasBody("file null");
    get("/trees/a/b/").hasBody("tree a/b/");
  }

  @Test
  void oneSegmentHoldsTextAndValues() {
    get("/east/Products('AB1')").hasBody("east|AB1");
    get("/east/products%28%27AB1%27%29").hasBody("east|AB1");
    get("/docs/notes.tar.gz").hasBody("notes.tar|gz");
    get("/docs/notes").hasBody("notes|null");
    get("/brace/%7Ba%7D").hasBody("brace");
  }

  @ParameterizedTest
  @CsvSource({
    "word,literal",
    "5,constrained",
    "a-b,complex",
    "other,parameter",
    "a/b.txt,constrained rest",
    "a/b,rest"
  })
  void segmentsRankFromLiteralToCatchAll(String path, String winner) {
    get("/rank/" + path).hasBody(winner);
  }

  @Test
  void aLowerOrderComesBeforeRank() {
    get("/rank/ordered/word").hasBody("early");
    post("/rank/ordered/word").hasBody("word");
  }

  @Test
  void tokensStandForAreaControllerAndAction() {
    get("/back/reports/daily").hasBody("daily");
    get("/back/reports/year/2024").hasBody("year 2024");
  }

  @Test
  void aSubclassInAnotherJarInheritsRoutesAndBindsItsOwnType() {
    post("/library/api/books", "{\"title\":\"Emma\"}").hasBody("library stored Emma");
    post("/library/api/books/batch", "[{\"title\":\"Emma\"}]").hasBody("stored Emma");
  }

  @Test
  void aRouteOnAnInterfaceAndItsImplementationIsOneEndpoint() {
    get("/greetings/ann").hasBody("hello ann");
    get("/greetings/ann/again").hasBody("again ann");
    assertThat(log().lines().filter(line -> line.contains("Greeter.greet(String)")).distinct())
        .hasSize(1);
  }

  @Test
  void aClassLevelPathIsThePrefixOfARoute() {
    get("/mixed/acme/5").hasBody("acme 5");
    get("/mixed/acme/plain").hasBody("plain acme");
    get("/mixed/4cme/5").isProblem(404);
  }

  @Test
  void plainMethodsRankOnTheSameScale() {
    get("/people/search").hasBody("our search");
    get("/people").hasBody("plain people");
    get("/people/5").hasBody("plain 5");
    get("/people/me").hasBody("plain me");
    get("/people/0f8fad5b-d9cb-469f-a165-70867728950e").hasBody("our guid");
    get("/about").hasBody("slug about");
  }

  @Test
  void allowListsPlainVerbsAndOurs() {
    delete("/people/5").hasBody("our delete 5");
    put("/people/5", "{}")
        .isProblem(405)
        .hasHeaderItems("Allow", "GET", "HEAD", "DELETE", "OPTIONS");
  }

  @Test
  void mediaTypesChooseAmongMethods() {
    request("GET", "/media/all")
        .accept("text/csv")
        .send()
        .hasBody("csv")
        .hasContentType("text/csv");
    request("GET", "/media/all").accept("text/csv;q=0.2, text/plain").send().hasBody("text");
    request("GET", "/media/all")
        .accept("image/png")
        .send()
        .isProblem(406, "text/csv", "text/plain");
    request("GET", "/media/all").accept("text/;;q").send().isProblem(400, "`Accept`");
    post("/media/all", "{}").isProblem(415, "text/csv");
    request("POST", "/media/all").body("text/csv; charset=UTF-8", "a").send().hasBody("uploaded");
  }

  @Test
  void literalsIgnoreCaseAndValuesKeepIt() {
    get("/USERS/Ann/Media/RECENT").hasBody("media of Ann");
    get("/CAF%C3%89/Cr%C3%A8me").hasBody("café Crème");
  }

  @Test
  void oneTrailingSlashIsIgnored() {
    get("/orders/").hasBody("all orders");
    get("/orders/5/").hasBody("order 5");
  }

  @Test
  void eachSegmentIsDecodedOnce() {
    get("/receipts/a%2Fb").hasBody("receipt a/b");
    get("/receipts/a%252Fb").hasBody("receipt a%2Fb");
    get("/receipts/a+b%20c").hasBody("receipt a+b c");
    get("/receipts/a%3Bb").hasBody("receipt a;b");
    get("/%6Frders/%35").hasBody("order 5");
    get("/orders%2F5").hasBody("slug orders/5");
  }

  @Test
  void matrixParametersTakeNoPartInMatching() {
    get("/cars/volvo;colour=red").hasBody("red volvo");
    get("/orders;x=1/5;y=2").hasBody("order 5");
  }

  @Test
  void uriInfoShowsTheRoutesValues() {
    get("/info/5/a%20b/c").hasBody("info/5/a b/c {id=[5], rest=[a b/c]}");
  }

  @Test
  void queryValuesAndConditionsChooseAmongRoutesOfOneTemplate() {
    get("/find/%5Ball%5D").hasBody("all");
    get("/find/%5Ball%5D?name=pen").hasBody("named pen");
    request("GET", "/find/%5Ball%5D").header("Prefer", "Brief").send().hasBody("brief");
  }
}
