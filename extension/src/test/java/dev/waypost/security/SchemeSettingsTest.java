package dev.waypost.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** Settings that would be unsafe or useless are refused where they are written. */
class SchemeSettingsTest {
  private static final String KEY = "AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8=";
  private static final URI ISSUER = URI.create("https://id.example");

  private final BearerScheme bearer = BearerScheme.of("issuer", "api", ISSUER);
  private final CookieScheme cookie = CookieScheme.of(KEY);

  @Test
  void secretsHaveNoDefault() {
    refused(() -> CookieScheme.of(null), "cookie key is missing");
    refused(() -> cookie.alsoAccepting(" "), "cookie key is missing");
    refused(() -> OpenIdConnectScheme.of(ISSUER, "shop", null, cookie), "client secret is missing");
    refused(() -> BearerScheme.of("issuer", "", ISSUER), "audience is missing");
  }

  @Test
  void weakKeyIsRefusedWithoutBeingQuoted() {
    for (String key : new String[] {"c2hvcnQ=", "my pass phrase!"}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> CookieScheme.of(key))
          .withMessageContaining("32 random bytes")
          .withMessageNotContaining(key)
          .withNoCause();
    }
    assertThat(new OpenIdClient(ISSUER, "shop", "hidden", false).toString())
        .doesNotContain("hidden");
  }

  @Test
  void keysComeOnlyOverTls() {
    for (String address :
        new String[] {"http://id.example", "http://localhost.example", "file:/keys", "/keys"}) {
      refused(() -> BearerScheme.of("issuer", "api", URI.create(address)), "https");
      refused(() -> OpenIdConnectScheme.of(URI.create(address), "shop", "s", cookie), "https");
    }
  }

  @Test
  void onlyPublicKeyAlgorithmsCanBePinned() {
    refused(() -> bearer.algorithms("none"), "RS256");
    refused(() -> bearer.algorithms("RS256", "HS256"), "HS256");
    refused(bearer::algorithms, "RS256");
  }

  @Test
  void textThatWouldBreakAHeaderIsRefused() {
    refused(() -> BasicScheme.of("a\r\nb", (user, password) -> Optional.empty()), "realm");
    refused(() -> ApiKeyScheme.of(key -> Optional.empty()).headerName("a b"), "header name");
    refused(() -> cookie.cookieName("a;b"), "cookie name");
    refused(() -> cookie.signInPath("//other.example"), "plain path");
    refused(() -> cookie.signInPath("../other"), "plain path");
  }

  @Test
  void durationsHaveBounds() {
    refused(() -> cookie.lifetime(Duration.ZERO), "lifetime");
    refused(() -> bearer.timeout(Duration.ZERO), "time-out");
    refused(() -> bearer.clockSkew(Duration.ofDays(1)), "clock skew");
  }

  private static void refused(ThrowingCallable setting, String reason) {
    assertThatIllegalArgumentException().isThrownBy(setting).withMessageContaining(reason);
  }
}
