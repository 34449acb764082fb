package dev.waypost.it.schemes;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.Payload;
import com.nimbusds.jose.PlainObject;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.Chromium;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Scratch;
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
import java.net.InetAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import no.nav.security.mock.oauth2.MockOAuth2Server;
import no.nav.security.mock.oauth2.token.DefaultOAuth2TokenCallback;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Sign-in through an independent provider, and through a scripted one that misbehaves. */
class OpenIdConnectIT extends HttpSuite {
  private static final String KEY = "AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8=";
  private static final String DESCRIPTION = "/.well-known/openid-configuration";

  private static MockOAuth2Server provider;
  private static Issuer scripted;

  private final Browser browser = new Browser();

  public static class Setup implements WaypostSetup {
    static final Exchange.Key<OpenIdConnectScheme> SSO = Exchange.Key.named("sso");

    @Override
    public void configure(AppBuilder app) {
      URI issuer = URI.create(Shipped.text("provider.txt"));
      String cookieKey = KEY;
      String clientSecret = "secret";

      CookieScheme cookie = CookieScheme.of(cookieKey);
      OpenIdConnectScheme sso = OpenIdConnectScheme.of(issuer, "shop", clientSecret, cookie);
      app.scheme("sso", sso.rolesClaim("groups")).defaultScheme("sso");

      app.use(
          (exchange, next) -> {
            exchange.put(SSO, sso);
            return next.proceed();
          });
      app.scheme("bearer", BearerScheme.of(issuer.toString(), "api", URI.create(issuer + "/jwks")));
      app.scheme("scripted", scripted("scripted"));
      app.scheme("posting", scripted("posting").scopes("phone"));
      app.scheme("broken", scripted("broken"));
      app.scheme(
          "staff",
          OpenIdConnectScheme.of(issuer, "staff", clientSecret, cookie).callbackPath("back/staff"));
      app.scheme("cookie", cookie);
      Shipped.find("base.txt").map(URI::create).ifPresent(app::baseUri);
      app.scheme("impostor", scripted("impostor"));
      app.scheme("down", scripted("down"));
      app.scheme("slow", scripted("slow").timeout(Duration.ofMillis(300)));
    }

    private static OpenIdConnectScheme scripted(String name) {
      URI issuer = URI.create(Shipped.text("scripted.txt") + "/" + name);
      return OpenIdConnectScheme.of(issuer, "shop", "secret", CookieScheme.of(KEY).cookieName(name))
          .callbackPath("back/" + name);
    }
  }

  @Route("")
  @Produces("text/plain")
  public static class Pages {
    @GET
    @Route("admin")
    @Authorize(roles = "admin")
    public String admin(@Context Exchange exchange) {
      Identity caller = exchange.identity().orElseThrow();
      return caller + " " + caller.claims();
    }

    @POST
    @Route("admin")
    @Authorize
    public String change() {
      return "changed";
    }

    @GET
    @Route("sign-in")
    public Response signIn(String returnUrl, @Context Exchange exchange) {
      return exchange.get(Setup.SSO).orElseThrow().startSignIn(exchange, returnUrl);
    }

    @GET
    @Route("bearer")
    @Authorize(schemes = "bearer")
    public String bearer() {
      return "in";
    }

    @GET
    @Route("scripted")
    @Authorize(schemes = "scripted")
    public String scripted() {
      return "in";
    }

    @GET
    @Route("posting")
    @Authorize(schemes = "posting")
    public String posting() {
      return "in";
    }

    @GET
    @Route("broken")
    @Authorize(schemes = "broken")
    public String broken() {
      return "in";
    }

    @GET
    @Route("staff")
    @Authorize(schemes = "staff")
    public String staff() {
      return "in";
    }

    @GET
    @Route("cookie")
    @Authorize(schemes = "cookie")
    public String cookie() {
      return "in";
    }

    @GET
    @Route("either")
    @Authorize(schemes = {"bearer", "sso"})
    public String either() {
      return "in";
    }

    @GET
    @Route("impostor")
    @Authorize(schemes = "impostor")
    public String impostor() {
      return "in";
    }

    @GET
    @Route("down")
    @Authorize(schemes = "down")
    public String down() {
      return "in";
    }

    @GET
    @Route("slow")
    @Authorize(schemes = "slow")
    public String slow() {
      return "in";
    }
  }

