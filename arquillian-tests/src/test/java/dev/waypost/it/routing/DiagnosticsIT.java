package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.ApiVersion;
import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.Versioning;
import dev.waypost.WaypostSetup;
import dev.waypost.When;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Trait;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What deployment says: the report of mistakes, warnings, and the table of routes. */
class DiagnosticsIT extends HttpSuite {
  @Override
  protected App app() {
    return super.app().property("jersey.config.server.wadl.disableWadl", true);
  }

  @Route("orders")
  public static class Orders {
    @GET
    @Route("{id:int:min(1)}")
    public String get(int id) {
      return "order";
    }

    @POST
    @Authorize(roles = "clerk")
    public void add() {}

    @GET
    @Route(value = "old/{*rest}", order = -1)
    public String old() {
      return "old";
    }

    @GET
    @Route("old/{id:int}")
    public String hidden(int id) {
      return "hidden";
    }

    @DELETE
    @Route("old/{id:int}")
    public void notHidden(int id) {}

    @GET
    @Route("{orderId}/lines")
    public String lines(int orderid2) {
      return "lines";
    }
  }

  @Path("legacy")
  public static class Legacy {
    @GET
    @Path("{id:int}")
    public String get() {
      return "legacy";
    }
  }

  @Controller
  public static class BooksController {
    public String get(int id) {
      return "book";
    }
  }

  @Controller
  public static class PagesController {
    public String getAll() {
      return "pages";
    }
  }

  public static class Fallback {
    @GET
    @Route("pages/{*path}")
    public String page() {
      return "fallback";
    }
  }

  @Apart
  public static class Shop {
    @GET
    @Route("p/{id}")
    public void byId(String id) {}

    @GET
    @Route("p/{name}")
    public void byName(String name) {}

    @GET
    @Route(value = "a", name = "same")
    public void first() {}

    @GET
    @Route(value = "b", name = "same")
    public void second() {}

    @GET
    @Route("orders?x={x}")
    public void query() {}

    @GET
    @Route("orders/{id:itn}")
    public void typo() {}
  }

  @Apart
  public static class Faulty {
    public static class Setup implements WaypostSetup {
      @Override
      public void configure(AppBuilder app) {
        app.constraint("int", value -> true);
        app.constraint("text", String.class);
        app.constraintFactory(
            "prefix",
            arguments -> {
              throw new IllegalArgumentException("Give one prefix.");
            });
        app.route("api", "api/{controller}/{id?}");
        app.route("bare", "bare/{id}");
        app.route("fixed", "fixed").defaults("controller", "Twin");
        app.route("typo", "typo/{controller}/{code}").constraint("cod", value -> true);
        app.group(
            "g",
            group -> group.add(Versioned.class).versioning(Versioning.query("v").orDefault("3")));
        app.resource("things", Thing.class);
      }
    }

    public record Thing(int a, int b) {}

    @Controller
    public static class TwinsController {
      public void getAll() {}

      public void getClients() {}
    }

    @Route("m")
    public static class Methods {
      @GET
      @Route("1")
      public void bodyOnGet(Thing thing) {}

      @POST
      @Route("2")
      public void twoBodies(Thing one, Thing two) {}

      @GET
      @Route("3/{id}")
      public void wrongName(@PathParam("idd") int id) {}

      @GET
      @Route("4")
      public void badDefault(@DefaultValue("x") int n) {}

      @GET
      @Route("5")
      void notPublic() {}

      @POST
      @Route("6")
      public void noContext(UriInfo uri) {}

      @GET
      @Route("7")
      public void unresolved(@Resolved Thing thing) {}

      @GET
      @Route("8/{a:prefix}")
      public void badArguments() {}

      @GET
      @Route("9/[area]")
      public void noArea() {}

      @GET
      @Route("10")
      @ApiVersion("1")
      public void noVersioning() {}

      @GET
      @Route("11")
      @When
      public void emptyWhen() {}
    }

    @Route("r")
    public static class Resolving {
      @Resolve("id")
      public Thing load(int id) {
        return null;
      }

      @Resolve("other")
      public String idle() {
        return null;
      }

      @GET
      @Route("{id}")
      public void get() {}

      @GET
      public void search(int id) {}
    }

    @Route("w/{thingId}")
    public static class WrongKey {
      @Resolve("thingId")
      public Thing load(int id) {
        return null;
      }

      @GET
      public void get() {}
    }

    @Route(parent = Loop.class, value = "loop")
    public static class Loop {}

    @Route(parent = Thing.class, value = "orphan")
    public static class Orphan {}

