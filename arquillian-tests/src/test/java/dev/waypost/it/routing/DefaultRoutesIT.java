package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.ActionName;
import dev.waypost.Area;
import dev.waypost.Controller;
import dev.waypost.NonAction;
import dev.waypost.Resolve;
import dev.waypost.Route;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import jakarta.annotation.PostConstruct;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Controllers in an application with no setup: names, verbs and the choice among overloads. */
class DefaultRoutesIT extends HttpSuite {
  @Override
  protected App app() {
    return super.app().jar("library.jar", TagsController.class);
  }

  public record Login(String user) {}

  public record Product(String name) {}

  @Controller
  public static class HomeController {
    public String index() {
      return "home";
    }
  }

  @Controller
  public static class ProductsController {
    public String getAll() {
      return "all";
    }

    public String get(int id) {
      return "product " + id;
    }

    public String getByName(String name) {
      return "named " + name;
    }

    public String post(Product product) {
      return "added " + product.name();
    }

    public String discontinue(int id) {
      return "discontinued " + id;
    }
  }

  @Controller
  public static class TestController {
    public String getAll() {
      return "all";
    }

    public String get(int id) {
      return "get " + id;
    }

    public String getClients() {
      return "clients";
    }

    public String authenticate(Login login) {
      return "hello " + login.user();
    }
  }

  @Controller
  public static class TypesController {
    public String get(int id) {
      return "int " + id;
    }

    public String get(long id) {
      return "long " + id;
    }

    public String get(UUID id) {
      return "uuid " + id;
    }

    public String get(String id) {
      return "text " + id;
    }
  }

  @Controller
  public static class PresenceController {
    public String get() {
      return "none";
    }

    public String getAll() {
      return "all";
    }

    public String get(String name) {
      return "name " + name;
    }

    public String get(String name, int age) {
      return "name " + name + " age " + age;
    }
  }

  @Controller
  public static class MembersController {
    public String getOfUser(int userId) {
      return "user " + userId;
    }

    public String getOfGroup(int groupId) {
      return "group " + groupId;
    }
  }

  @Controller
  public static class PhonesController {
    public String get() {
      return "all phones";
    }

    public String get(int phone) {
      return "phone " + phone;
    }
  }

  @Controller
  public static class AliasController {
    public String get(@PathParam("id") int phone) {
      return "phone " + phone;
    }
  }

  @Controller
  public static class CalcController {
    @GET
    public String add(int a, @DefaultValue("0") int b) {
      return String.valueOf(a + b);
    }
  }

  @Controller
  public static class PostsController {
    @GET
    @ActionName("edit")
    public String form(int id) {
      return "form " + id;
    }

    @POST
    @ActionName("edit")
    public String save(int id) {
      return "saved " + id;
    }

    @GET
    @POST
    public String search() {
      return "search";
    }

    public String publish(int id) {
      return "published " + id;
    }

    public String archive(int id) {
      return "archived " + id;
    }
  }

  @Controller("verbs")
  public static class NamedOtherwise {
    public String putItem() {
      return "put";
    }

    public String patchItem() {
      return "patch";
    }

    public String deleteItem() {
      return "delete";
    }

    public String postpone() {
      return "postponed";
    }

    public String getaway() {
      return "away";
    }

    public CompletionStage<String> getSlowAsync() {
      return CompletableFuture.supplyAsync(() -> "slow");
    }

    @PUT
    @Route("elsewhere/verbs/moved")
    public String moved() {
      return "moved";
    }
  }

  @Controller
  public static class HiddenResource {
    public String index() {
      return "index";
    }

    @NonAction
    public String rebuild() {
      return "rebuilt";
    }

    @PostConstruct
    public void start() {}

    @Context
    public void setUri(UriInfo uri) {}

    @Resolve("id")
    public String load(String id) {
      return id;
    }

    @Override
    public String toString() {
      return "hidden";
    }

    public static String helper() {
      return "static";
    }

    protected String inner() {
      return "protected";
    }
  }

