package dev.waypost.it.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Resolve;
import dev.waypost.Route;
import dev.waypost.Routes;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.it.host.war.Delay;
import dev.waypost.middleware.ProblemDetails;
import dev.waypost.pipeline.ActionContext;
import dev.waypost.pipeline.ActionFilter;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import dev.waypost.pipeline.Use;
import dev.waypost.security.AuthenticationScheme;
import dev.waypost.security.Authorize;
import jakarta.annotation.Resource;
import jakarta.ejb.Stateless;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotAuthorizedException;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

/** An exception has one answer, whatever wrapped it and wherever it was thrown. */
class WrappedExceptionsIT extends HttpSuite {
  /** Throws what an order such as {@code ejb-problem} names: a wrapper, and an exception. */
  static String fail(String order) {
    String[] words = order.split("-");
    RuntimeException thrown =
        switch (words[1]) {
          case "problem" ->
              Problem.of(409, "Sold out.").with("left", 2).header("X-Why", "stock").toException();
          case "entity" ->
              new WebApplicationException(
                  Response.status(410).type("text/plain").entity("gone").build());
          case "unknown" -> new NotAuthorizedException("Key");
          case "mapped" -> new ArithmeticException("mapped");
          case "missing" -> new NoSuchElementException();
          default -> new IllegalStateException("a bug");
        };
    throw switch (words[0]) {
      case "future" -> new CompletionException(new ExecutionException(thrown));
      case "proxy" -> new UndeclaredThrowableException(thrown);
      case "ejb" -> Vault.through(thrown, 0);
      case "ejbs" -> Vault.through(thrown, 1);
      default -> thrown;
    };
  }

  @Needs(Trait.JAKARTA_EE)
  @Stateless
  public static class Vault {
    static RuntimeException through(RuntimeException thrown, int more) {
      return CDI.current().select(Vault.class).get().raise(thrown, more);
    }

    public RuntimeException raise(RuntimeException thrown, int more) {
      throw more == 0 ? thrown : through(thrown, more - 1);
    }
  }

  @Needs(Trait.JAKARTA_EE)
  @Stateless
  @Route("till")
  public static class Till {
    @Resource TransactionSynchronizationRegistry transaction;

    @GET
    public String sell() {
      transaction.registerInterposedSynchronization(new Outcome(false));
      return fail("bare-problem");
    }
  }

  @Needs(Trait.JAKARTA_EE)
  @RequestScoped
  @Route("commit")
  public static class Commit {
    @Resource TransactionSynchronizationRegistry transaction;

    @GET
    @Transactional
    public String sell() {
      transaction.registerInterposedSynchronization(new Outcome(true));
      return "sold";
    }
  }

  @Needs(Trait.JAKARTA_EE)
  record Outcome(boolean veto) implements Synchronization {
    @Override
    public void beforeCompletion() {
      if (veto) {
        fail("bare-problem");
      }
    }

    @Override
    public void afterCompletion(int status) {
      Logger.getLogger("till").info("Rolled back: " + (status == Status.STATUS_ROLLEDBACK));
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(ProblemDetails.create().map(NoSuchElementException.class, 404));
      app.use(
          "in",
          (exchange, next) ->
              CompletableFuture.completedStage(fail(order(exchange))).thenRun(() -> {}));
      app.use("out", (exchange, next) -> next.proceed().thenRun(() -> fail(order(exchange))));
      app.constraint("failing", order -> !order.contains("-") || fail(order).isEmpty());
      app.policy("failing", call -> fail(call.routeValues().get("order")).isEmpty());
      app.scheme("open", new Scheme(false));
      app.scheme("failing", new Scheme(true));
    }
  }

  static String order(Exchange exchange) {
    return exchange.request().getUriInfo().getPath().replaceFirst(".*/", "");
  }

  record Scheme(boolean failing) implements AuthenticationScheme {
    @Override
    public Optional<Identity> authenticate(Exchange exchange) {
      return Optional.of(Identity.of(failing ? fail(order(exchange)) : "ann"));
    }

    @Override
    public Response challenge(Exchange exchange) {
      return Response.status(401).header("WWW-Authenticate", "Key").build();
    }
  }

  public record Code(String text) {
    public static Code valueOf(String order) {
      return new Code(fail(order));
    }
  }

  public static class Catching implements ActionFilter {
    @Override
    public Object around(ActionContext action) throws Exception {
      try {
        return action.proceed();
      } catch (IllegalStateException e) {
        return "caught";
      }
    }
  }

  @Route("")
  public static class Places {
    @Resolve("key")
    public String load(String key) {
      return fail(key);
    }

    @GET
    @Route("method/{order}")
    public String method(String order) {
      return fail(order);
    }

    @GET
    @Route("filtered/{order}")
    @Use(Catching.class)
    public String filtered(String order) {
      return fail(order);
    }

    @GET
    @Route("later/{order}")
    public CompletionStage<String> later(String order) {
      try {
        return CompletableFuture.completedStage(fail(order));
      } catch (RuntimeException thrown) {
        return CompletableFuture.supplyAsync(
            () -> {
              throw thrown;
            },
            new Delay(10));
      }
    }

