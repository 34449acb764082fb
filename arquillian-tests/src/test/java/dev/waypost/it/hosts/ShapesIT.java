package dev.waypost.it.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Links;
import dev.waypost.Route;
import dev.waypost.WaypostFeature;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpCaller;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Trait;
import dev.waypost.it.hosts.scanned.ScannedController;
import dev.waypost.pipeline.Middleware;
import dev.waypost.security.Authorize;
import jakarta.inject.Inject;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Context;
import java.util.Map;
import java.util.Set;
import org.glassfish.jersey.server.ResourceConfig;
import org.junit.jupiter.api.Test;

/** The ways in which an application is declared and packed. */
class ShapesIT extends HttpSuite {
  private static final String SCANNED = "dev.waypost.it.hosts.scanned";

  /** The two applications give one route name, one path and one constraint different meanings. */
  @Route("orders")
  public static class ShopOrders {
    @GET
    @Route(value = "{id:key}", name = "order")
    public String get(String id) {
      return "shop " + id;
    }
  }

  @Route("orders")
  public static class AdminOrders {
    @GET
    @Route("{id:key}")
    public String get(String id) {
      return "admin " + id;
    }

    @GET
    @Route(value = "archive/{id}", name = "order")
    @Authorize
    public String archived(String id) {
      return "archived " + id;
    }
  }

  /** In both applications. */
  @Route("link")
  public static class Linking {
    @Inject Links injected;
    @Context Links context;

    @GET
    public String get() {
      return injected.to("order", Map.of("id", 1)) + " " + context.to("order", Map.of("id", 1));
    }
  }

