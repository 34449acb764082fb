package dev.waypost.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waypost.internal.support.SchemeCookies;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.security.PendingSignIns.Arrival;
import dev.waypost.security.PendingSignIns.Attempt;
import dev.waypost.security.PendingSignIns.Intent;
import jakarta.ws.rs.ForbiddenException;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.MultivaluedHashMap;
import jakarta.ws.rs.core.MultivaluedMap;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** What browsers hold from earlier goes on working. No provider is called. */
class StoredFormatsTest {
  private static final String CLIENT = "shop https://id.example";

  // Written by the code of commit 3719453, with its clock set to the year 2100. Never regenerate.
  private static final String SIGN_IN =
      "__Host-shop=v1.eyJlbmMiOiJBMjU2R0NNIiwiYWxnIjoiZGlyIn0..Txc5n8eVwB5vuaMM.nm-XYVi8VYg"
          + "TvQFCjXayWwJgZrHjCKVsghO6R5E4uo8bGtxyNCTRXS6N_z7wm-WR4ECBc7Hod0lM0rptbQpF4ctHxBzVSyK"
          + "ZlKhglTtaQwTXdWz2N7-dHVY7BN0Gx54o-YGKApcCvw_uvnNxVPoG1pC670bYAiGYKs1qIeFeyMWIGlWLdQ."
          + "JWBpm4WJvCKDkfyX9xchGw";
  private static final String SECRET =
      "__Host-waypost-csrf=v1.TmrdX1-WQM6x0o8jZMhtvQYUoZWXXl8QUMfN9sDM43o";
  private static final String TOKEN =
      "v1.45oQ3UPQF0K23iFliOPnlGN_vTSrwIWRLNn-c5XvD2at8M2CHEZXjAcMrkbsK4opZWscoTye2oF8HjOFV"
          + "SPsHA";
  private static final String STATE = "8y6atPRJ-YKYvVbLCvE-_6rRw0Rz8P2y2yoqH672Xn8";
  private static final String PENDING =
      "__Host-shop-oidc-8y6atPRJ-YKYvVbLCvE-_6rRw0Rz8P2y2yoqH672Xn8=v1.eyJlbmMiOiJBMjU2R0NN"
          + "IiwiYWxnIjoiZGlyIn0..DQfwxyDUhlh-rHnq.W1AMcm288wIEJREgSckx-kPQNfhMJRmqB7vBSPCk4_kvTP"
          + "9Filoq2rLY4kpHFWXxedXo709hNuRPd8Y8DFirZAer3Ny4e36hL_EnjT7jA-Biqad_xsJX0aM10ZvFqcYZtG"
          + "V2Noy9bicoF1Zf2oaPgk_cMl_rTvYuuHVi55NXoB1jrtwjZdO1IBWRmQAuGuzjAi4_tb33UxCfYOxJaicJIj"
          + "jktUjW4FPTdnceKCwgOmN-9j2phsWykA5ALtGn8CH3msOD_jg_wtxDj6nJdjJu4HZFqrZ0VoqBYRNqCeApFk"
          + "V8bZlZlIM1Tg.erUbPP31yys52ZVbCCTBzw";

  private final CookieScheme cookie =
      CookieScheme.of("AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8=").cookieName("shop");
  private final OpenIdConnectScheme sso =
      OpenIdConnectScheme.of(URI.create("https://id.example"), "shop", "secret", cookie);
  private final PendingSignIns pending = new PendingSignIns(cookie.session(), CLIENT);
  private final MultivaluedMap<String, Object> responseHeaders = new MultivaluedHashMap<>();

  @Test
  void releasedSignInAndItsFormStillCount() {
    assertThat(sso.authenticate(post(SIGN_IN + "; " + SECRET)))
        .hasValue(Identity.of("u-17", "admin").withClaims(Map.of("email", "u-17@shop.example")));
    assertThatThrownBy(() -> sso.authenticate(post(SIGN_IN)))
        .isInstanceOf(ForbiddenException.class);
  }

  @Test
  void signInThatTheReleaseBeganCanEnd() {
    Arrival arrival = pending.arrive(post(PENDING), STATE);
    assertThat(arrival.live()).isTrue();
    assertThat(arrival.attempt())
        .hasValue(
            new Attempt(
                "yCISeEhQJrjEBAmymr0LDWDV4xgeMfpgcP4dt8FY66c",
                "M4MD1p3qAa9rG7lAX6YKHXw1xrsovlRrpEmZPCAfpvI",
                new Intent("/orders?tab=2", Map.of())));
    assertThat((String) responseHeaders.getFirst("Set-Cookie")).contains(STATE + "=; Max-Age=0");
    assertThat(pending.arrive(post(SIGN_IN), STATE).live()).isFalse();
  }

  @Test
  void stateOfSixteenMinutesAgoOnlyTellsWhereToRestart() {
    long until = Instant.now().minusSeconds(60).getEpochSecond();
    Map<String, Object> content = Map.of("returnTo", "/orders", "mark", "v2.m", "until", until);
    String state = cookie.session().cipher().close(CLIENT + " state", Duration.ofDays(1), content);
    Arrival arrival = pending.arrive(post("__Host-shop-oidc=v2.m"), "again." + state);
    assertThat(arrival.live()).isFalse();
    assertThat(arrival.mayRestart()).isTrue();
    assertThat(arrival.attempt().orElseThrow().intent().returnTo()).isEqualTo("/orders");
  }

  private Exchange post(String cookies) {
    ContainerRequestContext request =
        stub(
            ContainerRequestContext.class,
            Map.of(
                "getMethod",
                "POST",
                "getHeaderString",
                TOKEN,
                "getHeaders",
                new MultivaluedHashMap<>(Map.of("Cookie", cookies))));
    return stub(
        Exchange.class,
        Map.of(
            "request",
            request,
            "responseHeaders",
            responseHeaders,
            "get",
            Optional.empty(),
            "context",
            new SchemeCookies(List.of())));
  }

  private static <T> T stub(Class<T> type, Map<String, Object> answers) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> answers.get(method.getName())));
  }
}
