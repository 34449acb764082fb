package dev.waypost.it.security;

import dev.waypost.Controller;
import dev.waypost.Route;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpCaller;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.security.Authorize;
import jakarta.annotation.Priority;
import jakarta.annotation.security.DenyAll;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.Local;
import jakarta.ejb.Stateless;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.security.enterprise.authentication.mechanism.http.BasicAuthenticationMechanismDefinition;
import jakarta.security.enterprise.credential.Credential;
import jakarta.security.enterprise.credential.UsernamePasswordCredential;
import jakarta.security.enterprise.identitystore.CredentialValidationResult;
import jakarta.security.enterprise.identitystore.IdentityStore;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.core.SecurityContext;
import jakarta.ws.rs.ext.Provider;
import java.nio.charset.StandardCharsets;
import java.security.Principal;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Jakarta's annotations, against the container's own caller and with no setup. A caller's password
 * lists their roles.
 */
class JakartaGuardsIT extends HttpSuite {
  /** Payara's own check is switched off, so that every answer is Waypost's. */
  @Override
  protected App app() {
    return withRoles(super.app())
        .file(
            "WEB-INF/payara-web.xml",
            "<payara-web-app><jaxrs-roles-allowed-enabled>false</jaxrs-roles-allowed-enabled></payara-web-app>");
  }

  private static App withRoles(App app) {
    return app.webXml(
        Stream.of("a", "b", "c")
            .map("<security-role><role-name>%s</role-name></security-role>"::formatted)
            .collect(Collectors.joining()));
  }

