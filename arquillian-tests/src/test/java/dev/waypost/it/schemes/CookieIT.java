package dev.waypost.it.schemes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Use;
import dev.waypost.security.AntiForgery;
import dev.waypost.security.Authorize;
import dev.waypost.security.BearerScheme;
import dev.waypost.security.CookieScheme;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The cookie scheme and the anti-forgery check. */
class CookieIT extends HttpSuite {
  private static final String KEY = "AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8=";
  private static final String OLD_KEY = "ICEiIyQlJicoKSorLC0uLzAxMjM0NTY3ODk6Ozw9Pj8=";
  private static final String NAME = "__Host-waypost";

  // Version 1 as browsers hold it, written with another AES-GCM implementation. Never regenerate.
  private static final String STORED =
      "v1.eyJlbmMiOiJBMjU2R0NNIiwiYWxnIjoiZGlyIn0..zQwfirKFXB_NtjQA.yrkZoxcI7mhBRF8SHuLqQ5e"
          + "qPVhds_8sQo5PTYkfwUeWL_QhlkOEhIxk0JWmp3Ue0GMjVnZGhK8GaoM4Oie_nPuk_UjBXYMx--D50fgH4fx"
          + "m_DF4ZRUCozgL6cBEebmyXfAXKdBhk_bp60Dk44JQss4.mDpX68RXmpDjhJxsKopVbA";
  private static final String STORED_WITH_OLD_KEY =
      "v1.eyJlbmMiOiJBMjU2R0NNIiwiYWxnIjoiZGlyIn0..FGc3ARa1SB5BMMEb.BehbHcl0yVbpnkbOPPfipW7"
          + "EzXhwpUSIncjo5cot6jBEvBG9cLM2ghgMpGdiXWkPxvYcxxl1Oty44W7imiK5QSKf8zmnWEPlxHdA7AMkC9P"
          + "vfQyABd9jWXinn7Mr-uki-WwDlSRsezqBqwZj8nEtnnI.sK3wzBqkwP94ZwvbUrZUyg";
  private static final String STORED_WITH_UNKNOWN_KEY =
      "v1.eyJlbmMiOiJBMjU2R0NNIiwiYWxnIjoiZGlyIn0..slw3C_dJNNP020x4.L4N-pyq6kJHbo2WRWJuMGkF"
          + "4Ypty3h8Cjvxt6zrH7zT91WIr1NpMiPj6Cuz2mtfTvSFJ_vKIAynFKpdOLGb1hRY5r0RytbN_tEuyKfbdoHR"
          + "kFTi8pPyLXUWdUetVCTtvG-g-GUBhdbhow9KfJg8OVAE.4gvVEf06VYHYF2bhbFS8YA";
  private static final String STORED_EXPIRED =
      "v1.eyJlbmMiOiJBMjU2R0NNIiwiYWxnIjoiZGlyIn0..Jwb0CKvRgd-rsbSH.QajAZP0-QYVyG4p8LfkW3eH"
          + "kMSYQSvUicsyn-XD71x9R4TH7uToRQjTgg_xr8mKYgMMqNs1s347lTHgb-Cg84iq5usr_PLAzN82kSlOwLya"
          + "AkHqkvvaERFFyorWnSzUU_9n1OyxWsZb8dTifRLKOXgw.v9LpONkdOhjXlKldKFKYEQ";
  private static final String STORED_CALLER = "u-17 [admin, advisor] {branch=north, level=3}";

  private final Browser browser = new Browser();

  public static class Setup implements WaypostSetup {
    static final CookieScheme COOKIE =
        CookieScheme.of(KEY).alsoAccepting(OLD_KEY).signInPath("sign-in");

    static final CookieScheme KIOSK =
        CookieScheme.of(KEY)
            .cookieName("kiosk")
            .lifetime(Duration.ofMinutes(5))
            .overPlainHttp()
            .withoutAntiForgery()
            .validWhile(caller -> !caller.getName().equals("revoked"))
            .validWhile(caller -> !caller.getName().equals("locked"));

    @Override
    public void configure(AppBuilder app) {
      app.scheme("cookie", COOKIE).defaultScheme("cookie");
      app.scheme("kiosk", KIOSK);
      Shipped.find("base.txt").map(URI::create).ifPresent(app::baseUri);
      app.scheme("newKeyOnly", CookieScheme.of(KEY));
      app.scheme("bearer", BearerScheme.of("unused", "unused", URI.create("https://id.example")));
    }
  }

  @Route("sign-in")
  public static class SignIn {
    @GET
    @Produces("text/html")
    public String form(@Context Exchange exchange) {
      return "<form method=post>" + Setup.COOKIE.antiForgery().hiddenField(exchange) + "...</form>";
    }

