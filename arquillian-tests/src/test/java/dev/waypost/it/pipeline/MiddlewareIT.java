package dev.waypost.it.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Placement;
import dev.waypost.pipeline.Problem;
import dev.waypost.pipeline.Use;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where middleware runs, in which order, and what it can do there. */
class MiddlewareIT extends HttpSuite {
  public static class Tenants implements Middleware {
    static final Exchange.Key<String> TENANT = Exchange.Key.named("tenant");

    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      String tenant = exchange.request().getHeaderString("X-Tenant");
      if (tenant == null) {
        return exchange.respond(Problem.of(400, "The header X-Tenant is missing.").toResponse());
      }
      exchange.put(TENANT, tenant);
      return next.proceed();
    }
  }

  public static class Outages implements Middleware {
    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      return next.proceed()
          .exceptionallyCompose(
              failure ->
                  failure instanceof IOException
                      ? exchange.respond(Problem.of(503, "The store is down.").toResponse())
                      : CompletableFuture.failedStage(failure));
    }
  }

  /** Adds its class's name to a header on the way in. */
  public abstract static class Mark implements Middleware {
    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      exchange.responseHeaders().add("X-Order", getClass().getName().replaceAll(".*\\$", ""));
      return next.proceed();
    }
  }

  public static class Global extends Mark {}

  public static class OnGroup extends Mark {}

  public static class OnRoute extends Mark {}

  public static class OnParent extends Mark {}

  public static class OnClass extends Mark {}

  public static class OnMethod extends Mark {}

  public static class Middle extends Mark {}

  @Placement(before = Middle.class)
  public static class Early extends Mark {}

  @Placement(after = Middle.class)
  public static class Late extends Mark {}

  @Retention(RetentionPolicy.RUNTIME)
  public @interface Audited {
    String value();
  }

  @Retention(RetentionPolicy.RUNTIME)
  @Use(OnMethod.class)
  public @interface Marked {}

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(Outages.class);
      app.use(Middleware.after(exchange -> exchange.response().getHeaders().add("X-Shop", "1")));
      app.use("tenant", Tenants.class);
      app.useWhen(
          exchange -> exchange.request().getUriInfo().getPath().startsWith("old/"),
          Middleware.before(exchange -> exchange.rewrite("parents/1/children")));

      app.use(Middleware.before(Setup::obey));
      app.use(new Global());
      app.use("plain/files", Tenants.class);
      app.use("ordered", new Late()).use("ordered", Middle.class).use("ordered", Early.class);
      app.use(
          "parents/{id:int:min(100)}",
          Middleware.before(exchange -> exchange.respond(Response.ok("big").build())));
      app.group("", group -> group.add(Parents.class).use(OnGroup.class));
      app.group(
          "shop",
          shop -> {
            shop.add(CartController.class).use(OnGroup.class);
            shop.route("shop", "{controller}/{action}").use(OnRoute.class);
          });
    }

    private static void obey(Exchange exchange) {
      ContainerRequestContext request = exchange.request();
      if (request.getHeaderString("X-Path") != null) {
        exchange.rewrite(request.getHeaderString("X-Path"));
      }
      if (request.getHeaderString("X-Method") != null) {
        request.setMethod(request.getHeaderString("X-Method"));
      }
      if (request.getHeaderString("X-User") != null) {
        exchange.setIdentity(Identity.of(request.getHeaderString("X-User"), "staff"));
      }
      if (request.getHeaderString("X-Ask") != null) {
        exchange
            .responseHeaders()
            .add(
                "X-Endpoint",
                exchange
                    .endpoint()
                    .map(
                        endpoint ->
                            endpoint.method().getName()
                                + " "
                                + endpoint.template()
                                + " "
                                + new TreeMap<>(exchange.routeValues())
                                + " "
                                + endpoint
                                    .annotation(Audited.class)
                                    .map(Audited::value)
                                    .orElse("-"))
                    .orElse("unknown"));
      }
      if (request.getHeaderString("X-Too-Early") != null) {
        exchange.response();
      }
    }
  }

  @Route("parents")
  @Use(OnParent.class)
  public static class Parents {}

  @Route(parent = Parents.class, value = "{parentId:int}/children")
  @Use(OnClass.class)
  public static class Children {
    @GET
    @Use(OnMethod.class)
    @Audited("reads")
    public String list(int parentId, Optional<String> q) {
      return "children of " + parentId + q.orElse("");
    }

    @DELETE
    @Marked
    public String clear() {
      return "cleared";
    }

    @GET
    @Route("secret")
    @Authorize(roles = "staff")
    public String secret(@Context SecurityContext security) {
      return security.getUserPrincipal().getName();
    }
  }

  @Controller
  @Use(OnClass.class)
  public static class CartController {
    @GET
    @Use(OnMethod.class)
    public String show() {
      return "cart";
    }
  }

  public static class Replacer implements Middleware {
    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      return next.proceed()
          .thenRun(
              () -> {
                ContainerResponseContext response = exchange.response();
                response.setStatus(203);
                response.setEntity("<" + response.getEntity() + ">");
              });
    }
  }

  @Route("")
  public static class Misc {
    @GET
    @Route("tenant")
    public String tenant(@Context Exchange exchange) {
      return exchange.get(Tenants.TENANT).orElseThrow();
    }

    @GET
    @Route("tenants")
    public String neighbour() {
      return "no tenant needed";
    }

    @GET
    @Route("ordered")
    public String ordered() {
      return "ordered";
    }

    @GET
    @Route("down")
    public String down() throws IOException {
      throw new IOException("down");
    }

    @GET
    @Route("down/later")
    public CompletionStage<String> later() {
      return CompletableFuture.supplyAsync(
          () -> {
            throw new CompletionException(new IOException("down"));
          });
    }

    @GET
    @Route("replaced")
    @Use(Replacer.class)
    public String replaced() {
      return "inner";
    }
  }

  @Path("plain")
  @Use(OnParent.class)
  public static class Plain {
    @GET
    @Path("{id}")
    @Use(OnMethod.class)
    @Audited("plain")
    public String one(@PathParam("id") String id) {
      return "plain " + id;
    }

    @GET
    @Path("files/{rest:.*}")
    public String file() {
      return "file";
    }

    @GET
    @Path("open/{rest:.*}")
    public String open() {
      return "open";
    }

    @Path("sub/{id}")
    @Use(OnRoute.class)
    public Sub sub() {
      return new Sub();
    }
  }

  @Use(OnClass.class)
  public static class Sub {
    @GET
    @Use(OnMethod.class)
    public String get() {
      return "sub";
    }
  }

  private Reply with(String path, String header, String value) {
    return request("GET", path).header(header, value).send();
  }

  private static List<String> order(Reply reply) {
    return List.of(String.join(",", reply.headers("X-Order")).split(",\\s*"));
  }

  @Test
  void scopesNestFromTheGroupToTheMethod() {
    assertThat(order(get("/parents/1/children")))
        .containsExactly("Global", "OnGroup", "OnParent", "OnClass", "OnMethod");
    assertThat(order(get("/shop/cart/show")))
        .containsExactly("Global", "OnGroup", "OnRoute", "OnClass", "OnMethod");
  }

  @Test
  void anAnnotationOfOnesOwnCarriesMiddleware() {
    assertThat(order(delete("/parents/1/children"))).endsWith("OnClass", "OnMethod");
  }

  @Test
  void scopesFlowDownPlainResourcesAndTheirLocators() {
    assertThat(order(get("/plain/1"))).containsExactly("Global", "OnParent", "OnMethod");
    assertThat(order(get("/plain/sub/1")))
        .containsExactly("Global", "OnParent", "OnRoute", "OnClass", "OnMethod");
  }

  @Test
  void scopedMiddlewareNeverRunsForARefusedCallerOrA404() {
    assertThat(order(get("/parents/1/children/secret").hasStatus(401))).containsExactly("Global");
    assertThat(order(get("/parents/1/nothing").hasStatus(404))).containsExactly("Global");
  }

  @Test
  void placementOverridesTheOrderOfUse() {
    assertThat(order(get("/ordered"))).containsExactly("Global", "Early", "Middle", "Late");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"/tenant", "/TENANT", "/tenant/", "/%74enant", "/tenant;x=1", "/tenant/missing"})
  void aBranchReadsThePathAsTheRouterDoes(String path) {
    get(path).isProblem(400, "X-Tenant").hasHeader("X-Shop", "1");
  }

  @Test
  void aBranchCoversWholeSegmentsThatFitItsConstraints() {
    get("/tenants").hasBody("no tenant needed");
    get("/parents/99/children").hasBody("children of 99");
    get("/parents/100/children").hasBody("big").hasContentType("text/plain");
  }

  @Test
  void aPathThatOnlyAPlainResourceCanReadStillTakesItsOwnBranch() {
    get("/plain/files/a/..%2Fb").isProblem(400, "X-Tenant");
    get("/plain/open/a/..%2Fb").hasBody("open");
    get("/plain/files" + "/a".repeat(300)).isProblem(400, "X-Tenant");
    for (String path :
        List.of(
            "//plain/files/a",
            "/plain//files/a",
            "/plain;x/files;y/a",
            "/;x/plain/files/a",
            "/plain/./files/a",
            "/plain/open/../files/a",
            "/plain/files/a//b",
            "/plain/files/%C3",
            "/plain/%66iles/a",
            "/plain/files;%C3/a",
            "/plain/files;a=%2F/a")) {
      assertThat(get(path).body()).as(path).isNotEqualTo("file");
    }
  }

  @Test
  void stateReachesTheMethod() {
    with("/tenant", "X-Tenant", "north").hasBody("north");
  }

  @Test
  void aRewriteKeepsTheQueryUnlessItHasOne() {
    get("/old/anything?q=!").hasBody("children of 1!");
    with("/x?q=!", "X-Path", "/parents/2/children?q=%3F").hasBody("children of 2?");
    with("/x", "X-Path", "plain/7").hasBody("plain 7");
  }

  @Test
  void aRewrittenPathIsCheckedAfresh() {
    with("/ordered", "X-Path", "parents/1/children/secret").isProblem(401);
    with("/ordered", "X-Path", "parents/1/%2e%2e/children").isProblem(400);
    with("/ordered", "X-Path", "parents/1/../1/children").isProblem(400);
    with("/ordered", "X-Path", "not a path").isProblem(400);
  }

  @Test
  void theMethodCanBeRewritten() {
    with("/parents/1/children", "X-Method", "DELETE").hasBody("cleared");
  }

  @Test
  void middlewareCanSetTheCaller() {
    with("/parents/1/children/secret", "X-User", "u1").hasBody("u1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "/parents/4/children | list /parents/{parentId}/children {parentId=4} reads",
        "/plain/5            | one /plain/{id} {id=5} plain",
        "/plain/sub/5        | unknown",
        "/nothing            | unknown"
      })
  void middlewareCanAskWhichMethodWillAnswer(String path, String expected) {
    with(path, "X-Ask", "1").hasHeader("X-Endpoint", expected);
  }

  @Test
  void middlewareSeesTheOriginalExceptionAndMayAnswer() {
    get("/down").isProblem(503, "The store is down.").hasHeader("X-Order", "Global");
    get("/down/later").isProblem(503, "The store is down.");
    assertThat(logOfThisTest()).doesNotContain("IOException");
  }

  @Test
  void statusAndEntityCanChangeOnTheWayOut() {
    get("/replaced").hasStatus(203).hasBody("<inner>");
  }

  @Test
  void thereIsNoResponseOnTheWayIn() {
    with("/ordered", "X-Too-Early", "1").isProblem(500);
    assertThat(logOfThisTest()).contains("There is no response yet");
  }

  @Apart
  public static class Cycle implements WaypostSetup {
    @Placement(before = Egg.class)
    public static class Hen extends Mark {}

    @Placement(before = Hen.class)
    public static class Egg extends Mark {}

    @Override
    public void configure(AppBuilder app) {
      app.use(Hen.class).use(Egg.class);
    }
  }

  @Test
  void aCycleInALibrarysPlacementsStopsDeployment() {
    assertThat(
            deploymentFailure(
                App.of(Cycle.class).jar("library.jar", Cycle.Hen.class, Cycle.Egg.class)))
        .contains("Middleware cannot be put in order: Hen after Egg after Hen.", "@Placement");
  }
}
