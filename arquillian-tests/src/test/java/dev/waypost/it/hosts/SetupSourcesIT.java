package dev.waypost.it.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.WaypostFeature;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Trait;
import dev.waypost.security.Guard;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Application;
import java.util.Set;
import java.util.function.Consumer;
import org.glassfish.hk2.utilities.binding.AbstractBinder;
import org.glassfish.jersey.server.ResourceConfig;
import org.junit.jupiter.api.Test;

/** However a setup is declared, its fallback guard holds or deployment stops. */
class SetupSourcesIT extends HttpSuite {
  @Path("plain")
  public static class Plain {
    @GET
    public String get() {
      return "plain";
    }
  }

  public static class Closing implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.fallback(Guard.signedIn());
    }
  }

  public abstract static class AbstractClosing implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.fallback(Guard.signedIn());
    }
  }

  public static class Outer {
    public class Inner extends AbstractClosing {}
  }

  @ApplicationPath("api")
  public static class FeatureTwice extends ResourceConfig {
    public FeatureTwice() {
      super(Plain.class, WaypostFeature.class);
      register(WaypostFeature.of(app -> app.fallback(Guard.signedIn())));
    }
  }

  @ApplicationPath("api")
  public static class TwoFeatures extends ResourceConfig {
    public TwoFeatures() {
      super(Plain.class);
      for (String role : Set.of("clerk", "admin")) {
        register(WaypostFeature.of(app -> app.fallback(Guard.roles(role))));
      }
    }
  }

  @ApplicationPath("api")
  public static class Bound extends ResourceConfig {
    public Bound() {
      super(Plain.class);
      WaypostSetup setup = app -> app.fallback(Guard.signedIn());
      register(
          new AbstractBinder() {
            @Override
            protected void configure() {
              bind(setup).to(WaypostSetup.class);
            }
          });
    }
  }

  @ApplicationPath("api")
  public static class OwnSetup extends ResourceConfig implements WaypostSetup {
    public OwnSetup() {
      super(Plain.class);
    }

    @Override
    public void configure(AppBuilder app) {
      app.fallback(Guard.signedIn());
    }
  }

  @ApplicationScoped
  public static class Producer {
    @Produces
    public WaypostSetup setup() {
      return app -> app.fallback(Guard.signedIn());
    }
  }

  @ApplicationScoped
  public static class ScopedProducer {
    @Produces
    @ApplicationScoped
    public WaypostSetup setup() {
      return new Closing();
    }
  }

  @ApplicationPath("api")
  public static class Listing extends Application {
    @Override
    public Set<Class<?>> getClasses() {
      return Set.of(Plain.class);
    }
  }

  private Deployment isClosed(App app) {
    Deployment deployed = deploy(app);
    deployed.get("/plain").hasStatus(401);
    return deployed;
  }

  private static App embedded(Consumer<ResourceConfig> change) {
    return App.of(Plain.class).embedded(change);
  }

  @Test
  void aFeatureWithASetupCountsAfterTheFeaturesClass() {
    isClosed(App.of(FeatureTwice.class));
  }

  @Test
  void twoFeaturesWithDifferentSetupsStopDeployment() {
    assertThat(deploymentFailure(App.of(TwoFeatures.class)))
        .contains("has several: lambda in TwoFeatures, lambda in TwoFeatures");
  }

  @Test
  @Needs(Trait.EMBEDDED)
  void oneSetupThatArrivesTwiceCountsOnce() {
    isClosed(
        embedded(
            config ->
                config
                    .register(WaypostFeature.of(new Closing()))
                    .register(WaypostFeature.of(new Closing()))
                    .register(Closing.class)));
  }

  @Test
  void aSetupMayBeBoundInHk2() {
    isClosed(App.of(Bound.class));
  }

  @Test
  @Needs(Trait.EMBEDDED)
  void alsoToItsOwnClass() {
    AbstractBinder binder =
        new AbstractBinder() {
          @Override
          protected void configure() {
            bindAsContract(Closing.class);
          }
        };
    isClosed(embedded(config -> config.register(binder)));
  }

  @Test
  void theApplicationMayBeItsOwnSetup() {
    isClosed(App.of(OwnSetup.class));
  }

  @Test
  @Needs(Trait.JAKARTA_EE)
  void aSetupMayComeFromACdiProducer() {
    isClosed(App.of(Plain.class, Producer.class));
    isClosed(App.of(Plain.class, ScopedProducer.class));
  }

  @Test
  @Needs(Trait.JAKARTA_EE)
  void aProducerThatNoApplicationListsStopsDeployment() {
    assertThat(deploymentFailure(App.of(Listing.class, Producer.class)))
        .contains(Producer.class.getName(), "No Application takes this WaypostSetup");
  }

  @Test
  void anAbstractSetupThatNothingExtendsStopsDeployment() {
    App app = embedded(config -> config.register(AbstractClosing.class)).add(AbstractClosing.class);
    assertThat(deploymentFailure(app)).contains(AbstractClosing.class.getName(), "is abstract");
  }

  @Test
  @Needs({Trait.PLAIN_JERSEY, Trait.JERSEY_3})
  void soDoesAnInnerClass() {
    assertThat(deploymentFailure(App.of(Plain.class, Outer.Inner.class)))
        .contains("cannot create " + Outer.Inner.class.getName());
  }

  @Test
  @Needs(Trait.EMBEDDED)
  void aPropertyMayNameTheSetupAndAWrongNameIsReported() {
    App app =
        App.of(Plain.class)
            .property(
                "jersey.config.server.provider.classnames",
                Closing.class.getName() + ", com.example.Misspelt");
    assertThat(isClosed(app).log()).contains("names com.example.Misspelt, which cannot be loaded");
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void aSetupIsNotLeftOutWhereWebXmlKeepsOurInitializerFromRunning() {
    App app =
        App.of(Listing.class, Closing.class)
            .webXml(
                """
                <absolute-ordering/>
                <servlet>
                  <servlet-name>api</servlet-name>
                  <servlet-class>org.glassfish.jersey.servlet.ServletContainer</servlet-class>
                  <init-param>
                    <param-name>jakarta.ws.rs.Application</param-name>
                    <param-value>%s</param-value>
                  </init-param>
                  <load-on-startup>1</load-on-startup>
                </servlet>
                <servlet-mapping>
                  <servlet-name>api</servlet-name><url-pattern>/api/*</url-pattern>
                </servlet-mapping>
                """
                    .formatted(Listing.class.getName()));
    assertThat(deploymentFailure(app)).contains(Closing.class.getName(), "<others/>");
  }

  @Test
  @Needs(Trait.SERVLET)
  void aCompleteWebXmlHidesNoSetup() {
    isClosed(
        App.of(Plain.class, Closing.class)
            .withoutApplication()
            .file(
                "WEB-INF/web.xml",
                """
                <web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0"
                    metadata-complete="true">
                  <servlet>
                    <servlet-name>api</servlet-name>
                    <servlet-class>org.glassfish.jersey.servlet.ServletContainer</servlet-class>
                    <init-param>
                      <param-name>jersey.config.server.provider.packages</param-name>
                      <param-value>dev.waypost.it.hosts</param-value>
                    </init-param>
                    <load-on-startup>1</load-on-startup>
                  </servlet>
                  <servlet-mapping>
                    <servlet-name>api</servlet-name><url-pattern>/api/*</url-pattern>
                  </servlet-mapping>
                </web-app>
                """));
  }
}
