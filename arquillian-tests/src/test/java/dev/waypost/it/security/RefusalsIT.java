package dev.waypost.it.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Middleware;
import dev.waypost.security.AllowAnonymous;
import dev.waypost.security.AuthenticationScheme;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Which caller counts, and what each way of having none answers. */
class RefusalsIT extends HttpSuite {
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      HeaderScheme.install(app)
          .policy("never", call -> false)
          .scheme("mute", new Mute())
          .scheme("page", new SignInPage())
          .useWhen(
              exchange -> exchange.request().getHeaderString("X-Given") != null,
              Middleware.before(
                  exchange -> {
                    for (String caller : exchange.request().getHeaderString("X-Given").split(";")) {
                      exchange.setIdentity(HeaderScheme.identity(caller));
                    }
                  }));
    }
  }

  /** Has no answer for those whom it should refuse. */
  static class Mute implements AuthenticationScheme {
    @Override
    public Optional<Identity> authenticate(Exchange exchange) {
      return Optional.ofNullable(exchange.request().getHeaderString("X-User"))
          .map(HeaderScheme::identity);
    }

    @Override
    public Response challenge(Exchange exchange) {
      return null;
    }

    @Override
    public Response forbid(Exchange exchange) {
      return null;
    }
  }

  /** Refuses with answers that are no errors, or that have a body. */
  static class SignInPage extends Mute {
    @Override
    public Response challenge(Exchange exchange) {
      return Response.seeOther(URI.create("sign-in")).build();
    }

    @Override
    public Response forbid(Exchange exchange) {
      return Response.status(404)
          .entity("hidden from " + exchange.identity().orElseThrow())
          .build();
    }
  }

  @Route("")
  public static class Pages {
    @GET
    @Route("judged")
    @Authorize(policy = "never", schemes = "page")
    public String judged() {
      return "ran";
    }

    @GET
    @Route("usual")
    @Authorize(roles = "a")
    public String usual() {
      return "ran";
    }

    @GET
    @Route("keyed")
    @Authorize(roles = "a", schemes = "key")
    public String keyed() {
      return "ran";
    }

    @GET
    @Route("hosted")
    @Authorize(schemes = "container")
    public String hosted() {
      return "ran";
    }

    @GET
    @Route("mute")
    @Authorize(roles = "a", schemes = "mute")
    public String mute() {
      return "ran";
    }

    @GET
    @Route("paged")
    @Authorize(roles = "a", schemes = "page")
    public String paged() {
      return "ran";
    }

    @GET
    @Route("both")
    @Authorize(
        roles = "a",
        schemes = {"user", "key"})
    @Authorize(roles = "b")
    public String both() {
      return "ran";
    }

    @GET
    @Route("narrowed")
    @Authorize(schemes = {"user", "key"})
    @Authorize(schemes = {"key", "mute"})
    public String narrowed() {
      return "ran";
    }

    @GET
    @Route("widened")
    @Authorize(schemes = "key")
    @Authorize(schemes = {"user", "key"})
    public String widened() {
      return "ran";
    }

    @GET
    @Route("open")
    public String open() {
      return "ran";
    }
  }

  @Path("plain")
  @Authorize(roles = "a")
  public static class Plain extends Answering {}

  @Route("who")
  @Authorize(schemes = {"user", "key"})
  public static class Who {
    @Context SecurityContext field;

    @GET
    public String get(@Context SecurityContext security) {
      return security.getUserPrincipal() == null
          ? "nobody"
          : "%s by %s, a %s, b %s, secure %s, field %s"
              .formatted(
                  security.getUserPrincipal().getName(),
                  security.getAuthenticationScheme(),
                  security.isUserInRole("a"),
                  security.isUserInRole("b"),
                  security.isSecure(),
                  field.getUserPrincipal().getName());
    }

    @GET
    @Route("open")
    @AllowAnonymous
    public String open(@Context SecurityContext security) {
      return get(security);
    }
  }

  private Door at(String path) {
    return Door.at(this, path);
  }

  private Reply with(String path, String user, String key) {
    Call call = request("GET", path).header("X-Key", key);
    return (user == null ? call : call.header("X-User", user)).send();
  }

  @Test
  void eachWayToFailHasItsOwnStatus() {
    for (Door door : List.of(at("/usual"), at("/plain"))) {
      door.as(null).isProblem(401).hasHeader("WWW-Authenticate", "User");
      door.as("forged").isProblem(401).hasHeader("WWW-Authenticate", "User");
      door.as("ann")
          .isProblem(403)
          .hasHeader("X-Refused-By", "User")
          .hasNoHeader("WWW-Authenticate");
      door.as("outage").isProblem(503);
      door.as("bug").isProblem(500).hasBodyWithout("inner detail");
      door.as("forbidden").isProblem(500);
      door.as("null").isProblem(500);
    }
    assertThat(logOfThisTest()).contains("The scheme `user` threw", "the scheme's inner detail");
  }

  @Test
  void aSchemeShapesItsRefusalsButCannotWaiveThem() {
    get("/paged").hasStatus(303);
    at("/paged").as("ann").hasStatus(404).hasBody("hidden from ann");
    at("/judged").as("ann").hasStatus(404).hasBody("hidden from ann");
    get("/mute").isProblem(500);
    at("/mute").as("ann").isProblem(500);
  }

  @Test
  void anOpenEndpointTakesBadCredentialsForNone() {
    at("/who/open").as("forged").hasBody("nobody");
    at("/open").as("forged").hasBody("ran");
    at("/open").as("outage").isProblem(503);
  }

  @Test
  void namingASchemeReplacesTheDefault() {
    at("/keyed").as("ann a").isProblem(401).hasHeader("WWW-Authenticate", "Key");
    with("/keyed", "forged", "ann a").hasBody("ran");
    with("/usual", null, "ann a").isProblem(401).hasHeader("WWW-Authenticate", "User");
    at("/hosted").as("ann a").isProblem(401);
  }

  @Test
  void theCallerMustComeByASchemeThatEveryGuardAllows() {
    for (String path : List.of("/narrowed", "/widened")) {
      at(path).as("ann").isProblem(401).hasHeader("WWW-Authenticate", "Key");
      with(path, null, "ann").hasBody("ran");
    }
  }

  @Test
  void rolesOfTwoIdentitiesAreNeverPooled() {
    with("/both", "ann a", "ann b").isProblem(403).hasHeader("X-Refused-By", "User");
    with("/both", "ann a", "bob a b").hasBody("ran");
    with("/who", "ann a", "ann b").hasBodyContaining("a true, b false");
  }

  @Test
  void severalSchemesEachChallenge() {
    get("/both").isProblem(401).hasHeaderItems("WWW-Authenticate", "User", "Key");
  }

  @Test
  void aFailingSchemeDecidesOnlyIfNoOtherAdmits() {
    with("/both", "outage", "ann a b").hasBody("ran");
    with("/both", "outage", "ann a").isProblem(503);
    with("/both", "ann a", "forged").isProblem(401).hasHeader("WWW-Authenticate", "Key");
  }

  @Test
  void middlewaresCallerStandsInOnlyForTheDefaultScheme() {
    request("GET", "/usual").header("X-Given", "ann a").send().hasBody("ran");
    request("GET", "/usual")
        .header("X-Given", "ann")
        .header("X-User", "bob a")
        .send()
        .isProblem(403);
    request("GET", "/keyed").header("X-Given", "ann a").send().isProblem(401);
    request("GET", "/hosted").header("X-Given", "ann a").send().isProblem(401);
    request("GET", "/hosted").header("X-Given", "ann a;bob a").send().isProblem(401);
  }

  @Test
  void theCallerAppearsInTheSecurityContext() {
    at("/who").as("ann a").hasBody("ann by user, a true, b false, secure false, field ann");
    with("/who", null, "bob b").hasBody("bob by key, a false, b true, secure false, field bob");
    with("/who/open", null, "bob b").hasBodyContaining("bob by key");
    get("/who/open").hasBody("nobody");
  }
}
