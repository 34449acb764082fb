package dev.waypost.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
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
 * JWE (dir, A256GCM) of the name, roles, claims and expiry. A caller who is too large for that, or
 * comes from a provider, is stored as {@code v2.}, with the roles compressed, and may run on in a
 * second cookie whose name ends in {@code -more}. A request is a script's if it has a bearer token
 * or {@code X-Requested-With: XMLHttpRequest}, if its {@code Sec-Fetch-Mode} is not navigate, or if
 * it has no such mode and does not accept HTML.
 */
public final class CookieScheme implements AuthenticationScheme {
  static final Duration MAX_LIFETIME = Duration.ofDays(400);

  static final String TOO_LARGE =
      "The caller does not fit in " + SessionCookie.MAX_BYTES + " bytes of cookies.";

  private final SessionCookie session;
  private final @Nullable String signInPath;
  private final Predicate<Identity> stillValid;
  private final boolean checksForgery;
  private final AntiForgery antiForgery;

  private CookieScheme(
      SessionCookie session,
      @Nullable String signInPath,
      Predicate<Identity> stillValid,
      boolean checksForgery) {
    this.session = session;
    this.signInPath = signInPath;
    this.stillValid = stillValid;
    this.checksForgery = checksForgery;
    this.antiForgery = new AntiForgery(session.cookie());
  }

  /**
   * Makes the scheme.
   *
   * @param key 32 random bytes in Base64, the same on every node
   */
  public static CookieScheme of(String key) {
    SchemeSettings.jose(CookieScheme.class);
    BrowserCookie cookie = new BrowserCookie("waypost", true);
    SessionCookie session =
        new SessionCookie(CookieCipher.of(key), cookie, Duration.ofHours(8), true);
    return new CookieScheme(session, null, caller -> true, true);
  }

  /** Also reads cookies made with another key, while the key is being replaced. */
  public CookieScheme alsoAccepting(String key) {
    return with(session.with(session.cipher().alsoOpening(key)));
  }

  /**
   * Names the cookie, after its {@code __Host-} prefix. A value is valid under one name only, so
   * give each scheme and each application on a host its own. The scheme also uses this name with
   * {@code -csrf}, {@code -oidc} and {@code -more} appended. Default: {@code waypost}.
   */
  public CookieScheme cookieName(String name) {
    boolean secure = session.cookie().secure();
    return with(session.with(new BrowserCookie(SchemeSettings.cookieName(name), secure)));
  }

  /** Sets how long a sign-in lasts, however much it is used. Default: 8 hours. */
  public CookieScheme lifetime(Duration lifetime) {
    SchemeSettings.between(lifetime, Duration.ofSeconds(1), MAX_LIFETIME, "cookie's lifetime");
    return with(
        new SessionCookie(session.cipher(), session.cookie(), lifetime, session.persistent()));
  }

  /**
   * Has the browser drop the cookie when it closes. The {@link #lifetime} still holds, which
   * matters because a browser that restores its tabs may restore the cookie too.
   */
  public CookieScheme untilBrowserCloses() {
    return with(new SessionCookie(session.cipher(), session.cookie(), session.lifetime(), false));
  }

  /**
   * Sends a browser with no caller to a page, with the query value {@code returnUrl}. Scripts and
   * unsafe methods still get a 401.
   *
   * @param path from the application's root
   */
  public CookieScheme signInPath(String path) {
    String page = SchemeSettings.path(path, "sign-in page");
    return new CookieScheme(session, page, stillValid, checksForgery);
  }

  /**
   * Asks on each request whether a cookie's caller still counts, so that one can be revoked. If
   * this is called several times, every check must pass.
   */
  public CookieScheme validWhile(Predicate<Identity> check) {
    return new CookieScheme(session, signInPath, stillValid.and(check), checksForgery);
  }

  /** Switches the anti-forgery check off, for an application that has its own. */
  public CookieScheme withoutAntiForgery() {
    return new CookieScheme(session, signInPath, stillValid, false);
  }

  /** Lets the cookies travel without TLS, where anyone on the way can read and replace them. */
  public CookieScheme overPlainHttp() {
    return with(session.with(new BrowserCookie(session.cookie().name(), false)));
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
   * @throws IllegalArgumentException if a claim is no JSON value, or the caller takes more than
   *     5,400 bytes of cookies
   */
  public void signIn(Exchange exchange, Identity caller) {
    if (!keep(exchange, StoredIdentity.write(caller), session.cookie().capacity())
        && !keep(exchange, StoredIdentity.writePacked(caller), SessionCookie.MAX_BYTES)) {
      throw new IllegalArgumentException(TOO_LARGE + " Store fewer roles or claims.");
    }
  }

  /** Signs in with this content if it takes at most so many bytes, and says whether it did. */
  boolean keep(Exchange exchange, Map<String, Object> content, int limit) {
    boolean fits = session.write(exchange, content, limit);
    if (fits) {
      antiForgery.renew(exchange);
    }
    return fits;
  }

  /** Has the browser drop the cookie. A copy stays valid, unless {@link #validWhile} refuses it. */
  public void signOut(Exchange exchange) {
    session.remove(exchange);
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
    return caller(exchange, session.read(exchange));
  }

  /** The caller in the cookie's content, if that caller and this request count. */
  Optional<Identity> caller(Exchange exchange, Optional<Map<String, Object>> content) {
    Optional<Identity> caller = content.flatMap(StoredIdentity::read).filter(stillValid);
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
    return Map.of("type", "apiKey", "in", "cookie", "name", session.cookie().fullName());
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

  boolean accepts(Identity caller) {
    return stillValid.test(caller);
  }

  SessionCookie session() {
    return session;
  }

  private CookieScheme with(SessionCookie changed) {
    return new CookieScheme(changed, signInPath, stillValid, checksForgery);
  }
}
