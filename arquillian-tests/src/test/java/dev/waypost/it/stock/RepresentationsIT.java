package dev.waypost.it.stock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.ApiVersion;
import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.Versioning;
import dev.waypost.WaypostSetup;
import dev.waypost.When;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.OpenCall;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.middleware.ConditionalRequests;
import dev.waypost.middleware.OutputCache;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Problem;
import dev.waypost.security.Guard;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.EntityTag;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Request;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.ext.Provider;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.glassfish.jersey.message.GZipEncoder;
import org.glassfish.jersey.server.filter.EncodingFilter;
import org.junit.jupiter.api.Test;

/** What caches and browsers are told: validators, freshness and {@code Vary}. */
class RepresentationsIT extends HttpSuite {
  private static final String CHROMIUM =
      "text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,image/apng,"
          + "*/*;q=0.8,application/signed-exchange;v=b3;q=0.7";

  public record Note(String text) {}

  public record RowVersion(byte[] bytes) {}

  @Route("notes")
  @Produces("application/json")
  public static class Notes {
    @GET
    public Response get(@HeaderParam("X-Say") String say) {
      return Response.ok("{}").header("Cache-Control", say).build();
    }

    @PUT
    public void put() {}

    @GET
    @Route("servlet")
    public String servlet(@Context Exchange exchange) {
      HttpServletResponse servlet = exchange.context(HttpServletResponse.class);
      servlet.setHeader("Cache-Control", "max-age=60");
      servlet.setHeader("Vary", "X-Servlet");
      exchange.responseHeaders().add("Vary", "X-Own");
      return "{}";
    }

    @GET
    @Route("theme")
    public Response theme() {
      return Response.ok("{}").header("Vary", "X-Theme").build();
    }

    @GET
    @Route("part")
    public String whole() {
      return "\"whole\"";
    }

    @GET
    @Route("part")
    @When(header = "X-Part")
    public String part() {
      return "\"part\"";
    }

    @GET
    @Route("versioned")
    @ApiVersion({"1", "2"})
    public String versioned() {
      return "{}";
    }
  }

  public static class SignedIn implements When.Condition {
    @Override
    public boolean test(When.Request request) {
      return request.caller().isPresent();
    }
  }

  @Route("types")
  public static class Types {
    @GET
    @Route("two")
    @Produces("application/json")
    public String json() {
      return "{}";
    }

    @GET
    @Route("two")
    @Produces("application/xml")
    public String xml() {
      return "<a/>";
    }

    @GET
    @Route("ranked/{id:int}")
    @Produces("application/json")
    public String better(int id) {
      return "{}";
    }

    @GET
    @Route("ranked/{id}")
    @Produces("application/xml")
    public String worse(String id) {
      return "<a/>";
    }

    @GET
    @Route("both")
    @Produces({"application/json", "text/plain"})
    public String both() {
      return "1";
    }

    @GET
    @Route("open")
    public Note open() {
      return new Note("a");
    }

    @GET
    @Route("home")
    @When(condition = SignedIn.class)
    public String home() {
      return "yours";
    }

    @GET
    @Route("home")
    public String welcome() {
      return "welcome";
    }

    @GET
    @Route("unquoted")
    public Response unquoted() {
      return Response.ok("text").header("ETag", "abc").build();
    }

    @GET
    @Route("status/{status:int}")
    public Response status(int status) {
      return Problem.of(status, "No.").toResponse();
    }
  }

  @Route("open")
  public static class OpenVersions {
    @GET
    @ApiVersion({"1", "2"})
    public String get() {
      return "open";
    }
  }

  @Route("own")
  public static class SelfChecking {
    @GET
    @Produces("text/plain")
    public Response get(@Context Request request) {
      EntityTag tag = new EntityTag("own");
      Response.ResponseBuilder early = request.evaluatePreconditions(tag);
      return (early != null ? early : Response.ok("text").tag(tag)).build();
    }
  }