  @Controller
  public static class HumanResourceController {
    public String index() {
      return "staff";
    }

    @GET
    @Path("list/all")
    public String list() {
      return "everyone";
    }
  }

  @Controller("contract")
  public interface Contract {}

  public static class Implementation implements Contract {
    public String index() {
      return "implemented";
    }
  }

  public static class UnmarkedController {
    public String index() {
      return "exposed";
    }
  }

  @Controller
  @Route("routed/class")
  public static class RoutedController {
    public String index() {
      return "routed";
    }
  }

  @Controller
  @Area("admin")
  public static class SecretsController {
    public String index() {
      return "secrets";
    }
  }

  @Controller
  public abstract static class CrudController<K, T> {
    public String get(K id) {
      return id.getClass().getSimpleName() + " " + id;
    }

    public String put(K id, T entity) {
      return id + " " + entity;
    }
  }

  public static class TagsController extends CrudController<Long, Product> {}

  @Test
  void homeIndexAnswersAtTheRoot() {
    for (String path : List.of("", "/", "/home", "/Home/Index", "/home/index/")) {
      get(path).hasStatus(200).hasBody("home");
    }
  }

  @Test
  void verbsAndValuesChooseTheAction() {
    get("/products").hasBody("all");
    get("/products/5").hasBody("product 5");
    get("/products?name=pen").hasBody("named pen");
    post("/products", "{\"name\":\"ink\"}").hasBody("added ink");
    post("/products/discontinue/5").hasBody("discontinued 5");
  }

  @Test
  void anActionRouteAndAVerbRouteWorkTogether() {
    get("/test/1").hasBody("get 1");
    get("/test/getClients").hasBody("clients");
    post("/test/authenticate", "{\"user\":\"ann\"}").hasBody("hello ann");
  }

  @Test
  void theBareUrlGoesToGetAndThenToGetAll() {
    get("/presence").hasBody("none");
    get("/presence/getAll").hasBody("all");
    get("/test").hasBody("all");
  }

  @Test
  void anActionWithNoVerbIsAPostReachedByNameAlone() {
    get("/test/authenticate").isProblem(405).hasHeaderItems("Allow", "POST", "OPTIONS");
    post("/test", "{\"user\":\"ann\"}")
        .isProblem(405)
        .hasHeaderItems("Allow", "GET", "HEAD", "OPTIONS");
  }

  @Test
  void theNarrowestTypeThatConvertsWins() {
    get("/types/5").hasBody("int 5");
    get("/types/5000000000").hasBody("long 5000000000");
    get("/types/0f8fad5b-d9cb-469f-a165-70867728950e")
        .hasBody("uuid 0f8fad5b-d9cb-469f-a165-70867728950e");
    get("/types/five").hasBody("text five");
  }

  @Test
  void theOverloadThatUsesMostValuesWins() {
    get("/presence?other=1").hasBody("none");
    get("/presence?name=ann").hasBody("name ann");
    get("/presence?age=30&name=ann").hasBody("name ann age 30");
  }

  @Test
  void aValueThatNothingConvertsIsA400ThatNamesIt() {
    get("/products/five").isProblem(400, "`id`", "whole number");
    get("/presence?name=ann&age=old").isProblem(400, "`age`");
    get("/calc/add?a=x").isProblem(400, "`a`").hasJson("/errors/0/field", "a");
  }

  @Test
  void queryNamesChooseTheAction() {
    get("/members?userId=1").hasBody("user 1");
    get("/members?GROUPID=2").hasBody("group 2");
    get("/members").isProblem(404);
  }

  @Test
  void aQueryThatFitsTwoActionsEquallyIsA400() {
    get("/members?userId=1&groupId=2")
        .isProblem(400, "fits two actions equally", "userid", "groupid");
  }

  @Test
  void aPathValueThatNoOverloadTakesRunsNoneAndIsWarnedOf() {
    get("/phones/5").isProblem(404);
    get("/phones?phone=5").hasBody("phone 5");
    assertThat(log())
        .contains(
            """
        DefaultRoutesIT$PhonesController.get(int)
           No overload takes the route value `id`, and `phone` binds only from the query.
           Fix: If they are the same, rename the parameter or write @PathParam("id").""");
  }

