package dev.waypost.it.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.ApiVersion;
import dev.waypost.AppBuilder;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.Routes;
import dev.waypost.Versioning;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.ext.Provider;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The {@code @Route} methods of a class that a locator returns route under that locator. */
class LocatedRoutesIT extends HttpSuite {
  public record Team(String id) {}

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      HeaderScheme.install(app)
          .policy("member", call -> call.caller().hasRole(call.routeValues().get("id")))
          .versioning(Versioning.query("v"));
    }
  }

  /** With one, every invoker is built at deployment, that of an interface's method too. */
  @Provider
  public static class Eager implements DynamicFeature {
    @Override
    public void configure(ResourceInfo method, FeatureContext context) {}
  }

  @Route("depot")
  @Authorize(roles = "clerk")
  public static class Depot {
    @Route("bins")
    public Bins bins() {
      return new Bins("main");
    }

    @Route("kind/{kind}")
    public Bins byKind(String kind) {
      return switch (kind) {
        case "locked" -> new LockedBins();
        case "open" -> new Bins("open");
        default -> null;
      };
    }

    @Route("shelf")
    public Class<Shelf> shelf() {
      return Shelf.class;
    }

    @Route("store")
    public Store store() {
      return new Cellar();
    }

    @Route("old")
    public OldShelf old() {
      return new OldShelf();
    }
  }

  @Path("yard")
  @Authorize(roles = "clerk")
  public static class Yard {
    @Path("bins")
    public Bins bins() {
      return new Bins("yard");
    }
  }

  public static class Bins {
    private final String place;

    Bins(String place) {
      this.place = place;
    }

    @GET
    @Route("{n:int}/stock")
    public String stock(int n) {
      return place + " " + n;
    }

    @GET
    @Route("{name}")
    public String named(String name) {
      return "named " + name;
    }

    @GET
    @Path("plain")
    public String plain() {
      return "plain " + place;
    }
  }

  @Authorize(roles = "keeper")
  public static class LockedBins extends Bins {
    LockedBins() {
      super("locked");
    }

    @GET
    @Route("key/spare")
    public String key() {
      return "key";
    }
  }

  public interface Store {
    @GET
    @Route("count")
    String count();
  }

  public static class Cellar implements Store {
    @Override
    @Authorize(roles = "keeper")
    public String count() {
      return "cellar";
    }
  }

  @ApiVersion("2")
  public static class Shelf {
    @GET
    @Route("top")
    public String top() {
      return "top";
    }
  }

  @ApiVersion("1")
  public static class OldShelf {
    @GET
    public String get() {
      return "old";
    }
  }

  @Route("teams/{id}")
  @Authorize(policy = "member")
  public static class Teams {
    @Resolve("id")
    public Team load(String id) {
      return new Team(id);
    }

    @Route("folders")
    public Folder folders(String id, @Context UriInfo uri) {
      return new Folder(id + "=" + uri.getPathParameters().getFirst("id"));
    }
  }

  public static class Folder {
    private final String trail;

    Folder(String trail) {
      this.trail = trail;
    }

    @Route("in/{id}")
    public Folder child(String id) {
      return new Folder(trail + "/" + id);
    }

    @GET
    @Route("files/{id}")
    public String file(@Resolved Team team, String id) {
      return team.id() + " " + trail + " " + id;
    }

    @Route("notes/{id}")
    public Notes notes() {
      return new Notes();
    }
  }

  @Authorize(policy = "member")
  public static class Notes {
    @GET
    @Path("{id}")
    public String get(@PathParam("id") String id) {
      return id;
    }
  }

  public static class Free {
    @GET
    @Route("free")
    public String get() {
      return "free";
    }

    @GET
    @Route("allows")
    public String allows(@Context Routes routes) {
      return "" + routes.allows("GET", "/depot/store/count", HeaderScheme.identity("ann clerk"));
    }
  }

  @Apart
  @Route("hiding")
  @Authorize
  public static class Hiding {
    @Route("action")
    public Object getHidden() {
      return new Hidden();
    }

    @Path("locator")
    public Object any() {
      return "whatever a factory makes";
    }
  }

  @Apart
  public static class Hidden {
    @GET
    @Route("{n:int}/stock")
    public int stock(int n) {
      return n;
    }
  }

  private Reply as(String roles, String path) {
    return request("GET", path).header("X-User", "ann " + roles).send();
  }

  @Test
  void theyRunOnTheLocatorsInstanceBehindItsGuards() {
    as("clerk", "/depot/bins/3/stock").hasBody("main 3");
    as("clerk", "/yard/bins/3/stock").hasBody("yard 3");
    for (String root : List.of("/depot", "/yard")) {
      get(root + "/bins/3/stock").hasStatus(401);
      as("guest", root + "/bins/3/stock").hasStatus(403);
      as("clerk", root + "/bins/x/stock").hasStatus(404);
    }
  }

  @Test
  void onlyAClassThatNoLocatorReturnsIsAtTheRoot() {
    for (String path : List.of("/3/stock", "/key/spare", "/top?v=2", "/files/1", "/count")) {
      as("clerk keeper", path).hasStatus(404);
    }
    get("/free").hasBody("free");
  }

  @Test
  void plainMethodsBesideThemAreRankedWithThem() {
    as("clerk", "/depot/bins/plain").hasBody("plain main");
    as("clerk", "/depot/bins/other").hasBody("named other");
  }

  @Test
  void aSubclassAddsItsGuardsAndRoutes() {
    as("clerk", "/depot/kind/open/3/stock").hasBody("open 3");
    as("clerk", "/depot/kind/locked/3/stock").hasStatus(403);
    as("clerk keeper", "/depot/kind/locked/3/stock").hasBody("locked 3");
    as("clerk keeper", "/depot/kind/locked/key/spare").hasBody("key");
    as("clerk keeper", "/depot/kind/open/key/spare").hasStatus(404);
    as("clerk", "/depot/store/count").hasStatus(403);
    as("clerk keeper", "/depot/store/count").hasBody("cellar");
    get("/allows").hasBody("false");
    as("clerk", "/depot/kind/none/3/stock").hasStatus(404);
  }

  @Test
  void aVersionTakesEffectOrIsReported() {
    as("clerk", "/depot/shelf/top?v=2").hasBody("top");
    as("clerk", "/depot/shelf/top?v=1").hasStatus(400);
    request("POST", "/depot/shelf/top?v=2").send().hasStatus(405);
    assertThat(log().replaceAll("\\s+", " "))
        .contains("OldShelf.get() @When and @ApiVersion have no effect");
  }

  @Test
  void eachLevelKeepsItsValueOfARepeatedName() {
    as("red", "/teams/red/folders/files/blue").hasBody("red red=red blue");
    as("red", "/teams/red/folders/in/a/in/b/files/blue").hasBody("red red=red/a/b blue");
    as("blue", "/teams/red/folders/files/blue").hasStatus(403);
    as("red n", "/teams/red/folders/in/a/notes/n/blue").hasBody("blue");
    as("red a blue", "/teams/red/folders/in/a/notes/n/blue").hasStatus(403);
    assertThat(log()).contains("It leads back to itself");
  }

  @Test
  void aClassThatAnUntypedLocatorMayHideStopsDeployment() {
    assertThat(deploymentFailure(App.of(Hiding.class, Hidden.class)))
        .contains("without the guards of Hiding.getHidden()", "without the guards of Hiding.any()");
  }
}
