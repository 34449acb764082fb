package dev.waypost.it.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Resolve;
import dev.waypost.Route;
import dev.waypost.WaypostFeature;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.OnHosts;
import dev.waypost.security.AllowAnonymous;
import dev.waypost.security.Authorize;
import dev.waypost.security.Guard;
import jakarta.annotation.Priority;
import jakarta.annotation.security.DenyAll;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.ext.Provider;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.glassfish.jersey.server.ContainerRequest;
import org.junit.jupiter.api.Test;

/** A guard that cannot do what it says stops deployment, or else the request. */
class GuardMistakesIT extends HttpSuite {
  @Apart
  public static class Wrong {
    public static class Setup implements WaypostSetup {
      @Override
      public void configure(AppBuilder app) {
        HeaderScheme.install(app).policy("owner", call -> true).fallback(Guard.signedIn());
        app.group("typo", group -> group.authorize(Guard.policy("groups")));
      }
    }

    @Route("names")
    public static class Names {
      @GET
      @Route("policy")
      @Authorize(policy = "onwer")
      public String policy() {
        return "ran";
      }

      @GET
      @Route("scheme")
      @Authorize(schemes = "kee")
      public String scheme() {
        return "ran";
      }

      @GET
      @Route("disjoint")
      @Authorize(schemes = "key")
      @Authorize(schemes = "user")
      public String disjoint() {
        return "ran";
      }

      @Resolve("id")
      @Authorize
      public Optional<URI> load(String id) {
        return Optional.empty();
      }
    }

    @Route("roles")
    @RolesAllowed("a")
    public static class Roles {
      @GET
      @Route("lifted")
      @AllowAnonymous
      public String lifted() {
        return "ran";
      }

      @GET
      @Route("kept")
      public String kept() {
        return "ran";
      }
    }

    @Route("shut")
    @DenyAll
    public static class Shut {}

    @Route(parent = Shut.class, value = "child")
    @AllowAnonymous
    public static class Child extends Answering {}

    @RolesAllowed("a")
    public abstract static class Base extends Answering {}

    @Route("heir")
    @AllowAnonymous
    public static class Heir extends Base {}

    @Path("plain")
    public static class Plain {
      @GET
      @Path("get")
      @Authorize(policy = "plain")
      public String get() {
        return "ran";
      }

      @Path("sub")
      @RolesAllowed("a")
      public Class<Sub> sub() {
        return Sub.class;
      }
    }

    public static class Sub {
      @Path("deeper")
      public Deeper deeper() {
        return new Deeper();
      }
    }

    public static class Deeper {
      @GET
      @Path("lifted")
      @AllowAnonymous
      public String lifted() {
        return "ran";
      }

      @GET
      @Path("get")
      @Authorize(policy = "deep")
      public String get() {
        return "ran";
      }
    }
  }

  @Test
  void oneFailedDeploymentNamesEveryMistakenGuard() {
    String cannotLift = " @AllowAnonymous stands under @RolesAllowed or @DenyAll";
    assertThat(deploymentFailure(App.of(Wrong.class)).replaceAll("\\s+", " "))
        .contains(
            "Names.policy() No policy is named `onwer`. Fix: Did you mean `owner`?",
            "Names.scheme() No scheme is named `kee`.",
            "group `typo` No policy is named `groups`.",
            "Plain.get() No policy is named `plain`.",
            "Deeper.get() No policy is named `deep`.",
            "Names.disjoint() Its guards allow the schemes [[key], [user]]",
            "Names.load(String) @Authorize on a resolver guards nothing.",
            "Roles.lifted()" + cannotLift,
            "Child" + cannotLift,
            "Heir" + cannotLift,
            "Deeper.lifted()" + cannotLift,
            "Roles.kept() @RolesAllowed meets a scheme other than `container`");
  }

  @Apart
  public static class Doors {
    public static class Setup implements WaypostSetup {
      @Override
      public void configure(AppBuilder app) {
        app.route("admin", "admin/{controller}").authorize(Guard.roles("admin"));
        app.route("public", "{controller}");
        app.group(
            "staff",
            staff -> staff.add(Mixed.class, BothController.class).authorize(Guard.signedIn()));
      }
    }

    @Controller
    public static class UsersController {
      public String get() {
        return "ran";
      }
    }

    @Controller
    @Path("both")
    public static class BothController extends Answering {}

    @Path("mixed")
    public static class Mixed {
      @GET
      @Route("routed")
      public String routed() {
        return "ran";
      }

      @GET
      @Path("left")
      public String left() {
        return "ran";
      }

      @GET
      @Path("meant")
      @AllowAnonymous
      public String meant() {
        return "ran";
      }
    }
  }

  @Test
  void anOpenWayAroundARoutesOrAGroupsGuardStopsDeployment() {
    assertThat(deploymentFailure(App.of(Doors.class)).replaceAll("\\s+", " "))
        .contains(
            "UsersController.get() One route guards this action and another leaves it open:"
                + " /admin/users needs role admin (container) /users is open",
            "BothController.get() One route guards this action",
            "Mixed.left() Its class is in the guarded group `staff`")
        .doesNotContain("Mixed.meant()");
  }

  @Test
  @OnHosts(Host.GRIZZLY)
  void unknownNamesInTheSetupStopDeployment() {
    WaypostSetup setup = app -> app.defaultScheme("gone").fallback(Guard.policy("lost"));
    assertThat(
            deploymentFailure(
                App.of().embedded(config -> config.register(WaypostFeature.of(setup)))))
        .contains("No scheme is named `gone`", "No policy is named `lost`");
  }

  @Test
  @OnHosts(Host.GRIZZLY)
  void anEmptyListDoesNotMakeAGuardThatAsksForNothing() {
    assertThatIllegalArgumentException().isThrownBy(Guard::roles);
    assertThatIllegalArgumentException().isThrownBy(Guard::users);
    assertThatIllegalArgumentException().isThrownBy(() -> Guard.policy(" "));
    assertThatIllegalArgumentException().isThrownBy(Guard.signedIn()::withSchemes);
  }

  @Path("late")
  public static class Late {
    @Path("sub")
    public Object sub() {
      return new Unseen();
    }
  }

  @Authorize(policy = "unseen")
  public static class Unseen extends Answering {}

  @Test
  void aMistakeThatOnlyARequestCanRevealRefusesEveryRequest() {
    get("/late/sub").hasStatus(500);
    get("/late/sub").hasStatus(500);
    assertThat(logOfThisTest()).contains("No policy is named `unseen`");
  }

  /** Takes Waypost's record off the request, as if its filter had never run. */
  @Provider
  @Priority(Priorities.USER)
  public static class Eraser implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      if (request.getHeaderString("X-Erase") != null) {
        ((ContainerRequest) request).setRequestScopedInitializer(null);
      }
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      HeaderScheme.install(app);
    }
  }

  @Route("ours")
  @Authorize
  public static class Ours extends Answering {}

  @Path("plain")
  @Authorize
  public static class Plain extends Answering {
    @Path("sub")
    public Object sub() {
      return new Sub();
    }
  }

  public static class Sub extends Answering {}

  @Test
  void aGuardedMethodDoesNotRunWithoutProofThatAuthorizationDid() {
    for (String path : List.of("/ours", "/plain", "/plain/sub")) {
      Door.at(this, path).admits("ann");
      request("GET", path).header("X-User", "ann").header("X-Erase", "1").send().hasStatus(500);
    }
    assertThat(logOfThisTest()).contains("Authorization has not run for this request");
  }
}