    @ApiVersion("1")
    public static class Versioned {
      @GET
      @Route("x")
      public void get() {}
    }
  }

  /** The text with class names as short as an application's own would be. */
  private static String brief(String text) {
    return text.replace(DiagnosticsIT.class.getName() + "$", "shop.").replace("Faulty$", "");
  }

  @Test
  void oneReportListsAllMistakesWithPlaceCaretAndFix() {
    assertThat(brief(deploymentFailure(App.of(Shop.class))))
        .contains(
            """
        Waypost found 4 mistakes in the application.

        1. shop.Shop.byName(String)
           No request can tell these apart:
               GET /p/{id} -> Shop.byId(String)
               GET /p/{name} -> Shop.byName(String)
           Fix: Change a template, constraint or verb, or give one a lower order.

        2. shop.Shop.query()
           A template cannot hold a query.
               orders?x={x}
                     ^
           Fix: Remove it and take query values as method parameters.

        3. shop.Shop.second()
           The route name `same` is also used by Shop.first().
           Fix: Give each route a name of its own.

        4. shop.Shop.typo()
           There is no constraint named `itn`; did you mean `int`?
               orders/{id:itn}
                          ^
           Fix: Correct the name, or register the constraint.""");
  }

  @Test
  @Needs(Trait.PLAIN_JERSEY)
  void mistakesOfEveryKindStandInTheSameReport() {
    String text = brief(deploymentFailure(App.of(Faulty.class)));
    assertThat(text)
        .contains(
            """
        Waypost found 24 mistakes in the application.

        1. WaypostSetup
           No endpoint has the default version `3`.
           Fix: Choose one of [1].

        2. WaypostSetup
           `int` cannot name a constraint.
           Fix: Choose a word of letters and digits that is not a built-in constraint.

        3. WaypostSetup
           java.lang.String is neither a RouteConstraint nor a Bean Validation annotation.
           Fix: Implement RouteConstraint.

        4. shop.Loop
           It is its own ancestor: Loop under Loop.
           Fix: Remove one of these parents.

        5. shop.Methods.badArguments()
           The arguments of `prefix` are wrong.
               m/8/{a:prefix}
                      ^
           Fix: Give one prefix.

        6. shop.Methods.badDefault(int)
           The default `x` of the parameter `n` is not of its type.
           Fix: Make it a whole number from -2147483648 to 2147483647.

        7. shop.Methods.bodyOnGet(Thing)
           The parameter `thing` would be read from the body, and there is none here.
           Fix: Give it a JAX-RS annotation or @Resolved, or its type a ParamConverter.

        8. shop.Methods.emptyWhen()
           A @When names exactly one of header, query and condition.
           Fix: Repeat @When for each.

        9. shop.Methods.noArea()
           `[area]` has no value here.
               9/[area]
                 ^
           Fix: Use [controller], [action] or, with @Area, [area]. Double a bracket that is meant as text.

        10. shop.Methods.noContext(UriInfo)
           The parameter `uri` is a UriInfo, which no client sends.
           Fix: Annotate it with @Context.

        11. shop.Methods.noVersioning()
           It has an @ApiVersion, but nothing says where requests name a version.
           Fix: Put {version} in its route, or call versioning(...) on the application or its group.

        12. shop.Methods.notPublic()
           The method has a route but is not public.
           Fix: Make it public.

        13. shop.Methods.twoBodies(Thing, Thing)
           The parameters [one, two] would all be read from the body.
           Fix: Keep one; give the others a JAX-RS annotation, or their types a ParamConverter.

        14. shop.Methods.unresolved(Thing)
           Under `/m/7` no resolver gives the Thing for `thing`.
           Fix: Add a @Resolve method for one of the route's values to the class or a parent, or take an Optional.

        15. shop.Methods.wrongName(int)
           No route of the method has the value `idd` that @PathParam names.
           Fix: Did you mean `id`? Name a parameter of `/m/3/{id}`.

        16. shop.Orphan
           Its parent Thing has no prefix.
           Fix: Put @Route or @Path on that class.

        17. shop.Resolving.idle()
           No route of the class or its children has the value `other`, so this resolver would never run.
           Fix: Name a route value in @Resolve.

        18. shop.Resolving.search(int)
           `/r` has no value `id`, and a resolver's name never binds from the query.
           Fix: Add it to the route, take an Optional, or rename the parameter.

        19. shop.Thing
           `things` is not the template of an item.
           Fix: End it in the item's id, as in orders/{id:int}.

        20. shop.TwinsController.getClients()
           No request can tell these apart:
               GET /api/twins -> TwinsController.getAll()
               GET /api/twins -> TwinsController.getClients()
           Fix: Give them different parameters or verbs, add a route with {action}, or mark one @NonAction.

        21. shop.WrongKey.load(int)
           It resolves `thingId` but takes `id`, which is no route value.
           Fix: Name the parameter `thingId`, or mark a query value with @QueryParam.

        22. route `bare`
           `bare/{id}` has no `controller` value.
           Fix: Add {controller}, or call defaults("controller", ...).

        23. route `fixed`
           `fixed` reaches no action.
           Fix: Did you mean `Twins`? Check its `controller`, `action` and `area` against the @Controller classes.

        24. route `typo`
           `typo/{controller}/{code}` has no parameter `cod` to constrain.
           Fix: Did you mean `code`? Name one of its parameters.""");
  }

