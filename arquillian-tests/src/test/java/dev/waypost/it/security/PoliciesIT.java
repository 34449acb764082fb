package dev.waypost.it.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.Routes;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Use;
import dev.waypost.security.AccessPolicy;
import dev.waypost.security.AllowAnonymous;
import dev.waypost.security.Authorize;
import jakarta.annotation.security.DenyAll;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.SecurityContext;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Policies, and the same decisions asked of {@link Routes}. */
class PoliciesIT extends HttpSuite {
  public record Order(int id, String owner) {}

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      HeaderScheme.install(app);
      app.policy(
          "owner",
          call ->
              call.resolved(Order.class)
                  .filter(order -> order.owner().equals(call.caller().getName()))
                  .isPresent());
      app.policy("self", call -> call.caller().getName().equals(call.routeValues().get("user")))
          .policy("noReading", call -> !call.method().equals("GET"))
          .policy("permit", Permit.class)
          .policy(
              "bug",
              call -> {
                throw new IllegalStateException("the policy's inner detail");
              })
          .policy(
              "notFound",
              call -> {
                throw new NotFoundException();
              });
    }
  }

  /** Injected with the current request's headers. */
  public static class Permit implements AccessPolicy {
    @Context HttpHeaders headers;

    @Override
    public boolean allows(Call call) {
      return call.endpoint().action().equals(headers.getHeaderString("X-Permit"));
    }
  }

  public static class Stamp implements Middleware {
    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      exchange.responseHeaders().add("X-Stamp", "yes");
      return next.proceed();
    }
  }

  @Route("orders")
  @Authorize(roles = "customer")
  public static class Orders {
    @Resolve("orderId")
    public Optional<Order> load(int orderId) {
      Counts.LOADS.incrementAndGet();
      return orderId == 1 ? Optional.of(new Order(1, "ann")) : Optional.empty();
    }

    @GET
    @Route("{orderId:int}")
    @Authorize(policy = "owner")
    @Use(Stamp.class)
    public String get(@Resolved Order order) {
      Counts.RUNS.incrementAndGet();
      return "ran";
    }
  }

  @Route(parent = Orders.class, value = "{orderId:int}/lines")
  public static class Lines extends Answering {}

  @Route(parent = Orders.class, value = "{orderId:int}/notes/{user}")
  @Authorize(policy = "owner")
  @Authorize(policy = "self")
  public static class Notes extends Answering {}

  @Route("counts")
  public static class Counts {
    static final AtomicInteger LOADS = new AtomicInteger();
    static final AtomicInteger RUNS = new AtomicInteger();

    @GET
    public String take() {
      return LOADS.getAndSet(0) + " loads, " + RUNS.getAndSet(0) + " runs";
    }
  }

  @Route("policies")
  public static class Policies {
    @GET
    @Route("permit")
    @Authorize(policy = "permit")
    public String permit() {
      return "ran";
    }

    @GET
    @Route("bug")
    @Authorize(policy = "bug")
    public String bug() {
      return "ran";
    }

    @GET
    @Route("notFound")
    @Authorize(policy = "notFound")
    public String notFound() {
      return "ran";
    }

    @GET
    @Route("unread")
    @Authorize(policy = "noReading")
    public String unread() {
      return "ran";
    }

    @GET
    @Route("denied")
    @DenyAll
    public String denied() {
      return "ran";
    }
  }

  @Controller
  @Authorize(policy = "self")
  public static class ProfilesController {
    @GET
    @Route("profiles/{user?}")
    public String get(Optional<String> user) {
      return "ran";
    }
  }

  @Path("homes/{user}")
  @Authorize(policy = "self")
  public static class Homes extends Answering {
    @Path("attic")
    public Attic attic() {
      return new Attic();
    }
  }

  public static class Attic extends Answering {}

  @Route("menu")
  public static class Menu {
    @Context Routes routes;

    @GET
    public String links(@Context Exchange exchange, @QueryParam("link") List<String> links) {
      Identity caller = exchange.identity().orElse(null);
      return links.stream().filter(link -> routes.allows("GET", link, caller)).toList().toString();
    }

    @GET
    @Route("status")
    public String status(@Context Exchange exchange, String verb, String link) {
      return "" + routes.explain(verb, link, exchange.identity().orElse(null)).status();
    }
  }

  private Door at(String path) {
    return Door.at(this, path);
  }

  @Test
  void onlyTheOwnerOfTheResolvedEntityPasses() {
    at("/orders/1").admits("ann customer").forbids("bob customer", "ann");
    at("/orders/2").as("ann customer").isProblem(404);
  }

  @Test
  void noResolverRunsForACallerWhomARoleRefuses() {
    get("/counts");
    for (String path : List.of("/orders/1", "/orders/2", "/orders/1/lines", "/orders/2/lines")) {
      get(path).isProblem(401);
      at(path).forbids("ann");
    }
    get("/counts").hasBody("0 loads, 0 runs");
    at("/orders/1/lines").admits("bob customer");
    get("/counts").hasBody("1 loads, 0 runs");
  }

  @Test
  void scopedMiddlewareRunsOnlyForAnAdmittedCaller() {
    for (String refused : Arrays.asList(null, "ann", "bob customer")) {
      at("/orders/1").as(refused).hasNoHeader("X-Stamp");
    }
    at("/orders/1").as("ann customer").hasHeader("X-Stamp", "yes");
  }

  @Test
  void everyPolicyInScopeMustAllow() {
    at("/orders/1/notes/ann").admits("ann customer");
    at("/orders/1/notes/bob").forbids("ann customer", "bob customer");
  }

  @Test
  void aPolicySeesTheDecodedRouteValuesThatTheMethodWouldGet() {
    for (String path :
        List.of(
            "/profiles/ann",
            "/profiles/%61nn",
            "/profiles?user=ann",
            "/profiles/ann?user=bob",
            "/homes/ann",
            "/homes/%61nn;x=bob",
            "/homes/ann?user=bob",
            "/homes/ann/attic")) {
      at(path).admits("ann").forbids("bob");
    }
  }

  @Test
  void aPolicyGivenAsAClassIsInjected() {
    request("GET", "/policies/permit")
        .header("X-User", "ann")
        .header("X-Permit", "permit")
        .send()
        .hasBody("ran");
    request("GET", "/policies/permit").header("X-Permit", "permit").send().isProblem(401);
    at("/policies/permit").forbids("ann");
  }

  @Test
  void oneIdentityMustPassRolesAndPolicies() {
    request("GET", "/either/ann")
        .header("X-User", "bob a")
        .header("X-Key", "ann")
        .send()
        .isProblem(403);
    request("GET", "/either/ann")
        .header("X-User", "bob a")
        .header("X-Key", "ann a")
        .send()
        .hasBody("ann");
    request("GET", "/either/bob")
        .header("X-User", "bob a")
        .header("X-Key", "ann a")
        .send()
        .hasBody("bob");
  }

  @Route("either/{user}")
  @Authorize(
      roles = "a",
      policy = "self",
      schemes = {"user", "key"})
  public static class Either {
    @GET
    public String get(@Context SecurityContext security) {
      return security.getUserPrincipal().getName();
    }
  }

  @Test
  void whateverAPolicyThrowsIsALogged500() {
    at("/policies/bug").as("ann").isProblem(500).hasBodyWithout("inner detail");
    at("/policies/notFound").as("ann").isProblem(500);
    assertThat(logOfThisTest()).contains("The policy `bug` threw", "the policy's inner detail");
  }

  @Test
  void headMeetsAPolicyAsTheGetThatItRuns() {
    request("HEAD", "/policies/unread").header("X-User", "ann").send().hasStatus(403);
    at("/menu/status?verb=HEAD&link=/policies/unread").as("ann").hasBody("403");
  }

  @Test
  void aMenuShowsOnlyTheLinksThatTheCallerMayFollow() {
    Door menu =
        at("/menu?link=/orders/1&link=/orders/2&link=/homes/bob&link=/counts&link=/nowhere");
    get("/counts");
    menu.as(null).hasBody("[/counts]");
    menu.as("ann customer").hasBody("[/orders/1, /counts]");
    menu.as("bob customer").hasBody("[/homes/bob, /counts]");
    get("/counts").hasBody("4 loads, 0 runs");
  }

  @Test
  void routesDoesNotVouchForWhatLiesBehindALocator() {
    at("/menu?link=/homes/ann/attic").as("bob").hasBody("[]");
  }

  @Test
  void routesForetellsTheStatusOfTheRealRequest() {
    for (String path :
        List.of(
            "/orders/1",
            "/ORDERS/1/",
            "/orders/2",
            "/orders/1/notes/bob",
            "/homes/ann",
            "/profiles?user=ann",
            "/policies/denied",
            "/policies/unread")) {
      for (String caller : Arrays.asList(null, "ann", "ann customer", "bob customer")) {
        at("/menu/status?verb=GET&link=" + path)
            .as(caller)
            .hasBody("" + at(path).as(caller).status());
      }
    }
  }

  @Route(parent = Orders.class, value = "{orderId:int}/tracking")
  @AllowAnonymous
  public static class Tracking extends Answering {}

  @Test
  void resolversStillRunWhereTheGuardIsLifted() {
    at("/orders/1/tracking").isOpen();
    get("/orders/2/tracking").isProblem(404);
  }
}