    @POST
    @Use(AntiForgery.class)
    public Response send(
        @FormParam("user") String user,
        @FormParam("password") String password,
        @QueryParam("returnUrl") String returnUrl,
        @Context Exchange exchange) {
      Identity caller = checked(user, password);
      Setup.COOKIE.signIn(exchange, caller);
      return Response.seeOther(Setup.COOKIE.returnAddress(exchange, returnUrl)).build();
    }

    private static Identity checked(String user, String password) {
      return Identity.of(user, "admin")
          .withClaims(Map.of("note", user.equals("timed") ? Instant.EPOCH : List.of(password)));
    }
  }

  @Route("")
  @Produces("text/plain;charset=UTF-8")
  public static class Pages {
    @GET
    @Route("admin")
    @Authorize(roles = "admin")
    public String admin(@Context Exchange exchange) {
      Identity caller = exchange.identity().orElseThrow();
      return caller + " " + new TreeSet<>(caller.roles()) + " " + new TreeMap<>(caller.claims());
    }

    @POST
    @Route("admin")
    @Authorize
    public byte[] echo(InputStream body) throws IOException {
      return body.readAllBytes();
    }

    @DELETE
    @Route("admin")
    @Authorize
    public void signOut(@Context Exchange exchange) {
      Setup.COOKIE.signOut(exchange);
    }

    @POST
    @Route("comments")
    @Use(AntiForgery.class)
    public String comment(@FormParam("text") String text) {
      return text;
    }

    @POST
    @Route("open")
    public String open(@Context Exchange exchange) {
      return exchange.identity().map(Identity::getName).orElse("nobody");
    }

    @GET
    @Route("public")
    public Response publicPage(@Context Exchange exchange) {
      return Response.ok(Setup.COOKIE.antiForgery().token(exchange))
          .header("Cache-Control", "public, max-age=60")
          .build();
    }

    @GET
    @Route("data")
    @Authorize(schemes = "bearer")
    public String data() {
      return "data";
    }

    @GET
    @Route("rotated")
    @Authorize(schemes = "newKeyOnly")
    public String rotated() {
      return "rotated";
    }

    @POST
    @Route("kiosk/{user}")
    public void enterKiosk(String user, @Context Exchange exchange) {
      Setup.KIOSK.signIn(exchange, Identity.of(user));
    }

    @POST
    @Route("switch/{user}")
    public void switchUser(String user, @Context Exchange exchange) {
      Setup.COOKIE.signOut(exchange);
      Setup.COOKIE.signIn(exchange, Identity.of(user, "admin"));
    }

    @POST
    @Route("kiosk")
    @Authorize(schemes = "kiosk")
    public String kiosk() {
      return "kiosk";
    }
  }

  @BeforeEach
  void forgetCookies() {
    browser.cookies.clear();
  }

  @Override
  protected App app() {
    return super.app().libraries(Libraries.jwt());
  }

  @Test
  void browserIsSentToSignInAndBack() {
    String page = browser.get(url("/admin?q=a%26b")).hasStatus(302).header("Location");
    assertThat(page).isEqualTo(url("/sign-in?returnUrl=%2Fadmin%3Fq%3Da%2526b"));

    browser
        .send(Call.to("POST", page).form("user=zo%C3%AB&password=p&_csrf=" + token()))
        .hasStatus(303)
        .hasHeader("Location", url("/admin?q=a%26b"));
    browser.get(url("/admin")).hasStatus(200).hasBody("zoë [admin] {note=[p]}");
  }

  @Test
  void scriptsAndUnsafeMethodsGetA401InsteadOfTheRedirect() {
    request("GET", "/admin").header("Sec-Fetch-Mode", "cors").send().isProblem(401);
    request("GET", "/admin").header("X-Requested-With", "XMLHttpRequest").send().isProblem(401);
    request("GET", "/admin").header("Accept", "text/plain").send().isProblem(401);
    request("GET", "/admin").header("Accept", "text/html, */*;q=0.8").send().hasStatus(302);
    post("/admin").isProblem(401).hasHeader("WWW-Authenticate", "Cookie");
  }

  @Test
  void cookieHasSafeAttributesAndIsNotCached() {
    Reply reply = signIn("u-17").hasHeader("Cache-Control", "no-store");
    assertThat(reply.headers("Set-Cookie"))
        .hasSize(2)
        .allMatch(
            cookie ->
                cookie.startsWith("__Host-")
                    && cookie.endsWith("; Path=/; HttpOnly; SameSite=Lax; Secure"))
        .anyMatch(
            cookie -> cookie.startsWith(NAME + "=v1.") && cookie.contains("; Max-Age=28800;"));
  }

