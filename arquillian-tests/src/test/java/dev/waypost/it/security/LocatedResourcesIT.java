package dev.waypost.it.security;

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
import dev.waypost.middleware.ConditionalRequests;
import dev.waypost.middleware.OutputCache;
import dev.waypost.pipeline.Identity;
import dev.waypost.security.ApiKeyScheme;
import dev.waypost.security.Authorize;
import jakarta.annotation.Priority;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.Stateless;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.ext.Provider;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;

/** Sub-resources that mix routes with plain methods, under guards, tags and the output cache. */
class LocatedResourcesIT extends HttpSuite {
  @Override
  protected App app() {
    return super.app()
        .libraries(Libraries.caffeine())
        .file(
            "WEB-INF/payara-web.xml",
            "<payara-web-app><jaxrs-roles-allowed-enabled>false</jaxrs-roles-allowed-enabled></payara-web-app>");
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.scheme("key", ApiKeyScheme.of(key -> Optional.of(Identity.of(key, key))))
          .defaultScheme("key");
      app.policy("member", call -> call.caller().getName().equals(call.routeValues().get("id")));
      app.use("plain", ConditionalRequests.create().requireIfMatch());
      app.use(OutputCache.of(Duration.ofMinutes(5)));
      app.use(
          ConditionalRequests.create()
              .tag(Shelf.class, exchange -> Optional.of("v1"))
              .tag(Versioned.class, exchange -> Optional.of("v1"))
              .requireIfMatch());
    }
  }

  @Provider
  @PreMatching
  @Priority(Integer.MAX_VALUE)
  public static class LastRewrite implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      String path = request.getHeaderString("X-Path");
      if (path != null) {
        request.setRequestUri(request.getUriInfo().getBaseUriBuilder().path(path).build());
      }
    }
  }

  @Route("teams/{id}")
  @Authorize(policy = "member")
  public static class Teams {
    @Route("files")
    public Files files() {
      return new Files();
    }

    @Route("shelf")
    public Shelf shelf() {
      return new WoodenShelf();
    }
  }

  @Path("clubs/{id}")
  @Authorize(policy = "member")
  public static class Clubs {
    @Path("files")
    public Files files() {
      return new Files();
    }
  }

  public static class Files {
    @GET
    @Route("{id:int}")
    public CompletionStage<String> read(int id) {
      return CompletableFuture.supplyAsync(() -> "file " + id);
    }

    @PUT
    @Path("{id}")
    public String replace(@PathParam("id") String id) {
      return "replaced " + id;
    }

    @POST
    @Route("{id:int}/copies")
    @Consumes("text/plain")
    public String copy(int id, int count) {
      return count + " of " + id;
    }
  }

  public interface Shelf {
    @GET
    @Route("top")
    String top();
  }

  public static class WoodenShelf implements Shelf {
    @Override
    public String top() {
      return "top";
    }

    @DELETE
    @Path("top")
    public String clear() {
      return "cleared";
    }
  }

  public static class Versioned {}

  @Path("plain")
  @RolesAllowed("red")
  public static class Plain {
    @GET
    public String get() {
      return "plain";
    }
  }

  @Needs(Trait.JAKARTA_EE)
  @Route("firms/{id}")
  @RequestScoped
  @Authorize(policy = "member")
  public static class Firms {
    @Inject Cards cards;
    @Inject Ledger ledger;

    @Route("cards")
    public Cards cards() {
      return cards;
    }

    @Route("ledger")
    public Ledger ledger() {
      return ledger;
    }
  }

  @Needs(Trait.JAKARTA_EE)
  @RequestScoped
  public static class Cards extends Versioned {
    @GET
    @Route("{id:int}")
    public CompletionStage<String> read(int id) {
      return CompletableFuture.supplyAsync(() -> "entry " + id);
    }

    @PUT
    @Path("{id}")
    @Authorize(roles = "red")
    public String replace(@PathParam("id") String id) {
      return "replaced " + id;
    }
  }

  @Needs(Trait.JAKARTA_EE)
  @Stateless
  public static class Ledger extends Versioned {
    @GET
    @Route("{id:int}")
    public String read(int id) {
      return "entry " + id;
    }

    @PUT
    @Path("{id}")
    @Authorize(roles = "red")
    public String replace(@PathParam("id") String id) {
      return "replaced " + id;
    }
  }

  private Reply as(String caller, String method, String path) {
    return request(method, path).header("X-API-Key", caller).send();
  }

  @Test
  void aMissBehindALocatorSaysWhatIsWrong() {
    for (String files : new String[] {"/teams/red/files", "/clubs/red/files"}) {
      as("red", "GET", files + "/1/copies").isProblem(405).hasHeader("Allow", "OPTIONS, POST");
      as("red", "OPTIONS", files + "/1/copies").hasStatus(200).hasHeader("Allow", "OPTIONS, POST");
      as("red", "POST", files + "/1/copies").isProblem(400, "count");
      post(files + "/1/copies?count=2", "{}").isProblem(415, "text/plain");
      as("red", "POST", files + "/x/copies").hasStatus(404);
      as("red", "DELETE", files + "/1")
          .isProblem(405)
          .hasHeader("Allow", "GET, HEAD, OPTIONS, PUT");
      as("red", "OPTIONS", files + "/1").hasHeader("Allow", "GET, HEAD, OPTIONS, PUT");
    }
    as("red", "POST", "/teams/red/shelf/top").isProblem(405);
  }

  @Test
  void aTagOfAnInterfaceCoversThePlainMethodThatAnImplementationAdds() {
    as("red", "DELETE", "/teams/red/shelf/top").isProblem(428);
    request("DELETE", "/teams/red/shelf/top")
        .header("X-API-Key", "red")
        .header("If-Match", as("red", "GET", "/teams/red/shelf/top").header("ETag"))
        .send()
        .hasBody("cleared");
    assertThat(log()).doesNotContain("has no effect");
  }

  @Test
  void theLastFilterCanRewrite() {
    for (String sent : new String[] {"/nowhere", "/plain", "/teams/red/files/1"}) {
      request("GET", sent)
          .header("X-API-Key", "red")
          .header("X-Path", "teams/red/files/2")
          .send()
          .hasBody("file 2");
      request("GET", sent)
          .header("X-API-Key", "red")
          .header("X-Path", "teams/blue/files/2")
          .send()
          .hasStatus(403);
    }
  }

  @Test
  @Needs(Trait.OPTIONAL_ROLE_CHECK)
  void aPlainResourceUnderOurSchemeIsPrivate() {
    as("red", "GET", "/plain").hasBody("plain").hasHeader("Cache-Control", "private, no-cache");
  }

  @Test
  @Needs(Trait.OPTIONAL_ROLE_CHECK)
  void requiringIfMatchWithoutATagIsReported() {
    as("red", "GET", "/plain").hasStatus(200);
    assertThat(log()).contains("requireIfMatch() protects nothing");
  }

  @Test
  void aCachedAsynchronousAnswerKeepsItsGuard() {
    for (String file : new String[] {"/teams/red/files/7", "/clubs/red/files/7"}) {
      as("red", "GET", file).hasBody("file 7").hasHeader("Cache-Control", "private, no-cache");
      assertThat(
              as("red", "GET", file).hasHeader("Cache-Control", "private, no-cache").headers("Age"))
          .hasSize(1);
      as("7", "GET", file).hasStatus(403);
      get(file).hasStatus(401);
    }
  }

  @Test
  @Needs(Trait.JAKARTA_EE)
  void proxiesKeepGuardsAndTags() {
    for (String bean : new String[] {"/cards/7", "/ledger/7"}) {
      as("red", "GET", "/firms/red" + bean).hasBody("entry 7");
      as("7", "GET", "/firms/red" + bean).hasStatus(403);
      as("blue", "PUT", "/firms/blue" + bean).hasStatus(403);
      as("red", "PUT", "/firms/red" + bean).isProblem(428);
      as("red", "DELETE", "/firms/red" + bean).isProblem(405);
    }
    get("/7").hasStatus(404);
  }
}
