package dev.waypost.it.schemes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import dev.waypost.pipeline.Identity;
import dev.waypost.security.ApiKeyScheme;
import dev.waypost.security.Authorize;
import dev.waypost.testing.TestUser;
import dev.waypost.testing.TestUsersFeature;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.client.Client;
import jakarta.ws.rs.client.ClientBuilder;
import jakarta.ws.rs.client.WebTarget;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.SecurityContext;
import jakarta.ws.rs.ext.Provider;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Calling as a made-up user. */
class TestUsersIT extends HttpSuite {
  @Provider
  public static class WithTestUsers implements Feature {
    @Override
    public boolean configure(FeatureContext context) {
      context.register(TestUsersFeature.class);
      return true;
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.scheme("key", ApiKeyScheme.of(key -> Optional.of(Identity.of("till", "advisor"))));
      app.policy("north", call -> "north".equals(call.caller().claims().get("branch")));
    }
  }

  @Route("orders")
  public static class Orders {
    @GET
    @Authorize(roles = "advisor")
    public String byContainer(@Context SecurityContext security) {
      return security.getUserPrincipal().getName();
    }

    @GET
    @Route("key")
    @Authorize(roles = "advisor", schemes = "key")
    public String byKey(@Context SecurityContext security) {
      return security.getUserPrincipal().getName();
    }

    @GET
    @Route("north")
    @Authorize(policy = "north")
    public String north() {
      return "north";
    }

    @GET
    @Route("open")
    public String open(@Context SecurityContext security) {
      return String.valueOf(security.getUserPrincipal());
    }
  }

  @Path("plain")
  public static class Plain {
    @GET
    @Authorize(roles = "advisor")
    public String get() {
      return "plain";
    }
  }

  @Override
  protected App app() {
    return super.app().libraries("waypost-testing");
  }

  @Test
  void oneLineCallsAsAUser() {
    try (Client client = ClientBuilder.newClient()) {
      WebTarget orders = client.target(url("/orders"));
      String answer = orders.register(TestUser.of("u-17", "advisor")).request().get(String.class);
      assertThat(answer).isEqualTo("u-17");
    }
  }

  @Test
  void userCountsWhicheverSchemeTheEndpointNames() {
    TestUser advisor = TestUser.of("u-17", "advisor");
    as(advisor, "/orders").hasBody("u-17");
    as(advisor, "/orders/key").hasBody("u-17");
    as(advisor, "/orders/open").hasBody("u-17");
    as(advisor, "/plain").hasBody("plain");
  }

  @Test
  void guardsAndPoliciesStillDecide() {
    as(TestUser.of("u-17", "clerk"), "/orders/key").hasStatus(403);
    as(TestUser.of("u-17").withClaim("branch", "south"), "/orders/north").hasStatus(403);
    as(TestUser.of("u-17").withClaim("branch", "north"), "/orders/north").hasStatus(200);
  }

  @Test
  void otherRequestsAreAuthenticatedAsAlways() {
    get("/orders/key").hasStatus(401).hasHeaderContaining("WWW-Authenticate", "ApiKey");
    request("GET", "/orders/key").header("X-API-Key", "k").send().hasBody("till");
    request("GET", "/orders").header(TestUser.HEADER, "u-17").send().isProblem(400, "name=");
    assertThat(log()).contains("Test users are on");
  }

  @Test
  void jarAloneOpensNoDoor() {
    String header = TestUser.of("u-17", "advisor").headerValue();
    deploy(app().remove(WithTestUsers.class))
        .request("GET", "/orders")
        .header(TestUser.HEADER, header)
        .send()
        .hasStatus(401);
  }

  private Reply as(TestUser user, String path) {
    return request("GET", path).header(TestUser.HEADER, user.headerValue()).send();
  }
}
