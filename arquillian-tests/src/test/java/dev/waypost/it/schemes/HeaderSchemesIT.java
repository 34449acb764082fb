package dev.waypost.it.schemes;

import static dev.waypost.it.schemes.Issuer.KEY;
import static dev.waypost.it.schemes.Issuer.OTHER_KEY;
import static dev.waypost.it.schemes.Issuer.claims;
import static dev.waypost.it.schemes.Issuer.inSeconds;
import static dev.waypost.it.schemes.Issuer.signed;
import static dev.waypost.it.schemes.Issuer.token;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.PlainObject;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.crypto.opts.AllowWeakRSAKey;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jose.util.Base64URL;
import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.security.ApiKeyScheme;
import dev.waypost.security.Authorize;
import dev.waypost.security.BasicScheme;
import dev.waypost.security.BearerScheme;
import dev.waypost.security.CookieScheme;
import dev.waypost.security.OpenIdConnectScheme;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.ServiceUnavailableException;
import jakarta.ws.rs.core.Context;
import java.net.URI;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Basic, API keys and bearer tokens. */
class HeaderSchemesIT extends HttpSuite {
  private static Issuer issuer;
  private static ECKey curvedKey;

  public static class Accounts {
    Optional<Identity> check(String user, String password) {
      if (user.equals("outage")) {
        throw new ServiceUnavailableException();
      }
      if (user.equals("bug")) {
        throw new IllegalStateException("inner workings");
      }
      return password.equals("pa:ss wörd") ? Optional.of(Identity.of(user)) : Optional.empty();
    }

    Optional<Identity> ownerOf(String key) {
      return key.equals("k-1") ? Optional.of(Identity.of("till", "stock")) : Optional.empty();
    }
  }

  public static class Setup implements WaypostSetup {
    private final Accounts accounts = new Accounts();

    @Override
    public void configure(AppBuilder app) {
      String server = Shipped.text("issuer.txt");
      URI keySet = URI.create(server + "/keys");
      app.scheme("basic", BasicScheme.of("Shop", accounts::check));
      app.scheme("key", ApiKeyScheme.of(accounts::ownerOf).headerName("X-Shop-Key"));
      app.scheme("bearer", BearerScheme.of("https://id.example", "shop-api", keySet));
      app.defaultScheme("bearer");

      app.scheme(
          "realm",
          BearerScheme.of("https://id.example", "shop-api", keySet)
              .algorithms("PS256", "ES256")
              .nameClaim("preferred_username")
              .rolesClaim("realm_access", "roles"));
      app.scheme("scope", at(server + "/keys").rolesClaim("scope").clockSkew(Duration.ZERO));
      app.scheme("rotating", at(server + "/rotating"));
      app.scheme("weak", at(server + "/weak"));
      app.scheme("huge", at(server + "/huge"));
      app.scheme("moved", at(server + "/moved"));
      app.scheme("down", at(server + "/down"));
      app.scheme("slow", at(server + "/slow").timeout(Duration.ofMillis(300)));
    }

    private static BearerScheme at(String keySet) {
      return BearerScheme.of("https://id.example", "shop-api", URI.create(keySet));
    }
  }

  @Route("who")
  @Produces("text/plain;charset=UTF-8")
  public static class Who {
    @GET
    @Route("basic")
    @Authorize(schemes = "basic")
    public String basic(@Context Exchange exchange) {
      return caller(exchange);
    }

    @GET
    @Route("key")
    @Authorize(schemes = "key")
    public String key(@Context Exchange exchange) {
      return caller(exchange);
    }

    @GET
    @Route("bearer")
    @Authorize(schemes = "bearer")
    public String bearer(@Context Exchange exchange) {
      return caller(exchange);
    }

    @GET
    @Route("realm")
    @Authorize(schemes = "realm")
    public String realm(@Context Exchange exchange) {
      return caller(exchange);
    }

    @GET
    @Route("scope")
    @Authorize(schemes = "scope")
    public String scope(@Context Exchange exchange) {
      return caller(exchange);
    }

    @GET
    @Route("rotating")
    @Authorize(schemes = "rotating")
    public String rotating(@Context Exchange exchange) {
      return caller(exchange);
    }

    @GET
    @Route("down")
    @Authorize(schemes = "down")
    public String down(@Context Exchange exchange) {
      return caller(exchange);
    }

    @GET
    @Route("slow")
    @Authorize(schemes = "slow")
    public String slow(@Context Exchange exchange) {
      return caller(exchange);
    }

