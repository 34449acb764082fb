package dev.waypost.it.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Links;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.Ear;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpCaller;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Refused;
import dev.waypost.it.hosts.ear.Ejbs;
import dev.waypost.it.hosts.ear.Library;
import dev.waypost.pipeline.Middleware;
import dev.waypost.security.AllowAnonymous;
import dev.waypost.security.Guard;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Application;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Each layout of an EAR keeps its guards and routes, or does not deploy. */
@OnHosts({Host.PAYARA_SERVER, Host.GLASSFISH})
class EarIT extends HttpSuite {
  private static final String BEANS_XML = "WEB-INF/beans.xml";
  private static final String MOVE_THE_JAR = "in the EAR's lib directory";

  @Path("plain")
  public static class Plain {
    @GET
    public String get() {
      return "plain";
    }
  }

  @ApplicationScoped
  public static class Greeter {
    public String greeting() {
      return "hello";
    }
  }

  @AllowAnonymous
  public static class WarRoute {
    @Inject private Greeter greeter;
    @Inject private Links links;

    @GET
    @Route(value = "war-route", name = "war")
    public String get() {
      return greeter.greeting() + " " + links.to("war", Map.of()).getPath();
    }
  }

  /** Payara's CDI mixes up two WARs' classes of one name, so the second WAR has its own. */
  @Path("plain")
  public static class SecondPlain {
    @GET
    public String get() {
      return "plain";
    }
  }

  @ApplicationScoped
  public static class SecondGreeter {
    public String greeting() {
      return "hello";
    }
  }

  @AllowAnonymous
  public static class SecondRoute {
    @Inject private SecondGreeter greeter;
    @Inject private Links links;

    @GET
    @Route(value = "war-route", name = "war")
    public String get() {
      return greeter.greeting() + " " + links.to("war", Map.of()).getPath();
    }
  }

  public static class WarSetup implements WaypostSetup {
    @Inject private Greeter greeter;

    @Override
    public void configure(AppBuilder app) {
      String greeting = greeter.greeting();
      app.use(Middleware.before(exchange -> exchange.responseHeaders().add("X-Setup", greeting)));
      app.fallback(Guard.signedIn());
    }
  }

  @ApplicationPath("api")
  public static class Listing extends Application {
    @Override
    public Set<Class<?>> getClasses() {
      return Set.of(Plain.class);
    }
  }

  private static App war(Class<?>... classes) {
    return App.of(classes).withoutWaypost();
  }

  private static Ear withResources() {
    return new Ear()
        .waypost()
        .library(Library.Guarded.class, Library.Routed.class)
        .ejbs(Ejbs.GuardedBean.class, Ejbs.PlainBean.class, Ejbs.RoutedBean.class);
  }

  private static void servesTheSharedClasses(HttpCaller app) {
    app.get("/lib-guarded").hasStatus(401);
    app.get("/ejb-guarded").hasStatus(401);
    app.get("/lib-route/3").hasBody("lib 3");
    app.get("/ejb-plain").hasBody("a bean");
    app.get("/ejb-route").hasBody("in a transaction");
  }

  @Test
  void twoWarsShareTheEarsClassesAndKeepTheirOwnSetups() {
    Ear ear = withResources().war("second", war(SecondPlain.class, SecondRoute.class));
    Deployment first = deploy(war(Plain.class, WarRoute.class, WarSetup.class).inEar(ear));
    HttpCaller second = first.at("second/api");
    first.get("/plain").hasStatus(401).hasHeader("X-Setup", "hello");
    second.get("/plain").hasBody("plain");
    for (HttpCaller app : new HttpCaller[] {first, second}) {
      servesTheSharedClasses(app);
      app.get("/war-route").hasBody("hello " + app.base().getPath() + "/war-route");
    }
  }