  @Test
  void pageWithATokenIsNotStoredWhateverItsMethodSays() {
    assertThat(get("/public").hasStatus(200).headers("Cache-Control")).containsExactly("no-store");
  }

  @Test
  void responseSetsEachCookieOnce() {
    assertThat(browser.send(request("POST", "/switch/u-18")).headers("Set-Cookie")).hasSize(2);
    browser.get(url("/admin")).hasBody("u-18 [admin] {}");
  }

  @Test
  void anotherNodeTakesTheCookieAndTokenAndRedirectsToThePublicAddress() {
    signIn("u-17");
    Deployment other = deploy(app().resource("base.txt", "https://shop.example/app"));
    browser.get(other.url("/admin")).hasBody("u-17 [admin] {note=[p]}");
    browser.send(other.request("DELETE", "/admin").header("X-CSRF-Token", token())).hasStatus(204);
    browser
        .get(other.url("/admin"))
        .hasHeader("Location", "https://shop.example/app/sign-in?returnUrl=%2Fadmin");
  }

  /** Reading a parameter uses up the body of a form. */
  @Apart
  @WebFilter("/*")
  public static class Peeking extends HttpFilter {
    @Override
    protected void doFilter(
        HttpServletRequest request, HttpServletResponse response, FilterChain chain)
        throws IOException, ServletException {
      request.getParameter("locale");
      chain.doFilter(request, response);
    }
  }

  @Test
  @Needs(Trait.SERVLET)
  void tokenIsFoundInAFormThatAServletFilterHasRead() {
    Deployment app = deploy(app().add(Peeking.class));
    browser.send(app.request("POST", "/comments").form("text=a&_csrf=" + token())).hasBody("a");
    browser.send(app.request("POST", "/comments").form("text=a")).isProblem(403, "missing");
  }

  @Test
  void signOutDropsTheCookie() {
    signIn("u-17");
    browser.send(request("DELETE", "/admin").header("X-CSRF-Token", token())).hasStatus(204);
    browser.get(url("/admin")).hasStatus(302);
  }

  @Test
  void cookieStoredByVersionOneIsStillRead() {
    withCookie("/admin", STORED).hasStatus(200).hasBody(STORED_CALLER);
  }

  @Test
  void oldKeyIsReadUntilItIsDroppedAndNeverWritten() {
    withCookie("/admin", STORED_WITH_OLD_KEY).hasBody(STORED_CALLER);
    withCookie("/rotated", STORED_WITH_OLD_KEY).hasStatus(401);
    signIn("u-17");
    browser.get(url("/rotated")).hasStatus(200);
  }

  @Test
  void expiredForeignOrDamagedCookieIsNoCaller() {
    int middle = STORED.length() / 2;
    String flipped =
        STORED.substring(0, middle)
            + (STORED.charAt(middle) == 'A' ? 'B' : 'A')
            + STORED.substring(middle + 1);
    String start = STORED.substring(0, STORED.indexOf("..") + 2);
    for (String value :
        List.of(
            STORED_EXPIRED,
            STORED_WITH_UNKNOWN_KEY,
            flipped,
            STORED.replace("v1.", "v2."),
            STORED.substring(0, middle),
            STORED.replaceAll("[^.]+$", ""),
            STORED.replaceAll("[^.]+$", "AA"),
            start + "..",
            start + "AA.AA.AA",
            start + ".AA.AA",
            start + "!.!.!",
            "",
            "\"")) {
      withCookie("/admin", value).hasStatus(302);
    }
  }

  @Test
  void malformedNeighbourDoesNotHideTheCookie() {
    request("GET", "/admin")
        .header("Cookie", "a={\"b\": [1, 2]}; lone; " + NAME + "=" + STORED)
        .send()
        .hasBody(STORED_CALLER);
  }

  @Test
  void cookieIsValidOnlyUnderItsOwnName() {
    request("POST", "/kiosk").header("Cookie", "kiosk=" + STORED).send().hasStatus(401);
    request("GET", "/admin").header("Cookie", "waypost=" + STORED).send().hasStatus(302);
  }

  @Test
  void cookieAloneOnABearerRouteGetsTheBearerChallenge() {
    withCookie("/data", STORED)
        .isProblem(401)
        .hasHeader("WWW-Authenticate", "Bearer realm=\"unused\"");
  }