    @GET
    @Route("weak")
    @Authorize(schemes = "weak")
    public String weak(@Context Exchange exchange) {
      return caller(exchange);
    }

    @GET
    @Route("huge")
    @Authorize(schemes = "huge")
    public String huge(@Context Exchange exchange) {
      return caller(exchange);
    }

    @GET
    @Route("moved")
    @Authorize(schemes = "moved")
    public String moved(@Context Exchange exchange) {
      return caller(exchange);
    }

    @GET
    @Route("admin")
    @Authorize(roles = "admin")
    public String admin(@Context Exchange exchange) {
      return "branch " + exchange.identity().orElseThrow().claims().get("branch");
    }

    @GET
    @Route("either")
    @Authorize(schemes = {"basic", "bearer"})
    public String either(@Context Exchange exchange) {
      return caller(exchange);
    }

    @GET
    @Route("open")
    public String open(@Context Exchange exchange) {
      return exchange.identity().map(Identity::getName).orElse("nobody");
    }

    private static String caller(Exchange exchange) {
      Identity caller = exchange.identity().orElseThrow();
      return caller.getName() + " " + new TreeSet<>(caller.roles());
    }
  }

  @BeforeAll
  static void startIssuer() throws Exception {
    issuer = new Issuer();
    curvedKey = new ECKeyGenerator(Curve.P_256).generate();
    issuer.publish("/keys", KEY, curvedKey);
  }

  @AfterAll
  static void stopIssuer() {
    issuer.close();
  }

  @Override
  protected App app() {
    return super.app().libraries(Libraries.jwt()).resource("issuer.txt", issuer.address());
  }

  @Test
  void basicAsksWithItsRealm() {
    get("/who/basic")
        .isProblem(401)
        .hasHeader("WWW-Authenticate", "Basic realm=\"Shop\", charset=\"UTF-8\"");
  }

  @Test
  void basicReadsUtf8AndSplitsAtTheFirstColon() {
    authorized("basic", "bASIC  " + base64("zoë:pa:ss wörd")).hasStatus(200).hasBody("zoë []");
  }

  @Test
  void basicRefusesWrongAndMalformedCredentials() {
    authorized("basic", "Basic " + base64("u:wrong"))
        .isProblem(401, "wrong")
        .hasHeaderContaining("WWW-Authenticate", "Basic realm");
    for (String bad : List.of("", "%%%", base64("no colon"), base64("u\n:pa:ss wörd"), "/zp4")) {
      authorized("basic", "Basic " + bad).isProblem(401, "credentials");
    }
    authorized("basic", "Basically " + base64("u:pa:ss wörd")).isProblem(401, "Send");
  }

  @Test
  void checkThatFailsNeverLetsTheCallerIn() {
    authorized("basic", "Basic " + base64("outage:x")).hasStatus(503);
    authorized("basic", "Basic " + base64("bug:x")).hasStatus(500).hasBodyWithout("inner workings");
  }

  @Test
  void keyCountsOnlyInItsHeaderAndOnlyOnce() {
    request("GET", "/who/key").header("x-shop-key", "k-1").send().hasBody("till [stock]");
    request("GET", "/who/key").header("X-Shop-Key", "k-2").send().isProblem(401, "wrong");
    get("/who/key?X-Shop-Key=k-1")
        .isProblem(401)
        .hasHeader("WWW-Authenticate", "ApiKey header=\"X-Shop-Key\"");
    request("GET", "/who/key")
        .header("X-Shop-Key", "k-1")
        .header("X-Shop-Key", "k-2")
        .send()
        .isProblem(400, "more than one");
  }

  @Test
  void endpointWithTwoSchemesOffersBothAndTakesEither() throws Exception {
    assertThat(String.join(", ", get("/who/either").hasStatus(401).headers("WWW-Authenticate")))
        .contains("Basic realm", "Bearer");
    bearer("either", token()).hasBody("u-17 []");
    authorized("either", "Basic " + base64("u:pa:ss wörd")).hasBody("u []");
  }

  @Test
  void missingTokenGetsAChallengeWithNoErrorCode() throws Exception {
    get("/who/bearer").isProblem(401).hasHeader("WWW-Authenticate", "Bearer realm=\"shop-api\"");
    get("/who/bearer?access_token=" + token()).hasStatus(401);
  }

  @Test
  void validTokenGivesNameRolesAndClaims() throws Exception {
    String token =
        token("roles", List.of("admin", 5), "branch", "north", "aud", List.of("x", "shop-api"));
    bearer("bearer", token).hasBody("u-17 [admin]");
    bearer("admin", token).hasBody("branch north");
  }

