package dev.waypost.it.stock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.middleware.AllowList;
import dev.waypost.middleware.ConditionalRequests;
import dev.waypost.middleware.OutputCache;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Middleware;
import dev.waypost.security.AllowAnonymous;
import dev.waypost.security.Authorize;
import dev.waypost.security.Guard;
import jakarta.annotation.security.RolesAllowed;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What caches are told, and that a cached body keeps its own validators. */
class CachingIT extends HttpSuite {
  @Route("note")
  @AllowAnonymous
  @Produces("application/json")
  public static class Note {
    static final AtomicInteger VERSION = new AtomicInteger();

    @GET
    public String get() {
      return "\"" + VERSION.get() + "\"";
    }

    @PUT
    public void put() {}

    /** At another path, so that the cache does not see a write to the note. */
    @POST
    @Route("edits")
    public void edit() {
      VERSION.incrementAndGet();
    }
  }

  @Route("stamped")
  @AllowAnonymous
  public static class Stamped {
    @GET
    public String get() {
      return "\"" + Note.VERSION.get() + "\"";
    }
  }

  @Provider
  public static class Stamp implements ContainerResponseFilter {
    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) {
      if (request.getUriInfo().getPath().endsWith("stamped")) {
        response.getHeaders().putSingle("ETag", "\"" + Note.VERSION.get() + "\"");
      }
    }
  }

  @Route("mine")
  @Authorize
  @Produces("text/plain")
  public static class Mine {
    @GET
    public Response get(@Context Exchange exchange) {
      return Response.ok(UUID.randomUUID().toString())
          .header("Cache-Control", exchange.request().getHeaderString("X-Say"))
          .build();
    }

    @GET
    @Route("later")
    public CompletionStage<String> later() {
      return CompletableFuture.supplyAsync(() -> "later");
    }

    @Route("child")
    public Child child() {
      return new Child();
    }
  }

  public static class Child {
    @GET
    public String get() {
      return "child";
    }
  }

  @Path("fallback")
  public static class Fallback {
    @GET
    public String get() {
      return "fallback";
    }
  }

  @Path("jakarta")
  @RolesAllowed("staff")
  public static class Jakarta {
    @GET
    public String get() {
      return "jakarta";
    }
  }

  @Route("office")
  @AllowAnonymous
  public static class Office {
    @GET
    public String get() {
      return UUID.randomUUID().toString();
    }
  }

  @Route("servlet")
  @Needs(Trait.SERVLET)
  public static class Servlet {
    @GET
    public String get(String say, @Context HttpServletResponse response) {
      response.addHeader("Cache-Control", say);
      return "said";
    }

    @GET
    @Route("direct")
    public void direct(@Context HttpServletResponse response) throws IOException {
      response.getOutputStream().print("direct");
      response.flushBuffer();
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      OutputCache cache = OutputCache.of(Duration.ofHours(1));
      ConditionalRequests tags =
          ConditionalRequests.create().tag(Note.class, exchange -> Optional.of(Note.VERSION.get()));
      app.group(
          "a",
          group ->
              group.add(Note.class, Stamped.class, Mine.class, Office.class).use(cache).use(tags));
      app.group("b", group -> group.add(Note.class).use(tags).use(cache));
      app.use("a/office", AllowList.of("127.0.0.1")).fallback(Guard.signedIn());
      app.use(Middleware.before(exchange -> exchange.setIdentity(Identity.of("ann", "staff"))));
    }
  }

  @Override
  protected App app() {
    return super.app().libraries(Libraries.caffeine());
  }

  @ParameterizedTest
  @ValueSource(strings = {"/a/note", "/b/note"})
  void aNewVersionIsNeverSentWithAnOldBody(String path) {
    String old = get(path).body();
    get(path)
        .hasHeader("ETag", old)
        .hasHeaderContaining("Age", "")
        .hasHeader("Cache-Control", "no-cache");
    post(path + "/edits", "").hasStatus(204);
    Reply fresh = request("GET", path).header("If-None-Match", old).send().hasStatus(200);
    assertThat(fresh.body()).isNotEqualTo(old).isEqualTo(fresh.header("ETag"));
    request("PUT", path).header("If-Match", old).send().isProblem(412);
  }

  @Test
  void aFilterCannotPutANewTagOnACachedBody() {
    String old = get("/a/stamped").body();
    post("/a/note/edits", "").hasStatus(204);
    get("/a/stamped").hasBody(old).hasHeader("ETag", old);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/a/mine/later", "/a/mine/child", "/fallback"})
  void everyKindOfGuardMakesAnAnswerPrivate(String path) {
    String expected = path.equals("/fallback") ? "private" : "private, no-cache";
    assertThat(get(path).hasStatus(200).headers("Cache-Control")).containsExactly(expected);
    request("HEAD", path).send().hasHeader("Cache-Control", expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/a/mine", "/a/office"})
  void hitsAndNotModifiedAnswersArePrivateToo(String path) {
    Reply first = get(path).hasHeader("Cache-Control", "private, no-cache");
    get(path).hasBody(first.body()).hasHeader("Cache-Control", "private, no-cache");
    request("GET", path)
        .header("If-None-Match", first.header("ETag"))
        .send()
        .hasStatus(304)
        .hasHeader("Cache-Control", "private, no-cache");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "max-age=60 | private, max-age=60 | true",
        "Public, max-age=60 | Public, max-age=60 | true",
        "s-maxage=60 | s-maxage=60 | true",
        "x=\"a, public, b\" | private, x=\"a, public, b\", no-cache | true",
        "private=\"X-A\" | private, private=\"X-A\", no-cache | false",
        "private | private, no-cache | false",
        "no-store | no-store | false"
      })
  void theApplicationsOwnDirectivesStay(String said, String sent, boolean cached) {
    String path = "/a/mine?" + UUID.randomUUID();
    Reply first = request("GET", path).header("X-Say", said).send();
    Reply second = request("GET", path).header("X-Say", said).send();
    assertThat(first.headers("Cache-Control")).containsExactly(sent);
    assertThat(second.headers("Cache-Control")).containsExactly(sent);
    assertThat(second.body().equals(first.body())).isEqualTo(cached);
  }

  @Test
  void aPlainResourceWithJakartasGuardStaysAsItIs() {
    get("/jakarta").hasNoHeader("Cache-Control");
  }

  @Test
  @Needs(Trait.SERVLET)
  void theServletResponseCountsToo() {
    assertThat(get("/servlet?say=no-store").headers("Cache-Control")).containsExactly("no-store");
    assertThat(get("/servlet?say=public").headers("Cache-Control")).containsExactly("public");
    get("/servlet?say=no-cache").hasHeader("Cache-Control", "private, no-cache");
    get("/servlet/direct").hasBody("direct").hasHeader("Cache-Control", "private");
  }
}