    @GET
    @Route("resolver/{key}")
    public String resolver() {
      return "reached";
    }

    @GET
    @Route("explain/{order}")
    public String explain(String order, @Context Routes routes) {
      return routes.explain("GET", "/resolver/" + order, null).toString().replace(order, "");
    }

    @GET
    @Route("scheme/{order}")
    @Authorize(schemes = "failing")
    public String scheme() {
      return "reached";
    }

    @GET
    @Route("policy/{order}")
    @Authorize(schemes = "open", policy = "failing")
    public String policy() {
      return "reached";
    }

    @GET
    @Route("constraint/{order:failing}")
    public String constraint() {
      return "reached";
    }

    @GET
    @Route("converter/{code}")
    public String converter(Code code) {
      return "reached";
    }

    @Route("locator/{order}")
    public Leaf locator(String order) {
      fail(order);
      return new Leaf();
    }
  }

  public static class Leaf {
    @GET
    public String get() {
      return "reached";
    }
  }

  @Path("plain/{order}")
  public static class Plain {
    @GET
    public String get(@PathParam("order") String order) {
      return fail(order);
    }
  }

  @Provider
  public static class Arithmetic implements ExceptionMapper<ArithmeticException> {
    @Override
    public Response toResponse(ArithmeticException exception) {
      Logger.getLogger("mapper").info("Asked to map");
      return Response.status(422).type("text/plain").entity("arithmetic").build();
    }
  }

  @Apart
  @Provider
  public static class Everything implements ExceptionMapper<RuntimeException> {
    @Override
    public Response toResponse(RuntimeException exception) {
      return Response.ok(exception.getClass().getSimpleName()).build();
    }
  }

  @Apart
  @Provider
  public static class Undeclared implements ExceptionMapper<UndeclaredThrowableException> {
    @Override
    public Response toResponse(UndeclaredThrowableException exception) {
      return Response.ok("the wrapper").build();
    }
  }

  @Apart
  @Route("ours/{order}")
  public static class Ours {
    @GET
    @Use(Catching.class)
    public String get(String order) {
      return fail(order);
    }
  }

  private static List<String> wrappers() {
    List<String> wrappers = new ArrayList<>(List.of("future", "proxy"));
    if (host().has(Trait.JAKARTA_EE)) {
      wrappers.addAll(List.of("ejb", "ejbs"));
    }
    return wrappers;
  }

  private String answer(String path) {
    Reply reply = get(path);
    return reply.status() + " " + reply.body().replaceAll("[0-9a-f-]{36}", "");
  }

  @Test
  void everyWrapperGivesTheBareAnswerFromEveryPlace() {
    for (String place :
        "method filtered later resolver explain scheme policy constraint converter locator plain in out"
            .split(" ")) {
      for (String kind : List.of("problem", "entity", "unknown", "mapped", "missing", "bug")) {
        String bare = answer("/" + place + "/bare-" + kind);
        for (String wrapper : wrappers()) {
          String path = "/" + place + "/" + wrapper + "-" + kind;
          assertThat(answer(path)).as(path).isEqualTo(bare);
        }
      }
    }
  }

  @Test
  void aProblemKeepsItsDetailMembersAndHeaders() {
    for (String place :
        "method later resolver scheme constraint converter locator plain in out".split(" ")) {
      for (String wrapper : wrappers()) {
        get("/" + place + "/" + wrapper + "-problem")
            .isProblem(409, "Sold out.")
            .hasJson("/left", 2)
            .hasHeader("X-Why", "stock");
      }
    }
  }

  @Test
  void aMapperIsAskedOnce() {
    for (String wrapper : wrappers()) {
      int before = log().split("Asked to map", -1).length;
      get("/method/" + wrapper + "-mapped").hasStatus(422);
      assertThat(log().split("Asked to map", -1).length).isEqualTo(before + 1);
    }
  }

  @Test
  @Needs(Trait.JAKARTA_EE)
  void aProblemInAnEjbStillRollsBack() {
    get("/till").isProblem(409, "Sold out.").hasJson("/left", 2);
    assertThat(log()).contains("Rolled back: true").doesNotContain("Rolled back: false");
  }

  @Test
  @Needs(Trait.JAKARTA_EE)
  void aProblemFromACommitKeepsItsDetail() {
    get("/commit").isProblem(409, "Sold out.");
  }

  @Test
  void onlyAMapperThatNamesTheWrapperGetsItAndPlainResourcesKeepTheHostsAnswer() {
    Deployment other =
        deploy(App.of(Ours.class, Catching.class, Plain.class, Everything.class, Undeclared.class));
    other.get("/ours/future-missing").hasBody("NoSuchElementException");
    other.get("/ours/proxy-missing").hasBody("the wrapper");
    other.get("/plain/future-missing").hasBody("CompletionException");
    other.get("/plain/future-problem").hasBody("ClientErrorException");
  }
}