  @Test
  void missingRoleIsInsufficientScope() throws Exception {
    bearer("admin", token("roles", "sales admin"))
        .isProblem(403)
        .hasHeader("WWW-Authenticate", "Bearer realm=\"shop-api\", error=\"insufficient_scope\"");
  }

  @Test
  void scopeIsSplitAtSpaces() throws Exception {
    bearer("scope", token("scope", "read  write")).hasBody("u-17 [read, write]");
  }

  @Test
  void nestedRolesAndAnotherNameClaimAreRead() throws Exception {
    Map<String, Object> claims =
        claims("preferred_username", "clerk", "realm_access", Map.of("roles", List.of("a", "b")));
    bearer(
            "realm",
            signed(new JWSHeader.Builder(JWSAlgorithm.ES256), new ECDSASigner(curvedKey), claims))
        .hasBody("clerk [a, b]");
  }

  @Test
  void expiredTokenIsRefusedAfterTheClockSkew() throws Exception {
    refused(token("exp", inSeconds(-120)), "expired");
    bearer("bearer", token("exp", inSeconds(-1))).hasStatus(200);
    bearer("scope", token("exp", inSeconds(-1))).isProblem(401, "expired");
  }

  @Test
  void tokenWithoutExpiryOrBeforeItsTimeIsRefused() throws Exception {
    Map<String, Object> endless = claims();
    endless.remove("exp");
    refused(signed(KEY, "first", endless), "no expiry");
    refused(token("exp", null), "no expiry");
    refused(token("exp", "never"), "not a signed JWT");
    refused(token("nbf", inSeconds(300)), "not valid yet");
  }

  @Test
  void unsignedTokenIsRefused() throws Exception {
    refused(new PlainObject(new Payload(claims())).serialize(), "not a signed JWT");
    refused(token().replaceAll("[^.]+$", ""), "not a signed JWT");
  }

  @Test
  void tokenSignedByAnotherKeyIsRefused() throws Exception {
    refused(signed(OTHER_KEY, "first", claims()), "signature");
    JWSHeader.Builder ownKey =
        new JWSHeader.Builder(JWSAlgorithm.RS256).jwk(OTHER_KEY.toPublicJWK());
    refused(signed(ownKey, new RSASSASigner(OTHER_KEY), claims()), "signature");
  }

  @Test
  void changedClaimsAreRefused() throws Exception {
    String[] parts = token().split("\\.");
    refused(
        parts[0] + "." + new Payload(claims("sub", "root")).toBase64URL() + "." + parts[2],
        "signature");
  }

  @Test
  void tokenForAnotherAudienceOrFromAnotherIssuerIsRefused() throws Exception {
    refused(token("aud", "other-api"), "audience");
    refused(token("aud", null), "audience");
    refused(token("iss", Issuer.NAME + "/"), "issuer");
    refused(token("sub", null), "names no caller");
  }

  @Test
  void onlyPinnedAlgorithmsAndAccessTokenTypesCount() throws Exception {
    RSASSASigner signer = new RSASSASigner(KEY);
    refused(signed(new JWSHeader.Builder(JWSAlgorithm.RS512), signer, claims()), "algorithm");
    MACSigner publicKeyAsSecret = new MACSigner(KEY.toPublicKey().getEncoded());
    refused(
        signed(new JWSHeader.Builder(JWSAlgorithm.HS256), publicKeyAsSecret, claims()),
        "algorithm");
    JWSHeader.Builder header = new JWSHeader.Builder(JWSAlgorithm.RS256);
    refused(signed(header.type(new JOSEObjectType("logout+jwt")), signer, claims()), "type");
    for (String type : List.of("at+jwt", "application/AT+JWT", "application/jwt")) {
      bearer("bearer", signed(header.type(new JOSEObjectType(type)), signer, claims()))
          .hasStatus(200);
    }
  }

  @Test
  void twoTokensAreAnInvalidRequest() throws Exception {
    request("GET", "/who/bearer")
        .header("Authorization", "Bearer " + token())
        .header("Authorization", "Bearer " + token("sub", "u-18"))
        .send()
        .isProblem(400, "more than one")
        .hasHeaderContaining("WWW-Authenticate", "error=\"invalid_request\"");
  }

