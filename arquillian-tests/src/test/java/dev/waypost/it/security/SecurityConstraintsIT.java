package dev.waypost.it.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Controller;
import dev.waypost.LetterCase;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.pipeline.Middleware;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Application;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The WAR's {@code security-constraint}s, which respect letter case, meet routes that do not. */
@Needs(Trait.SERVLET)
class SecurityConstraintsIT extends HttpSuite {
  private static final String PARTLY = " A security-constraint covers only some of its URLs: ";

  /** A constraint that lets nobody in, so that the container's refusal needs no login. */
  private static String closed(String... patternsAndElements) {
    return Stream.of(patternsAndElements)
        .map(text -> text.startsWith("<") ? text : "<url-pattern>" + text + "</url-pattern>")
        .collect(
            Collectors.joining(
                "",
                "<security-constraint><web-resource-collection><web-resource-name>r</web-resource-name>",
                "</web-resource-collection><auth-constraint/></security-constraint>"));
  }

  private static String fragment(String name, String elements) {
    return "<web-fragment xmlns=\"https://jakarta.ee/xml/ns/jakartaee\" version=\"6.0\"><name>%s</name>%s</web-fragment>"
        .formatted(name, elements);
  }

  @Override
  protected App app() {
    return super.app()
        .webXml(
            closed(
                    "/api/admin/*",
                    "/api/exact",
                    "/api/shop/back/*",
                    "/api/old/*",
                    "/api/orders/report",
                    "/api/list",
                    "/api/list/*")
                + closed(
                    "/api/read/*",
                    "<http-method>GET</http-method>",
                    "<http-method>HEAD</http-method>")
                + closed(
                    "/api/write/1",
                    "<http-method-omission>GET</http-method-omission>",
                    "<http-method-omission>HEAD</http-method-omission>")
                + "<!-- "
                + closed("/api/files/secret")
                + " -->");
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.route("site", "{controller}/{action=index}/{id?}");
      app.use(
          Middleware.before(
              exchange -> {
                String path = exchange.request().getUriInfo().getPath(false);
                if (path.endsWith(".json")) {
                  exchange.rewrite(path.substring(0, path.length() - ".json".length()));
                }
              }));
    }
  }

  @Controller
  public static class AdminController {
    public String index() {
      return "ran";
    }
  }

  /** Each of these is covered wholly or not at all, so deployment goes ahead. */
  @Route("")
  public static class Pages {
    @GET
    @Route("exact")
    public String exact() {
      return "ran";
    }

    @GET
    @Route("open/page")
    public String open() {
      return "ran";
    }

    @GET
    @Route("orders/{id:int}")
    public String order() {
      return "ran";
    }

    @GET
    @Route("list/{page?}")
    public String list() {
      return "ran";
    }

    @GET
    @Route("read/{id}")
    public String read() {
      return "ran";
    }

    @GET
    @Route("write/{id}")
    public String write() {
      return "ran";
    }

    @GET
    @Route("files/{name}")
    public String file() {
      return "ran";
    }

    @Route("shop")
    public Shop shop() {
      return new Shop();
    }
  }

  public static class Shop extends Answering {
    @GET
    @Path("back")
    public String back() {
      return "ran";
    }
  }

  @Path("old")
  public static class Old extends Answering {}

  @Test
  void anotherLetterCaseIsRedirectedToWhereTheConstraintHolds() {
    Map.of(
            "/ADMIN",
            "/admin",
            "/Admin/INDEX",
            "/admin/index",
            "/EXACT",
            "/exact",
            "/exact/",
            "/exact",
            "/SHOP/back",
            "/shop/back",
            "/READ/Ab?q=1",
            "/read/Ab?q=1")
        .forEach(
            (sent, canonical) -> {
              get(sent).hasStatus(308).hasHeader("Location", url(canonical));
              get(canonical).hasStatus(403);
            });
    get("/OLD").hasStatus(404);
    get("/OPEN/page").hasStatus(308).hasHeader("Location", url("/open/page"));
    for (String open : List.of("/open/page", "/shop", "/orders/1", "/files/secret")) {
      get(open).hasBody("ran");
    }
    // Jetty reads two omissions as two constraints, each of which covers the other's verb.
    get("/write/1").hasStatus(host() == Host.JETTY ? 403 : 200);
  }

  @Test
  void noSpellingSlipsPastAConstraint() {
    for (String path :
        List.of(
            "//exact",
            "/exact;x=1",
            "/exact/;x=1",
            "/%65xact",
            "/%45xact",
            "/x/../exact",
            "/exact//",
            "/;x/exact",
            "/adm%C4%B1n",
            "/li%C5%BFt")) {
      for (Reply reply : List.of(get(path), head(path))) {
        assertThat(reply.status()).as("%s", reply).isIn(308, 400, 401, 403, 404);
      }
    }
  }

  @Test
  void aRewrittenPathInAnotherLetterCaseIsNotServed() {
    get("/open/page.json").hasBody("ran");
    get("/admin/index.json").hasStatus(403);
    get("/ADMIN/index.json").isProblem(404);
  }

  @Apart
  public static class Partly {
    @Controller
    public static class HomeController {
      public String index() {
        return "ran";
      }
    }

    @Controller
    public static class ReportsController {
      public String index() {
        return "ran";
      }
    }

    @Route("")
    public static class Pages {
      @GET
      @Route("list/{page?}")
      public String optional() {
        return "ran";
      }

      @GET
      @Route("users/{name}/keys")
      public String value() {
        return "ran";
      }

      @GET
      @Route("files/{**path}")
      public String rest() {
        return "ran";
      }

      @GET
      @Route("docs/{name}.{type}")
      public String extension() {
        return "ran";
      }

      @GET
      @Route("slash")
      public String slash() {
        return "ran";
      }

      @GET
      @Route("headless")
      public String headless() {
        return "ran";
      }

      @GET
      @Route("whole/{name}")
      public String whole() {
        return "ran";
      }

      @Route("shops/{id}")
      public Shop shop() {
        return new Shop();
      }
    }
  }

  @Test
  void aConstraintOnOnlySomeOfAnEndpointsUrlsStopsDeployment() {
    String failure =
        deploymentFailure(
            App.of(Partly.class)
                .webXml(
                    closed(
                            "/api/home/*",
                            "/api/Reports/*",
                            "/api/list",
                            "/api/users/root/*",
                            "/api/files/a/b/*",
                            "/api/slash/",
                            "/api/shops/1/back/*",
                            "/api/whole/*")
                        + closed("/api/headless", "<http-method>GET</http-method>")));
    assertThat(failure.replaceAll("\\s+", " "))
        .contains(
            "HomeController.index()"
                + PARTLY
                + "GET /api/home/index is under `/api/home/*` GET /api is under none",
            "GET /api/reports/index is under none GET /api/Reports/index is under `/api/Reports/*`",
            "optional()" + PARTLY + "GET /api/list/{page} is under none GET /api/list is under",
            "GET /api/users/root/keys is under `/api/users/root/*`",
            "rest()" + PARTLY,
            "slash()" + PARTLY,
            "shop()" + PARTLY,
            "headless() A security-constraint covers GET but not HEAD")
        .doesNotContain("whole()");
  }

  @Apart
  @Route("admin")
  public static class Admin extends Answering {}

  @Apart
  public static class Listing extends Application {
    @Override
    public Set<Class<?>> getClasses() {
      return Set.of(Admin.class);
    }
  }

  @Apart
  public static class Ignoring implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.letterCase(LetterCase.IGNORE);
    }
  }

  @Apart
  public static class Exacting implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.letterCase(LetterCase.EXACT);
    }
  }

  @Test
  void aConstraintInAFragmentCounts() {
    Deployment app = deploy(withFragment());
    app.get("/admin").hasStatus(403);
    app.get("/ADMIN").hasStatus(308).hasHeader("Location", app.url("/admin"));
  }

  private static App withFragment() {
    return App.of(Admin.class)
        .jarFile(
            "rules.jar", "META-INF/web-fragment.xml", fragment("rules", closed("/api/admin/*")));
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void aFragmentThatTheContainerLeavesOutDoesNot() {
    // An ordering leaves out Jersey's JARs too, so the servlet is declared in full.
    String webXml =
        """
        <web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0" metadata-complete="%s">
          <servlet>
            <servlet-name>api</servlet-name>
            <servlet-class>org.glassfish.jersey.servlet.ServletContainer</servlet-class>
            <init-param>
              <param-name>jakarta.ws.rs.Application</param-name>
              <param-value>dev.waypost.it.security.SecurityConstraintsIT$Listing</param-value>
            </init-param>
          </servlet>
          <servlet-mapping><servlet-name>api</servlet-name><url-pattern>/api/*</url-pattern></servlet-mapping>
          <absolute-ordering>%s</absolute-ordering>
        </web-app>
        """;
    Map.of(
            webXml.formatted(false, "<name>other</name>"), false,
            webXml.formatted(true, "<others/>"), false,
            webXml.formatted(false, "<name>rules</name>"), true)
        .forEach(
            (text, counts) -> {
              Deployment app =
                  deploy(withFragment().add(Listing.class).file("WEB-INF/web.xml", text));
              app.get("/admin").hasStatus(counts ? 403 : 200);
              app.get("/ADMIN").hasStatus(counts ? 308 : 200);
            });
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void anExtensionPatternCountsUnlessAPrefixOutranksIt() {
    assertThat(
            deploymentFailure(App.of(Partly.Pages.class).webXml(closed("*.pdf", "/api/whole/*"))))
        .contains("GET /api/docs/{name}.{type}.pdf is under `*.pdf`")
        .doesNotContain("whole()", "slash()");
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void anApplicationServedByAFilterIsCheckedUnderTheFiltersMapping() {
    String filter =
        """
        <!DOCTYPE web-app PUBLIC "-//Sun Microsystems, Inc.//DTD Web Application 2.3//EN" "web-app_2_3.dtd">
        <web-app>
          <filter>
            <filter-name>api</filter-name>
            <filter-class>org.glassfish.jersey.servlet.ServletContainer</filter-class>
            <init-param>
              <param-name>jakarta.ws.rs.Application</param-name>
              <param-value>dev.waypost.it.security.SecurityConstraintsIT$Listing</param-value>
            </init-param>
          </filter>
          <filter-mapping><filter-name>api</filter-name><url-pattern>/api/*</url-pattern></filter-mapping>
          %s
        </web-app>
        """;
    App app =
        App.of(Admin.class, Listing.class)
            .file("WEB-INF/web.xml", filter.formatted(closed("/api/Admin/*")));
    assertThat(deploymentFailure(app)).contains("GET /api/admin is under none");
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void ignoringLetterCaseIsRefusedUnlessTheConstraintCoversEverySpelling() {
    App app = App.of(Admin.class, Ignoring.class);
    assertThat(deploymentFailure(app.webXml(closed("/api/admin/*"))))
        .contains("GET /api/ADMIN is under none", "LetterCase.REDIRECT");
    deploy(app.webXml(closed("/api/*"))).get("/ADMIN").hasStatus(403);
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void exactLetterCaseStillServesATrailingSlash() {
    App app = App.of(Admin.class, Exacting.class);
    assertThat(deploymentFailure(app.webXml(closed("/api/admin"))))
        .contains("GET /api/admin/ is under none");
    deploy(app.webXml(closed("/api/admin/*"))).get("/ADMIN").isProblem(404);
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void denyingUncoveredMethodsCoversHead() {
    deploy(
            App.of(Admin.class)
                .webXml(
                    closed("/api/admin/*", "<http-method>GET</http-method>")
                        + "<deny-uncovered-http-methods/>"))
        .head("/admin")
        .hasStatus(403);
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void everyMappingOfTheApplicationMustBeCovered() {
    String servlet =
        """
        <servlet><servlet-name>jakarta.ws.rs.core.Application</servlet-name><load-on-startup>1</load-on-startup></servlet>
        <servlet-mapping>
          <servlet-name>jakarta.ws.rs.core.Application</servlet-name>
          <url-pattern>/api/*</url-pattern><url-pattern>/rest/*</url-pattern>
        </servlet-mapping>
        """;
    assertThat(
            deploymentFailure(
                App.of(Admin.class).withoutApplication().webXml(servlet + closed("/api/*"))))
        .contains("GET /rest/admin is under none");
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void aConstraintThatAsksForNothingOpensAHoleInAWiderOne() {
    String hole = closed("/api/users/guest/*").replace("<auth-constraint/>", "");
    assertThat(deploymentFailure(App.of(Partly.Pages.class).webXml(closed("/*") + hole)))
        .contains("Pages.value()", "found 1 mistake");
  }
}
