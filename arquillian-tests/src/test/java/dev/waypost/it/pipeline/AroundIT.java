package dev.waypost.it.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.OpenCall;
import dev.waypost.it.host.Reply;
import dev.waypost.pipeline.Around;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Inner;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Placement;
import dev.waypost.pipeline.Problem;
import dev.waypost.pipeline.Use;
import dev.waypost.security.AuthenticationScheme;
import dev.waypost.security.Authorize;
import jakarta.annotation.Priority;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.glassfish.jersey.server.ManagedAsync;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Middleware that surrounds the rest of a request on its thread. */
class AroundIT extends HttpSuite {
  /** What has happened to one request. Only code inside the outermost around can find it. */
  public static final class Trace {
    static final Map<String, Trace> ALL = new ConcurrentHashMap<>();
    static final ThreadLocal<Trace> CURRENT = new ThreadLocal<>();
    final List<String> events = new CopyOnWriteArrayList<>();
    final CompletableFuture<String> left = new CompletableFuture<>();

    static void note(String event) {
      if (CURRENT.get() != null) {
        CURRENT.get().events.add(event);
      }
    }

    static Middleware around(String name) {
      return Middleware.around(
          (exchange, inner) -> {
            note(name + "(");
            try {
              inner.run();
            } finally {
              note(")" + name);
            }
          });
    }

    static Middleware staged(String name) {
      return (exchange, next) -> {
        note(name + "(");
        return next.proceed().whenComplete((done, failure) -> note(")" + name));
      };
    }
  }

  public static class Setup implements WaypostSetup {
    static final ThreadLocal<String> TENANT = new ThreadLocal<>();

    @Override
    public void configure(AppBuilder app) {
      app.use(Middleware.after(exchange -> exchange.responseHeaders().add("X-Outer", "yes")));
      app.useWhen(
          exchange -> exchange.request().getHeaderString("X-Trace") != null,
          Middleware.around(Setup::trace));
      app.use(Trace.staged("a")).use(Trace.around("b")).use(Trace.staged("c"));
      app.use(
          Middleware.around(
              (exchange, inner) -> {
                TENANT.set(exchange.request().getHeaderString("X-Tenant"));
                try {
                  inner.run();
                } finally {
                  TENANT.remove();
                }
              }));
      app.use("odd", Odd.class);
      app.group("shelf", shelf -> shelf.add(Books.class).use(Trace.around("group")));
      app.scheme("any", new Anyone()).defaultScheme("any");
      app.policy(
          "noted",
          call -> {
            Trace.note("policy");
            return true;
          });
      app.filter(
          action -> {
            Trace.note("filter");
            return action.proceed();
          });
    }

    private static void trace(Exchange exchange, Inner inner) throws Exception {
      Trace trace = new Trace();
      Trace.ALL.put(exchange.request().getHeaderString("X-Trace"), trace);
      Trace.CURRENT.set(trace);
      try {
        inner.run();
        Trace.note(exchange.hasResponse() ? "=" + exchange.response().getStatus() : "=later");
      } catch (Exception e) {
        Trace.note("!" + e.getClass().getSimpleName());
        throw e;
      } finally {
        Trace.CURRENT.remove();
        trace.left.complete("left");
      }
    }
  }

  public static class Anyone implements AuthenticationScheme {
    @Override
    public Optional<Identity> authenticate(Exchange exchange) {
      return Optional.ofNullable(exchange.request().getHeaderString("X-User"))
          .map(
              name -> {
                Trace.note("scheme");
                return Identity.of(name, name);
              });
    }

    @Override
    public Response challenge(Exchange exchange) {
      return Response.status(401).header("WWW-Authenticate", "Any").build();
    }
  }

  @Placement(beforeResolvers = true)
  public static class Early implements Around {
    @Override
    public void around(Exchange exchange, Inner inner) throws Exception {
      Trace.note("early(");
      try {
        inner.run();
      } finally {
        Trace.note(")early");
      }
    }
  }

