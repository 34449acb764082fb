package dev.waypost.it.proxies;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.ApiVersion;
import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.Versioning;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Chromium;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.OpenCall;
import dev.waypost.it.host.Reply;
import dev.waypost.it.proxies.ReverseProxy.Product;
import dev.waypost.it.stock.NamedBearer;
import dev.waypost.middleware.ConditionalRequests;
import dev.waypost.middleware.Cors;
import dev.waypost.middleware.ForwardedHeaders;
import dev.waypost.middleware.HttpsOnly;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.rest.Paging;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An application behind real proxies and their caches, called by clients and by Chromium. */
@EnabledIfSystemProperty(named = "proxies", matches = "true")
class ProxiesIT extends HttpSuite {
  private final Map<Product, ReverseProxy> proxies = new EnumMap<>(Product.class);

  @Route("probes")
  public static class Probes {
    private static volatile AutoCloseable stream;

    @GET
    @Route("client")
    public Response client(@Context Exchange exchange, @Context UriInfo uri) {
      return shared(
          exchange.clientAddress().orElseThrow().getHostAddress() + " " + uri.getRequestUri());
    }

    @GET
    @Route("open")
    public Response open() {
      return shared(UUID.randomUUID().toString());
    }

    @GET
    @Route("mine")
    @Authorize
    public Response mine(@Context Exchange exchange) {
      return shared(exchange.identity().orElseThrow().getName());
    }

    @GET
    @Route("typed")
    @Produces("application/json")
    public Response json() {
      return shared("{}");
    }

    @GET
    @Route("typed")
    @Produces("application/xml")
    public Response xml() {
      return shared("<a/>");
    }

    @GET
    @Route("list")
    public Response list(@Context UriInfo uri) {
      return Paging.of(1).read(uri).response("one", 3);
    }

    @GET
    @Route("events")
    @Produces(MediaType.SERVER_SENT_EVENTS)
    public void events(@Context SseEventSink sink, @Context Sse sse) {
      stream = sink;
      sink.send(sse.newEvent("first"));
    }

    @DELETE
    @Route("events")
    public void endEvents() throws Exception {
      stream.close();
    }

    @GET
    @Route("page")
    @Produces("text/html")
    public String page() {
      return """
          <script>
          const read = (path, v) => fetch(path, {headers: {'Api-Version': v}}).then(r => r.text());
          (async () => {
            const seen = [await read('../article', 1)];
            await fetch('../article/edits', {method: 'POST'});
            seen.push(await read('../article', 1));
            for (const v of [1, 2, 1]) seen.push(await read('../invoice', v));
            document.body.textContent = seen.join('|');
          })();
          </script><body>""";
    }

    private static Response shared(String body) {
      return Response.ok(body).header("Cache-Control", "max-age=60").build();
    }
  }

  @Route("article")
  public static class Article {
    private static volatile Instant edited = Instant.now().minus(Duration.ofDays(30));
    private static volatile String text = "old";

    @GET
    @Produces("text/plain")
    public String get() {
      return text;
    }

    @POST
    @Route("edits")
    public void edit() {
      text = "new";
      edited = Instant.now();
    }
  }

  @Route("invoice")
  @Produces("application/json")
  public static class Invoice {
    @GET
    @ApiVersion("1")
    public String first() {
      return "[1,\"long enough for nginx to compress\"]";
    }

    @GET
    @ApiVersion("2")
    public String second() {
      return "[2]";
    }