  @Route("hosts")
  public static class Hosts {
    @GET
    public String get(@Context UriInfo uri) {
      return uri.getRequestUri().getHost();
    }
  }

  @Route("events")
  public static class Events {
    private static volatile AutoCloseable stream;

    @GET
    @Produces(MediaType.SERVER_SENT_EVENTS)
    public void open(@Context SseEventSink sink, @Context Sse sse) {
      stream = sink;
      sink.send(sse.newEvent("first"));
    }

    @DELETE
    public void close() throws Exception {
      stream.close();
    }
  }

  @Provider
  public static class Compression implements Feature {
    @Override
    public boolean configure(FeatureContext context) {
      context.register(EncodingFilter.class).register(GZipEncoder.class);
      return true;
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.scheme("bearer", new NamedBearer()).defaultScheme("bearer");
      app.use(
          Middleware.after(
              exchange -> {
                if (MediaType.SERVER_SENT_EVENTS_TYPE.isCompatible(
                    exchange.response().getMediaType())) {
                  exchange.responseHeaders().remove("Content-Encoding");
                  exchange.responseHeaders().putSingle("X-Accel-Buffering", "no");
                }
              }));
      ConditionalRequests tags =
          ConditionalRequests.create().tag(Notes.class, Setup::version).except(SelfChecking.class);
      OutputCache cache = OutputCache.of(Duration.ofMinutes(5));
      app.versioning(Versioning.header("Api-Version").orDefault("1"));
      app.group("a", group -> group.add(Notes.class, Types.class).use(tags));
      app.group("weak", group -> group.add(Notes.class).use(tags.acceptWeakTags()));
      app.group("guarded", group -> group.add(Notes.class).use(tags).authorize(Guard.signedIn()));
      app.group(
          "cached",
          group -> group.add(Notes.class, SelfChecking.class, Hosts.class).use(tags).use(cache));
      app.group(
          "media",
          group ->
              group
                  .add(Notes.class, OpenVersions.class)
                  .use(tags)
                  .versioning(Versioning.mediaType("v").orDefault("1")));
    }

    private static Optional<?> version(Exchange exchange) {
      return Optional.of(
          switch (String.valueOf(exchange.request().getHeaderString("X-Kind"))) {
            case "time" -> Instant.parse("2020-01-01T00:00:00Z");
            case "bytes" -> new byte[] {0, 0, 7, -47};
            case "object" -> new Object();
            case "numbers" -> new long[] {7};
            case "nested" -> new RowVersion(new byte[] {7});
            case "mail" -> new Note("ann.Lee@abc.example");
            default -> 7;
          });
    }
  }

  @Override
  protected App app() {
    return super.app().libraries(Libraries.caffeine());
  }

  private Reply read(String path, String... headers) {
    return send("GET", path, headers);
  }

  private Reply send(String method, String path, String... headers) {
    Call call = request(method, path);
    for (int i = 0; i < headers.length; i += 2) {
      call.header(headers[i], headers[i + 1]);
    }
    return call.send();
  }

  @Test
  void aValidatorOfOursComesWithNoCache() {
    read("/a/notes", "X-Kind", "time")
        .hasHeaderContaining("Last-Modified", "2020")
        .hasHeader("Cache-Control", "no-cache");
    read("/a/notes", "If-None-Match", "\"7\"")
        .hasStatus(304)
        .hasHeader("Cache-Control", "no-cache");
    get("/a/types/both").hasHeader("Cache-Control", "no-cache");
    read("/a/notes", "X-Say", "public").hasHeader("Cache-Control", "public, no-cache");
    read("/guarded/notes", "X-Key", "ann").hasHeader("Cache-Control", "private, no-cache");
  }

  @Test
  void whatTheApplicationSaysOfFreshnessStands() {
    for (String said : List.of("max-age=60", "public, s-maxage=5", "no-store")) {
      read("/a/notes", "X-Say", said).hasHeader("Cache-Control", said);
    }
    get("/a/types/unquoted").hasNoHeader("Cache-Control");
  }

