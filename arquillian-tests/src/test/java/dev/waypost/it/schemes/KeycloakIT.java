package dev.waypost.it.schemes;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.SignedJWT;
import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.Chromium;
import dev.waypost.it.host.ChromiumWindow;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Keycloak;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Reply;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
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
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** The Keycloak recipe of docs/providers.md, against the real server and in a real browser. */
@EnabledIfSystemProperty(
    named = "keycloak.home",
    matches = ".+",
    disabledReason = "Needs -Pkeycloak")
class KeycloakIT extends HttpSuite {
  private static final String REALM =
      """
      {"realm": "shop", "enabled": true,
       "roles": {"realm": [{"name": "admin"}], "client": {"shop-api": [{"name": "stock"}]}},
       "clients": [
        {"clientId": "shop-api", "secret": "secret", "directAccessGrantsEnabled": true},
        {"clientId": "shop", "secret": "secret", "directAccessGrantsEnabled": true,
         "redirectUris": ["%1$s/signin-oidc", "%1$s/signin-oidc/scope"],
         "attributes": {"post.logout.redirect.uris": "%1$s/"},
         "protocolMappers": [
          {"name": "audience", "protocol": "openid-connect", "protocolMapper": "oidc-audience-mapper",
           "config": {"included.client.audience": "shop-api", "access.token.claim": "true"}},
          {"name": "roles", "protocol": "openid-connect",
           "protocolMapper": "oidc-usermodel-realm-role-mapper",
           "config": {"claim.name": "realm_access.roles", "multivalued": "true",
                      "jsonType.label": "String", "id.token.claim": "true"}}]}],
       "users": [
        {"username": "boss", "enabled": true, "email": "boss@shop.example",
         "firstName": "A", "lastName": "B", "credentials": [{"type": "password", "value": "pw"}],
         "realmRoles": ["admin"], "clientRoles": {"shop-api": ["stock"]}},
        {"username": "guest", "enabled": true, "email": "guest@shop.example",
         "firstName": "C", "lastName": "D", "credentials": [{"type": "password", "value": "pw"}]}]}
      """;
  private static final String LOGIN_FORM = "kc-form-login";
  private static final String BOSS = "[admin] boss@shop.example";

  private Keycloak keycloak;
  private boolean realmCreated;

  public static class Setup implements WaypostSetup {
    static final Exchange.Key<OpenIdConnectScheme> SSO = Exchange.Key.named("sso");
    static final CookieScheme COOKIE = CookieScheme.of("A".repeat(43) + "=");

    @Override
    public void configure(AppBuilder app) {
      String issuer = Shipped.text("keycloak.txt") + "/realms/shop";
      String clientId = "shop";
      String secret = "secret";
      CookieScheme cookie = COOKIE;
      BearerScheme api;
      OpenIdConnectScheme sso;

      URI keys = URI.create(issuer + "/protocol/openid-connect/certs");
      api = BearerScheme.of(issuer, "shop-api", keys).rolesClaim("realm_access", "roles");
      sso =
          OpenIdConnectScheme.of(URI.create(issuer), clientId, secret, cookie)
              .rolesClaim("realm_access", "roles");

      app.scheme("sso", sso).scheme("api", api.mapIdentity(Setup::withClientRoles));
      app.scheme("unknownScope", sso.scopes("shoes").callbackPath("signin-oidc/scope"));
      app.use(
          (exchange, next) -> {
            exchange.put(SSO, sso);
            return next.proceed();
          });
    }

    static Optional<Identity> withClientRoles(Identity caller, Map<String, Object> claims) {
      Set<String> roles = new HashSet<>(caller.roles());
      if (claims.get("resource_access") instanceof Map<?, ?> clients
          && clients.get("shop-api") instanceof Map<?, ?> client
          && client.get("roles") instanceof List<?> names) {
        names.forEach(name -> roles.add(name.toString()));
      }
      return Optional.of(Identity.of(caller.getName(), roles.toArray(String[]::new)));
    }
  }

