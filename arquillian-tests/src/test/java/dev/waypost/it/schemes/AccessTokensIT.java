package dev.waypost.it.schemes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.util.Base64URL;
import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Reply;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.security.Authorize;
import dev.waypost.security.BearerScheme;
import dev.waypost.security.CookieScheme;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.ServiceUnavailableException;
import jakarta.ws.rs.core.Context;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Which tokens a bearer scheme takes, alone and beside others, and who their caller is. */
class AccessTokensIT extends HttpSuite {
  private static Issuer issuer;

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      String server = Shipped.text("issuer.txt");
      BearerScheme plain = BearerScheme.of(Issuer.NAME, "shop-api", URI.create(server + "/keys"));
      app.scheme("plain", plain);
      app.scheme("typed", plain.requireType("at+jwt"));
      app.scheme(
          "claims",
          plain.requireClaim("azp").requireClaim("scp", "read", "all").requireClaim("mfa", "true"));
      app.scheme(
          "untidy", BearerScheme.of(Issuer.NAME, "shop-api", URI.create(server + "/untidy")));
      app.scheme("down", BearerScheme.of("down", "shop-api", URI.create(server + "/down")));
      app.scheme("other", BearerScheme.of(Issuer.NAME, "other-api", URI.create(server + "/keys")));
      app.scheme(
          "container-net", BearerScheme.ofPlainHttp(Issuer.NAME, "shop-api", unlisted(server)));
      app.scheme("nested", plain.rolesClaim("realm_access", "roles"));
      app.scheme(
          "mapped",
          plain
              .mapIdentity(Setup::lookUp)
              .mapIdentity(
                  (caller, claims) ->
                      Optional.of(
                          caller.hasRole("admin")
                              ? Identity.of(caller.getName(), "admin", "user")
                              : caller)));
      app.scheme("cookie", CookieScheme.of("A".repeat(43) + "=").signInPath("sign-in"));
    }

    /** 127.0.0.1, in a spelling that does not count as localhost. */
    static URI unlisted(String server) {
      return URI.create(server.replace("127.0.0.1", "[::ffff:127.0.0.1]") + "/keys");
    }

    private static Optional<Identity> lookUp(Identity caller, Map<String, Object> claims) {
      return switch (caller.getName()) {
        case "u-17" -> Optional.of(Identity.of("row-" + claims.get("row"), "admin"));
        case "outage" -> throw new ServiceUnavailableException();
        default -> Optional.empty();
      };
    }
  }

  @Route("")
  @Produces("text/plain")
  public static class Pages {
    @GET
    @Route("plain")
    @Authorize(schemes = "plain")
    public String plain(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("typed")
    @Authorize(schemes = "typed")
    public String typed(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("claims")
    @Authorize(schemes = "claims")
    public String claims(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("untidy")
    @Authorize(schemes = "untidy")
    public String untidy(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("several")
    @Authorize(
        schemes = {"down", "other", "plain"},
        roles = "admin")
    public String several(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("container-net")
    @Authorize(schemes = "container-net")
    public String containerNet(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("nested")
    @Authorize(schemes = "nested", roles = "admin")
    public String nested(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("mapped")
    @Authorize(schemes = "mapped", roles = "user")
    public String mapped(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }

    @GET
    @Route("mixed")
    @Authorize(schemes = {"cookie", "plain"})
    public String mixed(@Context Exchange exchange) {
      return Callers.describe(exchange);
    }
  }

  @BeforeAll
  static void startIssuer() throws Exception {
    issuer = new Issuer();
    issuer.publish("/keys", Issuer.KEY);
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
  void idTokenIsNoAccessToken() throws Exception {
    call("plain", "typ", "ID").isProblem(401, "ID token");
    call("plain", "token_use", "id").isProblem(401, "ID token");
    call("plain", "typ", "Bearer", "token_use", "access").hasStatus(200);
  }

  @Test
  void typeCanBeRequired() throws Exception {
    call("typed").isProblem(401, "type");
    signed("typed", header()).isProblem(401, "type");
    signed("typed", header().type(new JOSEObjectType("at+jwt"))).hasStatus(200);
    signed("typed", header().type(new JOSEObjectType("application/AT+JWT"))).hasStatus(200);
  }

  @Test
  void everyRequiredClaimMustHold() throws Exception {
    call("claims", "azp", "app", "scp", "write read", "mfa", true).hasStatus(200);
    call("claims", "azp", "app", "scp", List.of("all"), "mfa", "true").hasStatus(200);
    call("claims", "scp", "read", "mfa", true).isProblem(401, "azp");
    call("claims", "azp", "app", "scp", "reader", "mfa", true).isProblem(401, "scp");
    call("claims", "azp", "app", "scp", "read", "mfa", false).isProblem(401, "mfa");
  }

  @Test
  void unreadableKeysAreSkipped() throws Exception {
    issuer.serve(
        "/untidy",
        """
        {"keys": [{"kty": "EC", "crv": "BP-999", "use": "enc", "x": "AA", "y": "AA"},
                  {"kty": "RSA", "kid": "half"}, null, 5, %s]}
        """
            .formatted(Issuer.KEY.toPublicJWK()));
    call("untidy").hasBody("u-17 []");
    assertThat(log()).contains("Skipping the key half").doesNotContain("BP-999");
  }

  @Test
  void keyNeedNotHaveTheTokensThumbprint() throws Exception {
    signed("plain", header().x509CertSHA256Thumbprint(Base64URL.encode(new byte[32])))
        .hasStatus(200);
  }

  @Test
  void answerComesFromTheSchemeThatTheTokenBelongsTo() throws Exception {
    call("several", "roles", "admin").hasBody("u-17 [admin]");
    call("several", "roles", "clerk")
        .isProblem(403)
        .hasHeader("WWW-Authenticate", "Bearer realm=\"shop-api\", error=\"insufficient_scope\"");
    call("several", "exp", Issuer.inSeconds(-120)).isProblem(401, "expired");
    call("several", "aud", "third-api").isProblem(401, "another audience");
    call("several", "iss", "stranger").isProblem(401, "another issuer");
    assertThat(issuer.fetches("/down")).isZero();
    call("several", "iss", "down").isProblem(503);
  }

  @Test
  void foreignTokenIsNotSentToASignInPage() throws Exception {
    assertThat(call("mixed", "iss", "stranger").isProblem(401).headers("WWW-Authenticate"))
        .anyMatch(challenge -> challenge.contains("another issuer"));
  }

  @Test
  void plainHttpNeedsTheOptIn() throws Exception {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BearerScheme.of(Issuer.NAME, "api", Setup.unlisted(issuer.address())))
        .withMessageContaining("ofPlainHttp");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BearerScheme.ofPlainHttp(Issuer.NAME, "api", URI.create("file:/keys")));
    call("container-net").hasBody("u-17 []");
  }

  @Test
  void mappingsRunInTurnAndMayRefuse() throws Exception {
    call("mapped", "row", 5, "email", "a@shop.example")
        .hasBody("row-5 [admin, user] a@shop.example");
    call("mapped", "sub", "stranger").isProblem(401, "caller is not accepted");
    call("mapped", "sub", "outage").hasStatus(503);
  }

  @Test
  void absentRolesClaimIsLoggedWithThe403() throws Exception {
    call("nested", "realm_access", Map.of("roles", List.of())).isProblem(403);
    assertThat(logOfThisTest()).doesNotContain("no roles claim");
    call("nested").isProblem(403);
    assertThat(logOfThisTest())
        .contains(Issuer.NAME + " has no roles claim `realm_access > roles`");
  }

  private static JWSHeader.Builder header() {
    return new JWSHeader.Builder(JWSAlgorithm.RS256).keyID(Issuer.KEY.getKeyID());
  }

  private Reply signed(String page, JWSHeader.Builder header) throws Exception {
    String token = Issuer.signed(header, new RSASSASigner(Issuer.KEY), Issuer.claims());
    return request("GET", "/" + page).bearer(token).send();
  }

  private Reply call(String page, Object... claims) throws Exception {
    return request("GET", "/" + page).bearer(Issuer.token(claims)).send();
  }
}