  @Test
  void settingsChangeTheCookieAndItsChecks() {
    assertThat(browser.send(request("POST", "/kiosk/u-17")).headers("Set-Cookie"))
        .noneMatch(cookie -> cookie.contains("; Secure"))
        .anyMatch(cookie -> cookie.startsWith("kiosk=") && cookie.contains("; Max-Age=300;"));
    browser.send(request("POST", "/kiosk")).hasStatus(200);

    browser.send(request("POST", "/kiosk/revoked"));
    browser.send(request("POST", "/kiosk")).hasStatus(401);
  }

  @Test
  void callerThatACookieCannotHoldFailsLoudly() {
    signIn("u".repeat(4000)).hasStatus(500);
    signIn("timed").hasStatus(500);
    assertThat(browser.cookies).doesNotContainKey(NAME);
    assertThat(log()).contains("Store fewer roles or claims", "The claim `note` cannot be kept");
  }

  @Test
  void returnAddressNeverLeavesTheApplication() {
    for (String address :
        List.of(
            "https://other.example/",
            "//other.example",
            "/\\other.example",
            "/\t/other.example",
            "javascript:alert(1)",
            "/../../other",
            "/%2e%2E/other",
            "/a/..;/..;/other",
            "/a\r\nX: y",
            "@other.example",
            "")) {
      String target = "/sign-in?returnUrl=" + URLEncoder.encode(address, UTF_8);
      browser
          .send(request("POST", target).form("user=u&password=p&_csrf=" + token()))
          .hasHeader("Location", url("/"));
    }
  }

  @Test
  void callersUnsafeRequestNeedsAToken() {
    signIn("u-17");
    browser.send(request("POST", "/admin").form("a=1")).isProblem(403, "token is missing", "_csrf");
    browser.send(request("DELETE", "/admin")).isProblem(403, "X-CSRF-Token");
    browser
        .send(request("POST", "/admin?_csrf=" + token()).body("text/plain", "_csrf=" + token()))
        .hasStatus(403);
    browser
        .send(request("POST", "/admin").header("X-CSRF-Token", token()).body("text/plain", "x"))
        .hasBody("x");
  }

  @Test
  void openEndpointChecksTheDefaultSchemesCallersToo() {
    signIn("u-17");
    browser.send(request("POST", "/open")).isProblem(403, "anti-forgery");
    post("/open").hasBody("nobody");
    browser.send(request("POST", "/open").header("X-CSRF-Token", token())).hasBody("u-17");
  }

  @Test
  void tokenFitsOneBrowserUntilSignIn() {
    String early = token();
    assertThat(token()).isNotEqualTo(early);
    browser.send(request("POST", "/comments").form("text=a&_csrf=" + early)).hasBody("a");
    request("POST", "/comments")
        .form("text=a&_csrf=" + early)
        .send()
        .isProblem(403, "does not fit");

    signIn("u-17");
    String secret = browser.cookies.get(NAME + "-csrf");
    for (String bad : List.of(early, secret, "", "v1.", "v1.%25", "v1." + "A".repeat(86))) {
      browser.send(request("POST", "/admin").form("_csrf=" + bad)).isProblem(403, "does not fit");
    }
  }

  @Test
  void formStaysReadableAfterTheCheck() {
    signIn("u-17");
    String large = "_csrf=" + token() + "&text=" + "x".repeat(300_000);
    assertThat(browser.send(request("POST", "/admin").form(large).chunked()).body())
        .isEqualTo(large);
    browser
        .send(request("POST", "/comments").form("text=a+%C3%AB&_csrf=" + token()))
        .hasBody("a ë");

    String multipart =
        "--b\r\nContent-Disposition: form-data; name=\"_csrf\"\r\n\r\n" + token() + "\r\n--b--\r\n";
    browser
        .send(request("POST", "/admin").body("multipart/form-data; boundary=b", multipart))
        .hasBody(multipart);
  }

  @Test
  void tokenPastTheLimitIsRefusedWithTheLimit() {
    String form = "text=" + "x".repeat(256 * 1024) + "&_csrf=" + token();
    browser.send(request("POST", "/comments").form(form)).isProblem(403, "256 KiB");
  }

  private Reply signIn(String user) {
    return browser.send(
        request("POST", "/sign-in").form("user=" + user + "&password=p&_csrf=" + token()));
  }

  private String token() {
    Reply form = browser.get(url("/sign-in")).hasStatus(200).hasHeader("Cache-Control", "no-store");
    return form.body().replaceAll(".*name=\"_csrf\" value=\"([^\"]+)\".*", "$1");
  }

  private Reply withCookie(String path, String value) {
    return request("GET", path).header("Cookie", NAME + "=" + value).send();
  }
}