  public static class ShopSetup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.constraint("key", value -> value.matches("[0-9]+"));
      app.use(Middleware.before(exchange -> exchange.responseHeaders().add("X-App", "shop")));
    }
  }

  public static class AdminSetup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.constraint("key", value -> value.matches("[a-z]+"));
      app.use(Middleware.before(exchange -> exchange.responseHeaders().add("X-App", "admin")));
    }
  }

  @ApplicationPath("shop")
  public static class ShopApplication extends Application {
    @Override
    public Set<Class<?>> getClasses() {
      return Set.of(ShopSetup.class, ShopOrders.class, Linking.class);
    }
  }

  @ApplicationPath("admin")
  public static class AdminApplication extends Application {
    @Override
    public Set<Class<?>> getClasses() {
      return Set.of(AdminSetup.class, AdminOrders.class, Linking.class);
    }
  }

  public static class Unannotated extends Application {}

  @ApplicationPath("api")
  public static class ByPackage extends ResourceConfig {
    public ByPackage() {
      packages(SCANNED);
    }
  }

  private static App shop() {
    return App.of(ShopSetup.class, ShopOrders.class, Linking.class);
  }

  private static void isTheShop(HttpCaller app) {
    app.get("/orders/5").hasBody("shop 5").hasHeaderItems("X-App", "shop");
    app.get("/orders/x").isProblem(404);
    app.get("/orders/archive/1").isProblem(404);
    app.get("/link").hasBody(app.url("/orders/1") + " " + app.url("/orders/1"));
  }

  private static void isTheAdmin(HttpCaller app) {
    app.get("/orders/x").hasBody("admin x").hasHeaderItems("X-App", "admin");
    app.get("/orders/5").isProblem(404);
    app.get("/orders/archive/1").hasStatus(401);
    app.get("/link").hasBody(app.url("/orders/archive/1") + " " + app.url("/orders/archive/1"));
  }

  /** A Jersey servlet at /rest that starts at its first request. */
  private static String servlet(String parameter, String value) {
    return """
        <servlet>
          <servlet-name>rest</servlet-name>
          <servlet-class>org.glassfish.jersey.servlet.ServletContainer</servlet-class>
          <init-param><param-name>%s</param-name><param-value>%s</param-value></init-param>
        </servlet>
        <servlet-mapping><servlet-name>rest</servlet-name><url-pattern>/rest/*</url-pattern></servlet-mapping>
        """
        .formatted(parameter, value);
  }

  private static String atStartup(String servlet) {
    return servlet.replace("</servlet>", "<load-on-startup>1</load-on-startup></servlet>");
  }

  @Test
  void twoDeploymentsOnOneServerDoNotSeeEachOther() {
    Deployment shop = deploy(shop());
    Deployment admin = deploy(App.of(AdminSetup.class, AdminOrders.class, Linking.class));
    isTheShop(shop);
    isTheAdmin(admin);
    shop.close();
    isTheAdmin(admin);
  }

  @Test
  @Needs(Trait.SERVLET)
  void twoApplicationsInOneWarDoNotSeeEachOther() {
    Deployment war = deploy(App.of(ShopApplication.class, AdminApplication.class));
    isTheShop(war.at("shop"));
    isTheAdmin(war.at("admin"));
    isTheShop(war.at("shop"));
  }

  @Test
  @Needs(Trait.SERVLET)
  void webXmlNamesTheApplication() {
    String webXml = atStartup(servlet("jakarta.ws.rs.Application", Unannotated.class.getName()));
    isTheShop(deploy(shop().add(Unannotated.class).webXml(webXml)).at("rest"));
  }

  @Test
  @Needs(Trait.SERVLET)
  void webXmlNamesPackages() {
    String webXml = atStartup(servlet("jersey.config.server.provider.packages", SCANNED));
    App app = App.of(ScannedController.class, Linking.class).withoutApplication().webXml(webXml);
    HttpCaller rest = deploy(app).at("rest");
    rest.get("/scanned").hasBody("scanned");
    rest.get("/link").isProblem(404);
  }

  @Test
  @OnHosts({Host.TOMCAT, Host.JETTY, Host.PAYARA6, Host.PAYARA7})
  void aServletMayWaitForItsFirstRequest() {
    String webXml = servlet("jakarta.ws.rs.Application", Unannotated.class.getName());
    isTheShop(deploy(shop().add(Unannotated.class).webXml(webXml)).at("rest"));
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void aSetupThatSuchAServletLeavesOutClosesTheWarThen() {
    String webXml = servlet("jersey.config.server.provider.packages", SCANNED);
    Deployment war =
        deploy(
            App.of(ScannedController.class, ShopSetup.class).withoutApplication().webXml(webXml));
    war.at("rest").get("/scanned").hasStatus(500);
    war.at("rest").get("/scanned").hasStatus(503);
    assertThat(war.log()).contains("No Application takes this WaypostSetup");
  }

  @Test
  @Needs(Trait.SERVLET)
  void jerseyRunsAsAFilter() {
    String webXml =
        """
        <filter>
          <filter-name>rest</filter-name>
          <filter-class>org.glassfish.jersey.servlet.ServletContainer</filter-class>
          <init-param><param-name>jakarta.ws.rs.Application</param-name><param-value>%s</param-value></init-param>
        </filter>
        <filter-mapping><filter-name>rest</filter-name><url-pattern>/*</url-pattern></filter-mapping>
        """
            .formatted(Unannotated.class.getName());
    isTheShop(deploy(shop().add(Unannotated.class).webXml(webXml)).at(""));
  }

  @Test
  @Needs(Trait.SERVLET)
  void aWarNeedsNoApplicationClass() {
    String webXml =
        """
        <servlet><servlet-name>jakarta.ws.rs.core.Application</servlet-name></servlet>
        <servlet-mapping>
          <servlet-name>jakarta.ws.rs.core.Application</servlet-name>
          <url-pattern>/api/*</url-pattern>
        </servlet-mapping>
        """;
    isTheShop(deploy(shop().withoutApplication().webXml(webXml)));
  }

  @Test
  @Needs(Trait.EMBEDDED)
  void aConfigurationThatWrapsAnApplicationNamesPackages() {
    App app = App.of(Unannotated.class).embedded(config -> config.packages(SCANNED));
    deploy(app).get("/scanned").hasBody("scanned");
  }

  @Test
  void aResourceConfigNamesPackages() {
    // Grizzly's class path has the package without being told.
    App app = App.of(ByPackage.class);
    Deployment scanning =
        deploy(host().has(Trait.SERVLET) ? app.add(ScannedController.class, Linking.class) : app);
    scanning.get("/scanned").hasBody("scanned");
    scanning.get("/link").isProblem(404);
  }

  @Test
  @Needs(Trait.EMBEDDED)
  void anEmbeddedServerIsHandedItsSetup() {
    ResourceConfig config =
        new ResourceConfig()
            .register(WaypostFeature.of(app -> app.scan("dev.waypost.it.hosts.scanned")));
    deploy(App.of().embedded(own -> config.getInstances().forEach(own::register)))
        .get("/scanned")
        .hasBody("scanned");
  }
}
