package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.ActionName;
import dev.waypost.AppBuilder;
import dev.waypost.Area;
import dev.waypost.Controller;
import dev.waypost.NonAction;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.Versioning;
import dev.waypost.WaypostSetup;
import dev.waypost.When;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import dev.waypost.middleware.Cors;
import dev.waypost.pipeline.ActionContext;
import dev.waypost.pipeline.ActionFilter;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Use;
import dev.waypost.security.Authorize;
import dev.waypost.security.Guard;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A declaration takes effect or is reported, and only a lost guard stops deployment. */
class UnreadDeclarationsIT extends HttpSuite {
  private static final String SHOP = "https://shop.example";

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.route("pages", "{controller}/{action}")
          .defaultActions("list")
          .without(Audit.class)
          .use(Cors.origins(SHOP).methods("DELETE"));
      app.group("empty", empty -> empty.authorize(Guard.signedIn()));
      app.versioning(Versioning.query("v"));
    }
  }

  public static class Audit implements ActionFilter {
    @Override
    public Object around(ActionContext action) throws Exception {
      return action.proceed();
    }
  }

  public static class OpenToAll implements Middleware {
    private final Middleware cors = Cors.anyOrigin();

    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      return cors.invoke(exchange, next);
    }
  }

  @Route("boxes/{id}")
  public static class Boxes {
    @Resolve("id")
    @Use(Audit.class)
    public static Optional<String> load(String id) {
      return Optional.of(id).filter("mine"::equals);
    }

    @GET
    @Use(OpenToAll.class)
    public String show() {
      return "box";
    }

    @GET
    @Route("lid")
    public static String lid() {
      return "lid";
    }

    @Authorize
    public String forgotten(@Resolved String box) {
      return box;
    }

    @Use(Audit.class)
    @RolesAllowed("admin")
    private void helper() {}
  }

  @Route("safe")
  @Authorize(roles = "admin")
  public static class Safe {
    @GET
    public String open() {
      return gold();
    }

    @Authorize(roles = "admin")
    private String gold() {
      return "gold";
    }
  }

  @Route("bare")
  public static class Bare {
    public String show() {
      return "no verb";
    }
  }

  @Area("sales")
  @Retention(RetentionPolicy.RUNTIME)
  public @interface Sales {}

  @Controller
  @Sales
  public static class PagesController {
    public String list() {
      return "list";
    }

    @DELETE
    @Authorize
    public void drop() {}

    @DELETE
    @Route("pages/wipe")
    public void wipe() {}

    @GET
    String hidden() {
      return "hidden";
    }
  }

  @Path("plain")
  @When(header = "X-Beta")
  public static class Plain {
    @GET
    @NonAction
    @ActionName("other")
    public String show() {
      return "plain";
    }
  }

  public abstract static class SoundBase {
    @GET
    @Route("old")
    @Authorize
    public String old() {
      return "old";
    }

    @GET
    @Route("kept")
    @Authorize
    public abstract String kept();
  }

  @Route("sound")
  public static class Sound extends SoundBase {
    @Override
    @NonAction
    public String old() {
      return "off";
    }

    @Override
    public String kept() {
      return "kept";
    }
  }

  @Apart
  public static class Unguarded {
    @Authorize
    public static class GuardedSetup implements WaypostSetup {
      @Override
      public void configure(AppBuilder app) {
        app.group("admin", admin -> admin.authorize(Guard.roles("admin")));
      }
    }

    @Route("admin/users")
    public static class Users {
      @GET
      public String list() {
        return secrets();
      }

      @Authorize(roles = "admin")
      private String secrets() {
        return "secrets";
      }
    }

    @Path("files/{id}")
    public static class Files {
      @Resolve("fileId")
      public String load(String fileId) {
        return fileId;
      }

      @GET
      public String show() {
        return "file";
      }
    }
  }

  @Test
  void aStaticResolverRuns() {
    get("/boxes/mine").hasBody("box");
    get("/boxes/yours").hasStatus(404);
  }

  @Test
  void corsOnARouteCoversItsPreflightsAndRefusalsAlone() {
    String allowed = "Access-Control-Allow-Origin";
    preflight("/pages/drop").hasStatus(204).hasHeader(allowed, SHOP);
    request("DELETE", "/pages/drop")
        .header("Origin", SHOP)
        .send()
        .hasStatus(401)
        .hasHeader(allowed, SHOP);
    preflight("/pages/wipe").hasNoHeader(allowed);
    request("DELETE", "/pages/wipe")
        .header("Origin", SHOP)
        .send()
        .hasStatus(204)
        .hasNoHeader(allowed);
  }

  private Reply preflight(String path) {
    return request("OPTIONS", path)
        .header("Origin", SHOP)
        .header("Access-Control-Request-Method", "DELETE")
        .send();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      $Boxes.load(String)      | @Use has no effect here: the method is a resolver.
      $Boxes.lid()             | @Route with @GET has no effect here: the method is not an endpoint.
      $Boxes.forgotten(String) | @Authorize with @Resolved has no effect here
      $Boxes.helper()          | @Use with @RolesAllowed has no effect here
      $Safe.gold()             | @Authorize has no effect here
      $Bare                    | @Route has no effect here: Waypost routes to no method of the class.
      $PagesController         | @Area has no effect on an annotation of your own.
      $PagesController.hidden() | @GET has no effect here
      $Plain                   | @When has no effect here
      $Plain.show()            | @ActionName with @NonAction has no effect here: Jersey routes
      route `pages`            | The default action `list` is never taken.
      route `pages`            | without(Audit) has no effect
      group `empty`            | The group has no endpoint
      WaypostSetup             | versioning(...) has no effect
      middleware OpenToAll     | Cors belongs before routing.
      """)
  void whatHasNoEffectIsAWarning(String place, String problem) {
    assertThat(log()).contains(place + "\n   " + problem);
  }

  @Test
  void whatIsInheritedOrSwitchedOffIsNot() {
    get("/sound/kept").hasStatus(401);
    assertThat(log()).doesNotContain("$Sound");
  }

  @Test
  void aLostGuardStopsDeployment() {
    assertThat(deploymentFailure(App.of(Unguarded.class)))
        .contains(
            "Waypost found 4 mistakes",
            "$Users.secrets()\n   @Authorize on a helper method guards nothing",
            "$Files.load(String)\n   No @Path of the class has the value `fileId`",
            "$GuardedSetup\n   @Authorize and @Use have no effect on a setup.",
            "group `admin`\n   The group has no endpoint");
  }
}
