package dev.waypost.it.stock;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.OpenCall;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.middleware.AllowList;
import dev.waypost.middleware.ConditionalRequests;
import dev.waypost.middleware.Cors;
import dev.waypost.middleware.ForwardedHeaders;
import dev.waypost.middleware.OutputCache;
import dev.waypost.middleware.RequestId;
import dev.waypost.middleware.ResponseBody;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Placement;
import dev.waypost.pipeline.Use;
import dev.waypost.rest.Fields;
import dev.waypost.security.ApiKeyScheme;
import dev.waypost.security.Authorize;
import jakarta.annotation.Priority;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.ext.Provider;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.glassfish.jersey.message.GZipEncoder;
import org.glassfish.jersey.server.filter.EncodingFilter;
import org.junit.jupiter.api.Test;

/** Every method answers with a new UUID, so two equal bodies mean that one came from the cache. */
class OutputCacheIT extends HttpSuite {
  public record Item(String id, String name) {}

  @Route("items")
  @Produces("text/plain")
  public static class Items {
    @GET
    @Route("{id:int}")
    public Response get(
        int id,
        Optional<String> header,
        Optional<String> value,
        Optional<Integer> status,
        Optional<Integer> padding) {
      Response.ResponseBuilder answer =
          Response.status(status.orElse(200))
              .entity(UUID.randomUUID() + " ".repeat(padding.orElse(0)));
      header.ifPresent(name -> answer.header(name, value.orElseThrow()));
      return answer.build();
    }

    @PUT
    @Route("{name}")
    public void put(String name) {}

    @GET
    @Route("mine")
    @Authorize
    public String mine(@Context Exchange exchange) {
      return exchange.identity().orElseThrow() + " " + UUID.randomUUID();
    }

    @GET
    @Route("json")
    @Produces("application/json")
    public Item json() {
      return new Item(UUID.randomUUID().toString(), "pen");
    }

    @GET
    @Route("later")
    public CompletionStage<String> later() {
      return CompletableFuture.supplyAsync(() -> UUID.randomUUID().toString());
    }

    @GET
    @Route("stream")
    public StreamingOutput stream() {
      return out -> out.write(UUID.randomUUID().toString().getBytes(UTF_8));
    }

    @GET
    @Route("events")
    @Produces(MediaType.SERVER_SENT_EVENTS)
    public void events(@Context SseEventSink sink, @Context Sse sse) {
      sink.send(sse.newEvent("first"));
      CompletableFuture.delayedExecutor(20, TimeUnit.SECONDS).execute(sink::close);
    }
  }

  @Route("office")
  public static class Office {
    @GET
    @Use(Doorman.class)
    public String get() {
      return UUID.randomUUID().toString();
    }

    @GET
    @Route("late")
    @Use(Late.class)
    public String late() {
      return UUID.randomUUID().toString();
    }

    @GET
    @Route("either")
    @Authorize(schemes = {"bearer", "partner"})
    public String either() {
      return UUID.randomUUID().toString();
    }
  }