  @BeforeAll
  static void startProviders() throws Exception {
    provider = new MockOAuth2Server();
    provider.start(InetAddress.getByName(Scratch.LOOPBACK), 0);
    scripted = new Issuer();
    scripted.publish("/keys", Issuer.KEY);
    describe("scripted", "scripted", "client_secret_basic");
    describe("posting", "posting", "client_secret_post");
    describe("broken", "broken", "client_secret_basic");
    describe("impostor", "scripted", "client_secret_basic");
  }

  private static void describe(String path, String name, String authentication) {
    String at = scripted.address();
    scripted.serve(
        "/" + path + DESCRIPTION,
        """
        {"issuer": "%1$s/%2$s", "authorization_endpoint": "%1$s/authorize",
         "token_endpoint": "%1$s/%2$s/token", "jwks_uri": "%1$s/keys",
         "token_endpoint_auth_methods_supported": ["%3$s"],
         "subject_types_supported": ["public"], "response_types_supported": ["code"]}
        """
            .formatted(at, name, authentication));
  }

  @AfterAll
  static void stopProviders() {
    provider.shutdown();
    scripted.close();
  }

  @BeforeEach
  void forgetCookies() {
    browser.cookies.clear();
  }

  @Override
  protected App app() {
    return super.app()
        .libraries(Libraries.openIdConnect())
        .resource("provider.txt", issuer())
        .resource("scripted.txt", scripted.address());
  }

  @Test
  void signInGoesThroughTheProviderAndEndsInTheCookie() {
    String toProvider = begin("/admin?tab=2");
    assertThat(query(toProvider))
        .containsEntry("response_type", "code")
        .containsEntry("client_id", "shop")
        .containsEntry("scope", "openid profile email")
        .containsEntry("redirect_uri", url("/signin-oidc"))
        .containsEntry("code_challenge_method", "S256")
        .containsKeys("state", "nonce", "code_challenge");

    nextUser(Map.of("groups", List.of("admin"), "email", "u-17@shop.example", "shoe", 42));
    browser.get(atProvider(toProvider)).hasStatus(302).hasHeader("Location", url("/admin?tab=2"));

    assertThat(browser.cookies).containsOnlyKeys("__Host-waypost", "__Host-waypost-csrf");
    browser.get(url("/admin")).hasStatus(200).hasBody("u-17 {email=u-17@shop.example}");
    browser.send(request("POST", "/admin")).isProblem(403, "anti-forgery");
    browser
        .get(url("/bearer"))
        .isProblem(401)
        .hasHeader("WWW-Authenticate", "Bearer realm=\"api\"");
  }

  @Test
  @OnHosts(Host.GRIZZLY)
  void realBrowserKeepsTheCookiesOfTheWholeFlow() throws Exception {
    Chromium chromium = Chromium.find();
    nextUser(Map.of("groups", List.of("admin"), "email", "u-17@shop.example"));
    assertThat(chromium.dumpDom(url("/admin"))).contains("u-17 {email=u-17@shop.example}");
  }

  @Test
  void signedInCallerWithoutTheRoleIsForbiddenNotSentRoundAgain() {
    browser.get(atProvider(begin("/admin"))).hasStatus(302);
    browser.get(url("/admin")).isProblem(403);
  }

  @Test
  void apiRoutesScriptsAndPostsGet401NeverTheRedirect() {
    get("/bearer").isProblem(401).hasNoHeader("Location").hasNoHeader("Set-Cookie");
    request("GET", "/admin")
        .header("Sec-Fetch-Mode", "cors")
        .send()
        .isProblem(401)
        .hasNoHeader("Set-Cookie");
    post("/admin").isProblem(401);
  }

  @Test
  void callbackCountsOnlyInTheBrowserThatBeganAndOnlyOnce() {
    String callback = atProvider(begin("/admin"));
    Browser other = new Browser();
    assertRestarted(other.get(callback), other);
    browser.get(callback).hasStatus(302);
    browser.get(callback).hasHeader("Location", url("/admin")).hasNoHeader("Set-Cookie");
  }

  @Test
  void pendingCookieFitsOnlyItsOwnBrowsersStates() {
    String callback = atProvider(begin("/admin"));
    browser.cookies.clear();
    begin("/admin");
    assertRestarted(browser.get(callback), browser);
  }

  @Test
  void codeFromAnotherSignInIsRefused() {
    String stolen = query(atProvider(begin("/admin"))).get("code");
    String state = query(begin("/admin")).get("state");
    assertRestarted(browser.get(url("/signin-oidc?code=" + stolen + "&state=" + state)), browser);
  }

