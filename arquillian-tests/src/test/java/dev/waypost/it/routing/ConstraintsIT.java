package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Links;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.routing.LinkException;
import dev.waypost.routing.RouteConstraint;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.Payload;
import jakarta.validation.constraints.Email;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.ext.Provider;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.glassfish.hk2.utilities.binding.AbstractBinder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The built-in constraints, and the four forms of an application's own. */
class ConstraintsIT extends HttpSuite {
  @ApplicationScoped
  public static class Store {
    private final Set<String> names = ConcurrentHashMap.newKeySet();

    public void add(String name) {
      names.add(name);
    }

    public boolean has(String name) {
      return names.contains(name);
    }
  }

  /** Where there is no CDI. */
  @Provider
  @Needs(Trait.PLAIN_JERSEY)
  public static class StoreBinding implements Feature {
    @Override
    public boolean configure(FeatureContext context) {
      context.register(
          new AbstractBinder() {
            @Override
            protected void configure() {
              bind(new Store()).to(Store.class);
            }
          });
      return true;
    }
  }

  public static class KnownUser implements RouteConstraint {
    @Inject Store store;

    @Override
    public boolean matches(String name) {
      return store.has("user " + name);
    }
  }

  public static class KnownTable implements RouteConstraint {
    @Inject Store store;

    @Override
    public boolean matches(String name) {
      return store.has("table " + name);
    }
  }

