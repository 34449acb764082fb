package dev.waypost.it.schemes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.pipeline.Middleware;
import dev.waypost.security.Authorize;
import jakarta.annotation.Priority;
import jakarta.annotation.security.DeclareRoles;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.security.enterprise.authentication.mechanism.http.BasicAuthenticationMechanismDefinition;
import jakarta.security.enterprise.authentication.mechanism.http.FormAuthenticationMechanismDefinition;
import jakarta.security.enterprise.authentication.mechanism.http.LoginToContinue;
import jakarta.security.enterprise.credential.Credential;
import jakarta.security.enterprise.credential.UsernamePasswordCredential;
import jakarta.security.enterprise.identitystore.CredentialValidationResult;
import jakarta.security.enterprise.identitystore.IdentityStore;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.WebListener;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.SecurityContext;
import jakarta.ws.rs.ext.Provider;
import java.net.URI;
import java.security.Principal;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import org.apache.catalina.Globals;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.WebResourceRoot;
import org.apache.catalina.realm.GenericPrincipal;
import org.apache.catalina.realm.RealmBase;
import org.eclipse.microprofile.auth.LoginConfig;
import org.junit.jupiter.api.Test;

/**
 * The host's own caller and challenge. Everywhere, u-17 has the password "right" and is a clerk.
 */
