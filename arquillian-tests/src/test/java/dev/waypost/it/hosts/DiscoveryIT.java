package dev.waypost.it.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.benmanes.caffeine.cache.Cache;
import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.Route;
import dev.waypost.WaypostFeature;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Trait;
import dev.waypost.pipeline.Middleware;
import dev.waypost.security.Guard;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.core.Application;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Which classes, and which setup, an application gets. */
class DiscoveryIT extends HttpSuite {
  @Route("near")
  public static class Near {
    @GET
    public String get() {
      return "near";
    }
  }

  public static class OnlyOnMethod {
    @GET
    @Route("method")
    public String get() {
      return "method";
    }
  }

  @Controller
  public static class PackedController {
    public String get() {
      return "packed";
    }
  }

  @Controller
  public abstract static class Base {
    public String get() {
      return "inherited";
    }
  }

  /** Its class file names nothing of Waypost's. */
  public static class HeirController extends Base {}

  @Route("composed")
  @Retention(RetentionPolicy.RUNTIME)
  public @interface Composed {}

  @Composed
  public static class ByComposition {
    @GET
    public String get() {
      return "composed";
    }
  }

  public static class NamedLikeAController {
    public String get() {
      return "exposed";
    }
  }

  public static class PackedSetup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(Middleware.before(exchange -> exchange.responseHeaders().add("X-Setup", "packed")));
    }
  }

  @Apart
  public static class OtherSetup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.fallback(Guard.signedIn());
    }
  }

  @Apart
  @ApplicationPath("api")
  public static class Listing extends Application {
    @Override
    public Set<Class<?>> getClasses() {
      return Set.of(Near.class, PackedSetup.class);
    }
  }

  @Apart
  public static class SetupWithoutItsLibrary implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.fallback(Guard.signedIn());
    }

    public void use(Cache<String, String> cache) {}
  }

  @Apart
  @Route("cached")
  public static class RouteWithoutItsLibrary {
    public void use(Cache<String, String> cache) {}
  }

  @Override
  protected App app() {
    return super.app()
        .jar("module.jar", PackedController.class, Base.class, Composed.class, PackedSetup.class)
        .embedded(config -> config.register(ByComposition.class));
  }

  @Test
  void findsClassesInTheWarAndInItsJars() {
    get("/near").hasBody("near").hasHeader("X-Setup", "packed");
    get("/method").hasBody("method");
    get("/packed").hasBody("packed");
  }

  @Test
  void findsClassesThatOnlyInheritOrComposeAnAnnotation() {
    get("/heir").hasBody("inherited");
    get("/composed").hasBody("composed");
  }

  @Test
  void exposesNeitherAnAbstractClassNorAName() {
    get("/base").isProblem(404);
    get("/namedlikea").isProblem(404);
  }

  @Test
  void startsWithoutAWarningOfOurs() {
    assertThat(log()).contains("Routes:").doesNotContain("WARNING dev.waypost");
  }

  @Test
  void anApplicationThatListsItsClassesGetsThoseAlone() {
    Deployment listed = deploy(App.of(Listing.class, PackedController.class));
    listed.get("/near").hasBody("near").hasHeader("X-Setup", "packed");
    listed.get("/packed").isProblem(404);
    if (host().has(Trait.SERVLET)) {
      assertThat(listed.log()).contains("No Application lists " + PackedController.class.getName());
    }
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void aDamagedClassIsPassedOverInALibraryAndNamedInTheWar() {
    App damaged = App.of(Near.class).jarFile("old.jar", "old/Empty.class", "");
    if (host() == Host.JETTY) { // It refuses the WAR in its own scan.
      assertThat(deploymentFailure(damaged)).contains("Error scanning entry");
      return;
    }
    Deployment war = deploy(damaged);
    war.get("/near").hasBody("near");
    assertThat(war.log()).contains("Waypost passes over /WEB-INF/lib/old.jar!/old/Empty.class");
    assertThat(deploymentFailure(App.of(Near.class).resource("own/Empty.class", "")))
        .contains("Waypost cannot read /WEB-INF/classes/own/Empty.class");
  }

  @Test
  @Needs(Trait.EMBEDDED)
  void jerseyDoesNotWarnOfASetupOrController() {
    String warning = " registered in SERVER runtime does not implement any provider interfaces";
    assertThat(log())
        .doesNotContain(
            PackedSetup.class.getName() + warning, PackedController.class.getName() + warning);
    WaypostFeature handed = WaypostFeature.of(app -> app.add(PackedController.class));
    Deployment quiet = deploy(App.of().embedded(config -> config.register(handed)));
    quiet.get("/packed").hasBody("packed");
    assertThat(quiet.log()).contains("Routes:").doesNotContain(warning);
  }

  @Test
  void severalSetupsStopDeployment() {
    assertThat(deploymentFailure(App.of(Near.class, PackedSetup.class, OtherSetup.class)))
        .contains("has several", "PackedSetup", "OtherSetup");
  }

  @Test
  @Needs(Trait.EMBEDDED)
  void aHandedSetupBesideARegisteredOneStopsDeployment() {
    App app =
        App.of(OtherSetup.class)
            .embedded(config -> config.register(WaypostFeature.of(new PackedSetup())));
    assertThat(deploymentFailure(app)).contains("has several", "PackedSetup", "OtherSetup");
  }

  @Test
  @Needs(Trait.SERVLET)
  void aSetupThatNoApplicationTakesStopsDeployment() {
    assertThat(deploymentFailure(App.of(Listing.class, OtherSetup.class)))
        .contains(OtherSetup.class.getName(), "No Application takes this WaypostSetup");
  }

  @Test
  @OnHosts(Host.TOMCAT)
  void whereTheContainerDeploysAllTheSameTheWarStaysClosed() {
    Deployment war = deploy(App.of(Listing.class, OtherSetup.class).despiteFailedServlets());
    war.get("/near").hasStatus(503);
    assertThat(war.log()).contains("No Application takes this WaypostSetup");
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void aSetupOrRouteClassThatCannotBeLoadedStopsDeployment() {
    App app = App.of(Near.class, SetupWithoutItsLibrary.class, RouteWithoutItsLibrary.class);
    assertThat(deploymentFailure(app))
        .contains("2 mistakes", "SetupWithoutItsLibrary", "RouteWithoutItsLibrary", "caffeine");
  }
}
