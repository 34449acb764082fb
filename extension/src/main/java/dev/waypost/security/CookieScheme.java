package dev.waypost.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the caller in an encrypted cookie, which any node with the key can read. It needs {@code
 * com.nimbusds:nimbus-jose-jwt}. Instances are immutable.
 *
 * <pre>{@code
 * CookieScheme cookie = CookieScheme.of(System.getenv("COOKIE_KEY")).signInPath("sign-in");
 * app.scheme("cookie", cookie);
 *
 * // In a resource, with @Context Exchange, once the password is checked:
 * cookie.signIn(exchange, Identity.of(user, "customer"));
 * return Response.seeOther(cookie.returnAddress(exchange, returnUrl)).build();
 * }</pre>
 *
 * <p>A cookie that is expired or cannot be decrypted is no caller. A caller's request with an
 * unsafe method must pass {@link #antiForgery}, or is a 403.
 *
 * <p>The cookie has {@code Path=/; HttpOnly; SameSite=Lax; Secure}. Its value is {@code v1.} and a
 * JWE (dir, A256GCM) of the name, roles, claims and expiry. A request is a script's if it has
 * {@code X-Requested-With: XMLHttpRequest}, if its {@code Sec-Fetch-Mode} is not navigate, or if it
 * has no such mode and does not accept HTML.
 */
public final class CookieScheme implements AuthenticationScheme {
  private static final String VIA = "via";

  private final CookieCipher seal;
  private final BrowserCookie cookie;
  private final Duration lifetime;
  private final @Nullable String signInPath;
  private final Predicate<Identity> stillValid;
  private final boolean checksForgery;
  private final AntiForgery antiForgery;

  private CookieScheme(
      CookieCipher seal,
      BrowserCookie cookie,
      Duration lifetime,
      @Nullable String signInPath,
      Predicate<Identity> stillValid,
      boolean checksForgery) {
    this.seal = seal;
    this.cookie = cookie;
    this.lifetime = lifetime;
    this.signInPath = signInPath;
    this.stillValid = stillValid;
    this.checksForgery = checksForgery;
    this.antiForgery = new AntiForgery(cookie.secure());
  }

  /**
   * Makes the scheme.
   *
   * @param key 32 random bytes in Base64, the same on every node
   */
  public static CookieScheme of(String key) {
    SchemeSettings.jose(CookieScheme.class);
    BrowserCookie cookie = new BrowserCookie("waypost", true);
    return new CookieScheme(
        CookieCipher.of(key), cookie, Duration.ofHours(8), null, caller -> true, true);
  }

  /** Also reads cookies made with another key, while the key is being replaced. */
  public CookieScheme alsoAccepting(String key) {
    return new CookieScheme(
        seal.alsoOpening(key), cookie, lifetime, signInPath, stillValid, checksForgery);
  }

  /**
   * Names the cookie, after its {@code __Host-} prefix. A value is valid under one name only, so
   * give each scheme and each application on a host its own. Default: {@code waypost}.
   */
  public CookieScheme cookieName(String name) {
    BrowserCookie named = new BrowserCookie(SchemeSettings.cookieName(name), cookie.secure());
    return new CookieScheme(seal, named, lifetime, signInPath, stillValid, checksForgery);
  }

  /** Sets how long a sign-in lasts, however much it is used. Default: 8 hours. */
  public CookieScheme lifetime(Duration lifetime) {
    SchemeSettings.between(
        lifetime, Duration.ofSeconds(1), Duration.ofDays(400), "cookie's lifetime");
    return new CookieScheme(seal, cookie, lifetime, signInPath, stillValid, checksForgery);
  }

  /**
   * Sends a browser with no caller to a page, with the query value {@code returnUrl}. Scripts and
   * unsafe methods still get a 401.
   *
   * @param path from the application's root
   */
  public CookieScheme signInPath(String path) {
    String page = SchemeSettings.path(path, "sign-in page");
    return new CookieScheme(seal, cookie, lifetime, page, stillValid, checksForgery);
  }

  /**
   * Asks on each request whether a cookie's caller still counts, so that one can be revoked. If
   * this is called several times, every check must pass.
   */
  public CookieScheme validWhile(Predicate<Identity> check) {
    return new CookieScheme(
        seal, cookie, lifetime, signInPath, stillValid.and(check), checksForgery);
  }

  /** Switches the anti-forgery check off, for an application that has its own. */
  public CookieScheme withoutAntiForgery() {
    return new CookieScheme(seal, cookie, lifetime, signInPath, stillValid, false);
  }

  /** Lets the cookies travel without TLS, where anyone on the way can read and replace them. */
  public CookieScheme overPlainHttp() {
    BrowserCookie plain = new BrowserCookie(cookie.name(), false);
    return new CookieScheme(seal, plain, lifetime, signInPath, stillValid, checksForgery);
  }

  /** The check that this scheme's callers must pass, and so the source of their tokens. */
  public AntiForgery antiForgery() {
    return antiForgery;
  }

  /**
   * Makes this the browser's caller from its next request on. The cookie goes out with any answer,
   * an error too, so call this after every check. Numbers among the claims come back as {@code
   * Long} or {@code Double}. Only the roles that {@link Identity#roles} lists are kept.
   *
   * @throws IllegalArgumentException if a claim is no JSON value, or the cookie would pass 4 KiB
   */
  public void signIn(Exchange exchange, Identity caller) {
    keep(exchange, StoredIdentity.write(caller));
  }

  /** Signs in a caller for whom a provider vouches. */
  void signIn(Exchange exchange, Identity caller, String provider) {
    Map<String, Object> content = new HashMap<>(StoredIdentity.write(caller));
    content.put(VIA, provider);
    keep(exchange, content);
  }

  private void keep(Exchange exchange, Map<String, Object> content) {
    cookie.write(exchange, seal.close(cookie.name(), lifetime, content), lifetime);
    antiForgery.renew(exchange);
  }

  /** Has the browser drop the cookie. A copy stays valid, unless {@link #validWhile} refuses it. */
  public void signOut(Exchange exchange) {
    cookie.remove(exchange);
    antiForgery.renew(exchange);
  }

  /**
   * Where to go after sign-in: {@code returnUrl} if it is a path under the application's root, and
   * else that root. It never leads to another site.
   */
  public URI returnAddress(Exchange exchange, @Nullable String returnUrl) {
    return BrowserRedirects.under(
        BrowserRedirects.root(exchange), BrowserRedirects.local(returnUrl));
  }

  @Override
  public Optional<Identity> authenticate(Exchange exchange) {
    return caller(exchange, null);
  }

  /** The cookie's caller; given a provider, only one who signed in through it. */
  Optional<Identity> caller(Exchange exchange, @Nullable String provider) {
    Optional<Identity> caller =
        cookie
            .read(exchange)
            .flatMap(stored -> seal.open(cookie.name(), stored))
            .filter(content -> provider == null || provider.equals(content.get(VIA)))
            .flatMap(StoredIdentity::read)
            .filter(stillValid);
    if (caller.isPresent() && checksForgery) {
      Optional<Problem> refusal = antiForgery.refusal(exchange);
      if (refusal.isPresent()) {
        throw refusal.get().toException();
      }
    }
    return caller;
  }

  @Override
  public Map<String, String> describe() {
    return Map.of("type", "apiKey", "in", "cookie", "name", cookie.fullName());
  }

  @Override
  public Response challenge(Exchange exchange) {
    if (signInPath == null || !BrowserRedirects.navigates(exchange)) {
      return CredentialHeaders.unauthorized("Cookie", "Sign in first.").toResponse();
    }
    String page =
        signInPath + "?returnUrl=" + URLEncoder.encode(BrowserRedirects.here(exchange), UTF_8);
    return BrowserRedirects.redirect(
        exchange, BrowserRedirects.under(BrowserRedirects.root(exchange), page));
  }

  /** Keeps sign-ins that are under way, with this scheme's keys and attributes. */
  PendingSignIns pendingSignIns(String purpose) {
    return new PendingSignIns(seal, cookie, purpose);
  }
}
