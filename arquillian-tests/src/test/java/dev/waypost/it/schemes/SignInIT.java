package dev.waypost.it.schemes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Reply;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Use;
import dev.waypost.security.AntiForgery;
import dev.waypost.security.Authorize;
import dev.waypost.security.CookieScheme;
import dev.waypost.security.OpenIdConnectScheme;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What an ordinary browser meets on its way in and out: stale tabs, many tabs and many groups. */
class SignInIT extends HttpSuite {
  private static final String KEY = "AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8=";
  private static final String SESSION = "__Host-waypost";

  private static Issuer server;
  private static MockProvider provider;
  private static MockProvider bare;

  private final Browser browser = new Browser();

  public static class Setup implements WaypostSetup {
    static final CookieScheme COOKIE =
        CookieScheme.of(KEY).validWhile(caller -> !caller.getName().equals("revoked"));
    static final CookieScheme KIOSK = CookieScheme.of(KEY).cookieName("kiosk").untilBrowserCloses();
    static final CookieScheme PLAIN = CookieScheme.of(KEY).cookieName("plain").overPlainHttp();
    static final Exchange.Key<Map<String, OpenIdConnectScheme>> ALL = Exchange.Key.named("all");

    @Override
    public void configure(AppBuilder app) {
      String server = Shipped.text("server.txt");
      OpenIdConnectScheme sso =
          OpenIdConnectScheme.of(URI.create(server + "/id"), "shop", "s", COOKIE);
      Map<String, OpenIdConnectScheme> all =
          Map.of(
              "sso",
              sso.rolesClaim("groups"),
              "mapped",
              sso.callbackPath("back/mapped").mapIdentity(Setup::byGroup),
              "bare",
              OpenIdConnectScheme.ofPlainHttp(
                      URI.create(unlisted(server) + "/bare"), "shop", "s", PLAIN)
                  .callbackPath("back/bare"));
      all.forEach(app::scheme);
      app.scheme("kiosk", KIOSK);
      app.use(
          (exchange, next) -> {
            exchange.put(ALL, all);
            return next.proceed();
          });
    }

    /** 127.0.0.1, in a spelling that does not count as localhost. */
    static String unlisted(String server) {
      return server.replace("127.0.0.1", "[::ffff:127.0.0.1]");
    }

    private static Optional<Identity> byGroup(Identity caller, Map<String, Object> claims) {
      return claims.get("groups") instanceof List<?> groups && groups.contains("g-1")
          ? Optional.of(Identity.of(caller.getName(), "admin"))
          : Optional.empty();
    }
  }