  @Test
  void malformedTokenIsRefused() {
    for (String json :
        List.of(
            "null",
            "[]",
            "{}",
            "{\"alg\":5}",
            "{\"alg\":\"RS256\",\"crit\":[null]}x",
            "[".repeat(4000))) {
      refused(Base64URL.encode(json) + ".e30.eA", "not a signed JWT");
    }
    for (String text : List.of("", "x", "..", "a.b.c.d.e", "\"quoted\"")) {
      refused(text, "not a signed JWT");
    }
  }

  @Test
  void openEndpointTakesABadTokenForNoCaller() throws Exception {
    bearer("open", token("exp", inSeconds(-120))).hasStatus(200).hasBody("nobody");
    bearer("open", token()).hasBody("u-17");
  }

  @Test
  void keysAreCachedRotatedAndFetchedAtALimitedRate() throws Exception {
    issuer.publish("/rotating", KEY);
    bearer("rotating", token()).hasStatus(200);
    bearer("rotating", token()).hasStatus(200);
    assertThat(issuer.fetches("/rotating")).isEqualTo(1);

    issuer.publish("/rotating", OTHER_KEY);
    bearer("rotating", signed(OTHER_KEY, "second", claims())).hasStatus(200);
    bearer("rotating", token()).isProblem(401, "key");
    for (int i = 0; i < 20; i++) {
      bearer("rotating", signed(KEY, "unknown-" + i, claims())).isProblem(401, "key");
    }
    assertThat(issuer.fetches("/rotating")).isBetween(2, 6);
  }

  @Test
  void keyServerThatIsDownIsA503AlsoWhileItIsLeftAlone() throws Exception {
    for (int i = 0; i < 10; i++) {
      bearer("down", token())
          .isProblem(503)
          .hasHeader("Retry-After", "10")
          .hasBodyWithout("127.0.0.1");
    }
    assertThat(issuer.fetches("/down")).isBetween(1, 4);
    assertThat(log()).contains("No keys from " + issuer.address() + "/down");
  }

  @Test
  void keyServerThatNeverFinishesIsA503AndIsHungUpOn() throws Exception {
    bearer("slow", token()).isProblem(503);
    assertThat(log()).contains("no answer within 300 ms");
    assertThat(issuer.sawHangUp()).isTrue();
  }

  @Test
  void oversizedKeySetAndRedirectWithoutTlsAreA503() throws Exception {
    issuer.serve("/huge", new JWKSet(KEY) + " ".repeat(512 * 1024));
    bearer("huge", token()).isProblem(503);
    bearer("moved", token()).isProblem(503);
    assertThat(log()).contains("over 512 KiB", "it answered 302");
  }

  @Test
  void shortRsaKeyDoesNotCountEvenIfPublished() throws Exception {
    RSAKey weak = new RSAKeyGenerator(1024, true).generate();
    issuer.publish("/weak", KEY, weak);
    RSASSASigner signer = new RSASSASigner(weak, Set.of(AllowWeakRSAKey.getInstance()));
    bearer("weak", signed(new JWSHeader.Builder(JWSAlgorithm.RS256), signer, claims()))
        .isProblem(401, "key");
    bearer("weak", token()).hasStatus(200);
  }

  @Apart
  public static class WithoutLibraries implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      URI address = URI.create("https://id.example");
      List<Runnable> uses =
          List.of(
              () -> CookieScheme.of("unread"),
              () -> OpenIdConnectScheme.of(address, "shop", "secret", null));
      for (Runnable use : uses) {
        try {
          use.run();
        } catch (IllegalStateException e) {
          Logger.getLogger("test").warning(e.getMessage());
        }
      }
      app.scheme("bearer", BearerScheme.of("https://id.example", "shop-api", address));
    }
  }

  /** The other hosts have Nimbus on their own class path. */
  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void missingLibraryStopsDeploymentWithItsCoordinates() {
    assertThat(deploymentFailure(App.of(WithoutLibraries.class)))
        .contains(
            "BearerScheme needs com.nimbusds:nimbus-jose-jwt",
            "CookieScheme needs com.nimbusds:nimbus-jose-jwt",
            "OpenIdConnectScheme needs com.nimbusds:oauth2-oidc-sdk");
  }

  private void refused(String token, String reason) {
    bearer("bearer", token)
        .isProblem(401, reason)
        .hasHeaderContaining(
            "WWW-Authenticate", "Bearer realm=\"shop-api\", error=\"invalid_token\"", reason);
  }

  private Reply bearer(String endpoint, String token) {
    return authorized(endpoint, "Bearer " + token);
  }

  private Reply authorized(String endpoint, String value) {
    return request("GET", "/who/" + endpoint).header("Authorization", value).send();
  }

  private static String base64(String text) {
    return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
  }
}