  private static void assertRestarted(Reply reply, Browser by) {
    assertThat(reply.hasStatus(302).header("Location")).startsWith(issuer() + "/authorize?");
    assertThat(by.cookies).doesNotContainKey("__Host-waypost");
  }

  @Test
  void severalTabsCanSignInButAbandonedOnesDoNotPileUp() {
    for (int i = 0; i < 15; i++) {
      begin("/admin");
    }
    String one = atProvider(begin("/admin?tab=1"));
    String two = atProvider(begin("/admin?tab=2"));
    assertThat(browser.cookies).hasSizeLessThan(7);
    browser.get(one).hasHeader("Location", url("/admin?tab=1"));
    browser.get(two).hasHeader("Location", url("/admin?tab=2"));
  }

  @Test
  void returnAddressIsLocal() {
    browser
        .get(atProvider(begin("/sign-in?returnUrl=//other.example")))
        .hasHeader("Location", url("/"));
    browser
        .get(atProvider(begin("/sign-in?returnUrl=/orders/5")))
        .hasHeader("Location", url("/orders/5"));
  }

  @Test
  void callbackNamesWhatIsWrongWithIt() {
    get("/signin-oidc").isProblem(400, "no such sign-in");
    assertRestarted(browser.get(url("/signin-oidc?state=a%0D%0Ab&code=c")), browser);
    post("/signin-oidc").isProblem(405).hasHeader("Allow", "GET");
    callback("code=").isProblem(400, "no code");
    callback("code=c&iss=https://other.example").isProblem(400, "another identity provider");
    callback("error=access_denied").isProblem(403).hasJson("/error", "access_denied");
    callback("error=temporarily_unavailable").isProblem(503);
  }

  @Test
  void idTokenMustBeRightInEveryPart() throws Exception {
    redeem(claims -> Issuer.signed(Issuer.KEY, "first", claims)).hasStatus(302);
    browser.get(url("/scripted")).hasStatus(200);
    browser.cookies.clear();

    redeem(claims -> Issuer.signed(Issuer.OTHER_KEY, "first", claims)).isProblem(403, "ID token");
    redeem(claims -> new PlainObject(new Payload(claims)).serialize()).isProblem(403, "ID token");
    Map<String, Object> faults =
        Map.of("nonce", "other", "aud", "other", "iss", Issuer.NAME, "exp", Issuer.inSeconds(-120));
    for (String claim : faults.keySet()) {
      for (Object value : new Object[] {faults.get(claim), null}) {
        redeem(
                claims -> {
                  claims.put(claim, value);
                  return Issuer.signed(Issuer.KEY, "first", claims);
                })
            .isProblem(403, "ID token");
      }
    }
    assertThat(browser.cookies).isEmpty();
  }

  @Test
  void providerThatIsDownSlowOrMisnamedIsA503() {
    for (String page : List.of("/down", "/slow", "/impostor")) {
      get(page).isProblem(503, "identity provider").hasNoHeader("Set-Cookie");
    }
    assertThat(log()).contains("no answer within 300 ms", "it calls itself");
    for (int i = 0; i < 10; i++) {
      get("/down").isProblem(503).hasHeader("Retry-After", "10");
    }
    assertThat(scripted.fetches("/down" + DESCRIPTION)).isBetween(1, 2);

    String state = query(begin("/broken")).get("state");
    browser.get(url("/back/broken?code=c&state=" + state)).isProblem(503);
    assertThat(log()).contains("its token endpoint answered 500");
  }

  @Test
  void idTokenMustBeIssuedToThisClientAndValidAlready() throws Exception {
    List<String> both = List.of("shop", "other");
    redeemWith(Map.of("aud", both)).isProblem(403, "ID token");
    redeemWith(Map.of("aud", both, "azp", "other")).isProblem(403, "ID token");
    redeemWith(Map.of("azp", "other")).isProblem(403, "ID token");
    redeemWith(Map.of("nbf", Issuer.inSeconds(300))).isProblem(403, "ID token");
    assertThat(browser.cookies).isEmpty();
    redeemWith(Map.of("aud", both, "azp", "shop", "nbf", Issuer.inSeconds(0))).hasStatus(302);
  }

