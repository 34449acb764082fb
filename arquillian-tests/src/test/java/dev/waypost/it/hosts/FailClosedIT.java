package dev.waypost.it.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.Route;
import dev.waypost.WaypostFeature;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Trait;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Application;
import java.util.Map;
import java.util.Set;
import org.glassfish.jersey.CommonProperties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Guards and routes are never left to a runtime in which Waypost does not run. */
class FailClosedIT extends HttpSuite {
  private static final String NO_SERVICES = CommonProperties.JAXRS_SERVICE_LOADING_ENABLE;

  @Path("secret")
  @Authorize(roles = "admin")
  public static class Secret {
    @GET
    public String get() {
      return "the secret";
    }
  }

  @Route("routed")
  public static class Routed {
    @GET
    public String get() {
      return "routed";
    }
  }

  @Path("open")
  public static class Open {
    @GET
    public String get() {
      return "open";
    }
  }

  @Path("door")
  public static class Door {
    @Path("room")
    public Object room() {
      return new Room();
    }
  }

  public static class Room {
    @GET
    @Authorize
    public String get() {
      return "the secret";
    }
  }

  @ApplicationPath("api")
  public static class ByHand extends Application {
    @Override
    public Set<Class<?>> getClasses() {
      return Set.of(WaypostFeature.class, Secret.class, Routed.class);
    }

    @Override
    public Map<String, Object> getProperties() {
      return Map.of(NO_SERVICES, false);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        CommonProperties.METAINF_SERVICES_LOOKUP_DISABLE,
        CommonProperties.FEATURE_AUTO_DISCOVERY_DISABLE
      })
  void aGuardStopsDeploymentWhereJerseyLoadsNoFeature(String property) {
    assertThat(deploymentFailure(App.of(Secret.class).property(property, true)))
        .contains("Waypost is not loaded", Secret.class.getName(), "Register WaypostFeature");
  }

  @Test
  void soDoesARoute() {
    assertThat(deploymentFailure(App.of(Routed.class, Open.class).property(NO_SERVICES, false)))
        .contains("Waypost is not loaded", Routed.class.getName());
  }

  @Test
  @Needs(Trait.SERVLET)
  void soDoesAGuardBehindALocatorInAWar() {
    assertThat(deploymentFailure(App.of(Door.class).property(NO_SERVICES, false)))
        .contains("Waypost is not loaded", Room.class.getName());
  }

  @Test
  @Needs(Trait.EMBEDDED)
  void withoutAWarThatGuardIsMetAtItsRequestWhichFails() {
    Deployment app = deploy(App.of(Door.class).property(NO_SERVICES, false));
    app.get("/door/room").hasStatus(500).hasBodyWithout("the secret");
    app.get("/door/room").hasStatus(500).hasBodyWithout("the secret");
    assertThat(app.log()).contains("Waypost is not loaded", Room.class.getName());
  }

  @Test
  void registeringTheFeatureMendsIt() {
    Deployment app = deploy(App.of(ByHand.class));
    app.get("/secret").hasStatus(401);
    app.get("/routed").hasBody("routed");
  }

  @Test
  @Needs(Trait.PLAIN_JERSEY)
  void anApplicationThatUsesNothingOfOursNeedsNoFeature() {
    deploy(App.of(Open.class).property(NO_SERVICES, false)).get("/open").hasBody("open");
  }

  @Test
  @Needs(Trait.SERVLET)
  void routesInAWarWithNoJaxRsApplicationStopDeployment() {
    assertThat(deploymentFailure(App.of(Routed.class).withoutApplication()))
        .contains("no Jersey application has started", Routed.class.getName(), "@ApplicationPath");
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void aServletThatStartsAtItsFirstRequestIsCheckedThen() {
    String webXml =
        """
        <servlet>
          <servlet-name>lazy</servlet-name>
          <servlet-class>org.glassfish.jersey.servlet.ServletContainer</servlet-class>
          <init-param><param-name>jersey.config.server.provider.classnames</param-name><param-value>%s</param-value></init-param>
          <init-param><param-name>%s</param-name><param-value>true</param-value></init-param>
        </servlet>
        <servlet-mapping><servlet-name>lazy</servlet-name><url-pattern>/api/*</url-pattern></servlet-mapping>
        """
            .formatted(Secret.class.getName(), CommonProperties.FEATURE_AUTO_DISCOVERY_DISABLE);
    Deployment war = deploy(App.of(Secret.class).withoutApplication().webXml(webXml));
    war.get("/secret").hasStatus(500).hasBodyWithout("the secret");
    assertThat(war.log()).contains("Waypost is not loaded", Secret.class.getName());
  }

  @Test
  @OnHosts(Host.TOMCAT)
  @EnabledIfSystemProperty(named = "resteasy.lib", matches = ".+")
  void anotherRuntimeStopsDeployment() {
    var resteasy = java.nio.file.Path.of(System.getProperty("resteasy.lib"));
    // Left to itself, RESTEasy would hand the secret to anybody.
    deploy(App.of(Secret.class).runtime(resteasy).withoutWaypost())
        .get("/secret")
        .hasBody("the secret");

    assertThat(deploymentFailure(App.of(Secret.class).runtime(resteasy).despiteFailedServlets()))
        .contains("Waypost needs Jersey")
        .doesNotContain("NoClassDefFoundError");
  }
}