  @Test
  @Needs(Trait.SERVLET)
  void whatIsSaidOnTheServletResponseStands() {
    get("/a/notes/servlet")
        .hasHeader("Cache-Control", "max-age=60")
        .hasHeaderItems("Vary", "X-Servlet", "X-Own", "Accept-Encoding");
  }

  @Test
  void onlyTheApplicationsOwnNoCacheBindsTheOutputCache() {
    get("/cached/notes?ours");
    assertThat(get("/cached/notes?ours").hasHeader("Cache-Control", "no-cache").header("Age"))
        .isNotNull();
    read("/cached/notes?own", "X-Say", "no-cache");
    read("/cached/notes?own", "X-Say", "no-cache").hasNoHeader("Age");
  }

  @Test
  void whateverChoosesTheRepresentationIsPartOfTheTag() {
    for (List<String> choice :
        List.of(
            List.of("/a/notes/versioned", "Api-Version", "2"),
            List.of("/cached/notes/versioned", "Api-Version", "2"),
            List.of("/media/notes/versioned", "Accept", "*/*;v=2"),
            List.of("/a/notes/part", "X-Part", "yes"),
            List.of("/a/notes/theme", "X-Theme", "dark"))) {
      String path = choice.get(0);
      String usual = get(path).header("ETag");
      String other =
          read(path, choice.get(1), choice.get(2), "If-None-Match", usual)
              .hasStatus(200)
              .header("ETag");
      read(path, choice.get(1), choice.get(2), "If-None-Match", other)
          .hasStatus(304)
          .hasHeaderContaining("Vary", choice.get(1));
      send("PUT", "/a/notes", "If-Match", other).hasStatus(204);
    }
  }

  @Test
  void aTagWithNoSuffixStillWorksInIfMatch() {
    read("/a/notes/versioned", "Api-Version", "2", "If-Match", "\"7\"").hasStatus(200);
    read("/a/notes/versioned", "Api-Version", "2", "If-Match", "\"6\"").isProblem(412);
    read("/a/notes/versioned", "Api-Version", "2", "If-None-Match", "\"7\"").hasStatus(200);
    send("PUT", "/a/notes", "If-Match", "\"7\"").hasStatus(204);
  }

  @Test
  void everyChoiceByAHeaderIsInVaryOnOneLine() {
    for (String path : List.of("two", "ranked/1", "both", "open")) {
      for (String type : List.of("application/json", "*/*")) {
        Reply reply = read("/a/types/" + path, "Accept", type + ", application/json");
        assertThat(
                reply
                    .hasStatus(200)
                    .hasHeaderItems("Vary", "Accept", "Accept-Encoding")
                    .headers("Vary"))
            .hasSize(1);
      }
    }
    get("/a/notes/part").hasBody("\"whole\"").hasHeaderItems("Vary", "X-Part", "Accept-Encoding");
    read("/a/notes/versioned", "Api-Version", "9")
        .isProblem(400)
        .hasHeaderContaining("Vary", "Api-Version");
    get("/a/notes").hasHeader("Vary", "Accept-Encoding");
  }

  @Test
  void anAnswerChosenByTheCallerIsPrivate() {
    read("/a/types/home", "X-Key", "ann")
        .hasBody("yours")
        .hasHeaderContaining("Cache-Control", "private");
    get("/a/types/home").hasBody("welcome").hasHeaderContaining("Cache-Control", "private");
  }

  @Test
  void aWeakTagIsNamedOrAccepted() {
    send("PUT", "/a/notes", "If-Match", "W/\"7\"").isProblem(412, "weak tag W/\"7\"");
    send("PUT", "/a/notes", "If-Match", "W/\"6\"").isProblem(412, "state");
    send("PUT", "/weak/notes", "If-Match", "W/\"7\"").hasStatus(204);
    send("PUT", "/weak/notes", "If-Match", "W/\"7;abcdefgh\"").hasStatus(204);
    send("PUT", "/weak/notes", "If-Match", "W/\"6\"").isProblem(412, "state");
    send("PUT", "/weak/notes", "If-Match", "*").hasStatus(204);
  }

