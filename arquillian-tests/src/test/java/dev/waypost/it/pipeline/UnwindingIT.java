package dev.waypost.it.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.OpenCall;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.it.host.war.Delay;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Use;
import dev.waypost.security.Authorize;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.validation.constraints.Min;
import jakarta.ws.rs.ForbiddenException;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every middleware that was entered unwinds once, in reverse, however the request ends. */
class UnwindingIT extends HttpSuite {
  static Executor soon() {
    return new Delay(20);
  }

  public static class Recorder implements Middleware {
    private final String name;

    Recorder(String name) {
      this.name = name;
    }

    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      List<String> trail = Trail.of(exchange);
      trail.add(">" + name);
      exchange.responseHeaders().add("X-Entered", name);
      exchange.onCompleted(() -> trail.add("end" + name));
      return next.proceed()
          .whenComplete(
              (done, failure) ->
                  trail.add(
                      "<" + name + (failure == null ? exchange.response().getStatus() : "!")));
    }
  }

  public static class Scoped extends Recorder {
    public Scoped() {
      super("C");
    }
  }

  /** Stands between A and B, and misbehaves as the query asks. */
  public static class Unruly implements Middleware {
    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      String how = exchange.request().getUriInfo().getQueryParameters().getFirst("how");
      return switch (String.valueOf(how)) {
        case "answers" -> exchange.respond(Response.status(418).build());
        case "answersLater" ->
            CompletableFuture.runAsync(() -> {}, soon())
                .thenCompose(done -> exchange.respond(Response.status(418).build()));
        case "waitsBefore" ->
            CompletableFuture.runAsync(() -> {}, soon()).thenCompose(done -> next.proceed());
        case "waitsAfter" ->
            next.proceed().thenRunAsync(() -> exchange.response().setStatus(202), soon());
        case "throws" -> throw new IllegalStateException("on the way in");
        case "failsLater" ->
            CompletableFuture.runAsync(
                () -> {
                  throw new IllegalStateException("later");
                },
                soon());
        case "throwsAfter" ->
            next.proceed()
                .thenRun(
                    () -> {
                      throw new IllegalStateException("on the way out");
                    });
        case "refusesAfter" ->
            next.proceed()
                .thenRun(
                    () -> {
                      throw new ForbiddenException();
                    });
        case "answersBadly" -> {
          exchange.responseHeaders().add("Content-Type", "no type");
          yield exchange.respond(Response.ok("text").build());
        }
        case "breaksMapperAfter" ->
            next.proceed()
                .thenRun(
                    () -> {
                      throw new Fatal();
                    });
        case "hangs" -> new CompletableFuture<>();
        case "hangsAfter" -> next.proceed().thenCompose(done -> new CompletableFuture<>());
        case "forgets" -> CompletableFuture.completedStage(null);
        case "returnsNull" -> null;
        case "goesTwice" -> {
          next.proceed();
          yield next.proceed();
        }
        case "blocks" -> {
          next.proceed().toCompletableFuture().join();
          yield CompletableFuture.completedStage(null);
        }
        default -> next.proceed();
      };
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(new Recorder("A")).use(new Unruly()).use(new Recorder("B"));
      app.middlewareTimeout(Duration.ofMillis(1500));
    }
  }

  public static class Conflict extends RuntimeException {}

  public static class Unmappable extends RuntimeException {}

  public static class Fatal extends RuntimeException {}

  @Provider
  public static class FatalMapper implements ExceptionMapper<Fatal> {
    @Override
    public Response toResponse(Fatal exception) {
      throw new NoClassDefFoundError("in a mapper");
    }
  }

  @Provider
  public static class ConflictMapper implements ExceptionMapper<Conflict> {
    @Override
    public Response toResponse(Conflict conflict) {
      return Response.status(409).build();
    }
  }

  @Provider
  public static class BrokenMapper implements ExceptionMapper<Unmappable> {
    @Override
    public Response toResponse(Unmappable exception) {
      throw new IllegalStateException("in a mapper");
    }
  }

  @Provider
  public static class Filters implements ContainerRequestFilter, ContainerResponseFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      String query = request.getUriInfo().getRequestUri().getQuery();
      if ("filterAborts".equals(query)) {
        request.abortWith(Response.status(402).build());
      } else if ("filterThrows".equals(query)) {
        throw new IllegalStateException("in a request filter");
      }
    }

    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) {
      if ("responseFilterThrows".equals(request.getUriInfo().getRequestUri().getQuery())) {
        throw new IllegalStateException("in a response filter");
      }
    }
  }

  @Use(Scoped.class)
  public abstract static class Endings {
    static Object end(String how) throws IOException {
      return switch (how) {
        case "ok" -> "ok";
        case "nothing" -> null;
        case "gone" -> throw new WebApplicationException(410);
        case "mapped" -> throw new Conflict();
        case "mapperThrows" -> throw new Unmappable();
        case "checked" -> throw new IOException("checked");
        case "error" -> throw new AssertionError("an Error");
        case "unwritable" ->
            (StreamingOutput)
                out -> {
                  throw new IllegalStateException("while writing");
                };
        case "endless" ->
            (StreamingOutput)
                out -> {
                  for (int i = 0; i < 100_000; i++) {
                    out.write(new byte[8192]);
                    out.flush();
                  }
                };
        default -> throw new IllegalStateException("unchecked");
      };
    }

    static CompletionStage<Object> later(String how) {
      return CompletableFuture.supplyAsync(
          () -> {
            try {
              return end(how);
            } catch (IOException e) {
              throw new CompletionException(e);
            }
          },
          soon());
    }

    static void suspend(String how, AsyncResponse response) {
      if (how.equals("timeOut")) {
        response.setTimeout(50, TimeUnit.MILLISECONDS);
      } else if (how.equals("cancelled")) {
        soon().execute(response::cancel);
      } else {
        later(how)
            .whenComplete(
                (value, failure) -> {
                  if (failure == null) {
                    response.resume(value);
                  } else {
                    response.resume(failure.getCause());
                  }
                });
      }
    }

    /** Sends one event, and the next only when the client says that it has that one. */
    static void stream(String id, SseEventSink sink, Sse sse) {
      sink.send(sse.newEvent("first"));
      soon()
          .execute(
              () -> {
                try (sink) {
                  new Trail().read(id, "seen");
                  sink.send(sse.newEvent("second"));
                } catch (Exception e) {
                  // The client has gone.
                }
              });
    }
  }

  @Route("ours")
  public static class Ours extends Endings {
    @GET
    @Route("now/{how}")
    @Produces("text/plain")
    public Object now(String how) throws IOException {
      return end(how);
    }

    @GET
    @Route("stage/{how}")
    @Produces("text/plain")
    public CompletionStage<Object> stage(String how) {
      return later(how);
    }

    @GET
    @Route("suspended/{how}")
    @Produces("text/plain")
    public void suspended(String how, @Suspended AsyncResponse response) {
      suspend(how, response);
    }

    @GET
    @Route("events")
    @Produces(MediaType.SERVER_SENT_EVENTS)
    public void events(
        @HeaderParam("X-Trail") String id, @Context SseEventSink sink, @Context Sse sse) {
      stream(id, sink, sse);
    }

    @GET
    @Route("guarded")
    @Authorize
    public String guarded() {
      return "secret";
    }

    @GET
    @Route("number")
    public String number(@QueryParam("n") @Min(1) int n) {
      return "valid";
    }

    @GET
    @Route("reader")
    @Produces("text/plain")
    public Reader reader(@HeaderParam("X-Trail") String id) {
      return new StringReader("unsent") {
        @Override
        public void close() {
          Trail.of(id).add("closed");
        }
      };
    }

    @POST
    @Route("seen/{id}")
    public void seen(String id) {
      Trail.of(id).add("seen");
    }
  }

  @Route("forward")
  @Needs(Trait.SERVLET)
  public static class Forward {
    @GET
    public void get(@Context HttpServletRequest request, @Context HttpServletResponse response)
        throws IOException, ServletException {
      request.getRequestDispatcher("ours/now/ok").forward(request, response);
    }
  }

  @Path("plain")
  public static class Plain extends Endings {
    @GET
    @Path("now/{how}")
    @Produces("text/plain")
    public Object now(@PathParam("how") String how) throws IOException {
      return end(how);
    }

    @GET
    @Path("stage/{how}")
    @Produces("text/plain")
    public CompletionStage<Object> stage(@PathParam("how") String how) {
      return later(how);
    }

    @GET
    @Path("suspended/{how}")
    @Produces("text/plain")
    public void suspended(@PathParam("how") String how, @Suspended AsyncResponse response) {
      suspend(how, response);
    }

    @GET
    @Path("events")
    @Produces(MediaType.SERVER_SENT_EVENTS)
    public void events(
        @HeaderParam("X-Trail") String id, @Context SseEventSink sink, @Context Sse sse) {
      stream(id, sink, sse);
    }

    @GET
    @Path("guarded")
    @Authorize
    public String guarded() {
      return "secret";
    }

    @GET
    @Path("number")
    public String number(@QueryParam("n") @Min(1) int n) {
      return "valid";
    }
  }

  private String trail(String id) {
    return get("/trail/" + id + "/endA").body();
  }

  /** In the expected trail, "!" marks a stage that completed exceptionally. */
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "now/ok,                      200, >A >B >C <C200 <B200 <A200",
    "now/nothing,                 204, >A >B >C <C204 <B204 <A204",
    "now/gone,                    410, >A >B >C <C410 <B410 <A410",
    "now/mapped,                  409, >A >B >C <C409 <B409 <A409",
    "now/unchecked,               500, >A >B >C <C! <B! <A!",
    "now/checked,                 500, >A >B >C <C! <B! <A!",
    "now/error,                   500, >A >B >C <C! <B! <A!",
    "now/mapperThrows,            500, >A >B >C <C500 <B500 <A500",
    "now/unwritable,              500, >A >B >C <C200 <B200 <A200",
    "stage/ok,                    200, >A >B >C <C200 <B200 <A200",
    "stage/gone,                  410, >A >B >C <C410 <B410 <A410",
    "stage/mapped,                409, >A >B >C <C409 <B409 <A409",
    "stage/unchecked,             500, >A >B >C <C! <B! <A!",
    "suspended/ok,                200, >A >B >C <C200 <B200 <A200",
    "suspended/unchecked,         500, >A >B >C <C! <B! <A!",
    "suspended/timeOut,           503, >A >B >C <C503 <B503 <A503",
    "suspended/cancelled,         503, >A >B >C <C503 <B503 <A503",
    "missing,                     404, >A >B <B404 <A404",
    "guarded,                     401, >A >B <B401 <A401",
    "number?n=0,                  400, >A >B >C <C400 <B400 <A400",
    "now/ok?how=answers,          418, >A <A418",
    "now/ok?how=answersLater,     418, >A <A418",
    "now/ok?how=waitsBefore,      200, >A >B >C <C200 <B200 <A200",
    "now/ok?how=waitsAfter,       202, >A >B >C <C200 <B200 <A202",
    "now/ok?how=throws,           500, >A <A!",
    "now/ok?how=failsLater,       500, >A <A!",
    "now/ok?how=throwsAfter,      500, >A >B >C <C200 <B200 <A!",
    "now/ok?how=refusesAfter,     403, >A >B >C <C200 <B200 <A403",
    "now/ok?how=answersBadly,     500, >A <A!",
    "now/ok?how=breaksMapperAfter, 500, >A >B >C <C200 <B200 <A!",
    "now/ok?filterAborts,         402, >A >B <B402 <A402",
    "now/ok?filterThrows,         500, >A >B <B! <A!",
    "now/ok?responseFilterThrows, 500, >A >B >C <C! <B! <A!"
  })
  void unwindsOnceInReverse(String ending, int status, String expected) {
    for (String kind : List.of("ours", "plain")) {
      unwinds("/" + kind + "/" + ending, status, expected);
    }
  }

  private Reply unwinds(String path, int status, String expected) {
    String id = UUID.randomUUID().toString();
    Reply reply = request("GET", path).header("X-Trail", id).send().hasStatus(status);
    String hooks =
        expected.contains("C")
            ? " endC endB endA"
            : expected.contains("B") ? " endB endA" : " endA";
    assertThat(trail(id)).as(path).isEqualTo(expected + hooks);
    return reply;
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "hangs,       503, >A <A503, called neither proceed() nor respond() within 1500 ms",
    "hangsAfter,  503, >A >B >C <C200 <B200 <A503, did not finish with the response within 1500 ms",
    "forgets,     500, >A <A!, finished without calling proceed() or respond()",
    "returnsNull, 500, >A <A!, returned null",
    "goesTwice,   500, >A <A!, went on twice",
    "blocks,      500, >A <A!, cannot wait for proceed()"
  })
  void middlewareThatBreaksTheRulesGetsAClearError(
      String how, int status, String expected, String logged) {
    unwinds("/ours/now/ok?how=" + how, status, expected).isProblem(status).hasBodyWithout("Unruly");
    assertThat(logOfThisTest()).contains(logged);
  }

  @Test
  void anEntityThatMiddlewareReplacesIsClosed() {
    unwinds("/ours/reader?how=refusesAfter", 403, ">A >B >C <C200 <B200 closed <A403");
  }

  @Test
  @Needs(Trait.SERVLET)
  void aRequestThatForwardsWithinTheApplicationUnwindsToo() {
    String id = UUID.randomUUID().toString();
    request("GET", "/forward").header("X-Trail", id).send().hasBody("ok");
    assertThat(get("/trail/" + id + "/%3CA204").body())
        .startsWith(">A >B >A >B >C <C200 <B200 <A200 endC endB endA <B204 <A204");
  }

  @Test
  void anExceptionThatNobodyTakesIsLoggedAndRevealsNothing() {
    get("/ours/now/checked")
        .isProblem(500)
        .hasBodyWithout("checked", "IOException")
        .hasHeaderItems("X-Entered", "A", "B", "C");
    assertThat(logOfThisTest()).contains("java.io.IOException: checked");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ours", "plain"})
  void eventsFlowUnbufferedAfterOneWayOut(String kind) {
    String id = UUID.randomUUID().toString();
    try (OpenCall call = request("GET", "/" + kind + "/events").header("X-Trail", id).open()) {
      call.head().hasStatus(200).hasHeaderItems("X-Entered", "A", "B", "C");
      assertThat(call.readLine()).isEqualTo("data: first");
      post("/ours/seen/" + id).hasStatus(204);
      call.finish().hasBodyContaining("data: second");
    }
    assertThat(trail(id)).isEqualTo(">A >B >C <C200 <B200 <A200 seen endC endB endA");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"/ours/now/endless", "/plain/now/endless", "/ours/events", "/plain/events"})
  void aClientThatHangsUpStillEndsTheRequest(String path) {
    String id = UUID.randomUUID().toString();
    try (OpenCall call = request("GET", path).header("X-Trail", id).open()) {
      call.head().hasStatus(200);
    }
    post("/ours/seen/" + id).hasStatus(204);
    assertThat(trail(id).replace(" seen", ""))
        .isEqualTo(">A >B >C <C200 <B200 <A200 endC endB endA");
  }

  @Override
  protected App app() {
    return super.app().add(Trail.class);
  }
}
