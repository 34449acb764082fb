package dev.waypost.it.jaxrs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.Route;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpCaller;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import jakarta.annotation.security.PermitAll;
import jakarta.ejb.Stateless;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Singleton;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.MatrixParam;
import jakarta.ws.rs.NotAuthorizedException;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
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
import jakarta.ws.rs.core.EntityTag;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.NewCookie;
import jakarta.ws.rs.core.Request;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.net.URI;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.glassfish.jersey.server.ExtendedUriInfo;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Adding the JAR to an application of plain resources changes none of its answers. */
class PlainApplicationIT extends HttpSuite {
  public record Note(@NotBlank String text) {}

  public static class Missing extends RuntimeException {}

  @Provider
  public static class MissingMapper implements ExceptionMapper<Missing> {
    @Override
    public Response toResponse(Missing missing) {
      return Response.status(404).entity("mapped").build();
    }
  }

  @Provider
  @PreMatching
  public static class Rewriter implements ContainerRequestFilter, ContainerResponseFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      if (request.getUriInfo().getPath().equals("notes-of-old")) {
        request.setRequestUri(request.getUriInfo().getBaseUriBuilder().path("notes").build());
      }
    }

    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) {
      response.getHeaders().add("X-Matched", request.getUriInfo().getMatchedURIs().toString());
    }
  }

  @Path("notes")
  public static class Notes {
    @GET
    @Produces("application/json")
    public List<Note> all(@QueryParam("n") @DefaultValue("1") int n) {
      return Collections.nCopies(n, new Note("a"));
    }

    @GET
    @Produces("text/plain;qs=0.5")
    public String text() {
      return "text";
    }

    @POST
    @Consumes("application/json")
    public Response add(@Valid Note note) {
      return Response.created(URI.create("notes/1"))
          .cookie(new NewCookie.Builder("c").value("1").build())
          .build();
    }

    @GET
    @Path("{id: \\d+}")
    public Response one(@PathParam("id") int id, @Context Request request) {
      Response.ResponseBuilder unchanged = request.evaluatePreconditions(new EntityTag("v1"));
      return (unchanged != null ? unchanged : Response.ok("note " + id).tag("v1")).build();
    }

    @DELETE
    @Path("{id: \\d+}")
    public void remove() {}

    @GET
    @Path("{name}.{extension}")
    public String file(@Context ExtendedUriInfo uri) {
      return new TreeMap<>(uri.getPathParameters()) + " " + uri.getMatchedTemplates();
    }

    @GET
    @Path("files/{path: .*}")
    public String rest(@PathParam("path") String path, @MatrixParam("m") String matrix) {
      return path + " " + matrix;
    }

    @GET
    @Path("fails/{how}")
    public String fails(@PathParam("how") String how) {
      throw switch (how) {
        case "mapped" -> new Missing();
        case "absent" -> new NotFoundException();
        case "refused" -> new NotAuthorizedException("Basic");
        default -> new IllegalStateException("broken");
      };
    }

    @GET
    @Path("later/stage")
    public CompletionStage<String> stage() {
      return CompletableFuture.supplyAsync(() -> "stage");
    }

    @GET
    @Path("later/suspended")
    public void suspended(@Suspended AsyncResponse response) {
      CompletableFuture.runAsync(() -> response.resume("resumed"));
    }

    @GET
    @Path("later/events")
    @Produces(MediaType.SERVER_SENT_EVENTS)
    public void events(@Context SseEventSink sink, @Context Sse sse) {
      sink.send(sse.newEvent("one")).thenRun(() -> close(sink));
    }

    private static void close(AutoCloseable sink) {
      try {
        sink.close();
      } catch (Exception e) {
        throw new IllegalStateException(e);
      }
    }

    @POST
    @Path("form/fields")
    public String form(@FormParam("a") List<String> values) {
      return values.toString();
    }

    @Path("{id: \\d+}/tags")
    public Tags tags() {
      return new Tags();
    }

    @Path("{id: \\d+}/labels")
    public Class<Tags> labels() {
      return Tags.class;
    }

    @Path("{id: \\d+}/none")
    public Tags none() {
      return null;
    }
  }

  public static class Tags {
    @GET
    @Path("{tag}")
    public String tag(@Context UriInfo uri) {
      return new TreeMap<>(uri.getPathParameters()) + " " + uri.getMatchedResources().size();
    }
  }

  @Path("counter")
  @Singleton
  public static class Counter {
    private final AtomicInteger count = new AtomicInteger();

    @GET
    @PermitAll
    public String next() {
      return "count " + count.incrementAndGet();
    }
  }

  @Path("/")
  public static class Root {
    @GET
    public String root() {
      return "root";
    }

    @GET
    @Path("by/{anything}")
    public String any(@PathParam("anything") String anything) {
      return anything;
    }
  }

  @Needs(Trait.JAKARTA_EE)
  @Path("bean")
  @ApplicationScoped
  public static class Bean {
    @GET
    public String get(@Context UriInfo uri) {
      return "bean at " + uri.getPath();
    }
  }

  @Needs(Trait.JAKARTA_EE)
  @Path("ejb")
  @Stateless
  public static class Ejb {
    @GET
    public String get() {
      return "ejb";
    }
  }

  /** A route of ours under the same prefix. */
  @Apart
  @Route("notes")
  public static class Search {
    @GET
    @Route("search/{word}")
    public String search(String word) {
      return "ours";
    }
  }

  private Deployment without;
  private Deployment beside;

  @BeforeAll
  void deployTheOthers() {
    without = deployForClass(app().withoutWaypost());
    beside = deployForClass(app().add(Search.class));
  }

  @AfterAll
  void undeployTheOthers() {
    without.close();
    beside.close();
  }

  /** Status, headers and body, less the date and the deployment's address. */
  private static String answer(HttpCaller application, String line) {
    String[] words = line.split("\\|");
    String[] start = words[0].strip().split(" ");
    Call call = application.request(start[0], start[1]);
    for (String word : Arrays.asList(words).subList(1, words.length)) {
      String[] parts = word.strip().split(": ", 2);
      call =
          parts[0].contains("/") ? call.body(parts[0], parts[1]) : call.header(parts[0], parts[1]);
    }
    Reply reply = call.send();
    Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers.putAll(reply.headers());
    headers.remove("Date");
    String body = reply.body();
    if (reply.status() == 500 && body.contains("\tat ") || body.contains("<h1>HTTP Status")) {
      // A container's error page shows the deployment's name and its stack.
      headers.remove("Content-Length");
      body = body.replaceAll("(?s)</h1>.*", "");
    }
    return (reply.status() + "\n" + headers + "\n" + body).replace(application.url(""), "BASE");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET /",
        "GET /by/x",
        "GET /notes",
        "GET /notes/",
        "GET /notes?n=2",
        "GET /notes?n=x",
        "GET /notes | Accept: text/plain",
        "GET /notes | Accept: image/png",
        "GET /notes | Accept: ;;;",
        "HEAD /notes",
        "OPTIONS /notes | Accept: text/plain",
        "PUT /notes",
        "POST /notes | application/json: {\"text\":\"a\"}",
        "POST /notes | application/json: {\"text\":\"\"}",
        "POST /notes | application/json: {",
        "POST /notes | text/plain: a",
        "GET /notes/5",
        "GET /notes/5 | If-None-Match: \"v1\"",
        "GET /notes/99999999999",
        "DELETE /notes/5",
        "POST /notes/5",
        "GET /notes/a.txt",
        "GET /notes/caf%C3%A9.txt",
        "GET /notes/files/a/b%2Fc;m=1",
        "GET /notes/files/a//b",
        "GET /notes/files/a/%2e%2e/b",
        "GET /notes/fails/mapped",
        "GET /notes/fails/absent",
        "GET /notes/fails/refused",
        "GET /notes/fails/broken",
        "GET /notes/later/stage",
        "GET /notes/later/suspended",
        "GET /notes/later/events",
        "POST /notes/form/fields | application/x-www-form-urlencoded: a=1&a=2",
        "GET /notes/5/tags/red",
        "GET /notes/5/labels/red",
        "PUT /notes/5/tags/red",
        "GET /notes/5/none",
        "GET /notes/5/tags/red/more",
        "GET /notes-of-old",
        "GET /counter",
        "GET /counter?again"
      })
  void aPlainResourceAnswersAsBeforeAlsoBesideOurRoutes(String request) {
    String before = answer(without, request);
    assertThat(answer(this, request)).as("with the JAR").isEqualTo(before);
    assertThat(answer(beside, request)).as("beside a route").isEqualTo(before);
  }

  @ParameterizedTest
  @Needs(Trait.JAKARTA_EE)
  @ValueSource(strings = {"GET /bean", "GET /ejb"})
  void soDoBeansAndEjbs(String request) {
    assertThat(answer(without, request)).startsWith("200");
    aPlainResourceAnswersAsBeforeAlsoBesideOurRoutes(request);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET /nothing",
        "GET /NOTES",
        "GET /notes/x",
        "POST /nothing/x",
        "GET /notes/search/pen"
      })
  void withNoRoutesOfOursTheHostKeepsIts404(String request) {
    assertThat(answer(this, request)).startsWith("404").isEqualTo(answer(without, request));
  }

  @Test
  void theWadlIsTheSame() {
    assertThat(wadlPaths(this)).contains("path=\"notes\"").isEqualTo(wadlPaths(without));
  }

  private static List<String> wadlPaths(HttpCaller application) {
    return Stream.of(application.get("/application.wadl").hasStatus(200).body().split("[\\s>]+"))
        .filter(word -> word.startsWith("path="))
        .sorted()
        .toList();
  }

  @Test
  void ourRouteAnswersUnderTheSamePrefix() {
    beside.get("/notes/search/pen").hasBody("ours");
  }
}