  @Test
  void aSetupInLibGuardsEveryApplicationAndLeavesOtherWarsAlone() {
    Ear ear =
        withResources()
            .library(Library.class)
            .war("second", war(SecondPlain.class).file(BEANS_XML, ""))
            .war(
                "pages", war().withoutApplication().file(BEANS_XML, "").file("index.html", "page"));
    Deployment first = deploy(war(Plain.class).file(BEANS_XML, "").inEar(ear));
    first.get("/plain").hasStatus(401);
    first.at("second/api").get("/plain").hasStatus(401);
    first.at("pages").get("/index.html").hasBody("page");
    servesTheSharedClasses(first);
  }

  /** Which bean manager Payara gives such a WAR is not specified, so either outcome is right. */
  @Test
  void warsThatAreNoBeanArchivesNeverRunAnEjbAsABareObject() {
    Ear ear = withResources().war("second", war(SecondPlain.class));
    try {
      Deployment first = deploy(war(Plain.class).inEar(ear));
      servesTheSharedClasses(first);
      servesTheSharedClasses(first.at("second/api"));
    } catch (RuntimeException refusal) {
      assertThat(refusal).hasMessageContainingAll("Ejbs$RoutedBean", "Add an empty " + BEANS_XML);
    }
  }

  @Test
  void aSetupMayBeAnEjbAndTheJarMayBeInBothPlaces() {
    Deployment app = deploy(App.of(Plain.class).inEar(withResources().ejbs(Ejbs.class)));
    app.get("/plain").hasStatus(401);
    servesTheSharedClasses(app);
  }

  @Test
  void theJarMayStayInAWarThatHoldsEverything() {
    Ear ear = new Ear().war("second", App.of(SecondPlain.class));
    Deployment first = deploy(App.of(Plain.class, WarSetup.class).inEar(ear));
    first.get("/plain").hasStatus(401).hasHeader("X-Setup", "hello");
    first.at("second/api").get("/plain").hasBody("plain");
  }

  @Test
  void thereItsServicesAreInjectedOrDeploymentStops() {
    Ear ear = new Ear().war("second", App.of(SecondPlain.class, SecondRoute.class));
    App app = App.of(Plain.class, WarSetup.class).inEar(ear);
    try {
      deploy(app).at("second/api").get("/war-route").hasStatus(200);
    } catch (
        Refused refused) { // GlassFish loads the CDI extension of one WAR, and either may be it.
      assertThat(host()).isEqualTo(Host.GLASSFISH);
      assertThat(refused).hasMessageContaining("Unsatisfied dependencies for type Links");
    }
  }

  @Test
  void classesThatCannotSeeTheJarStopDeployment() {
    Ear ear = new Ear().library(Library.class).ejbs(Ejbs.GuardedBean.class, Ejbs.RoutedBean.class);
    assertThat(deploymentFailure(App.of(Plain.class).inEar(ear)))
        .contains(
            "5 mistakes",
            MOVE_THE_JAR,
            "Library$Guarded",
            "Library$Routed",
            "Library$Setup",
            "Ejbs$GuardedBean",
            "Ejbs$RoutedBean");
  }

  @Test
  void soDoClassesThatSeeAnotherCopy() {
    App war =
        App.of(Plain.class)
            .file(
                "WEB-INF/glassfish-web.xml",
                "<glassfish-web-app><class-loader delegate=\"false\"/></glassfish-web-app>");
    assertThat(deploymentFailure(war.inEar(withResources())))
        .contains(MOVE_THE_JAR, "Library$Guarded");
  }

  @Test
  void aSharedSetupThatAnApplicationLeavesOutStopsDeployment() {
    Ear ear = new Ear().waypost().library(Library.Setup.class);
    assertThat(deploymentFailure(war(Listing.class).inEar(ear)))
        .contains("Library$Setup", "No Application takes this WaypostSetup");
  }

  @Test
  void aSharedSetupBesideTheWarsOwnStopsDeployment() {
    Ear ear = new Ear().waypost().library(Library.Setup.class);
    assertThat(deploymentFailure(war(Plain.class, WarSetup.class).inEar(ear)))
        .contains("has several: WarSetup, Setup");
  }
}
