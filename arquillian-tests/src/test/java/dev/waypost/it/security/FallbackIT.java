package dev.waypost.it.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.pipeline.ActionContext;
import dev.waypost.pipeline.ActionFilter;
import dev.waypost.pipeline.Use;
import dev.waypost.security.AllowAnonymous;
import dev.waypost.security.Authorize;
import dev.waypost.security.Guard;
import jakarta.annotation.security.DenyAll;
import jakarta.annotation.security.PermitAll;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Guards on the whole application: the fallback, and one that always holds. */
class FallbackIT extends HttpSuite {
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      HeaderScheme.install(app);
      app.fallback(Guard.roles("staff"));
      app.group("public", open -> open.add(Leaflets.class).allowAnonymous());
    }
  }

  @Route("pages")
  public static class Pages extends Answering {
    @GET
    @Route("known")
    @Authorize
    public String known() {
      return "ran";
    }

    @GET
    @Route("lifted")
    @AllowAnonymous
    public String lifted() {
      return "ran";
    }

    @GET
    @Route("denied")
    @DenyAll
    public String denied() {
      return "ran";
    }

    @GET
    @Route("used")
    @Use(Idle.class)
    public String used() {
      return "ran";
    }
  }

  @Route("pages/permitted")
  @PermitAll
  public static class Permitted extends Answering {}

  public static class Idle implements ActionFilter {
    @Override
    public Object around(ActionContext action) throws Exception {
      return action.proceed();
    }
  }

  @Route("leaflets")
  public static class Leaflets extends Answering {}

  @Controller
  public static class NewsController {
    public String get() {
      return "ran";
    }
  }

  @Path("plain")
  public static class Plain extends Answering {
    @GET
    @Path("lifted")
    @AllowAnonymous
    public String lifted() {
      return "ran";
    }

    @Path("sub")
    public Object sub() {
      return new Sub();
    }

    @Path("built")
    public org.glassfish.jersey.server.model.Resource built() {
      var resource = org.glassfish.jersey.server.model.Resource.builder();
      resource.addMethod("GET").handledBy(request -> "ran");
      return resource.build();
    }
  }

  public static class Sub extends Answering {}

  @Apart
  public static class AlwaysSetup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      HeaderScheme.install(app).authorize(Guard.roles("staff"));
    }
  }

  private Door at(String path) {
    return Door.at(this, path);
  }

  @Test
  void theFallbackCoversEveryKindOfEndpointThatDeclaresNothing() {
    for (String path :
        List.of("/pages", "/pages/used", "/news", "/plain", "/plain/sub", "/plain/built")) {
      at(path).admits("ann staff").forbids("ann");
    }
  }

  @Test
  void anyDeclarationReplacesTheFallback() {
    at("/pages/known").admits("ann");
    for (String path :
        List.of("/pages/lifted", "/pages/permitted", "/public/leaflets", "/plain/lifted")) {
      at(path).isOpen();
    }
  }

  @Test
  void jerseysOwnAnswerToOptionsIsCoveredSinceItCanDescribeTheResource() {
    options("/plain").hasStatus(401);
    request("OPTIONS", "/plain").header("X-User", "ann staff").send().hasStatus(200);
    options("/pages").hasStatus(200);
  }

  @Test
  void theStartUpTableShowsTheFallbackAndCountsWhatIsOpen() {
    assertThat(log().replaceAll(" +", " "))
        .contains(
            "GET /plain Plain.get() role staff (user)",
            "GET /pages/denied Pages.denied() nobody",
            "GET /pages/known Pages.known() signed in (user)",
            "GET /plain/lifted Plain.lifted() OPEN",
            "Open to anyone: 4 of ");
  }

  @Test
  void aGuardOnTheApplicationAddsToWhatEndpointsDeclare() {
    Deployment app = deploy(App.of(AlwaysSetup.class, Pages.class, Permitted.class, Plain.class));
    for (String path : List.of("/pages/known", "/pages/permitted", "/plain", "/plain/sub")) {
      Door.at(app, path).admits("ann staff").forbids("ann");
    }
    Door.at(app, "/plain/lifted").isOpen();
  }
}