  @Provider
  @Priority(Priorities.AUTHENTICATION)
  @Needs(Trait.PLAIN_JERSEY)
  public static class OwnFilter implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      String header = request.getHeaderString("Authorization");
      if (header != null) {
        String text =
            new String(Base64.getDecoder().decode(header.substring(6)), StandardCharsets.UTF_8);
        request.setSecurityContext(new Caller(List.of(text.split("[: ]"))));
      }
    }

    private record Caller(List<String> words) implements SecurityContext {
      @Override
      public Principal getUserPrincipal() {
        return () -> words.get(0);
      }

      @Override
      public boolean isUserInRole(String role) {
        return words.contains(role);
      }

      @Override
      public boolean isSecure() {
        return false;
      }

      @Override
      public String getAuthenticationScheme() {
        return BASIC_AUTH;
      }
    }
  }

  @Needs(Trait.JAKARTA_EE)
  @ApplicationScoped
  @BasicAuthenticationMechanismDefinition(realmName = "Shop")
  public static class Store implements IdentityStore {
    @Override
    public CredentialValidationResult validate(Credential credential) {
      UsernamePasswordCredential given = (UsernamePasswordCredential) credential;
      return new CredentialValidationResult(
          given.getCaller(), Set.of(given.getPasswordAsString().split(" ")));
    }
  }

  @Route("ours")
  @RolesAllowed({"a", "b"})
  public static class Ours {
    @GET
    @Route("byClass")
    public String byClass() {
      return "ran";
    }

    @GET
    @Route("own")
    @RolesAllowed("c")
    public String own() {
      return "ran";
    }

    @GET
    @Route("permitted")
    @PermitAll
    public String permitted() {
      return "ran";
    }

    @GET
    @Route("denied")
    @DenyAll
    public String denied() {
      return "ran";
    }

    @GET
    @Route("none")
    @RolesAllowed({})
    public String none() {
      return "ran";
    }

    @GET
    @Route("added")
    @Authorize(roles = "c")
    public String added() {
      return "ran";
    }
  }

  @Path("plain")
  @RolesAllowed({"a", "b"})
  public static class Plain {
    @GET
    @Path("byClass")
    public String byClass() {
      return "ran";
    }

    @GET
    @Path("own")
    @RolesAllowed("c")
    public String own() {
      return "ran";
    }

    @GET
    @Path("permitted")
    @PermitAll
    public String permitted() {
      return "ran";
    }

    @GET
    @Path("denied")
    @DenyAll
    public String denied() {
      return "ran";
    }

    @GET
    @Path("none")
    @RolesAllowed({})
    public String none() {
      return "ran";
    }

    @GET
    @Path("added")
    @Authorize(roles = "c")
    public String added() {
      return "ran";
    }

    @Path("sub")
    public Sub sub() {
      return new Sub();
    }
  }

  public static class Sub extends Answering {
    @GET
    @Path("permitted")
    @PermitAll
    public String permitted() {
      return "ran";
    }
  }

  @Route(parent = Ours.class, value = "sub")
  public static class Child extends Answering {
    @GET
    @Route("permitted")
    @PermitAll
    public String permitted() {
      return "ran";
    }
  }

  @Route("shut")
  @DenyAll
  public static class Shut extends Answering {
    @GET
    @Route("own")
    @RolesAllowed("a")
    public String own() {
      return "ran";
    }
  }

  @Route(parent = Shut.class, value = "sub")
  @PermitAll
  public static class BehindShut extends Answering {}

  @Route("authorized")
  @Authorize(roles = "a")
  public static class Authorized {
    @GET
    @Route("permitted")
    @PermitAll
    public String permitted() {
      return "ran";
    }
  }

  public interface Contract {
    @GET
    @Route("promised")
    @RolesAllowed("b")
    String promised();

    @GET
    @Route("offered")
    @PermitAll
    String offered();
  }

  @Route("strict")
  @RolesAllowed("a")
  public static class Strict implements Contract {
    @Override
    public String promised() {
      return "ran";
    }

    @Override
    public String offered() {
      return "ran";
    }

    @GET
    @Route("byClass")
    public String byClass() {
      return "ran";
    }

    @GET
    @Route("permitted")
    @PermitAll
    public String permitted() {
      return "ran";
    }
  }

  /** Overrides everything and says nothing, as a proxy does. */
  @Route("echo")
  public static class Echo extends Strict {
    @Override
    public String promised() {
      return "ran";
    }

    @Override
    public String offered() {
      return "ran";
    }

    @Override
    public String byClass() {
      return "ran";
    }

    @Override
    public String permitted() {
      return "ran";
    }

    @GET
    @Route("added")
    public String added() {
      return "ran";
    }
  }

  @Route("lax")
  @PermitAll
  public static class Lax extends Strict {
    @GET
    @Route("added")
    public String added() {
      return "ran";
    }
  }

  @PermitAll
  public abstract static class Permissive {
    @GET
    @Route("inherited")
    public String inherited() {
      return "ran";
    }
  }

  @RolesAllowed("a")
  public abstract static class Restricted extends Permissive {}

  @RolesAllowed("b")
  public interface Marked {}

  @DenyAll
  public interface Banned {}

  @Route("heir")
  public static class Heir extends Restricted implements Marked {}

  @Route("outcast")
  public static class Outcast extends Restricted implements Banned {}

  @Needs(Trait.JAKARTA_EE)
  @ApplicationScoped
  @Route("bean")
  @RolesAllowed("a")
  public static class Bean {
    @GET
    @Route("byClass")
    public String byClass() {
      return "ran";
    }

    @GET
    @Route("permitted")
    @PermitAll
    public String permitted() {
      return "ran";
    }

    @GET
    @Route("authorized")
    @PermitAll
    @Authorize(roles = "b")
    public String authorized() {
      return "ran";
    }
  }

  @Needs(Trait.JAKARTA_EE)
  @Stateless
  @Route("ejb")
  @RolesAllowed("a")
  public static class Ejb {
    @GET
    @Route("byClass")
    public String byClass() {
      return "ran";
    }

    @GET
    @Route("permitted")
    @PermitAll
    public String permitted() {
      return "ran";
    }

    @GET
    @Route("authorized")
    @PermitAll
    @Authorize(roles = "b")
    public String authorized() {
      return "ran";
    }
  }

  @Needs(Trait.JAKARTA_EE)
  @RequestScoped
  @Path("plain-bean")
  @RolesAllowed("a")
  public static class PlainBean {
    @GET
    @Path("byClass")
    public String byClass() {
      return "ran";
    }

    @GET
    @Path("permitted")
    @PermitAll
    public String permitted() {
      return "ran";
    }

    @GET
    @Path("authorized")
    @PermitAll
    @Authorize(roles = "b")
    public String authorized() {
      return "ran";
    }
  }

  @Needs(Trait.JAKARTA_EE)
  @Stateless
  @Path("plain-ejb")
  @RolesAllowed("a")
  public static class PlainEjb {
    @GET
    @Path("byClass")
    public String byClass() {
      return "ran";
    }

    @GET
    @Path("permitted")
    @PermitAll
    public String permitted() {
      return "ran";
    }

    @GET
    @Path("authorized")
    @PermitAll
    @Authorize(roles = "b")
    public String authorized() {
      return "ran";
    }
  }

  @Needs(Trait.JAKARTA_EE)
  @RequestScoped
  @Path("via")
  public static class Proxies {
    @Inject PlainBean bean;
    @Inject PlainEjb ejb;

    @Path("bean")
    public PlainBean bean() {
      return bean;
    }

    @Path("ejb")
    public PlainEjb ejb() {
      return ejb;
    }
  }

  /** An EJB whose callers see only its business interface. */
  @Needs(Trait.JAKARTA_EE)
  @Local
  public interface Viewed {
    @GET
    String get();
  }

  @Needs(Trait.JAKARTA_EE)
  @Stateless
  @Path("viewed")
  @Authorize(roles = "b")
  public static class ViewedEjb implements Viewed {
    @Override
    public String get() {
      return "ran";
    }
  }

  /** A caller is written as their roles. */
  private static Door at(HttpCaller app, String path) {
    return new Door(
        roles ->
            roles == null ? app.get(path) : app.request("GET", path).basic("ann", roles).send());
  }

  private Door at(String path) {
    return at(this, path);
  }

  @Test
  @Needs(Trait.JAKARTA_EE)
  void payarasOwnCheckKeepsItsAnswersAndOursFillsItsGaps() {
    Deployment with = deploy(withRoles(super.app()));
    Deployment without = deploy(withRoles(App.of(Store.class, Listed.class)).withoutWaypost());
    for (String path : List.of("/listed/byClass", "/listed/permitted", "/listed/denied")) {
      for (String roles : Arrays.asList(null, "a", "c")) {
        Reply before = at(without, path).as(roles);
        at(with, path)
            .as(roles)
            .hasStatus(before.status())
            .hasHeader("WWW-Authenticate", before.header("WWW-Authenticate"));
      }
    }
    without.get("/listed/permitted").hasStatus(401);
    for (String path :
        List.of(
            "/ours/byClass",
            "/ours/sub",
            "/plain/sub",
            "/bean/byClass",
            "/ejb/byClass",
            "/via/bean/byClass")) {
      at(with, path).admits("a").forbids("c");
    }
  }

  @Path("listed")
  @RolesAllowed("a")
  public static class Listed {
    @GET
    @Path("byClass")
    public String byClass() {
      return "ran";
    }

    @GET
    @Path("permitted")
    @PermitAll
    public String permitted() {
      return "ran";
    }

    @GET
    @Path("denied")
    @DenyAll
    public String denied() {
      return "ran";
    }
  }

  /** Where the host's own check stays on, it starts a login for {@code @PermitAll}. */
  private static void permitsAll(Door door) {
    if (host().has(Trait.OPTIONAL_ROLE_CHECK)) {
      door.isOpen();
    } else {
      door.admits("a", "b", "c");
    }
  }

  @Test
  void aMethodsAnnotationOverridesItsClasses() {
    for (String root : List.of("/ours", "/plain")) {
      at(root + "/byClass").admits("a", "b").forbids("c");
      at(root + "/own").admits("c").forbids("a b");
      permitsAll(at(root + "/permitted"));
    }
    at("/shut/own").admits("a").forbids("b");
  }

  @Test
  void denyAllIs403ForEveryone() {
    for (String path :
        List.of(
            "/ours/denied",
            "/ours/none",
            "/plain/denied",
            "/shut",
            "/shut/sub",
            "/outcast/inherited")) {
      at(path).forbids(null, "a b c");
    }
    at("/plain/none").forbids("a b c");
  }

  @Test
  void theResultIsOneMoreGuardBesideAuthorize() {
    at("/ours/added").admits("a c").forbids("a", "c");
    at("/plain/added").admits("a c").forbids("a", "c");
    at("/authorized/permitted").admits("a").forbids("b");
  }

  @Test
  void theResultFlowsToChildrenAndSubResourcesWhichCannotLiftIt() {
    for (String path :
        List.of("/ours/sub", "/ours/sub/permitted", "/plain/sub", "/plain/sub/permitted")) {
      at(path).admits("a").forbids("c");
    }
  }

  @Test
  void anOverrideKeepsWhatItOverridesAndAddsItsClassesWord() {
    for (String root : List.of("/strict", "/echo")) {
      at(root + "/promised").admits("a b").forbids("a", "b");
      at(root + "/offered").admits("a").forbids("b");
      at(root + "/byClass").admits("a").forbids("b");
    }
    permitsAll(at("/strict/permitted"));
    at("/echo/permitted").isOpen();
  }

  @Test
  void aClassInheritsFromItsNearestAnnotatedSupertypes() {
    at("/echo/added").admits("a").forbids("b");
    at("/heir/inherited").admits("a b").forbids("a", "b");
  }

  @Test
  void permitAllOnASubclassDoesNotOpenInheritedMethods() {
    at("/lax/byClass").admits("a").forbids("b");
    at("/lax/added").isOpen();
  }

  @Test
  @Needs(Trait.JAKARTA_EE)
  void beansAndEjbsAreGuardedAlikeAlsoAsProxiesFromALocator() {
    for (String root :
        List.of("/bean", "/ejb", "/plain-bean", "/plain-ejb", "/via/bean", "/via/ejb")) {
      at(root + "/byClass").admits("a").forbids("b");
      permitsAll(at(root + "/permitted"));
      at(root + "/authorized").admits("b").forbids("a");
    }
  }

  @Test
  @Needs(Trait.JAKARTA_EE)
  void aGuardOnAnEjbBehindABusinessInterfaceHolds() {
    at("/viewed").admits("b").forbids("a");
  }

  @Route("lobby")
  public static class Lobby {}

  @Route(parent = Lobby.class, value = "first")
  @Route(parent = Authorized.class, value = "shared")
  @Route(parent = Lobby.class, value = "last")
  public static class Shared extends Answering {}

  @Controller
  public static class NewsController extends Answering {}

  @Path("desk")
  @RolesAllowed("a")
  public static class Desk {
    @Path("news")
    public NewsController news() {
      return new NewsController();
    }
  }

  @Test
  void aMethodThatIsOpenOneWayIsStillGuardedTheOther() {
    at("/lobby/first").isOpen();
    at("/lobby/last").isOpen();
    at("/authorized/shared").admits("a").forbids("b");
    at("/news").isOpen();
    at("/desk/news").admits("a").forbids("b");
  }
}
