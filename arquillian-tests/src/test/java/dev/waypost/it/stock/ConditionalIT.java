package dev.waypost.it.stock;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import dev.waypost.middleware.ConditionalRequests;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.EntityTag;
import jakarta.ws.rs.core.Request;
import jakarta.ws.rs.core.Response;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ConditionalIT extends HttpSuite {
  private static final String NOON = "Tue, 01 Sep 2026 12:00:00 GMT";
  private static final String EARLIER = "Tue, 01 Sep 2026 11:59:59 GMT";

  public record Order(int id, String text, int version) {}

  @Route("orders/{id:int}")
  @Produces("application/json")
  public static class Orders {
    static final Map<Integer, Order> STORE = new ConcurrentHashMap<>();

    @Resolve("id")
    public Optional<Order> load(int id) {
      return Optional.of(STORE.computeIfAbsent(id, key -> new Order(id, "new", 1)));
    }

    @GET
    public Order get(@Resolved Order order) {
      return order;
    }

    @PUT
    public void put(@Resolved Order order, String text) {
      STORE.put(order.id(), new Order(order.id(), text, order.version() + 1));
    }

    @PATCH
    public void patch(@Resolved Order order, String text) {
      put(order, text);
    }
  }

  @Route("notes/{name}")
  public static class Notes {
    static final Map<String, String> STORE = new ConcurrentHashMap<>();

    @PUT
    public void put(String name, String text) {
      STORE.put(name, text);
    }

    @GET
    public String get(String name) {
      return STORE.get(name);
    }
  }

  @Route("report")
  public static class Reports {
    @GET
    @Produces({"text/plain", "text/csv"})
    public String get() {
      return "report";
    }

    @PUT
    public void put() {}

    @POST
    public void append() {}
  }

  @Route("own")
  public static class Own {
    @PUT
    public Response put(@Context Request request) {
      Response.ResponseBuilder refusal = request.evaluatePreconditions(new EntityTag("mine"));
      return (refusal == null ? Response.ok("written") : refusal).build();
    }
  }

  @Route("pages")
  @Produces("text/plain")
  public static class Pages {
    static final AtomicInteger WRITES = new AtomicInteger();
    static final AtomicInteger CLOSED = new AtomicInteger();

    @GET
    public Response text(String text) {
      return Response.ok(text).header("Cache-Control", "max-age=5").build();
    }

    @PUT
    public int write() {
      return WRITES.incrementAndGet();
    }

    @GET
    @Route("large")
    public String large() {
      return "x".repeat(1024 * 1024 + 1);
    }

    @GET
    @Route("dated")
    public Response dated() {
      return Response.ok("dated")
          .tag(new EntityTag("v1", true))
          .header("Last-Modified", NOON)
          .build();
    }

    @GET
    @Route("stream")
    public Response stream(Optional<String> tag) {
      InputStream in =
          new ByteArrayInputStream("streamed".getBytes(UTF_8)) {
            @Override
            public void close() {
              CLOSED.incrementAndGet();
            }
          };
      return Response.ok(in).tag(tag.orElse(null)).build();
    }

    @GET
    @Route("part")
    public Response part() {
      return Response.status(206)
          .entity("a")
          .header("Content-Range", "bytes 0-0/9")
          .tag("p")
          .build();
    }

    @GET
    @Route("closed")
    public int closed() {
      return CLOSED.get();
    }

    @GET
    @Route("secret")
    @Authorize
    public String secret() {
      return "secret";
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.scheme("bearer", new NamedBearer()).defaultScheme("bearer");
      app.use(
          ConditionalRequests.create()
              .tag(Orders.class, exchange -> exchange.resolved(Order.class).map(Order::version))
              .tag(
                  Notes.class,
                  exchange ->
                      Optional.ofNullable(Notes.STORE.get(exchange.routeValues().get("name"))))
              .tag(Reports.class, exchange -> Optional.of(Instant.parse("2026-09-01T12:00:00.5Z")))
              .except(Own.class)
              .requireIfMatch());
    }
  }

  private Reply getIf(String path, String header, String value) {
    return request("GET", path).header(header, value).send();
  }

  private Reply write(String method, String path, String header, String value) {
    return request(method, path).header(header, value).send();
  }

  @Test
  void theHashOfABodyIsItsTag() {
    String tag = get("/pages?text=a").hasBody("a").header("ETag");
    assertThat(get("/pages?text=b").header("ETag")).matches("\"[\\w-]{43}\"").isNotEqualTo(tag);
    head("/pages?text=a").hasStatus(200).hasHeader("ETag", tag);
    for (String condition : List.of(tag, "W/" + tag, "\"x,y\" , " + tag, "*")) {
      getIf("/pages?text=a", "If-None-Match", condition)
          .hasStatus(304)
          .hasBody("")
          .hasHeader("ETag", tag)
          .hasHeader("Cache-Control", "max-age=5");
    }
    request("HEAD", "/pages?text=a").header("If-None-Match", tag).send().hasStatus(304);
    getIf("/pages?text=b", "If-None-Match", tag).hasStatus(200).hasBody("b");
    getIf("/pages?text=a", "If-Match", tag).hasBody("a");
    getIf("/pages?text=b", "If-Match", tag).isProblem(412).hasNoHeader("Cache-Control");
  }

  @Test
  void aStaleWriteChangesNothing() {
    get("/orders/1").hasHeader("ETag", "\"1\"");
    write("PUT", "/orders/1?text=first", "If-Match", "\"1\"").hasStatus(204);
    write("PUT", "/orders/1?text=second", "If-Match", "\"1\"").isProblem(412);
    write("PATCH", "/orders/1?text=second", "If-Match", "\"1\"").isProblem(412);
    write("PUT", "/orders/1?text=second", "If-Match", "W/\"2\"").isProblem(412);
    write("PUT", "/orders/1?text=second", "If-Unmodified-Since", NOON)
        .isProblem(412, "cannot be checked");
    put("/orders/1?text=second", "").isProblem(428, "If-Match");
    getIf("/orders/1", "If-None-Match", "\"1\"")
        .hasJson("/text", "first")
        .hasHeader("ETag", "\"2\"");
    getIf("/orders/1", "If-None-Match", "\"2\"").hasStatus(304).hasBody("");
    write("PATCH", "/orders/1?text=third", "If-Match", "\"0\", \"2\"").hasStatus(204);
  }

  @Test
  void aStarAsksWhetherTheResourceExists() {
    write("PUT", "/notes/a?text=one", "If-Match", "*").isProblem(412);
    write("PUT", "/notes/a?text=one", "If-None-Match", "*").hasStatus(204);
    write("PUT", "/notes/a?text=two", "If-None-Match", "*").isProblem(412);
    get("/notes/a").hasBody("one");
    write("PUT", "/notes/a?text=two", "If-Match", "*").hasStatus(204);
  }

  @Test
  void aVersionThatIsNoTagIsHashed() {
    write("PUT", "/notes/b?text=%22a%0D%0Ab", "If-None-Match", "*").hasStatus(204);
    String tag = get("/notes/b").header("ETag");
    assertThat(tag).matches("\"[\\w-]{43};[\\w-]{8}\"");
    write("PUT", "/notes/b?text=c", "If-Match", tag).hasStatus(204);
  }

  @Test
  void aConditionalWriteIsRefusedWhereNoTagIsKnown() {
    int before = Integer.parseInt(put("/pages", "").body());
    write("PUT", "/pages", "If-Match", "*").isProblem(412, "cannot be checked");
    write("PUT", "/pages", "If-None-Match", "*").isProblem(412, "cannot be checked");
    put("/pages", "").hasBody("" + (before + 1));
  }

  @Test
  void anExceptedClassChecksForItself() {
    write("PUT", "/own", "If-Match", "\"mine\"").hasBody("written");
    write("PUT", "/own", "If-Match", "\"other\"").hasStatus(412);
  }

  @Test
  void datesCountOnlyWithoutTags() {
    getIf("/pages/dated", "If-Modified-Since", NOON).hasStatus(304).hasHeader("ETag", "W/\"v1\"");
    getIf("/pages/dated", "If-Modified-Since", "Tue Sep  1 12:00:00 2026").hasStatus(304);
    getIf("/pages/dated", "If-Modified-Since", "Tuesday, 01-Sep-26 12:00:00 GMT").hasStatus(304);
    getIf("/pages/dated", "If-Modified-Since", NOON + ", " + EARLIER).hasBody("dated");
    getIf("/pages/dated", "If-Modified-Since", EARLIER).hasBody("dated");
    getIf("/pages/dated", "If-Modified-Since", "yesterday").hasBody("dated");
    getIf("/pages/dated", "If-Unmodified-Since", EARLIER).isProblem(412);
    getIf("/pages/dated", "If-Match", "W/\"v1\"").isProblem(412);
    request("GET", "/pages/dated")
        .header("If-None-Match", "\"v0\"")
        .header("If-Modified-Since", NOON)
        .send()
        .hasBody("dated");
  }

  @Test
  void eachFormatHasItsOwnTagAndAnyOfThemGuardsAWrite() {
    String plain = getIf("/report", "Accept", "text/plain").header("ETag");
    String csv = getIf("/report", "Accept", "text/csv").header("ETag");
    request("GET", "/report")
        .accept("text/csv")
        .header("If-None-Match", plain)
        .send()
        .hasStatus(200);
    request("GET", "/report").accept("text/csv").header("If-None-Match", csv).send().hasStatus(304);
    write("PUT", "/report", "If-Match", plain).hasStatus(204);
    write("PUT", "/report", "If-Match", csv).hasStatus(204);
    write("PUT", "/report", "If-Match", csv.replace("2026", "2025")).isProblem(412);
  }

  @Test
  void aVersionThatIsATimeAnswersDatesToo() {
    get("/report").hasHeader("Last-Modified", NOON);
    getIf("/report", "If-Modified-Since", NOON).hasStatus(304);
    write("POST", "/report", "If-Unmodified-Since", EARLIER).isProblem(412, "not in the state");
    write("POST", "/report", "If-Unmodified-Since", NOON).hasStatus(204);
    write("POST", "/report", "If-Modified-Since", NOON).hasStatus(204);
  }

  @Test
  void conditionsHoldForLargeAndPartialAnswers() {
    getIf("/pages/large", "If-Match", "\"other\"").isProblem(412);
    getIf("/pages/large", "If-None-Match", "*").hasStatus(304);
    getIf("/pages/large", "If-None-Match", "\"other\"").hasStatus(200).hasNoHeader("ETag");
    getIf("/pages/part", "If-Match", "\"p\"").hasStatus(206);
    getIf("/pages/part", "If-Match", "\"other\"").isProblem(412);
    getIf("/pages/part", "If-None-Match", "\"p\"").hasStatus(304).hasNoHeader("Content-Range");
  }

  @Test
  void largeBodiesAndStreamsAreNotHashed() {
    assertThat(get("/pages/large").hasNoHeader("ETag").bytes()).hasSize(1024 * 1024 + 1);
    get("/pages/stream").hasBody("streamed").hasNoHeader("ETag");
  }

  @Test
  void aStreamThatIsNotSentIsClosed() {
    int before = Integer.parseInt(get("/pages/closed").body());
    getIf("/pages/stream?tag=s", "If-None-Match", "\"s\"").hasStatus(304);
    get("/pages/closed").hasBody("" + (before + 1));
  }

  @Test
  void refusalsComeBeforePreconditions() {
    getIf("/pages/secret", "If-None-Match", "*").hasStatus(401).hasNoHeader("ETag");
    getIf("/nothing", "If-Match", "\"1\"").hasStatus(404);
  }

  @Test
  void aMalformedListOfTagsIsRefusedOnlyOnAWrite() {
    write("PUT", "/orders/2?text=x", "If-Match", "1").isProblem(400, "If-Match", "double quotes");
    getIf("/pages?text=a", "If-None-Match", "\"a\" \"b\"").hasBody("a");
  }
}