    @PUT
    public void put() {}
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(ForwardedHeaders.xForwarded("127.0.0.1"));
      app.useWhen(
          exchange -> exchange.request().getHeaderString("X-Forwarded-Server") != null, // Traefik's
          ForwardedHeaders.xForwarded("127.0.0.1").host().port().prefix());
      app.use("secure", HttpsOnly.create());
      app.use("probes/typed", Cors.origins("https://shop.example")); // A second name in Vary.
      app.use(
          Middleware.after(
              exchange -> {
                if (MediaType.SERVER_SENT_EVENTS_TYPE.isCompatible(
                    exchange.response().getMediaType())) {
                  exchange.responseHeaders().remove("Content-Encoding");
                  exchange.responseHeaders().putSingle("X-Accel-Buffering", "no");
                }
              }));
      app.scheme("key", new NamedBearer()).defaultScheme("key");
      app.versioning(Versioning.header("Api-Version").orDefault("1"));
      ConditionalRequests tags =
          ConditionalRequests.create()
              .tag(Article.class, exchange -> Optional.of(Article.edited))
              .tag(Invoice.class, exchange -> Optional.of(7));
      app.group("", group -> group.add(Article.class, Invoice.class).use(tags));
      app.group("weak", group -> group.add(Invoice.class).use(tags.acceptWeakTags()));
      app.group(
          "media",
          group -> group.add(Invoice.class).versioning(Versioning.mediaType("v").orDefault("1")));
    }
  }

  @BeforeAll
  void startProxies() throws Exception {
    for (Product product : Product.values()) {
      proxies.put(product, new ReverseProxy(product, this));
    }
  }

  @AfterAll
  void stopProxies() {
    proxies.values().forEach(ReverseProxy::close);
  }

  @ParameterizedTest
  @EnumSource
  void aClientsOwnForwardingHeadersChangeNothing(Product product) {
    ReverseProxy proxy = proxies.get(product);
    for (String path : List.of("/probes/client", "/secure")) {
      Reply reply =
          proxy
              .request("GET", path)
              .header("X-Forwarded-For", "192.0.2.1")
              .header("X-Forwarded-Proto", "https")
              .header("X-Forwarded-Host", "made.example")
              .header("X-Forwarded-Port", "1")
              .header("X-Forwarded-Prefix", "/made")
              .send();
      if (path.equals("/secure")) {
        reply.isProblem(403, "HTTPS");
      } else {
        reply.hasBody("127.0.0.1 " + proxy.url(path));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void hostsAreKeptApart(Product product) {
    for (String host : List.of("red.example", "blue.example")) {
      proxies
          .get(product)
          .request("GET", "/probes/client?hosts")
          .header("Host", host)
          .send()
          .hasBodyContaining(" http://" + host + "/");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"NGINX", "HAPROXY"})
  void aGuardedAnswerIsNotGivenToTheNextClient(Product product) {
    ReverseProxy proxy = proxies.get(product);
    String stored = proxy.get("/probes/open").hasStatus(200).body();
    assertThat(proxy.get("/probes/open").body()).as("the cache is at work").isEqualTo(stored);
    proxy.request("GET", "/probes/mine").header("X-Key", "ann").send().hasBody("ann");
    proxy.get("/probes/mine").hasStatus(401);
    proxy.request("GET", "/probes/mine").header("X-Key", "bob").send().hasBody("bob");
  }

  @ParameterizedTest
  @EnumSource
  void eachClientGetsTheTypeThatItAccepts(Product product) {
    ReverseProxy proxy = proxies.get(product);
    proxy.request("GET", "/probes/typed").accept("application/xml").send().hasBody("<a/>");
    proxy.request("GET", "/probes/typed").accept("application/json").send().hasBody("{}");
  }

  @ParameterizedTest
  @EnumSource
  void aCurrentCopyGetsNotModified(Product product) {
    ReverseProxy proxy = proxies.get(product);
    proxy
        .request("GET", "/invoice")
        .header("If-None-Match", proxy.get("/invoice").header("ETag"))
        .send()
        .hasStatus(304);
    proxy.get("/invoice").hasStatus(200);
  }

  @ParameterizedTest
  @EnumSource
  void aLongQueryStillGetsItsNextPage(Product product) {
    ReverseProxy proxy = proxies.get(product);
    for (int length : List.of(950, 2900)) {
      String query = "/probes/list?q=" + "x".repeat(length);
      proxy
          .get(query + "&page=2")
          .hasStatus(200)
          .hasHeaderContaining("Link", proxy.url(query) + "&page=3");
    }
  }

  @ParameterizedTest
  @EnumSource
  void anEventArrivesWhileItsStreamIsOpen(Product product) {
    try (OpenCall call =
        proxies
            .get(product)
            .request("GET", "/probes/events")
            .header("Accept-Encoding", "gzip")
            .open()) {
      assertThat(call.readLine()).isEqualTo("data: first");
      delete("/probes/events").hasStatus(204);
    }
  }

  @Test
  void theTagThatNginxWeakensIsNamedOrAccepted() {
    ReverseProxy nginx = proxies.get(Product.NGINX);
    String tag =
        nginx
            .request("GET", "/invoice")
            .header("Accept-Encoding", "gzip")
            .send()
            .hasHeader("Content-Encoding", "gzip")
            .header("ETag");
    assertThat(tag).startsWith("W/");
    nginx.request("PUT", "/invoice").header("If-Match", tag).send().isProblem(412, "weak tag");
    nginx.request("PUT", "/weak/invoice").header("If-Match", tag).send().hasStatus(204);
  }

  @Test
  void chromiumSeesAnEditAndEachApiVersion() throws Exception {
    String first = new Invoice().first();
    assertThat(Chromium.find().dumpDom(proxies.get(Product.NGINX).url("/probes/page")))
        .contains("old|new|" + first + "|[2]|" + first);
  }

  @Test
  void chromiumsAddressBarGetsTheDefaultVersion() throws Exception {
    assertThat(Chromium.find().dumpDom(proxies.get(Product.NGINX).url("/media/invoice")))
        .contains("long enough");
  }
}