  @Test
  void withoutParameterNamesDeploymentFailsAndNamesTheFlag(@TempDir java.nio.file.Path directory)
      throws IOException {
    String methods =
        """
        @GET @Route("a/{id}") public String byName(int id) { return ""; }
        @GET @Route("b/{id}") public String again(int id) { return ""; }
        """;
    assertThat(deploymentFailure(Compiled.app(directory, methods)))
        .contains(
            """
        Waypost found 1 mistake in the application.

        1. made.Made
           Parameters bind by name, but the class was compiled without their names.
           Fix: Compile with javac -parameters; in Maven, set maven.compiler.parameters to true.""");
  }

  @Test
  @OnHosts(Host.GRIZZLY)
  void annotatedParametersAndBodiesNeedNoNames(@TempDir java.nio.file.Path directory)
      throws IOException {
    String method =
        """
        @POST @Route("{id}")
        public String add(@PathParam("id") int id, java.util.Map<String, String> body) { return id + " " + body; }
        """;
    deploy(Compiled.app(directory, method)).post("/5", "{\"a\":\"b\"}").hasBody("5 {a=b}");
  }

  @Test
  void theLogHasTheRoutesSorted() {
    assertThat(log())
        .contains(
            """
        Routes:
        GET     /books/get/{id}          BooksController.get(int)  OPEN
        GET     /books/{id}              BooksController.get(int)  OPEN
        GET     /legacy/{id:int}         Legacy.get()              OPEN
        POST    /orders                  Orders.add()              role clerk (container)
        DELETE  /orders/old/{id:int}     Orders.notHidden(int)     OPEN
        GET     /orders/old/{id:int}     Orders.hidden(int)        OPEN
        GET     /orders/old/{*rest}      Orders.old()              OPEN
        GET     /orders/{id:int:min(1)}  Orders.get(int)           OPEN
        GET     /orders/{orderId}/lines  Orders.lines(int)         OPEN
        GET     /pages                   PagesController.getAll()  OPEN
        GET     /pages/getAll            PagesController.getAll()  OPEN
        GET     /pages/{*path}           Fallback.page()           OPEN""");
  }

  @Test
  void aRouteThatCanNeverBeReachedIsWarnedOf() {
    get("/orders/old/5").hasBody("old");
    assertThat(brief(log()))
        .contains(
            """
        WARNING dev.waypost: shop.Orders.hidden(int)
           This route can never be reached, as an earlier one takes all its requests:
               GET /orders/old/{*rest} -> Orders.old()
               GET /orders/old/{id:int} -> Orders.hidden(int)
           Fix: Change their orders, or constrain the first.""")
        .doesNotContain("shop.Orders.notHidden");
  }

  @Test
  void anActionThatAnAttributeRouteHidesIsWarnedOf() {
    get("/pages").hasBody("fallback");
    assertThat(brief(log()))
        .contains(
            """
        shop.PagesController.getAll()
           This route can never be reached, as an earlier one takes all its requests:
               GET /pages/{*path} -> Fallback.page()
        """)
        .doesNotContain("shop.BooksController.get");
  }

  @Test
  void aParameterThatNearlyHasARouteValuesNameIsWarnedOf() {
    assertThat(brief(log()))
        .contains(
            """
        shop.Orders.lines(int)
           `/orders/{orderId}/lines` has no value `orderid2`, so the parameter binds from the query.
           Fix: Did you mean `orderId`? Use one name for both.""");
  }

  @Test
  void aConstraintInAPlainPathIsWarnedOf() {
    get("/legacy/int").hasBody("legacy");
    assertThat(brief(log()))
        .contains(
            """
        WARNING dev.waypost: shop.Legacy.get()
           JAX-RS reads `int` in @Path("/legacy/{id:int}") as a regular expression, not as a constraint.
           Fix: Use @Route for constraints.""");
  }
}