  @Route("")
  @Produces("text/html")
  public static class Pages {
    @GET
    @Route("stock")
    @Authorize(schemes = "api", roles = "stock")
    public String stock(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("scope")
    @Authorize(schemes = "unknownScope")
    public String scope(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    public String home() {
      return "Welcome home";
    }

    @GET
    @Route("admin")
    @Authorize(schemes = "sso", roles = "admin")
    public String admin(@Context Exchange exchange) {
      return Callers.describe(exchange)
          + "<form method=post action=sign-out>"
          + Setup.COOKIE.antiForgery().hiddenField(exchange)
          + "<button id=out>Sign out</button></form>";
    }

    @GET
    @Route("afresh")
    public Response afresh(@Context Exchange exchange) {
      OpenIdConnectScheme sso = exchange.get(Setup.SSO).orElseThrow();
      return sso.signInParameter("prompt", "login").startSignIn(exchange, "/admin");
    }

    @POST
    @Route("sign-out")
    @Authorize(schemes = "sso")
    public Response signOut(@Context Exchange exchange) {
      return exchange.get(Setup.SSO).orElseThrow().signOut(exchange, "/");
    }
  }

  @BeforeAll
  void startKeycloak() throws Exception {
    keycloak = new Keycloak();
  }

  /** The realm names the application's address, which is known once it is deployed. */
  @BeforeEach
  void createRealm() {
    if (!realmCreated) {
      keycloak.admin("DELETE", "/shop").send();
      String realm = REALM.formatted(url("/").replaceFirst("/$", ""));
      keycloak.admin("POST", "").json(realm).send().hasStatus(201);
      realmCreated = true;
    }
  }

  @AfterAll
  void stopKeycloak() throws Exception {
    if (keycloak != null) {
      keycloak.close();
    }
  }

  @Override
  protected App app() {
    return super.app()
        .libraries(Libraries.openIdConnect())
        .resource("keycloak.txt", keycloak.address());
  }

  @Test
  void accessTokenGivesRealmAndClientRoles() {
    stock(token("shop", "boss", "access_token")).hasStatus(200).hasBodyContaining("[admin, stock]");
    stock(token("shop", "guest", "access_token")).isProblem(403);
    assertThat(logOfThisTest()).contains("no roles claim `realm_access > roles`");
  }

  @Test
  void idTokenIsRefusedThoughItsAudienceIsRight() {
    stock(token("shop-api", "boss", "id_token")).isProblem(401, "ID token");
  }

  @Test
  void rotatedKeyIsFetchedAndTheOldOneStillCounts() throws Exception {
    String before = token("shop", "boss", "access_token");
    stock(before).hasStatus(200);
    try (ChromiumWindow window = Chromium.find().open()) {
      signIn(window.go(url("/admin")), "boss").shows(BOSS);
      keycloak
          .admin("POST", "/shop/components")
          .json(
              """
              {"name": "next", "providerId": "rsa-generated",
               "providerType": "org.keycloak.keys.KeyProvider", "config": {"priority": ["200"]}}
              """)
          .send()
          .hasStatus(201);
      String after = token("shop", "boss", "access_token");
      assertThat(SignedJWT.parse(after).getHeader().getKeyID())
          .isNotEqualTo(SignedJWT.parse(before).getHeader().getKeyID());
      stock(after).hasStatus(200);
      stock(before).hasStatus(200);
      window.forget("__Host-waypost").go(url("/admin")).shows(BOSS);
    }
  }

  @Test
  void browserSignsInGoesBackSignsOutAndStaysOut() throws Exception {
    try (ChromiumWindow window = Chromium.find().open()) {
      signIn(window.go(url("/admin?tab=2")), "boss").shows(BOSS);
      assertThat(window.url()).isEqualTo(url("/admin?tab=2"));
      window.back().shows(BOSS);
      window.go(url("/afresh")).shows(LOGIN_FORM);
      window.go(url("/admin")).click("#out").shows("Welcome home");
      signIn(window.go(url("/admin")), "guest").shows("The caller may not do this.");
    }
  }

  @Test
  void loginPageLeftOpenEndsSignedIn() throws Exception {
    try (ChromiumWindow window = Chromium.find().open()) {
      window.go(url("/admin")).shows(LOGIN_FORM).forget("__Host-waypost-oidc");
      signIn(window, "boss").shows(BOSS);
    }
  }

  @Test
  void unknownScopeIsLogged() {
    Browser browser = new Browser();
    String asked = browser.get(url("/scope")).header("Location");
    browser.get(Call.to("GET", asked).send().hasStatus(302).header("Location")).isProblem(403);
    assertThat(logOfThisTest()).contains("invalid_scope", "shoes");
  }

  private static ChromiumWindow signIn(ChromiumWindow window, String user) throws Exception {
    return window
        .shows(LOGIN_FORM)
        .type("#username", user)
        .type("#password", "pw")
        .click("#kc-login");
  }

  private String token(String client, String user, String kind) {
    String fields = "scope=openid&client_id=%s&client_secret=secret&username=%s&password=pw";
    return keycloak.tokens("shop", fields.formatted(client, user)).path(kind).asText();
  }

  private Reply stock(String token) {
    return request("GET", "/stock").bearer(token).send();
  }
}
