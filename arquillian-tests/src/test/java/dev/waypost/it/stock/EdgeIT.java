package dev.waypost.it.stock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Links;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Reply;
import dev.waypost.middleware.AccessLog;
import dev.waypost.middleware.AllowList;
import dev.waypost.middleware.BodyLimit;
import dev.waypost.middleware.ForwardedHeaders;
import dev.waypost.middleware.HttpsOnly;
import dev.waypost.middleware.ProblemDetails;
import dev.waypost.middleware.RateLimit;
import dev.waypost.middleware.RequestId;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Problem;
import dev.waypost.pipeline.Use;
import dev.waypost.rest.Paging;
import dev.waypost.rest.Results;
import dev.waypost.security.Guard;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.ForbiddenException;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

/** The parts that stand at the edge: ids, logs, errors, proxies and limits. */
class EdgeIT extends HttpSuite {
  public record Note(String text) {}

  public static class OutOfStock extends IllegalArgumentException {
    int left() {
      return 2;
    }
  }

  @Route("info")
  public static class Info {
    @GET
    public String client(@Context Exchange exchange) {
      return exchange.clientAddress().orElseThrow().getHostAddress();
    }

    @POST
    @Consumes("text/plain")
    public String length(InputStream body) throws IOException {
      return "" + body.readAllBytes().length;
    }

    @PUT
    @Consumes("application/json")
    public String note(Note note) {
      return note.text();
    }
  }

  @Route("orders")
  public static class Orders {
    @GET
    @Route(value = "{id:int}", name = "order")
    public String get(int id, @Context Links links, @Context UriInfo uri) {
      return links.to("order", Map.of("id", id)) + " " + uri.getRequestUri();
    }

    @GET
    public Response list(@Context UriInfo uri) {
      return Paging.of(1).read(uri).response("first", 2);
    }

    @GET
    @Route("newest")
    public Response newest(@Context Links links) {
      return Results.redirectToRoute(links, "order", Map.of("id", 9));
    }

    @GET
    @Route("id")
    public String id(@Context Exchange exchange) {
      return RequestId.from(exchange).orElseThrow();
    }

    @GET
    @Route("fail/{how}")
    public Response fail(String how) throws IOException {
      return switch (how) {
        case "absent" -> throw new NoSuchElementException("secret");
        case "stock" -> throw new OutOfStock();
        case "number" -> throw new NumberFormatException("secret");
        case "outage" -> throw new IOException("disk gone");
        case "bare" -> Response.status(409).header("X-Kept", "yes").build();
        case "own" -> Response.status(409).type("text/plain").entity("my words").build();
        default -> throw new IllegalStateException("secret cause");
      };
    }

    @GET
    @Route("later")
    public CompletionStage<String> later() {
      return CompletableFuture.supplyAsync(
          () -> {
            throw new NoSuchElementException();
          });
    }
  }

  @Route("files")
  public static class Uploads {
    @POST
    @Use(SmallBodies.class)
    public String upload(InputStream body) throws IOException {
      return "" + body.readAllBytes().length;
    }
  }