  @Route("")
  @Produces("text/plain")
  public static class Pages {
    @GET
    @Route("me")
    @Authorize(schemes = "sso")
    public String me(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("admin")
    @Authorize(schemes = "sso", roles = "admin")
    public String admin(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("mapped")
    @Authorize(schemes = "mapped")
    public String mapped(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("bare")
    @Authorize(schemes = "bare")
    public String bare(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("count")
    @Authorize(schemes = "sso")
    public String count(@Context Exchange exchange) {
      Set<String> roles = exchange.identity().orElseThrow().roles();
      return roles.size() + " " + roles.hashCode();
    }

    @GET
    @Route("verified")
    @Authorize(schemes = "sso")
    public String verified(@Context Exchange exchange) {
      return String.valueOf(exchange.identity().orElseThrow().claims().get("email_verified"));
    }

    @GET
    @Route("afresh")
    public Response afresh(@Context Exchange exchange) {
      OpenIdConnectScheme sso = exchange.get(Setup.ALL).orElseThrow().get("sso");
      return sso.signInParameter("prompt", "login").startSignIn(exchange, "/me");
    }

    @POST
    @Route("sign-out/{scheme}")
    public Response signOut(String scheme, String to, @Context Exchange exchange) {
      return exchange.get(Setup.ALL).orElseThrow().get(scheme).signOut(exchange, to);
    }

    @POST
    @Route("enter/{where}")
    public String enter(String where, @Context Exchange exchange) {
      CookieScheme cookie = where.equals("kiosk") ? Setup.KIOSK : Setup.COOKIE;
      cookie.signIn(exchange, Identity.of("u-17"));
      return cookie.antiForgery().token(exchange);
    }

    @GET
    @Route("token")
    public String token(@Context Exchange exchange) {
      return AntiForgery.create().token(exchange);
    }

    @POST
    @Route("kiosk")
    @Authorize(schemes = "kiosk")
    @Use(AntiForgery.class)
    public String kiosk() {
      return "changed";
    }
  }

  @BeforeAll
  static void startProviders() throws Exception {
    server = new Issuer();
    provider =
        new MockProvider(
            server, "/id", "/keys", "end_session_endpoint", server.address() + "/out?p=1");
    String unlisted = Setup.unlisted(server.address());
    bare =
        new MockProvider(
            server,
            "/bare",
            "/keys",
            "issuer",
            unlisted + "/bare",
            "token_endpoint",
            unlisted + "/bare/token");
  }

  @AfterAll
  static void stopProviders() {
    server.close();
  }

  @BeforeEach
  void startAfresh() {
    browser.cookies.clear();
    provider.serve("/userinfo", 200, Map.of("sub", "u-17"));
  }

  @Override
  protected App app() {
    return super.app()
        .libraries(Libraries.openIdConnect())
        .resource("server.txt", server.address());
  }

  @Test
  void loginPageLeftOpenRestartsAndEndsOnThePageThatWasAskedFor() throws Exception {
    String callback = provider.approve(begin("/me?tab=2"));
    browser.cookies.clear();
    browser.get(provider.approve(toProvider(callback))).hasHeader("Location", url("/me?tab=2"));
    browser.get(url("/me")).hasBody("u-17 []");
  }

  @Test
  void browserThatKeepsNoCookiesIsRestartedOnlyOnce() throws Exception {
    String first = get("/me").header("Location");
    String second =
        Call.to("GET", provider.approve(first)).send().hasStatus(302).header("Location");
    Call.to("GET", provider.approve(second)).send().isProblem(400, "no such sign-in");
  }

  @Test
  void stateThatNoKeyOpensIsRestartedOnlyOnce() throws Exception {
    String callback = provider.approve(toProvider(url("/signin-oidc?code=c&state=unknown")));
    browser.get(callback.substring(0, callback.length() - 8)).isProblem(400, "no such sign-in");
  }

  @Test
  void scriptIsNotRestarted() throws Exception {
    Call.to("GET", provider.approve(begin("/me")))
        .header("Sec-Fetch-Mode", "cors")
        .send()
        .isProblem(400);
  }

  @Test
  void callbackOpenedAgainSendsASignedInCallerOn() throws Exception {
    String callback = provider.approve(begin("/me?tab=2"));
    browser.get(callback).hasStatus(302);
    int redeemed = server.fetches("/id/token");
    browser.get(callback).hasHeader("Location", url("/me?tab=2"));
    browser.get(url("/signin-oidc")).hasHeader("Location", url("/"));
    assertThat(server.fetches("/id/token")).isEqualTo(redeemed);
  }

  @Test
  void staleTabAtKeycloakRestartsOnceWithTheSamePrompt() {
    String stale = "error=temporarily_unavailable&error_description=authentication_expired";
    String first = begin("/afresh");
    String second = toProvider(MockProvider.answer(first, stale));
    assertThat(MockProvider.query(first)).containsEntry("prompt", "login");
    assertThat(MockProvider.query(second)).containsEntry("prompt", "login");
    browser.get(MockProvider.answer(second, stale)).isProblem(400, "took too long");
    assertThat(MockProvider.query(begin("/me"))).doesNotContainKey("prompt");
  }

  @Test
  void providersErrorsAreLoggedOnOneLineWithTheirDescriptions() {
    browser
        .get(MockProvider.answer(begin("/me"), "error=invalid_scope&error_description=No%0Aphone"))
        .isProblem(403)
        .hasBodyWithout("phone");
    provider.serve(
        "/token", 400, Map.of("error", "invalid_grant", "error_description", "Bad redirect"));
    String again = toProvider(MockProvider.answer(begin("/me"), "code=c"));
    browser.get(MockProvider.answer(again, "code=c")).isProblem(400, "code");
    assertThat(logOfThisTest())
        .contains("invalid_scope (No phone)", "invalid_grant (Bad redirect)");
  }

  @Test
  void signOutLeadsToTheProviderWithTheIdToken() throws Exception {
    signIn().hasStatus(302);
    String address =
        signOut("sso", "/bye").hasHeader("Cache-Control", "no-store").header("Location");
    assertThat(address).startsWith(server.address() + "/out?p=1&");
    assertThat(MockProvider.query(address))
        .containsEntry("client_id", "shop")
        .containsEntry("id_token_hint", provider.idToken)
        .containsEntry("post_logout_redirect_uri", url("/bye"));
    assertThat(browser.cookies).doesNotContainKey(SESSION);
    assertThat(MockProvider.query(signOut("sso", "//other.example").header("Location")))
        .containsEntry("post_logout_redirect_uri", url("/"))
        .doesNotContainKey("id_token_hint");
  }

  @Test
  void signOutAtAProviderWithNoEndpointIsLocalAndSaysSo() {
    signOut("bare", "/bye").hasHeader("Location", url("/bye"));
    assertThat(logOfThisTest()).contains("has no end_session_endpoint");
  }

  @Test
  void userInfoAddsToTheIdTokenOfTheSameSubject() throws Exception {
    provider.serve(
        "/userinfo",
        200,
        Map.of(
            "sub",
            "u-17",
            "groups",
            List.of("admin"),
            "email",
            "b@x.example",
            "email_verified",
            true));
    signIn("email", "a@x.example").hasStatus(302);
    browser.get(url("/admin")).hasBody("u-17 [admin] a@x.example");
    browser.get(url("/verified")).hasBody("null");
    assertThat(server.request("/id/userinfo")).isEqualTo("Bearer at-1 ");

    signIn("sub", "u-18").hasStatus(302);
    browser.get(url("/me")).hasBody("u-18 []");
    browser.get(url("/admin")).isProblem(403);
    assertThat(logOfThisTest()).contains("is not that of the ID token", "no roles claim `groups`");
  }

  @Test
  void userInfoIsNotAskedWhenTheIdTokenHasEverything() throws Exception {
    int before = server.fetches("/id/userinfo");
    signIn("groups", List.of(), "name", "N", "email", "e", "email_verified", true).hasStatus(302);
    assertThat(server.fetches("/id/userinfo")).isEqualTo(before);
  }

  @Test
  void userInfoThatIsDownStopsOnlyASignInWhoseRolesItHolds() throws Exception {
    provider.serve("/userinfo", 502, Map.of());
    signIn().isProblem(503);
    signIn("groups", List.of("admin")).hasStatus(302);
    provider.serve("/userinfo", 401, Map.of());
    signIn().hasStatus(302);
    assertThat(logOfThisTest()).contains("it answered 502", "is ignored: it answered 401");
  }

  @Test
  void twoHundredGroupIdsFitInEightKilobytesOfHeaders() throws Exception {
    List<String> groups = groupIds(200);
    signIn("groups", groups, "name", "n".repeat(60), "email", "e".repeat(60)).hasStatus(302);
    assertThat(browser.cookies.toString().length()).isLessThan(5200);
    assertThat(browser.cookies.values()).allMatch(value -> value.length() < 4030);
    browser
        .send(request("GET", "/count").header("X-Padding", "p".repeat(2500)))
        .hasBody("200 " + Set.copyOf(groups).hashCode());
    signOut("sso", "/");
    assertThat(browser.cookies).containsOnlyKeys(SESSION + "-csrf");
  }

  @Test
  void manyGroupNamesFitAndComeBackExactly() throws Exception {
    List<String> groups = new ArrayList<>(List.of("zoë", groupIds(1).get(0).toUpperCase()));
    IntStream.range(0, 400).forEach(i -> groups.add("/departments/engineering/team-" + i));
    signIn("groups", groups).hasStatus(302);
    browser.get(url("/count")).hasBody("402 " + Set.copyOf(groups).hashCode());
  }

  @Test
  void onlyRolesAreCompressed() throws Exception {
    signIn("name", "a".repeat(4200)).isProblem(403, "5400 bytes");
  }

  @Test
  void callerPastTheLimitGetsAnErrorAndNoRedirect() throws Exception {
    signIn("groups", groupIds(300)).isProblem(403, "5400 bytes", "too many roles");
    assertThat(browser.cookies).isEmpty();
    assertThat(logOfThisTest()).contains("with 300 roles");
  }

  @Test
  void thirtyTabsAtOnceLeaveOneSmallCookieAndAllArrive() throws Exception {
    List<String> tabs = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      Browser beforeAnyAnswer = new Browser();
      tabs.add(beforeAnyAnswer.get(url("/me?tab=" + i)).header("Location"));
      browser.cookies.putAll(beforeAnyAnswer.cookies);
    }
    assertThat(browser.cookies).hasSize(1);
    assertThat(browser.cookies.toString().length()).isLessThan(100);
    tabs.set(0, toProvider(provider.approve(tabs.get(0))));
    for (int i = 0; i < 30; i++) {
      browser.get(provider.approve(tabs.get(i))).hasHeader("Location", url("/me?tab=" + i));
    }
  }

  @Test
  void mappingChoosesTheRolesOrRefuses() throws Exception {
    browser
        .get(provider.approve(begin("/mapped"), "groups", List.of("g-2")))
        .isProblem(403, "may not");
    assertThat(browser.cookies).isEmpty();
    provider.serve("/userinfo", 200, Map.of("sub", "u-17", "groups", List.of("g-1")));
    browser.get(provider.approve(begin("/mapped"), "email", "a@x.example")).hasStatus(302);
    browser.get(url("/mapped")).hasBody("u-17 [admin] a@x.example");
  }

  @Test
  void signInThroughAnotherSchemeDoesNotGetAroundTheMapping() throws Exception {
    signIn("groups", List.of("g-2")).hasStatus(302);
    browser
        .get(provider.approve(begin("/mapped"), "groups", List.of("g-2")))
        .isProblem(403, "may not");
  }

  @Test
  void callerWhomTheCookieWouldRefuseIsNotSentRoundAgain() throws Exception {
    signIn("sub", "revoked").isProblem(403, "may not sign in");
  }

  @Test
  void jdkClientStaysSignedInThroughAProviderOnPlainHttp() throws Exception {
    HttpClient client = HttpClient.newBuilder().cookieHandler(new CookieManager()).build();
    String asked = send(client, url("/bare")).headers().firstValue("Location").orElseThrow();
    String callback = bare.approve(asked, "iss", Setup.unlisted(bare.name));
    assertThat(send(client, callback).headers().firstValue("Location")).hasValue(url("/bare"));
    assertThat(send(client, url("/bare")).body()).isEqualTo("u-17 []");
  }

  @Test
  void cookieCanEndWithTheBrowser() {
    assertThat(post("/enter/kiosk").headers("Set-Cookie"))
        .hasSize(2)
        .noneMatch(cookie -> cookie.contains("Max-Age") || cookie.contains("Expires"));
  }

  @Test
  void signInUnderOneNameLeavesTheFormsOfAnother() {
    String token = browser.send(request("POST", "/enter/kiosk")).body();
    browser.send(request("POST", "/enter/shop"));
    change(token).hasBody("changed");
    change(browser.get(url("/token")).body()).hasBody("changed");
    browser.send(request("POST", "/enter/kiosk"));
    change(token).isProblem(403, "does not fit");
  }

  @Test
  void secretThatASubdomainCouldPlantDoesNotCount() {
    String token = browser.send(request("POST", "/enter/kiosk")).body();
    browser.cookies.put("kiosk-csrf", browser.cookies.remove("__Host-kiosk-csrf"));
    change(token).isProblem(403, "does not fit");
  }

  @Test
  void secretOfAnotherApplicationDoesNotCount() {
    String token = browser.send(request("POST", "/enter/kiosk")).body();
    browser.cookies.put("__Host-wiki-csrf", browser.cookies.get("__Host-kiosk-csrf"));
    browser.send(request("POST", "/enter/kiosk"));
    change(token).isProblem(403, "does not fit");
  }

  @Test
  void flowsOwnParametersCannotBeSet() {
    OpenIdConnectScheme sso =
        OpenIdConnectScheme.of(URI.create(provider.name), "shop", "s", Setup.COOKIE);
    assertThatIllegalArgumentException().isThrownBy(() -> sso.signInParameter("state", "x"));
  }

  private Reply change(String token) {
    return browser.send(request("POST", "/kiosk").header("X-CSRF-Token", token));
  }

  private static HttpResponse<String> send(HttpClient client, String address) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(address)).version(HttpClient.Version.HTTP_1_1).build();
    return client.send(request, HttpResponse.BodyHandlers.ofString());
  }

  private static List<String> groupIds(int count) {
    Random random = new Random(1);
    return IntStream.range(0, count)
        .mapToObj(i -> new UUID(random.nextLong(), random.nextLong()).toString())
        .toList();
  }

  private Reply signIn(Object... claims) throws Exception {
    browser.cookies.clear();
    return browser.get(provider.approve(begin("/me"), claims));
  }

  private Reply signOut(String scheme, String to) {
    return browser.send(request("POST", "/sign-out/" + scheme + "?to=" + to)).hasStatus(303);
  }

  private String begin(String page) {
    return toProvider(url(page));
  }

  private String toProvider(String address) {
    String next = browser.get(address).hasStatus(302).header("Location");
    assertThat(next).startsWith(provider.at("/authorize?"));
    return next;
  }
}