  @Retention(RetentionPolicy.RUNTIME)
  @Constraint(validatedBy = SkuValidator.class)
  public @interface Sku {
    String message() default "is no SKU";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};
  }

  public static class SkuValidator implements ConstraintValidator<Sku, String> {
    @Inject Store store;

    @Override
    public boolean isValid(String value, ConstraintValidatorContext context) {
      return value == null || store.has("sku " + value);
    }
  }

  /** Passes if the request's {@code X-Expect} says what the context holds. */
  public static class SeesContext implements RouteConstraint {
    @Override
    public boolean matches(String value) {
      return false;
    }

    @Override
    public boolean matches(String value, RouteConstraint.Context context) {
      String seen =
          String.join(
              " ",
              context.method(),
              context.parameter() + "=" + value,
              context.values().get("COUNTRY"),
              context.query("q").toString(),
              context.isLink() ? "link" : "request");
      return context.headers("x-expect").contains(seen);
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.constraint("even", value -> value.matches("[0-9]*[02468]"));
      app.constraint("knownUser", KnownUser.class);
      app.constraintFactory(
          "prefix",
          arguments -> {
            if (arguments.size() != 1) {
              throw new IllegalArgumentException("Give one prefix, as in prefix(NO).");
            }
            return value -> value.startsWith(arguments.get(0));
          });
      app.constraint("email", Email.class);
      app.constraint("sku", Sku.class)
          .constraint("knownTable", KnownTable.class)
          .constraint("seen", new SeesContext());
      app.constraint(
          "broken",
          value -> {
            throw new IllegalStateException("the store is down");
          });

      app.route("tables", "data/{controller}");
      app.route("anyTable", "data/{table:knownTable}").defaults("controller", "Rows");
      app.route("pages", "{controller}/{action=index}");
      app.route("profile", "{username:knownUser}")
          .defaults("controller", "Profiles")
          .defaults("action", "show");
    }
  }

  @Route("c")
  public static class BuiltIn {
    @GET
    @Route("int/{v:int}")
    @Route("long/{v:long}")
    @Route("bool/{v:bool}")
    @Route("decimal/{v:decimal}")
    @Route("double/{v:double}")
    @Route("float/{v:float}")
    @Route("guid/{v:guid}")
    @Route("uuid/{v:uuid}")
    @Route("date/{v:date}")
    @Route("datetime/{v:datetime}")
    @Route("alpha/{v:alpha}")
    @Route("length/{v:length(2,3)}")
    @Route("minlength/{v:minlength(2)}")
    @Route("maxlength/{v:maxlength(2)}")
    @Route("min/{v:min(3)}")
    @Route("max/{v:max(3)}")
    @Route("range/{v:range(1,3)}")
    @Route("regex/{v:regex([a-c]{{2}})}")
    @Route("required/{*v:required}")
    @Route("file/{*v:file}")
    @Route("nonfile/{*v:nonfile}")
    @Route("oneof/{v:oneof(red,green)}")
    @Route("email/{v:email}")
    @Route("sku/{v:sku}")
    @Route("prefix/{v:prefix(NO)}")
    @Route("prefixed/{v:prefix(SE)}")
    @Route("broken/{v:broken}")
    public String echo(String v) {
      return v;
    }

    @GET
    @Route("seen/{country}/{v:seen}")
    public String seen(String v) {
      return v;
    }
  }

  @Route("orders")
  public static class Orders {
    @Context Links links;

    @GET
    @Route(value = "{id:even}", name = "even")
    public String even(int id) {
      return "even " + id;
    }

    @GET
    @Route("{id:int:max(9)}")
    public String small(int id) {
      return "small " + id;
    }

    @GET
    @Route("link/{n}")
    public String link(int n) {
      try {
        return links.to("even", Map.of("id", n)).toString();
      } catch (LinkException e) {
        return e.getMessage();
      }
    }

    @GET
    @Route("seen-link")
    public String seenLink() {
      return links.toAction("BuiltIn", "seen", Map.of("country", "no", "v", "x")).getPath();
    }
  }

  @Route("store")
  public static class StoreAccess {
    @Inject Store store;

    @POST
    @Route("{kind}/{name}")
    public void add(String kind, String name) {
      store.add(kind + " " + name);
    }
  }

  @Controller
  public static class AboutController {
    public String index() {
      return "about";
    }
  }

  @Controller
  public static class ProfilesController {
    @GET
    public String show(String username) {
      return "profile of " + username;
    }
  }

  @Controller
  public static class InvoicesController {
    public String getAll() {
      return "real invoices";
    }
  }

  @Controller
  public static class RowsController {
    public String getAll(String table) {
      return "rows of " + table;
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
      int -5 2147483648
      long 2147483648 9223372036854775808
      bool TRUE yes
      decimal -1.50 1,5
      double 1e300 NaN
      float 1.5e3 1e300
      guid 0F8FAD5B-D9CB-469F-A165-70867728950E 1-1-1-1-1
      uuid 0f8fad5bd9cb469fa16570867728950e 0f8fad5b
      date 2024-02-29 2023-02-29
      datetime 2024-02-29T23:59:59+01:00 29.02.2024
      alpha abC ab1
      length abc abcd
      minlength ab a
      maxlength ab abc
      min 3 2
      max 3 4
      range 1 0
      regex ab abc
      regex ca CA
      required a/b ''
      file a/b.txt a.b/c
      nonfile a.b/c a/b.txt
      oneof GREEN blue
      """)
  void aBuiltInConstraintTakesOneValueAndRefusesAnother(String name, String good, String bad) {
    get("/c/" + name + "/" + good).hasStatus(200).hasBody(good);
    get("/c/" + name + "/" + bad).isProblem(404);
  }

  @Test
  void aLambdaThatRefusesLeavesTheNextRouteOr404() {
    get("/orders/4").hasBody("even 4");
    get("/orders/3").hasBody("small 3");
    get("/orders/13").isProblem(404);
  }

  @Test
  void aLinkThatAConstraintRefusesThrows() {
    get("/orders/link/4").hasBody(url("/orders/4"));
    get("/orders/link/3").hasBody("No link to `orders/{id:even}`: `even` refused \"3\" for `id`.");
  }

  @Test
  void anInjectedClassLooksNamesUpAndControllersWin() {
    post("/store/user/ann").hasStatus(204);
    post("/store/user/about").hasStatus(204);
    get("/ann").hasBody("profile of ann");
    get("/about").hasBody("about");
    get("/bob").isProblem(404);
  }

  @Test
  void aTableAddedWhileRunningWorksAtOnceAndARealControllerWins() {
    get("/data/parts").isProblem(404);
    post("/store/table/parts").hasStatus(204);
    post("/store/table/invoices").hasStatus(204);
    get("/data/parts").hasBody("rows of parts");
    get("/data/invoices").hasBody("real invoices");
  }

  @Test
  void aFactoryGetsTheArgumentsOfEachUse() {
    get("/c/prefix/NO93").hasBody("NO93");
    get("/c/prefix/SE45").isProblem(404);
    get("/c/prefixed/SE45").hasBody("SE45");
  }

  @Test
  void aBeanValidationAnnotationIsAConstraint() {
    get("/c/email/ann@example.org").hasBody("ann@example.org");
    get("/c/email/ann").isProblem(404);
  }

  @Test
  void theValidatorOfAnOwnAnnotationIsInjected() {
    get("/c/sku/A1").isProblem(404);
    post("/store/sku/A1").hasStatus(204);
    get("/c/sku/A1").hasBody("A1");
  }

  @Test
  void theContextShowsTheRequestAndTheOtherValues() {
    request("GET", "/c/seen/no/x?q=a+b")
        .header("X-Expect", "GET v=x no [a b] request")
        .send()
        .hasBody("x");
    request("GET", "/c/seen/se/x?q=a+b")
        .header("X-Expect", "GET v=x no [a b] request")
        .send()
        .isProblem(404);
  }

  @Test
  void theContextTellsWhenALinkIsBuilt() {
    request("GET", "/orders/seen-link")
        .header("X-Expect", "GET v=x no [] link")
        .send()
        .hasBody(base().getPath() + "/c/seen/no/x");
  }

  @Test
  void aConstraintThatThrowsIsALogged500() {
    Reply reply = get("/c/broken/x").isProblem(500).hasBodyWithout("store is down", "Exception");
    assertThat(logOfThisTest())
        .contains(
            "The constraint `broken` threw (errorId " + reply.json().get("errorId").asText(),
            "the store is down");
  }
}