  @Test
  void aVersionCountsByItsContent() {
    read("/a/notes", "X-Kind", "bytes").hasHeader("ETag", "\"000007d1\"");
    send("PUT", "/a/notes", "X-Kind", "bytes", "If-Match", "\"000007d1\"").hasStatus(204);
    read("/a/notes", "X-Kind", "mail").hasStatus(200);
    for (String kind : List.of("object", "numbers", "nested")) {
      read("/a/notes", "X-Kind", kind).isProblem(500);
    }
    assertThat(logOfThisTest()).contains("long[] shows an object's identity");
  }

  @Test
  void onlyAReadIgnoresAnUnreadableTag() {
    read("/a/types/unquoted", "If-None-Match", "abc").hasBody("text");
    read("/a/notes", "If-Match", "abc").hasStatus(200);
    read("/a/notes", "If-None-Match", "abc, \"7\"").hasStatus(304);
    read(
            "/a/notes",
            "X-Kind",
            "time",
            "If-None-Match",
            "abc",
            "If-Modified-Since",
            "Wed, 01 Jan 2020 00:00:00 GMT")
        .hasStatus(200);
    send("PUT", "/a/notes", "If-Match", "7").isProblem(400, "double quotes");
  }

  @Test
  void aHitEvaluatesTheConditionsThatItsMethodWouldHave() {
    get("/cached/own");
    assertThat(
            read("/cached/own", "If-None-Match", "\"own\"")
                .hasStatus(304)
                .hasBody("")
                .header("Age"))
        .isNotNull();
    read("/cached/own", "If-None-Match", "\"old\"").hasBody("text");
    read("/cached/own", "If-Match", "\"old\"").isProblem(412);
  }

  @Test
  void theOutputCacheKeepsHostsApart() {
    read("/cached/hosts", "Host", "red.shop.example").hasBody("red.shop.example");
    read("/cached/hosts", "Host", "blue.shop.example").hasBody("blue.shop.example");
    assertThat(
            read("/cached/hosts", "Host", "red.shop.example")
                .hasBody("red.shop.example")
                .header("Age"))
        .isNotNull();
  }

  @Test
  void aVersionIsReadOnlyFromTypesThatTheEndpointProduces() {
    read("/media/notes/versioned", "Accept", CHROMIUM).hasStatus(200);
    read("/media/open", "Accept", CHROMIUM).hasBody("open");
    read("/media/notes/versioned", "Accept", "image/png;v=9, application/json;v=2;q=0.5")
        .hasStatus(200);
    read("/media/notes/versioned", "Accept", "image/png;v=2, application/json;v=9;q=0.5")
        .isProblem(400);
    read("/media/open", "Accept", "text/html, application/json;v=9;q=0.5").isProblem(400);
    read("/media/notes/versioned", "Accept", "image/png;v=2").isProblem(406);
  }

  @Test
  void eventsPassTheEncoderAsTheyAreSent() {
    try (OpenCall call = request("GET", "/events").header("Accept-Encoding", "gzip").open()) {
      call.head().hasNoHeader("Content-Encoding").hasHeader("X-Accel-Buffering", "no");
      assertThat(call.readLine()).isEqualTo("data: first");
      delete("/events").hasStatus(204);
    }
    read("/a/notes", "Accept-Encoding", "gzip").hasHeader("Content-Encoding", "gzip");
  }

  @Test
  void aProblemsTitleIsItsStatusPhrase() {
    get("/a/types/status/422").hasJson("/title", "Unprocessable Content");
    get("/a/types/status/507").hasJson("/title", "Insufficient Storage");
    get("/a/types/status/499").hasJson("/title", "HTTP 499");
  }
}