class ContainerSchemeIT extends HttpSuite {
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.policy("auditor", call -> call.caller().hasRole("auditor"));
      app.use(Middleware.before(exchange -> exchange.responseHeaders().add("X-In", "1")));
      app.use(
          Middleware.after(
              exchange ->
                  exchange.responseHeaders().add("X-Out", exchange.response().getStatus())));
    }
  }

  @Route("")
  @Produces("text/plain")
  public static class Pages {
    @GET
    @Route("clerk")
    @Authorize(roles = "clerk")
    public String clerk(@Context SecurityContext security) {
      return security.getUserPrincipal().getName();
    }

    @GET
    @Route("admin")
    @Authorize(roles = "admin")
    public String admin() {
      return "admin";
    }

    @GET
    @Route("audit")
    @Authorize(policy = "auditor")
    public String audit() {
      return "audit";
    }

    @GET
    @Route("open")
    public String open(@Context SecurityContext security) {
      return security.getUserPrincipal() == null ? "nobody" : "somebody";
    }
  }

  @Apart
  @Provider
  @Priority(Priorities.AUTHENTICATION)
  public static class OwnFilter implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      if (request.getHeaderString("X-Pass") != null) {
        request.setSecurityContext(new Clerk());
      }
    }

    private static final class Clerk implements SecurityContext {
      @Override
      public Principal getUserPrincipal() {
        return () -> "u-17";
      }

      @Override
      public boolean isUserInRole(String role) {
        return role.equals("clerk");
      }

      @Override
      public boolean isSecure() {
        return false;
      }

      @Override
      public String getAuthenticationScheme() {
        return "Pass";
      }
    }
  }

  @Test
  void applicationsOwnFilterGivesTheCaller() {
    Deployment app = deploy(app().add(OwnFilter.class));
    unwound(app.get("/clerk")).isProblem(401);
    app.request("GET", "/clerk").header("X-Pass", "1").send().hasStatus(200).hasBody("u-17");
    app.request("GET", "/admin").header("X-Pass", "1").send().isProblem(403);
    assertThat(logOfThisTest()).doesNotContain("SEVERE");
  }

  @Apart
  @ApplicationScoped
  public static class Store implements IdentityStore {
    @Override
    public CredentialValidationResult validate(Credential credential) {
      return credential instanceof UsernamePasswordCredential given
              && given.compareTo("u-17", "right")
          ? new CredentialValidationResult("u-17", Set.of("clerk", "auditor"))
          : CredentialValidationResult.INVALID_RESULT;
    }
  }

  @Apart
  @ApplicationScoped
  @DeclareRoles("auditor")
  @BasicAuthenticationMechanismDefinition(realmName = "Shop")
  public static class BasicMechanism {}

  @Test
  @Needs(Trait.JAKARTA_EE)
  void identityStoreGivesTheCallerAndItsMechanismTheChallenge() {
    Deployment app = deploy(app().add(Store.class, BasicMechanism.class));
    asksForBasic(app);
    app.request("GET", "/audit").basic("u-17", "right").send().hasBody("audit");
  }

  @Apart
  @ApplicationScoped
  @FormAuthenticationMechanismDefinition(
      loginToContinue = @LoginToContinue(loginPage = "/login.html", useForwardToLogin = false))
  public static class FormMechanism {}

  @Test
  @Needs(Trait.JAKARTA_EE)
  void formMechanismRedirectsAndComesBack() {
    Deployment app = deploy(app().add(Store.class, FormMechanism.class));
    Browser browser = new Browser();
    unwound(browser.get(app.url("/clerk")))
        .hasStatus(302)
        .hasHeaderContaining("Location", "/login.html");
    signsInByForm(app, browser);
  }

  @Apart
  @ApplicationScoped
  @ApplicationPath("api")
  @LoginConfig(authMethod = "MP-JWT", realmName = "Shop")
  public static class JwtApplication extends Application {}

  @Test
  @Needs(Trait.JAKARTA_EE)
  void microProfileJwtGivesTheCallerAndABearerChallenge() throws Exception {
    String key = Base64.getEncoder().encodeToString(Issuer.KEY.toPublicKey().getEncoded());
    String config = "mp.jwt.verify.issuer=" + Issuer.NAME + "\nmp.jwt.verify.publickey=" + key;
    Deployment app =
        deploy(
            app()
                .add(JwtApplication.class)
                .resource("META-INF/microprofile-config.properties", config));
    String token = Issuer.token("upn", "u-17", "jti", "1", "groups", List.of("clerk"));

    unwound(app.get("/clerk"))
        .isProblem(401)
        .hasHeader("WWW-Authenticate", "Bearer realm=\"application\"");
    app.request("GET", "/clerk").bearer(token).send().hasStatus(200).hasBody("u-17");
    app.request("GET", "/admin").bearer(token).send().isProblem(403);
    app.request("GET", "/clerk")
        .bearer(Issuer.signed(Issuer.OTHER_KEY, "first", Issuer.claims()))
        .send()
        .hasStatus(401);
  }

  @Apart
  @WebListener
  public static class TomcatUser implements ServletContextListener {
    @Override
    public void contextInitialized(ServletContextEvent event) {
      Object resources = event.getServletContext().getAttribute(Globals.RESOURCES_ATTR);
      OneUser realm = new OneUser();
      ((WebResourceRoot) resources).getContext().setRealm(realm);
      try {
        realm.start(); // The context is past the point where it would.
      } catch (LifecycleException e) {
        throw new IllegalStateException(e);
      }
    }

    private static final class OneUser extends RealmBase {
      @Override
      protected String getPassword(String user) {
        return user.equals("u-17") ? "right" : null;
      }

      @Override
      protected Principal getPrincipal(String user) {
        return new GenericPrincipal(user, List.of("clerk"));
      }
    }
  }

  /** Adds the user to the file realm, in memory, for as long as the application runs. */
  @Apart
  @WebListener
  public static class PayaraUser implements ServletContextListener {
    @Override
    public void contextInitialized(ServletContextEvent event) {
      call(
          "addUser",
          new Class<?>[] {String.class, char[].class, String[].class},
          "u-17",
          "right".toCharArray(),
          new String[] {"clerk"});
    }

    @Override
    public void contextDestroyed(ServletContextEvent event) {
      call("removeUser", new Class<?>[] {String.class}, "u-17");
    }

    private static void call(String method, Class<?>[] types, Object... arguments) {
      try {
        Class<?> realms = Class.forName("com.sun.enterprise.security.auth.realm.Realm");
        Object realm = realms.getMethod("getInstance", String.class).invoke(null, "file");
        realm.getClass().getMethod(method, types).invoke(realm, arguments);
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  @Test
  @Needs(Trait.SERVLET)
  void basicInWebXmlWorksWithoutASecurityConstraint() {
    Deployment app =
        withLoginConfig("<auth-method>BASIC</auth-method><realm-name>file</realm-name>");
    asksForBasic(app);
    app.get("/clerk").isProblem(401).hasHeaderContaining("WWW-Authenticate", "realm=\"file\"");
  }

  @Test
  @Needs(Trait.SERVLET)
  void formInWebXmlShowsItsPageAndTakesNoBasicCredentials() {
    Deployment app =
        withLoginConfig(
            "<auth-method>FORM</auth-method><realm-name>file</realm-name><form-login-config>"
                + "<form-login-page>/login.html</form-login-page>"
                + "<form-error-page>/login.html</form-error-page></form-login-config>");
    showsLoginPage(app.request("GET", "/clerk").basic("u-17", "right").send());
    Browser browser = new Browser();
    showsLoginPage(unwound(browser.get(app.url("/clerk"))));
    signsInByForm(app, browser);
  }

  @Test
  @Needs(Trait.SERVLET)
  void guardsDoNotWidenAConstraintForAnyDeclaredRole() {
    String fragment =
        """
        <web-fragment xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
        <security-constraint>
          <web-resource-collection>
            <web-resource-name>staff</web-resource-name><url-pattern>/staff.html</url-pattern>
          </web-resource-collection>
          <auth-constraint><role-name>*</role-name></auth-constraint>
        </security-constraint>
        </web-fragment>
        """;
    String webXml =
        """
        <login-config><auth-method>BASIC</auth-method><realm-name>file</realm-name></login-config>
        <security-role><role-name>admin</role-name></security-role>
        """;
    Deployment app =
        deploy(
            withUser()
                .file("staff.html", "staff")
                .webXml(webXml)
                .jarFile("staff.jar", "META-INF/web-fragment.xml", fragment));
    Call.to("GET", app.url("/").replace("/api/", "/staff.html"))
        .basic("u-17", "right")
        .send()
        .hasStatus(403);
  }

  private App withUser() {
    return switch (host()) {
      case TOMCAT -> app().add(TomcatUser.class);
      case JETTY -> app();
      default -> app().add(PayaraUser.class);
    };
  }

  private Deployment withLoginConfig(String config) {
    return deploy(
        withUser()
            .file("login.html", "Please sign in")
            .webXml("<login-config>" + config + "</login-config>"));
  }

  private static void asksForBasic(Deployment app) {
    for (Reply refused :
        List.of(
            app.get("/clerk"),
            app.head("/clerk"),
            app.request("GET", "/clerk").basic("u-17", "wrong").send())) {
      unwound(refused).hasStatus(401).hasHeaderContaining("WWW-Authenticate", "Basic realm=");
      assertThat(refused.headers("WWW-Authenticate")).hasSize(1);
    }
    app.request("GET", "/clerk")
        .basic("u-17", "right")
        .send()
        .hasStatus(200)
        .hasBody("u-17")
        .hasNoHeader("Set-Cookie");
    app.request("GET", "/admin").basic("u-17", "right").send().isProblem(403);
    app.request("GET", "/open").basic("u-17", "wrong").send().hasStatus(200).hasBody("nobody");
  }

  private void showsLoginPage(Reply reply) {
    if (host() == Host.JETTY) {
      reply.hasStatus(302).hasHeaderContaining("Location", "/login.html");
    } else {
      reply.hasBody("Please sign in");
    }
  }

  private static void signsInByForm(Deployment app, Browser browser) {
    String check = app.url("/").replace("/api/", "/j_security_check");
    Reply reply = browser.send(Call.to("POST", check).form("j_username=u-17&j_password=right"));
    for (int hops = 0; hops < 2 && reply.status() / 100 == 3; hops++) {
      reply = browser.get(URI.create(check).resolve(reply.header("Location")).toString());
    }
    reply.hasStatus(200).hasBody("u-17");
    browser.get(app.url("/admin")).isProblem(403);
  }

  private static Reply unwound(Reply reply) {
    return reply.hasHeader("X-In", "1").hasHeader("X-Out", "401");
  }
}