  public static class SmallBodies implements Middleware {
    private final Middleware limit = BodyLimit.of(16);

    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      return limit.invoke(exchange, next);
    }
  }

  @Provider
  public static class ForbiddenMapper implements ExceptionMapper<ForbiddenException> {
    @Context HttpHeaders headers;

    @Override
    public Response toResponse(ForbiddenException e) {
      return headers.getHeaderString("X-Plain") == null
          ? Problem.from(e).orElseThrow().toResponse()
          : Response.status(403).type("text/plain").entity("mapped").build();
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.scheme("bearer", new NamedBearer()).defaultScheme("bearer");
      app.use(RequestId.create().keepIncoming());
      app.use(AccessLog.create());
      app.use(
          ProblemDetails.create()
              .map(NoSuchElementException.class, 404)
              .map(IllegalArgumentException.class, 422)
              .map(IOException.class, 503)
              .map(OutOfStock.class, e -> Problem.of(409, "Too few.").with("left", e.left())));
      app.useWhen(
          exchange -> exchange.request().getHeaderString("X-Test-Standard") != null,
          ForwardedHeaders.forwarded("127.0.0.1", "10.0.0.0/8"));
      app.useWhen(
          exchange -> exchange.request().getHeaderString("X-Test-Plain") != null,
          ForwardedHeaders.xForwarded("127.0.0.1"));
      app.useWhen(
          exchange -> exchange.request().getHeaderString("X-Test-Untrusted") != null,
          ForwardedHeaders.xForwarded("10.0.0.0/8").host());
      var proxy = ForwardedHeaders.xForwarded("127.0.0.1", "10.0.0.0/8").host().prefix();
      app.useWhen(exchange -> exchange.request().getHeaderString("X-Test-Proxy") != null, proxy);

      app.group("open", open -> open.add(Info.class));
      app.group("own-id", own -> own.add(Info.class).use(RequestId.create().headerName("X-Trace")));
      app.group(
          "sink",
          sink ->
              sink.add(Info.class)
                  .use(
                      AccessLog.to(
                          entry ->
                              Logger.getLogger("sink")
                                  .info("sunk " + entry.route() + " " + entry.status()))));
      app.group("admin", admin -> admin.add(Info.class));
      app.use("admin", AllowList.of("192.0.2.0/25", "2001:db8::/32", "203.0.113.7"));
      app.group("local", local -> local.add(Info.class).use(AllowList.of("127.0.0.0/8")));
      app.group(
          "secure",
          secure -> {
            secure.add(Info.class).authorize(Guard.signedIn());
            secure.use(HttpsOnly.create().redirectTo(443).hsts(Duration.ofDays(365)));
          });
      app.group("strict", strict -> strict.add(Info.class).use(HttpsOnly.create()));
      app.group("small", small -> small.add(Info.class).use(BodyLimit.of(100)));
      app.group("limited", limited -> limited.add(Info.class));
      app.use("limited", RateLimit.of(2, Duration.ofHours(1)));
      app.group(
          "reports",
          reports -> {
            reports.add(Info.class).authorize(Guard.signedIn());
            reports.use(RateLimit.of(1, Duration.ofHours(1)).perCaller().maxClients(1_000));
          });
      app.group("each", each -> each.add(Info.class));
      app.use("each", RateLimit.of(1, Duration.ofHours(1)).perCaller().maxClients(10));
      app.group(
          "brief", brief -> brief.add(Info.class).use(RateLimit.of(1, Duration.ofMillis(300))));
    }
  }

  @Apart
  public static class Based implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.baseUri(URI.create("https://fixed.example/api/"));
      app.use(ForwardedHeaders.forwarded("127.0.0.1").host());
    }
  }

  @Override
  protected App app() {
    return super.app().libraries(Libraries.bucket4j());
  }

  private Call proxied(String path) {
    return request("GET", path).header("X-Test-Proxy", "1");
  }

  private Reply from(String address, String path) {
    return proxied(path).header("X-Forwarded-For", address).send();
  }

  private Reply forwarded(String value, String path) {
    return request("GET", path).header("X-Test-Standard", "1").header("Forwarded", value).send();
  }

  /** The line is written after the last byte, so it may trail the reply. */
  private String logOnceItHas(String text) throws InterruptedException {
    for (int i = 0; i < 200 && !log().contains(text); i++) {
      Thread.sleep(25);
    }
    return log();
  }

  @Test
  void everyAnswerHasItsOwnId() {
    Reply reply = get("/orders/id");
    reply.hasHeader("X-Request-Id", reply.body());
    assertThat(get("/nothing").hasStatus(404).header("X-Request-Id"))
        .hasSize(36)
        .isNotEqualTo(reply.body());
  }

  @Test
  void anIncomingIdIsKeptOnlyIfWantedAndHarmless() {
    request("GET", "/orders/id").header("X-Request-Id", "abc-1").send().hasBody("abc-1");
    assertThat(request("GET", "/orders/id").header("X-Request-Id", "<b> 200").send().body())
        .hasSize(36);
    assertThat(request("GET", "/own-id/info").header("X-Trace", "abc").send().header("X-Trace"))
        .hasSize(36);
  }

  @Test
  void theAccessLogHoldsTemplatesAndNoUrls() throws InterruptedException {
    request("GET", "/orders/987654321?token=hush").header("X-Request-Id", "log-1").send();
    request("GET", "/no/such/hush").header("X-Request-Id", "log-2").send();
    request("GET", "/orders/fail/stock").header("X-Request-Id", "log-3").send();
    get("/sink/info");
    assertThat(logOnceItHas("log-1"))
        .containsPattern("GET /orders/\\{id} 200 \\d+ms 127.0.0.1 log-1");
    assertThat(logOnceItHas("log-2")).containsPattern("GET - 404 \\d+ms 127.0.0.1 log-2");
    assertThat(logOnceItHas("log-3")).containsPattern("GET /orders/fail/\\{how} 409 \\d+ms");
    assertThat(logOnceItHas("sunk"))
        .contains("sunk /sink/info 200")
        .doesNotContain("hush", "987654321");
  }

  @Test
  void theNearestMappingOfAnExceptionApplies() {
    get("/orders/fail/absent").isProblem(404).hasBodyWithout("secret");
    get("/orders/fail/number").isProblem(422).hasBodyWithout("secret");
    get("/orders/fail/stock").isProblem(409, "Too few.").hasJson("/left", 2);
    get("/orders/later").isProblem(404);
  }

  @Test
  void aServerErrorShowsOnlyTheIdOfItsLogEntry() {
    Reply reply =
        request("GET", "/orders/fail/other")
            .header("X-Request-Id", "err-1")
            .send()
            .isProblem(500)
            .hasBodyWithout("secret", "Exception");
    assertThat(logOfThisTest())
        .containsOnlyOnce("errorId " + reply.json().get("errorId").asText() + ", request err-1")
        .contains("secret cause");
    String outage = get("/orders/fail/outage").isProblem(503).json().get("errorId").asText();
    assertThat(logOfThisTest()).contains(outage, "disk gone");
  }

  @Test
  void onlyErrorsWithoutAnEntityAreFilledIn() {
    get("/orders/fail/bare").isProblem(409).hasHeader("X-Kept", "yes");
    get("/orders/fail/own").hasStatus(409).hasBody("my words");
  }

  @Test
  void linksFollowATrustedProxy() {
    String root = "https://shop.example:8443/store" + base().getRawPath().replaceFirst("/$", "");
    proxied("/orders/5?a=%26b")
        .header("X-Forwarded-Proto", "https")
        .header("X-Forwarded-Host", "shop.example:8443")
        .header("X-Forwarded-Prefix", "/store/")
        .send()
        .hasBody(root + "/orders/5 " + root + "/orders/5?a=%26b");
    assertThat(
            forwarded(
                    "for=192.0.2.1;Proto=https;host=\"shop.example\", for=10.0.0.2;proto=http;host=inner",
                    "/orders/5")
                .body())
        .startsWith("https://shop.example" + base().getRawPath());
  }

  @Test
  void headersFromOtherPeersOrOfAnotherKindAreIgnored() {
    String direct = url("/orders/5") + " " + url("/orders/5");
    request("GET", "/orders/5")
        .header("X-Test-Untrusted", "1")
        .header("X-Forwarded-Proto", "https")
        .header("X-Forwarded-Host", "other.example")
        .send()
        .hasBody(direct);
    request("GET", "/open/info")
        .header("X-Test-Untrusted", "1")
        .header("X-Forwarded-For", "192.0.2.1")
        .send()
        .hasBody("127.0.0.1");
    request("GET", "/orders/5")
        .header("X-Test-Plain", "1")
        .header("X-Forwarded-Host", "other.example")
        .header("X-Forwarded-Prefix", "/x")
        .header("Forwarded", "host=other.example")
        .send()
        .hasBody(direct);
    request("GET", "/open/info")
        .header("X-Test-Standard", "1")
        .header("X-Forwarded-For", "192.0.2.1")
        .send()
        .hasBody("127.0.0.1");
  }

  @Test
  void theClientIsTheFirstUntrustedHopFromTheRight() {
    from("198.51.100.1, 192.0.2.9, 10.1.1.1", "/open/info").hasBody("192.0.2.9");
    from("nonsense, 192.0.2.9:4711", "/open/info").hasBody("192.0.2.9");
    from("2001:db8::1", "/open/info").hasBody("2001:db8:0:0:0:0:0:1");
    forwarded("for=\"198.51.100.1, for=\"[2001:db8::2]:80\"", "/open/info")
        .hasBody("2001:db8:0:0:0:0:0:2");
    forwarded("for=192.0.2.1, for=_hidden", "/open/info").hasBody("0.0.0.0");
    from("unknown", "/local/info").isProblem(403);
  }

  @Test
  void aQuotedValueMayHoldSeparatorsAndEscapes() {
    forwarded("for=192.0.2.1;x.note=\"a, for=10.0.0.1;\\\"b\\\\\", for=10.0.0.2", "/open/info")
        .hasBody("192.0.2.1");
    forwarded("for=\"192.0.2.\\7\";;by=_edge,", "/open/info").hasBody("192.0.2.7");
    forwarded("for=192.0.2.1;note=\"" + "\\a".repeat(3000) + "\"", "/open/info")
        .hasBody("192.0.2.1");
  }

  @Test
  void redirectsAndPageLinksFollowATrustedProxy() {
    String root = "https://shop.example" + base().getRawPath().replaceFirst("/$", "");
    String hop = "for=192.0.2.1;proto=https;host=shop.example";
    forwarded(hop, "/orders/newest").hasStatus(303).hasHeader("Location", root + "/orders/9");
    forwarded(hop, "/orders").hasHeaderContaining("Link", "<" + root + "/orders?page=2&");
  }

  @Test
  void aConfiguredBaseOutranksTheProxy() {
    assertThat(
            deploy(App.of(Based.class, Orders.class))
                .request("GET", "/orders/5")
                .header("Forwarded", "for=192.0.2.1;proto=https;host=proxy.example")
                .send()
                .body())
        .startsWith("https://fixed.example/api/orders/5 https://proxy.example/");
  }

  @Test
  void malformedForwardedValuesAreRefused() {
    from("localhost", "/open/info").isProblem(400, "address", "localhost");
    forwarded("for=192.0.2.1;for=192.0.2.2", "/open/info").isProblem(400, "element");
    proxied("/open/info")
        .header("X-Forwarded-Proto", "javascript")
        .send()
        .isProblem(400, "protocol");
    proxied("/open/info").header("X-Forwarded-Host", "a.example/x@b").send().isProblem(400, "host");
    proxied("/open/info").header("X-Forwarded-Host", "[:::]").send().isProblem(400, "host");
    proxied("/open/info").header("X-Forwarded-Prefix", "/a/..").send().isProblem(400, "prefix");
  }

  @Test
  void theAllowListEndsWhereItsRangesDo() {
    for (String inside :
        List.of(
            "192.0.2.0", "192.0.2.127", "203.0.113.7", "::ffff:192.0.2.5", "2001:db8:ffff::1")) {
      from(inside, "/admin/info").hasStatus(200);
    }
    for (String outside :
        List.of("192.0.1.255", "192.0.2.128", "203.0.113.6", "2001:db9::", "::192.0.2.5")) {
      from(outside, "/admin/info").isProblem(403, "address");
    }
    get("/admin/info").isProblem(403);
    get("/local/info").hasStatus(200);
  }

  @Test
  void theApplicationsMapperSeesARefusalFirst() {
    request("GET", "/admin/info").header("X-Plain", "1").send().hasStatus(403).hasBody("mapped");
  }

  @Test
  void plainHttpIsRedirectedOrRefusedBeforeAnyChallenge() {
    String https = url("/secure/info?a=%20b").replaceFirst("http://([^:]+):\\d+", "https://$1");
    get("/secure/info?a=%20b")
        .hasStatus(308)
        .hasHeader("Location", https)
        .hasNoHeader("Strict-Transport-Security");
    post("/secure/info").isProblem(403, "HTTPS");
    get("/strict/info").isProblem(403, "HTTPS");
    request("GET", "/strict/info")
        .header("X-Forwarded-Proto", "https")
        .send()
        .isProblem(403, "HTTPS");
    proxied("/secure/info")
        .header("X-Forwarded-Proto", "https")
        .bearer("ann")
        .send()
        .hasStatus(200)
        .hasHeader("Strict-Transport-Security", "max-age=31536000");
  }

  @Test
  void theBodyLimitIsExactWithAndWithoutALength() {
    request("POST", "/small/info").body("text/plain", "x".repeat(100)).send().hasBody("100");
    request("POST", "/small/info")
        .body("text/plain", "x".repeat(100))
        .chunked()
        .send()
        .hasBody("100");
    request("POST", "/small/info")
        .body("text/plain", "x".repeat(101))
        .send()
        .isProblem(413, "100 bytes");
    request("POST", "/small/info")
        .body("text/plain", "x".repeat(101))
        .chunked()
        .send()
        .isProblem(413, "100 bytes");
  }

  @Test
  void aJsonReaderDoesNotHideTheBodyLimit() {
    request("PUT", "/small/info").json("{\"text\":\"ok\"}").chunked().send().hasBody("ok");
    request("PUT", "/small/info")
        .json("{\"text\":\"" + "x".repeat(20_000) + "\"}")
        .chunked()
        .send()
        .isProblem(413);
  }

  @Test
  void aPartCanCoverOneMethod() {
    request("POST", "/files").body("text/plain", "x".repeat(17)).send().isProblem(413, "16 bytes");
  }

  @Test
  void eachAddressHasItsOwnRate() {
    from("192.0.2.1", "/limited/info").hasStatus(200);
    from("192.0.2.1", "/limited/nothing").hasStatus(404);
    Reply refused = from("192.0.2.1", "/limited/info").isProblem(429);
    assertThat(Long.parseLong(refused.header("Retry-After"))).isBetween(1500L, 1800L);
    from("192.0.2.2", "/limited/info").hasStatus(200);
  }

  @Test
  void anIpv6NetworkCountsAsOneClient() {
    from("2001:db8:0:1::1", "/limited/info").hasStatus(200);
    from("2001:db8:0:1::2", "/limited/info").hasStatus(200);
    from("2001:db8:0:1::3", "/limited/info").hasStatus(429);
    from("2001:db8:0:2::1", "/limited/info").hasStatus(200);
  }

  @Test
  void callersAreCountedApart() {
    request("GET", "/reports/info").bearer("ann").send().hasStatus(200);
    request("GET", "/reports/info").bearer("ann").send().hasStatus(429);
    request("GET", "/reports/info").bearer("bob").send().hasStatus(200);
  }

  @Test
  void aLimitPerCallerKnowsTheCallerEvenWhenAddedToTheApplication() {
    request("GET", "/each/info").bearer("ann").send().hasStatus(200);
    request("GET", "/each/info").bearer("bob").send().hasStatus(200);
    request("GET", "/each/info").bearer("bob").send().hasStatus(429);
    get("/each/info").hasStatus(200);
    get("/each/info").hasStatus(429);
    get("/open/info").hasStatus(200);
  }

  @Test
  void waitingForRetryAfterIsEnough() throws InterruptedException {
    Reply reply = get("/brief/info");
    for (int i = 0; i < 50 && reply.status() == 200; i++) {
      reply = get("/brief/info");
    }
    reply.hasStatus(429).hasHeader("Retry-After", "1");
    Thread.sleep(1000);
    get("/brief/info").hasStatus(200);
  }
}
