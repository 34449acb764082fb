package dev.waypost.it.security;

import dev.waypost.AppBuilder;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import dev.waypost.security.AllowAnonymous;
import dev.waypost.security.Authorize;
import dev.waypost.security.Guard;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Where templates repeat a name, each policy and resolver sees the value of its own level. */
class RepeatedNamesIT extends HttpSuite {
  public record Team(String id) {
    public static Team valueOf(String id) {
      return new Team(id);
    }
  }

  public record Trail(String path) {}

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      HeaderScheme.install(app)
          .policy("member", call -> call.caller().hasRole(call.routeValues().get("id")))
          .policy("team", call -> call.caller().hasRole(call.resolved(Team.class).get().id()))
          .policy("trail", call -> call.caller().hasRole(call.resolved(Trail.class).get().path()))
          .fallback(Guard.policy("member"));
    }
  }

  public abstract static class TeamBase {
    @Resolve("id")
    public Team load(@PathParam("id") Team team) {
      return team;
    }

    @Path("open")
    public Files open() {
      return new Files();
    }
  }

  @Path("plain/{id}")
  @Authorize(policy = "member")
  @Authorize(policy = "team")
  public static class PlainTeams extends TeamBase {
    @GET
    @Path("direct/{id}")
    public String direct(@Resolved Team team, @PathParam("id") String id) {
      return team.id() + " " + id;
    }
  }

  @Route("routed/{id}")
  @Authorize(policy = "member")
  @Authorize(policy = "team")
  public static class RoutedTeams extends TeamBase {}

  public static class Files {
    @GET
    @Path("files/{id}")
    public String file(@Resolved Team team, @PathParam("id") String id) {
      return team.id() + " " + id;
    }

    @GET
    @Path("upper/{ID}")
    public String upper(@Resolved Team team, @PathParam("ID") String id) {
      return team.id() + " " + id;
    }

    @GET
    @Path("secret/{id}")
    @Authorize(policy = "member")
    public String secret(@PathParam("id") String id) {
      return id;
    }

    @Path("docs")
    public Docs docs() {
      return new Docs("state") {};
    }
  }

  /** Its locator names no value, so its own method's is the one that it means. */
  @Authorize(policy = "member")
  public static class Docs {
    private final String state;

    Docs(String state) {
      this.state = state;
    }

    @Resolve("id")
    public Trail load(String id) {
      return new Trail(state + "/" + id);
    }

    @GET
    @Path("{id}")
    public String get(@Resolved Team team, @Resolved Trail trail) {
      return team.id() + " " + trail.path();
    }
  }

  @Path("folders/{id}")
  @Authorize(policy = "trail")
  public static class Folder {
    @Resolve("id")
    public Trail load(@Resolved Optional<Trail> parent, String id) {
      return new Trail(parent.map(trail -> trail.path() + "/").orElse("") + id);
    }

    @Path("{id}")
    public Folder child() {
      return new Folder();
    }

    @GET
    public String get(@Resolved Trail trail) {
      return trail.path();
    }
  }

  @Path("fallback/{id}")
  public static class Unguarded extends TeamBase {}

  public static class Ids {
    @PathParam("id")
    public String id;
  }

  @Path("bean/{id}")
  @AllowAnonymous
  public static class ByBean {
    @Resolve("id")
    public Team load(@BeanParam Ids ids) {
      return new Team(ids.id);
    }

    @Path("open")
    public Files open() {
      return new Files();
    }
  }

  private Reply as(String roles, String path) {
    return request("GET", path).header("X-User", "ann " + roles).send();
  }

  @Test
  void theOuterLevelSeesItsOwnValueAndTheMethodTheInner() {
    for (String path :
        List.of(
            "/plain/red/open/files/blue",
            "/plain/red/open/upper/blue",
            "/plain/red/direct/blue",
            "/routed/red/open/files/blue",
            "/routed/red/open/upper/blue",
            "/fallback/red/open/files/blue")) {
      as("red", path).hasBody("red blue");
      as("blue", path).hasStatus(403);
    }
  }

  @Test
  void onePolicyAtTwoLevelsIsAskedForBoth() {
    for (String root : List.of("/plain", "/routed")) {
      as("red blue", root + "/red/open/secret/blue").hasBody("blue");
      as("red blue", root + "/red/open/docs/blue").hasBody("red state/blue");
      for (String role : List.of("red", "blue")) {
        as(role, root + "/red/open/secret/blue").hasStatus(403);
        as(role, root + "/red/open/docs/blue").hasStatus(403);
      }
    }
  }

  @Test
  void recursionRunsTheResolverAndThePolicyOnceForEachLevel() {
    as("a a/b a/b/b", "/folders/a/b/b").hasBody("a/b/b");
    for (String roles : List.of("a/b a/b/b", "a a/b/b", "a a/b")) {
      as(roles, "/folders/a/b/b").hasStatus(403);
    }
  }

  @Test
  void aResolverIsNotGivenTheInnerValueByJersey() {
    get("/bean/red/open/files/red").hasBody("red red");
    get("/bean/red/open/files/blue").hasBody("red blue");
  }
}