  @Test
  void pathParamIsTheAlias() {
    get("/alias/5").hasBody("phone 5");
  }

  @Test
  void namesIgnoreCaseAndADefaultMakesAValueOptional() {
    get("/calc/add?A=1&b=2").hasBody("3");
    get("/calc/add?a=1").hasBody("1");
    get("/calc/add?a=1&b=").hasBody("1");
  }

  @Test
  void theQueryStandsInForAnAbsentRouteValueOnly() {
    get("/products?id=5").hasBody("product 5");
    get("/products/5?id=6").hasBody("product 5");
    get("/products?id=5&ID=6").isProblem(400, "`id` must be given once");
  }

  @Test
  void theQueryCannotNameTheControllerOrTheAction() {
    get("/?controller=products&action=getAll").hasBody("home");
  }

  @Test
  void oneActionNameServesTwoVerbs() {
    get("/posts/edit/5").hasBody("form 5");
    post("/posts/edit/5").hasBody("saved 5");
    post("/posts/save/5").isProblem(404);
  }

  @Test
  void oneMethodServesTwoVerbsAndOneVerbSeveralActions() {
    get("/posts/search").hasBody("search");
    post("/posts/search").hasBody("search");
    post("/posts/publish/5").hasBody("published 5");
    post("/posts/archive/5").hasBody("archived 5");
  }

  @Test
  void onlyAWholeLeadingWordGivesTheVerb() {
    put("/verbs", "").hasBody("put");
    patch("/verbs", "").hasBody("patch");
    delete("/verbs/deleteItem").hasBody("delete");
    post("/verbs/postpone").hasBody("postponed");
    post("/verbs").isProblem(405);
    get("/verbs/getaway").isProblem(405);
  }

  @Test
  void asyncIsNoPartOfAName() {
    get("/verbs/getSlow").hasBody("slow");
    get("/verbs/getSlowAsync").isProblem(404);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rebuild",
        "start",
        "setUri",
        "load/x",
        "toString",
        "hashCode",
        "getClass",
        "wait",
        "helper",
        "inner"
      })
  void someMethodsAreNoActions(String name) {
    get("/hidden").hasBody("index");
    get("/hidden/" + name).isProblem(404);
    post("/hidden/" + name).isProblem(404);
  }

  @Test
  void aNameAloneExposesNoClass() {
    get("/unmarked").isProblem(404);
    put("/namedOtherwise", "").isProblem(404);
  }

  @Test
  void aRouteTakesAnActionOutOfTheConventions() {
    put("/elsewhere/verbs/moved", "").hasBody("moved");
    put("/verbs/moved", "").isProblem(404);
    get("/routed/class").hasBody("routed");
    get("/routed/index").isProblem(404);
  }

  @Test
  void aControllerOfAnAreaIsNotReachedWithoutIt() {
    get("/secrets").isProblem(404);
    get("/secrets?area=admin").isProblem(404);
    assertThat(log()).contains("SecretsController.index()\n   No route reaches this action.");
  }

  @Test
  void aControllerInAnotherJarInheritsGenericActions() {
    get("/tags/5").hasBody("Long 5");
    put("/tags/5", "{\"name\":\"ink\"}").hasBody("5 Product[name=ink]");
    get("/crud/5").isProblem(404);
  }

  @Test
  void aControllersNameLosesOneSuffixOrComesFromItsInterface() {
    get("/humanresource").hasBody("staff");
    get("/human").isProblem(404);
    get("/contract").hasBody("implemented");
  }

  @Test
  void aPathOnAnActionIsWarnedOf() {
    get("/humanresource/list").hasBody("everyone");
    get("/humanresource/list/all").isProblem(404);
    assertThat(log()).contains("HumanResourceController.list()\n   Convention routes ignore @Path");
  }
}
