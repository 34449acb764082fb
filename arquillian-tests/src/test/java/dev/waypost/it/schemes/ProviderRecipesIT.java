package dev.waypost.it.schemes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Reply;
import dev.waypost.pipeline.Exchange;
import dev.waypost.security.Authorize;
import dev.waypost.security.BearerScheme;
import dev.waypost.security.CookieScheme;
import dev.waypost.security.OpenIdConnectScheme;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The recipes of docs/providers.md, on mocks with the shapes that each vendor documents. */
class ProviderRecipesIT extends HttpSuite {
  private static final String TENANT = "/11111111-2222-3333-4444-555555555555";
  private static final String ADMINS = "aaaaaaaa-0000-1111-2222-bbbbbbbbbbbb";

  private static Issuer server;

  private final Browser browser = new Browser();

  public static class Setup implements WaypostSetup {
    static final Exchange.Key<Map<String, OpenIdConnectScheme>> ALL = Exchange.Key.named("all");

    private final CookieScheme cookie = CookieScheme.of("A".repeat(43) + "=");
    private final Map<String, OpenIdConnectScheme> all = new HashMap<>();
    private final String clientId = "shop";
    private final String secret = "secret";
    private AppBuilder app;
    private BearerScheme api;
    private OpenIdConnectScheme sso;

    @Override
    public void configure(AppBuilder builder) {
      app = builder;
      String server = Shipped.text("server.txt");
      entra(server + "/common");
      register("common");
      entra(server + TENANT);
      register("entra");
      app.scheme("groups", api.rolesClaim("groups")).scheme("scopes", api.rolesClaim("scp"));
      okta(server + "/oauth2/default");
      register("okta");
      auth0(server + "/");
      register("auth0");
      cognito(server + "/eu-west-1_pool", server + "/domain");
      register("cognito");
      app.use(
          (exchange, next) -> {
            exchange.put(ALL, all);
            return next.proceed();
          });
    }

    private void register(String name) {
      all.put(name, sso.callbackPath("back/" + name));
      app.scheme(name + "-api", api).scheme(name, all.get(name));
    }

    private void entra(String tenant) {
      String issuer = tenant + "/v2.0";
      URI keys = URI.create(tenant + "/discovery/v2.0/keys");
      api = BearerScheme.of(issuer, clientId, keys).requireClaim("azp").nameClaim("oid");
      sso = OpenIdConnectScheme.of(URI.create(issuer), clientId, secret, cookie).nameClaim("oid");
    }

    private void okta(String issuer) {
      URI keys = URI.create(issuer + "/v1/keys");
      api = BearerScheme.of(issuer, "api://default", keys).nameClaim("uid").rolesClaim("groups");
      sso =
          OpenIdConnectScheme.of(URI.create(issuer), clientId, secret, cookie).rolesClaim("groups");
    }

    private void auth0(String issuer) {
      URI keys = URI.create(issuer + ".well-known/jwks.json");
      api = BearerScheme.of(issuer, "https://shop.example/api", keys).rolesClaim("permissions");
      sso =
          OpenIdConnectScheme.of(URI.create(issuer), clientId, secret, cookie)
              .rolesClaim("https://shop.example/roles")
              .signOutEndpoint(URI.create(issuer + "v2/logout"), "returnTo");
    }

    private void cognito(String issuer, String domain) {
      URI keys = URI.create(issuer + "/.well-known/jwks.json");
      api =
          BearerScheme.of(issuer, clientId, keys)
              .audienceClaim("client_id")
              .rolesClaim("cognito:groups");
      sso =
          OpenIdConnectScheme.of(URI.create(issuer), clientId, secret, cookie)
              .rolesClaim("cognito:groups")
              .signOutEndpoint(URI.create(domain + "/logout"), "logout_uri");
    }
  }