  public static class Doorman implements Middleware {
    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      return exchange.request().getHeaderString("X-Pass") == null
          ? exchange.respond(Response.status(403).build())
          : next.proceed();
    }
  }

  @Placement(after = OutputCache.class)
  public static class Late extends Doorman {}

  @Path("legacy")
  @Use(Cached.class)
  public static class Legacy {
    @GET
    public String get() {
      return UUID.randomUUID().toString();
    }

    @Path("sub")
    public Legacy sub() {
      return new Legacy();
    }
  }

  /** How an application guarded its resources before it had Waypost. */
  @Provider
  @Priority(Priorities.AUTHORIZATION)
  public static class OwnGuard implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      String path = request.getUriInfo().getPath();
      if ((path.startsWith("legacy") || path.endsWith("items/403"))
          && request.getHeaderString("X-Pass") == null) {
        request.abortWith(Response.status(403).build());
      }
    }
  }

  @Route("session")
  @Needs(Trait.SERVLET)
  public static class Sessions {
    @GET
    @Use(Cached.class)
    public String get(@Context HttpServletRequest request) {
      return request.getSession().getId();
    }
  }

  public static class Cached implements Middleware {
    private final Middleware cache = OutputCache.of(Duration.ofMinutes(5));

    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      return cache.invoke(exchange, next);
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

  @Provider
  public static class Stamp implements ContainerResponseFilter {
    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) {
      response.getHeaders().add("X-Stamp", UUID.randomUUID());
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.scheme("bearer", new NamedBearer()).defaultScheme("bearer");
      app.use(RequestId.create()).use(Cors.origins("https://a.example", "https://b.example"));
      app.use(
          "slid",
          Middleware.after(exchange -> exchange.response().getHeaders().add("Set-Cookie", "s=1")));
      OutputCache cache =
          OutputCache.of(Duration.ofMinutes(5))
              .maxBytes(16 * 1024 * 1024)
              .varyBy(exchange -> exchange.request().getHeaderString("X-Tenant"));
      app.group("cached", cached -> cached.add(Items.class).use(cache));
      app.use("inside", ForwardedHeaders.xForwarded("127.0.0.1"));
      app.group(
          "inside", inside -> inside.add(Items.class).use(cache).use(AllowList.of("192.0.2.1")));
      app.scheme("partner", ApiKeyScheme.of(key -> Optional.of(Identity.of(key))));
      app.group("firm", firm -> firm.add(Office.class).use(cache));
      app.use("early", Cached.class).group("early", early -> early.add(Items.class));
      app.group("slid", slid -> slid.add(Items.class).use(cache));
      app.group(
          "all",
          all ->
              all.add(Items.class)
                  .use(cache)
                  .use(ConditionalRequests.create())
                  .use(Fields.of("id", "name")));
      app.group(
          "brief", brief -> brief.add(Items.class).use(OutputCache.of(Duration.ofMillis(200))));
      app.group(
          "tiny",
          tiny ->
              tiny.add(Items.class).use(OutputCache.of(Duration.ofMinutes(5)).maxBytes(10_000)));
      app.group("signed", signed -> signed.add(Items.class).use(Middleware.after(Setup::sign)));
    }

    private static void sign(Exchange exchange) {
      ResponseBody.rewrite(
          exchange,
          64 * 1024,
          bytes -> {
            exchange.responseHeaders().putSingle("X-Bytes", bytes.length);
            return bytes;
          });
      if (exchange.request().getHeaderString("X-Break") != null) {
        ResponseBody.rewrite(
            exchange,
            100,
            bytes -> {
              throw new IllegalStateException("signing broke");
            });
      }
    }
  }

  @Override
  protected App app() {
    return super.app().libraries(Libraries.caffeine());
  }

  private String with(String path, String header, String value) {
    return request("GET", path).header(header, value).send().hasStatus(200).body();
  }

  private void assertNotCached(String path) {
    assertThat(get(path).body()).as(path).isNotEqualTo(get(path).body());
  }

  @Test
  void replaysTheBodyAndTheMethodsHeaders() {
    Reply first = get("/cached/items/1?header=X-Own&value=v").hasNoHeader("Age");
    Reply second =
        get("/cached/items/1?header=X-Own&value=v")
            .hasBody(first.body())
            .hasContentType("text/plain")
            .hasHeader("X-Own", "v");
    assertThat(second.header("Age")).containsOnlyDigits();
    for (String fresh : List.of("X-Request-Id", "X-Stamp")) {
      assertThat(second.headers(fresh)).as(fresh).hasSize(1).isNotEqualTo(first.headers(fresh));
    }
    second.hasHeaderItems("Vary", "Origin", "Accept-Encoding");
    assertThat(get("/cached/items/1").body()).isNotEqualTo(first.body());
    get("/cached/items/later").hasBody(get("/cached/items/later").body());
  }

  @Test
  void keepsAnAnswerThatIsStillFresh() {
    for (String query :
        List.of(
            "header=Expires&value=Fri,+01+Jan+2100+00:00:00+GMT",
            "header=Cache-Control&value=public,max-age%3D99999999999999999999")) {
      get("/cached/items/1?" + query).hasBody(get("/cached/items/1?" + query).body());
    }
  }

  @Test
  void doesNotReplayHeadersOfTheFirstConnection() {
    String path = "/cached/items/1?header=Keep-Alive&value=max%3D77";
    String first = get(path).body();
    assertThat(get(path).hasBody(first).headers("Keep-Alive")).doesNotContain("max=77");
  }

  @Test
  void aHeadDoesNotEmptyTheEntry() {
    head("/cached/items/2").hasStatus(200).hasBody("");
    assertThat(get("/cached/items/2").body()).hasSize(36);
    head("/cached/items/2").hasHeader("Content-Length", "36").hasBody("");
  }

  @Test
  void neverServesOneCallersAnswerToAnother() {
    String ann = with("/cached/items/mine", "X-Key", "ann");
    assertThat(with("/cached/items/mine", "X-Key", "bob")).startsWith("bob ");
    assertThat(with("/cached/items/mine", "X-Key", "ann")).isEqualTo(ann).startsWith("ann ");
    get("/cached/items/mine").hasStatus(401);
  }

  @Test
  void credentialsAndPreferencesKeepAnswersApartOnOpenRoutes() {
    Map.of(
            "Authorization",
            "Bearer ",
            "Cookie",
            "s=",
            "X-Tenant",
            "",
            "X-Key",
            "",
            "Accept",
            "text/plain;v=")
        .forEach(
            (header, start) ->
                assertThat(with("/cached/items/3", header, start + "a"))
                    .as(header)
                    .isNotEqualTo(with("/cached/items/3", header, start + "b"))
                    .isNotEqualTo(get("/cached/items/3").body())
                    .isEqualTo(with("/cached/items/3", header, start + "a")));
  }

  @Test
  void anAllowListAddedAfterTheCacheStillRunsFirst() {
    String inside = with("/inside/items/1", "X-Forwarded-For", "192.0.2.1");
    assertThat(with("/inside/items/1", "X-Forwarded-For", "192.0.2.1")).isEqualTo(inside);
    get("/inside/items/1").isProblem(403);
  }

  @Test
  void theApplicationsOwnChecksStillRunOnAHit() {
    for (String path : List.of("/cached/items/403", "/legacy", "/legacy/sub", "/firm/office")) {
      assertThat(with(path, "X-Pass", "1")).as(path).isEqualTo(with(path, "X-Pass", "1"));
      get(path).hasStatus(403);
    }
  }

  @Test
  void middlewareCanAskToBeSkippedOnAHit() {
    String first = with("/firm/office/late", "X-Pass", "1");
    get("/firm/office/late").hasBody(first);
  }

  @Test
  void namesakesOfTwoSchemesAreTwoCallers() {
    assertThat(with("/firm/office/either", "X-Key", "ann"))
        .isNotEqualTo(with("/firm/office/either", "X-API-Key", "ann"))
        .isEqualTo(with("/firm/office/either", "X-Key", "ann"));
  }

  @Test
  void aWrappedCacheRefusesToRunBeforeAuthorization() {
    request("GET", "/early/items/mine").header("X-Key", "ann").send().isProblem(500);
    assertThat(logOfThisTest()).contains("@Placement(afterAuthorization = true)");
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY}) // Grizzly refuses such a request by itself.
  void theAnswerToAGetWithABodyIsNotKept() {
    String first = request("GET", "/cached/items/10").json("{}").send().hasStatus(200).body();
    assertThat(get("/cached/items/10").body()).isNotEqualTo(first);
  }

  @Test
  void keepsOneAnswerForEachValueOfVary() {
    String path = "/cached/items/4?header=Vary&value=Accept-Language";
    assertThat(with(path, "Accept-Language", "de"))
        .isNotEqualTo(with(path, "Accept-Language", "fr"))
        .isEqualTo(with(path, "Accept-Language", "de"));
    request("GET", path)
        .header("Accept-Language", "de")
        .send()
        .hasHeaderContaining("Vary", "Accept-Language");
  }

  @Test
  void corsHeadersAreThoseOfTheCurrentRequest() {
    for (String origin : List.of("https://a.example", "https://b.example", "https://a.example")) {
      request("GET", "/cached/items/5")
          .header("Origin", origin)
          .send()
          .hasHeader("Access-Control-Allow-Origin", origin);
    }
    get("/cached/items/5").hasNoHeader("Access-Control-Allow-Origin");
  }

  @Test
  void keepsNothingPrivateFailedLargeOrStreamed() {
    for (String query :
        List.of(
            "header=Set-Cookie&value=a%3D1",
            "header=Vary&value=*",
            "header=Cache-Control&value=no-store",
            "header=Cache-Control&value=max-age%3D9,Private",
            "header=Cache-Control&value=max-age%3D0",
            "header=Cache-Control&value=max-age%3D-1",
            "header=Expires&value=0",
            "header=Expires&value=Thu,+01+Dec+1994+16:00:00+GMT",
            "status=404",
            "padding=1048576")) {
      assertNotCached("/cached/items/6?" + query);
    }
    assertNotCached("/slid/items/6");
    assertNotCached("/cached/items/stream");
  }

  @Test
  @Needs(Trait.SERVLET)
  void keepsNoAnswerThatStartsASession() {
    assertNotCached("/session");
  }

  @Test
  void eventsArriveWhileTheStreamIsOpen() {
    try (OpenCall call =
        request("GET", "/all/items/events")
            .accept(MediaType.SERVER_SENT_EVENTS)
            .timeout(Duration.ofSeconds(10))
            .open()) {
      call.head().hasStatus(200).hasNoHeader("ETag");
      assertThat(call.readLine()).isEqualTo("data: first");
    }
  }

  @Test
  void aWriteDropsEveryCallersCopyOfThatResourceAlone() {
    String ann = with("/cached/items/7?x=1", "Cookie", "s=ann");
    String other = get("/cached/items/8").body();
    put("/cached/Items/%37/", "").hasStatus(204);
    assertThat(with("/cached/items/7?x=1", "Cookie", "s=ann")).isNotEqualTo(ann);
    get("/cached/items/8").hasBody(other);
  }

  @Test
  void answersExpire() throws InterruptedException {
    String first = get("/brief/items/1").body();
    for (int i = 0; i < 6; i++) {
      Thread.sleep(50);
      get("/brief/items/1");
    }
    assertThat(get("/brief/items/1").body()).isNotEqualTo(first);
  }

  @Test
  void memoryIsBounded() {
    List<String> first =
        IntStream.range(0, 20)
            .mapToObj(i -> get("/tiny/items/1?padding=2000&n=" + i).body())
            .toList();
    long kept =
        IntStream.range(0, 20)
            .filter(i -> get("/tiny/items/1?padding=2000&n=" + i).body().equals(first.get(i)))
            .count();
    assertThat(kept).isLessThanOrEqualTo(4);
  }

  @Test
  void aCompressedAnswerIsReplayedAsItWas() throws IOException {
    Reply first =
        request("GET", "/cached/items/9")
            .header("Accept-Encoding", "gzip")
            .send()
            .hasHeader("Content-Encoding", "gzip");
    Reply second =
        request("GET", "/cached/items/9")
            .header("Accept-Encoding", "gzip")
            .send()
            .hasHeader("Content-Encoding", "gzip");
    assertThat(second.bytes()).isEqualTo(first.bytes());
    assertThat(new GZIPInputStream(new ByteArrayInputStream(second.bytes())).readAllBytes())
        .hasSize(36);
    assertThat(get("/cached/items/9").hasNoHeader("Content-Encoding").body()).hasSize(36);
  }

  @Test
  void worksWithTagsAndFields() {
    Supplier<Call> call =
        () -> request("GET", "/all/items/json?fields=id").header("Accept-Encoding", "gzip");
    Reply first = call.get().send().hasBodyContaining("id").hasBodyWithout("pen");
    call.get().send().hasBody(first.body()).hasHeader("ETag", first.header("ETag"));
    call.get().header("If-None-Match", first.header("ETag")).send().hasStatus(304).hasBody("");
  }

  @Test
  void middlewareOfYourOwnCanReadTheBytes() {
    get("/signed/items/1").hasHeader("X-Bytes", "36");
    get("/signed/items/1?padding=70000").hasStatus(200).hasNoHeader("X-Bytes");
    String errorId =
        request("GET", "/signed/items/1")
            .header("X-Break", "1")
            .send()
            .isProblem(500)
            .json()
            .get("errorId")
            .asText();
    assertThat(logOfThisTest()).contains(errorId, "signing broke");
  }
}
