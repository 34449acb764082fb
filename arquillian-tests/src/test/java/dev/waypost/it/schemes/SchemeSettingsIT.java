package dev.waypost.it.schemes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.waypost.AppBuilder;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.OnHosts;
import dev.waypost.security.ApiKeyScheme;
import dev.waypost.security.BasicScheme;
import dev.waypost.security.BearerScheme;
import dev.waypost.security.CookieScheme;
import dev.waypost.security.OpenIdConnectScheme;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Settings that are missing or unsafe. No scheme here is ever asked, so none calls its address. */
@OnHosts({Host.GRIZZLY, Host.TOMCAT})
class SchemeSettingsIT extends HttpSuite {
  private static final String KEY = "AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8=";
  private static final URI SAFE = URI.create("https://id.example");

  @Apart
  public static class KeyNotSet implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.scheme("cookie", CookieScheme.of(System.getProperty("never.set")));
    }
  }

  @Test
  void missingSecretStopsDeployment() {
    assertThat(deploymentFailure(App.of(KeyNotSet.class).libraries(Libraries.jwt())))
        .contains("The cookie key is missing, and has no default.");
  }

  @Test
  void secretsIssuersAndAudiencesHaveNoDefault() {
    for (String none : new String[] {null, "", " "}) {
      refused("cookie key is missing", () -> CookieScheme.of(none));
      refused("cookie key is missing", () -> CookieScheme.of(KEY).alsoAccepting(none));
      refused(
          "client secret is missing",
          () -> OpenIdConnectScheme.of(SAFE, "shop", none, CookieScheme.of(KEY)));
      refused("issuer is missing", () -> BearerScheme.of(none, "api", SAFE));
      refused("audience is missing", () -> BearerScheme.of("issuer", none, SAFE));
    }
  }

  @Test
  void weakCookieKeyIsRefusedAndNotQuoted() {
    for (String key : new String[] {"change-me!", KEY.substring(0, 24)}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> CookieScheme.of(key))
          .withMessageContaining("32 random bytes")
          .withMessageNotContaining(key)
          .withNoCause();
    }
  }

  @Test
  void keysAndSecretsTravelOnlyOverTls() {
    for (String text :
        new String[] {"http://id.example", "http://localhost.example", "file:/keys", "keys"}) {
      URI address = URI.create(text);
      refused("https", () -> BearerScheme.of("issuer", "api", address));
      refused("https", () -> OpenIdConnectScheme.of(address, "shop", "s", CookieScheme.of(KEY)));
    }
    refused(
        "no query",
        () -> OpenIdConnectScheme.of(SAFE.resolve("/?t=1"), "shop", "s", CookieScheme.of(KEY)));
  }

  @Test
  void onlyPublicKeyAlgorithmsCanBePinned() {
    BearerScheme bearer = BearerScheme.of("issuer", "api", SAFE);
    refused("Choose algorithms", bearer::algorithms);
    refused("not [none]", () -> bearer.algorithms("none"));
    refused("HS256", () -> bearer.algorithms("RS256", "HS256"));
    refused("clock skew", () -> bearer.clockSkew(Duration.ofDays(1)));
    refused("time-out", () -> bearer.timeout(Duration.ZERO));
  }

  @Test
  void namesAndPathsMustFitTheirHeaders() {
    CookieScheme cookie = CookieScheme.of(KEY);
    refused("does not allow", () -> cookie.cookieName("a; Domain=example"));
    refused("reserved", () -> cookie.cookieName("__Host-shop"));
    refused("reserved", () -> cookie.cookieName("waypost-csrf"));
    refused("plain path", () -> cookie.signInPath("//other.example"));
    refused("lifetime", () -> cookie.lifetime(Duration.ZERO));
    refused("printable", () -> BasicScheme.of("a\r\nb", (user, password) -> Optional.empty()));
    refused("does not allow", () -> ApiKeyScheme.of(key -> Optional.empty()).headerName("X Key"));
  }

  private static void refused(String reason, Runnable setting) {
    assertThatIllegalArgumentException().isThrownBy(setting::run).withMessageContaining(reason);
  }
}