  @Route("")
  @Produces("text/plain")
  public static class Pages {
    @GET
    @Route("entra")
    @Authorize(
        schemes = {"entra-api", "entra"},
        roles = "admin")
    public String entra(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("okta")
    @Authorize(
        schemes = {"okta-api", "okta"},
        roles = "admin")
    public String okta(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("auth0")
    @Authorize(
        schemes = {"auth0-api", "auth0"},
        roles = "admin")
    public String auth0(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("cognito")
    @Authorize(
        schemes = {"cognito-api", "cognito"},
        roles = "admin")
    public String cognito(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("common")
    @Authorize(schemes = "common")
    public String common(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("groups")
    @Authorize(schemes = "groups", roles = ADMINS)
    public String groups(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("scopes")
    @Authorize(schemes = "scopes", roles = "read")
    public String scopes(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("sign-in/{scheme}")
    public Response signIn(String scheme, @Context Exchange exchange) {
      return exchange.get(Setup.ALL).orElseThrow().get(scheme).startSignIn(exchange, "/" + scheme);
    }

    @POST
    @Route("sign-out/{scheme}")
    public Response signOut(String scheme, @Context Exchange exchange) {
      OpenIdConnectScheme sso = exchange.get(Setup.ALL).orElseThrow().get(scheme);
      return sso.signOut(exchange, "/");
    }
  }

  @BeforeAll
  static void startServer() throws Exception {
    server = new Issuer();
  }

  @AfterAll
  static void stopServer() {
    server.close();
  }

  @Override
  protected App app() {
    return super.app()
        .libraries(Libraries.openIdConnect())
        .resource("server.txt", server.address());
  }

  @Test
  void entra() throws Exception {
    String logout = server.address() + TENANT + "/oauth2/v2.0/logout";
    MockProvider entra =
        new MockProvider(
            server,
            TENANT + "/v2.0",
            TENANT + "/discovery/v2.0/keys",
            "end_session_endpoint",
            logout);
    List<String> admin = List.of("admin");
    call(
            "entra",
            entra.token("aud", "shop", "azp", "spa", "oid", "o-1", "roles", admin, "ver", "2.0"))
        .hasBody("o-1 [admin]");
    call("scopes", entra.token("aud", "shop", "azp", "spa", "oid", "o-1", "scp", "read write"))
        .hasBody("o-1 [read, write]");
    call(
            "groups",
            entra.token("aud", "shop", "azp", "spa", "oid", "o-1", "groups", List.of(ADMINS)))
        .hasStatus(200);
    call(
            "groups",
            entra.token(
                "aud",
                "shop",
                "azp",
                "spa",
                "oid",
                "o-1",
                "_claim_names",
                Map.of("groups", "src1"),
                "_claim_sources",
                Map.of("src1", Map.of("endpoint", entra.at("/graph")))))
        .isProblem(403);
    assertThat(logOfThisTest()).contains("no roles claim `groups`, and a group overage claim");

    signIn("entra", entra, "oid", "o-1", "roles", admin, "ver", "2.0").hasBody("o-1 [admin]");
    call("entra", entra.idToken).isProblem(401, "azp");
    assertThat(signOut("entra", logout)).containsEntry("post_logout_redirect_uri", url("/"));
  }

  @Test
  void entrasEndpointForEveryTenantIsRefusedWithTheFix() {
    String placeholder = server.address() + "/{tenantid}/v2.0";
    new MockProvider(server, "/common/v2.0", "/common/discovery/v2.0/keys", "issuer", placeholder);
    get("/common").isProblem(503);
    assertThat(logOfThisTest()).contains("Register a scheme for each tenant");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BearerScheme.of(placeholder, "shop", URI.create(server.address())))
        .withMessageContaining("each tenant");
  }

  @Test
  void okta() throws Exception {
    String logout = server.address() + "/oauth2/default/v1/logout";
    MockProvider okta =
        new MockProvider(
            server, "/oauth2/default", "/oauth2/default/v1/keys", "end_session_endpoint", logout);
    List<String> groups = List.of("Everyone", "admin");
    call(
            "okta",
            okta.token(
                "aud",
                "api://default",
                "sub",
                "a@x.example",
                "uid",
                "u-17",
                "cid",
                "spa",
                "scp",
                List.of("openid"),
                "groups",
                groups))
        .hasBody("u-17 [Everyone, admin]");

    okta.serve("/userinfo", 200, Map.of("sub", "u-17", "groups", groups, "email", "a@x.example"));
    signIn("okta", okta, "ver", 1, "amr", List.of("pwd"))
        .hasBody("u-17 [Everyone, admin] a@x.example");
    call("okta", okta.idToken).isProblem(401, "audience");
    assertThat(signOut("okta", logout)).containsEntry("id_token_hint", okta.idToken);
  }

  @Test
  void auth0() throws Exception {
    MockProvider auth0 = new MockProvider(server, "/", "/.well-known/jwks.json");
    List<String> audiences = List.of("https://shop.example/api", auth0.at("/userinfo"));
    call(
            "auth0",
            auth0.token(
                "aud",
                audiences,
                "sub",
                "auth0|1",
                "azp",
                "spa",
                "scope",
                "openid",
                "permissions",
                List.of("admin")))
        .hasBody("auth0|1 [admin]");

    auth0.serve("/userinfo", 200, Map.of("sub", "auth0|1"));
    signIn("auth0", auth0, "sub", "auth0|1", "https://shop.example/roles", List.of("admin"))
        .hasBody("auth0|1 [admin]");
    call("auth0", auth0.idToken).isProblem(401, "audience");
    assertThat(signOut("auth0", auth0.at("/v2/logout")))
        .isEqualTo(Map.of("client_id", "shop", "returnTo", url("/")));
  }

  @Test
  void cognito() throws Exception {
    MockProvider cognito =
        new MockProvider(server, "/eu-west-1_pool", "/eu-west-1_pool/.well-known/jwks.json");
    List<String> admin = List.of("admin");
    call(
            "cognito",
            cognito.token(
                "aud", null, "client_id", "shop", "token_use", "access", "cognito:groups", admin))
        .hasBody("u-17 [admin]");
    call("cognito", cognito.token("aud", "shop", "client_id", "other", "token_use", "access"))
        .isProblem(401, "audience");

    signIn("cognito", cognito, "token_use", "id", "cognito:groups", admin).hasBody("u-17 [admin]");
    call("cognito", cognito.idToken).isProblem(401);
    assertThat(signOut("cognito", server.address() + "/domain/logout"))
        .isEqualTo(Map.of("client_id", "shop", "logout_uri", url("/")));
  }

  private Reply call(String page, String token) {
    return request("GET", "/" + page).bearer(token).send();
  }

  private Reply signIn(String scheme, MockProvider provider, Object... claims) throws Exception {
    String asked = browser.get(url("/sign-in/" + scheme)).hasStatus(302).header("Location");
    return browser.get(
        browser.get(provider.approve(asked, claims)).hasStatus(302).header("Location"));
  }

  private Map<String, String> signOut(String scheme, String endpoint) {
    String address =
        browser.send(request("POST", "/sign-out/" + scheme)).hasStatus(303).header("Location");
    assertThat(address).startsWith(endpoint + "?");
    browser.get(url("/" + scheme)).hasStatus(401);
    return MockProvider.query(address);
  }
}