  /** Two arounds inside the other form. */
  public static class Composed implements Middleware {
    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      return Trace.around("x").invoke(exchange, () -> Trace.around("y").invoke(exchange, next));
    }
  }

  public static class Odd implements Around {
    @Override
    public void around(Exchange exchange, Inner inner) throws Exception {
      switch (exchange.request().getHeaderString("X-Do")) {
        case "respond" -> exchange.respond(Response.status(202).entity("early").build());
        case "twice" -> {
          inner.run();
          inner.run();
        }
        case "both" -> {
          exchange.respond(Response.ok("early").build());
          inner.run();
        }
        case "elsewhere" -> CompletableFuture.runAsync(() -> runUnchecked(inner)).join();
        case "before" -> throw new Refusal();
        case "after" -> {
          inner.run();
          throw new Refusal();
        }
        case "header" -> {
          inner.run();
          exchange.responseHeaders().add("X-After", "yes");
        }
        case "catch" -> {
          try {
            inner.run();
          } catch (IOException outage) {
            exchange.respond(Problem.of(503, "The store is down.").toResponse());
          }
        }
        default -> {}
      }
    }

    private static void runUnchecked(Inner inner) {
      try {
        inner.run();
      } catch (Exception e) {
        throw new IllegalStateException(e);
      }
    }
  }

  public static class Refusal extends RuntimeException {}

  @Provider
  public static class RefusalMapper implements ExceptionMapper<Refusal> {
    @Override
    public Response toResponse(Refusal refusal) {
      Trace.note("mapper");
      return Response.status(422).entity("refused").type("text/plain").build();
    }
  }

  @Provider
  @PreMatching
  public static class BeforeMatching implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      Trace.note("pre");
    }
  }

  @Provider
  @Priority(1000)
  public static class Authenticating implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      Trace.note("1000");
    }
  }

  @Provider
  public static class Checking implements ContainerRequestFilter, ContainerResponseFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      Trace.note("5000");
      if (request.getHeaderString("X-Abort") != null) {
        request.abortWith(Response.status(402).build());
      }
    }

    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) {
      Trace.note("out");
      response.getHeaders().add("X-Filtered", "once");
      if (request.getHeaderString("X-Break") != null) {
        throw new IllegalStateException("The response filter broke.");
      }
    }
  }

  @Route("books/{id}")
  @Authorize(roles = "reader", policy = "noted")
  @Use({Composed.class, Early.class})
  public static class Books {
    @Resolve("id")
    public StringBuilder load(int id) {
      Trace.note("resolver");
      return id == 0 ? null : new StringBuilder("book " + id);
    }

    @GET
    public String get(@Resolved StringBuilder book) {
      Trace.note("method");
      return book + " of " + Setup.TENANT.get();
    }
  }

  @Path("plain")
  @Use(Early.class)
  public static class Plain {
    @Path("child")
    public Child child() {
      Trace.note("locator");
      return new Child();
    }
  }

  public static class Child {
    @GET
    @Use(Composed.class)
    public String get() {
      Trace.note("method");
      return "child";
    }
  }

  @Route("odd")
  @Route("results")
  @Use({Early.class, Composed.class})
  @Produces("text/plain")
  public static class Results {
    @GET
    @Route("ok")
    public String ok() {
      return "ok";
    }

    @GET
    @Route("mapped")
    public String mapped() {
      throw new Refusal();
    }

    @GET
    @Route("unmapped")
    public String unmapped() throws IOException {
      throw new IOException("The disk is gone.");
    }

    @GET
    @Route("unwritable")
    public StreamingOutput unwritable() {
      return out -> {
        throw new Refusal();
      };
    }

    @GET
    @Route("stage")
    public CompletionStage<String> stage() {
      return Trace.CURRENT.get().left.thenApplyAsync(left -> left);
    }

    @GET
    @Route("suspended")
    public void suspended(@Suspended AsyncResponse response) {
      Trace.CURRENT.get().left.thenAcceptAsync(response::resume);
    }

    @GET
    @Route("resumed")
    public void resumed(@Suspended AsyncResponse response) {
      response.resume("resumed");
    }

    @GET
    @Route("joined")
    public void joined(@Suspended AsyncResponse response) {
      CompletableFuture.runAsync(() -> response.resume("joined")).join();
    }

    @GET
    @Route("threw")
    public void threw(@Suspended AsyncResponse response) {
      throw new Refusal();
    }

    @GET
    @Route("managed")
    @ManagedAsync
    public String managed() {
      return "managed";
    }

    @GET
    @Route("events")
    @Produces("text/event-stream")
    public void events(@Context SseEventSink sink, @Context Sse sse) {
      sink.send(sse.newEvent("first"));
      Trace.CURRENT
          .get()
          .left
          .thenAcceptAsync(left -> sink.send(sse.newEvent(left)).thenRun(() -> close(sink)));
    }

    private static void close(AutoCloseable sink) {
      try {
        sink.close();
      } catch (Exception e) {
        throw new IllegalStateException(e);
      }
    }
  }

  @Path("trace")
  public static class Traces {
    @GET
    public String get(@QueryParam("id") String id) throws Exception {
      Trace trace = Trace.ALL.get(id);
      trace.left.get(10, TimeUnit.SECONDS);
      return String.join(" ", trace.events);
    }
  }

  private final String id = UUID.randomUUID().toString();

  private Reply traced(String path, String... headers) {
    var call = request("GET", path).header("X-Trace", id);
    for (int i = 0; i < headers.length; i += 2) {
      call = call.header(headers[i], headers[i + 1]);
    }
    Reply reply = call.send();
    assertThat(reply.headers("X-Outer")).containsExactly("yes");
    return reply;
  }

  private String trace() {
    return get("/trace?id=" + id).hasStatus(200).body();
  }

  @Test
  void everythingRunsInsideOnceAndInOneOrder() {
    Reply reply = traced("/shelf/books/7", "X-User", "reader", "X-Tenant", "acme");
    reply.hasStatus(200).hasBody("book 7 of acme").hasHeaderContaining("Cache-Control", "private");
    assertThat(reply.headers("X-Filtered")).containsExactly("once");
    assertThat(trace())
        .isEqualTo(
            "a( b( c( pre 1000 scheme early( resolver policy 5000 group( x( y( filter method"
                + " out )y )x )group )early )c )b )a =200");
  }

  @ParameterizedTest
  @CsvSource({
    "/shelf/books/7, X-User, other, 403, 1000 scheme out",
    "/shelf/books/7, X-None, none, 401, 1000 out",
    "/shelf/books/0, X-User, reader, 404, 1000 scheme early( resolver out )early",
    "/nowhere, X-None, none, 404, out",
    "/plain/child, X-None, none, 200, locator 1000 early( 5000 x( y( filter method out )y )x )early",
    "/plain/child, X-Abort, yes, 402, locator 1000 early( 5000 out )early",
    "/results/mapped, X-None, none, 422, 1000 early( 5000 x( y( filter mapper out )y )x )early"
  })
  void returnsWithEveryKindOfResponse(
      String path, String header, String value, int status, String inside) {
    traced(path, header, value).hasStatus(status);
    assertThat(trace()).isEqualTo("a( b( c( pre " + inside + " )c )b )a =" + status);
  }

  @Test
  void throwsWhatNoMapperTook() {
    Reply reply = traced("/results/unmapped").isProblem(500);
    assertThat(trace()).endsWith("filter out )y )x )early )c )b )a !IOException");
    assertThat(log()).containsOnlyOnce(reply.json().get("errorId").asText());
    traced("/odd/unmapped", "X-Do", "catch").isProblem(503, "The store is down.");
  }

  @Test
  void aResponseFilterThatAlwaysThrowsStillUnwinds() {
    traced("/results/ok", "X-Break", "yes").isProblem(500);
    assertThat(trace()).endsWith(")y )x )early )c )b )a !IllegalStateException");
  }

  @Test
  void theBodyIsWrittenAfterwards() {
    request("GET", "/results/unwritable").header("X-Trace", id).send().hasStatus(422);
    assertThat(trace()).endsWith(")a =200");
    head("/results/ok").hasStatus(200).hasBody("");
  }

  @Test
  void mayAnswerOrThrowOnEitherSide() {
    traced("/odd/ok", "X-Do", "respond").hasStatus(202).hasBody("early");
    assertThat(trace()).isEqualTo("a( b( c( out )c )b )a =202");
    traced("/odd/ok", "X-Do", "before").hasStatus(422).hasBody("refused");
    traced("/odd/ok", "X-Do", "after").hasStatus(422).hasBody("refused");
    traced("/odd/ok", "X-Do", "header").hasBody("ok").hasHeader("X-After", "yes");
  }

  @ParameterizedTest
  @CsvSource({
    "twice, Odd under /odd went on twice",
    "both, Odd under /odd went on twice",
    "nothing, Odd under /odd finished without calling inner.run() or respond()",
    "elsewhere, Odd under /odd must call inner.run() on the request's thread"
  })
  void aMistakeIsNamedInTheLog(String mistake, String message) {
    traced("/odd/ok", "X-Do", mistake).isProblem(500);
    assertThat(logOfThisTest()).contains(message);
  }

  @ParameterizedTest
  @CsvSource({
    "stage, left",
    "suspended, left",
    "resumed, resumed",
    "joined, joined",
    "managed, managed"
  })
  void doesNotWaitForAnAsynchronousResult(String path, String body) {
    Reply reply = traced("/results/" + path).hasStatus(200).hasBody(body);
    assertThat(reply.headers("X-Filtered")).containsExactly("once");
    assertThat(trace()).endsWith(")y )x )early )b =later").containsOnlyOnce(")early");
  }

  @Test
  void aSuspendedMethodThatThrowsIsAnswered() {
    traced("/results/threw").hasStatus(422).hasBody("refused");
    assertThat(trace()).endsWith("mapper out )y )x )early )c )b )a =422");
  }

  @Test
  void eventsFlowAfterItHasReturned() {
    try (OpenCall call = request("GET", "/results/events").header("X-Trace", id).open()) {
      call.head().hasStatus(200).hasHeader("X-Outer", "yes");
      assertThat(List.of(call.readLine(), call.readLine(), call.readLine()))
          .containsExactly("data: first", "", "data: left");
    }
    assertThat(trace()).endsWith(")y )x )early )b =later");
  }

  @Test
  void whatFollowsAnAsynchronousMethodCountsOrIsLogged() {
    traced("/odd/stage", "X-Do", "header").hasBody("left").hasHeader("X-After", "yes");
    traced("/odd/suspended", "X-Do", "after").hasStatus(422);
    traced("/odd/resumed", "X-Do", "header").hasBody("resumed").hasNoHeader("X-After");
    traced("/odd/resumed", "X-Do", "after").hasBody("resumed");
    trace();
    assertThat(logOfThisTest()).contains("came too late", "X-After", "AroundIT$Refusal");
  }
}