  @Test
  void secretIsSentAsTheProviderAsksWithTheVerifierOfTheChallenge() throws Exception {
    redeemWith(Map.of()).hasStatus(302);
    assertThat(scripted.request("/scripted/token"))
        .startsWith("Basic c2hvcDpzZWNyZXQ= ")
        .doesNotContain("client_secret");

    Map<String, String> asked = query(begin("/posting"));
    assertThat(asked).containsEntry("scope", "openid phone");
    browser.get(url("/back/posting?code=c&state=" + asked.get("state")));
    Map<String, String> sent =
        query("?" + scripted.request("/posting/token").replaceFirst("^null ", ""));
    assertThat(sent)
        .containsEntry("client_secret", "secret")
        .containsEntry("redirect_uri", asked.get("redirect_uri"));
    String verifier = sent.get("code_verifier");
    byte[] hash =
        MessageDigest.getInstance("SHA-256").digest(verifier.getBytes(StandardCharsets.US_ASCII));
    assertThat(verifier).matches("[-._~0-9A-Za-z]{43,128}");
    assertThat(Base64.getUrlEncoder().withoutPadding().encodeToString(hash))
        .isEqualTo(asked.get("code_challenge"));
  }

  @Test
  void signInCountsForTheCookieButNotForAnotherClientThatSharesIt() {
    browser.get(atProvider(begin("/admin"))).hasStatus(302);
    browser.get(url("/cookie")).hasStatus(200);
    browser.get(atProvider(begin("/staff"))).hasStatus(302);
    browser.get(url("/staff")).hasStatus(200);
  }

  @Test
  void endpointsSecondSchemeBeginsNoSignIn() {
    get("/either").isProblem(401).hasNoHeader("Set-Cookie").hasNoHeader("Location");
  }

  @Test
  void signInUsesThePublicAddressAndEndsOnAnyNode() {
    App node = app().resource("base.txt", "https://shop.example/app");
    String callback = atProvider(browser.get(deploy(node).url("/admin")).header("Location"));
    assertThat(callback).startsWith("https://shop.example/app/signin-oidc?");
    browser
        .get(deploy(node).url("/signin-oidc?" + URI.create(callback).getRawQuery()))
        .hasHeader("Location", "https://shop.example/app/admin");
    browser.get(url("/cookie")).hasStatus(200);
  }

  @Apart
  public static class OneCallbackForTwo implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      URI issuer = URI.create(Shipped.text("scripted.txt"));
      CookieScheme cookie = CookieScheme.of(KEY);
      app.scheme("staff", OpenIdConnectScheme.of(issuer, "staff", "secret", cookie));
      app.scheme("customers", OpenIdConnectScheme.of(issuer, "customers", "secret", cookie));
    }
  }

  @Test
  @OnHosts(Host.GRIZZLY)
  void twoProvidersWithOneCallbackStopDeployment() {
    assertThat(
            deploymentFailure(
                App.of(OneCallbackForTwo.class).resource("scripted.txt", scripted.address())))
        .contains("`staff` and `customers`", "/signin-oidc", "callbackPath");
  }

  private Reply redeemWith(Map<String, Object> changes) throws Exception {
    return redeem(
        claims -> {
          claims.putAll(changes);
          return Issuer.signed(Issuer.KEY, "first", claims);
        });
  }

  private interface Signing {
    String sign(Map<String, Object> claims) throws Exception;
  }

  private Reply redeem(Signing signing) throws Exception {
    Map<String, String> asked = query(begin("/scripted"));
    String token =
        signing.sign(
            Issuer.claims(
                "iss",
                scripted.address() + "/scripted",
                "aud",
                "shop",
                "nonce",
                asked.get("nonce")));
    scripted.serve(
        "/scripted/token",
        "{\"access_token\":\"a\",\"token_type\":\"Bearer\",\"id_token\":\"" + token + "\"}");
    return browser.get(url("/back/scripted?code=c&state=" + asked.get("state")));
  }

  private Reply callback(String query) {
    return browser.get(
        url("/signin-oidc?" + query + "&state=" + query(begin("/admin")).get("state")));
  }

  private String begin(String page) {
    return browser
        .get(url(page))
        .hasStatus(302)
        .hasHeader("Cache-Control", "no-store")
        .header("Location");
  }

  private static String atProvider(String address) {
    return Call.to("GET", address).send().hasStatus(302).header("Location");
  }

  private static void nextUser(Map<String, Object> claims) {
    provider.enqueueCallback(
        new DefaultOAuth2TokenCallback("shop", "u-17", "JWT", List.of("shop"), claims));
  }

  private static String issuer() {
    return "http://" + Scratch.LOOPBACK + ":" + provider.baseUrl().port() + "/shop";
  }

  private static Map<String, String> query(String address) {
    Map<String, String> values = new HashMap<>();
    URLUtils.parseParameters(URI.create(address).getRawQuery())
        .forEach((name, all) -> values.put(name, all.get(0)));
    return values;
  }
}
