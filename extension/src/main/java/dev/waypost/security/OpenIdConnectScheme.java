package dev.waypost.security;

import dev.waypost.internal.support.OptionalLibraries;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Problem;
import dev.waypost.security.PendingSignIns.Intent;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Signs browsers in through an OpenID Connect provider, by the code flow with PKCE, and then keeps
 * the caller in a {@link CookieScheme}. It needs {@code com.nimbusds:oauth2-oidc-sdk}. Instances
 * are immutable.
 *
 * <pre>{@code
 * CookieScheme cookie = CookieScheme.of(System.getenv("COOKIE_KEY"));
 * app.scheme("sso", OpenIdConnectScheme.of(
 *     URI.create("https://id.example"), "shop", System.getenv("CLIENT_SECRET"), cookie));
 * }</pre>
 *
 * <p>The scheme answers its own callback, {@code signin-oidc} under the application's root:
 * register that address with the provider. Only callers who signed in through this provider and
 * client count for it, whoever else shares the cookie. While the provider is down, signing in is a
 * 503.
 *
 * <p>An ID token needs the issuer's signature and name, the client id as an audience, the nonce and
 * a current lifetime. Its {@code azp} must be the client id, and may be absent only if there is no
 * other audience. The provider's description is kept for an hour; a failed fetch is not repeated
 * for ten seconds. Two schemes with one callback path stop deployment.
 *
 * <p>UserInfo is asked if the ID token lacks the name, the roles or a claim to keep, or if there is
 * a {@link #mapIdentity}. Its claims count only if its {@code sub} is the same, and never replace
 * the ID token's. If it refuses, that is logged and the sign-in goes on. If it is down, the answer
 * is a 503 where the name, a chosen roles claim or a mapping may depend on it.
 */
public final class OpenIdConnectScheme implements AuthenticationScheme, Middleware {
  private final OpenIdClient client;
  private final CookieScheme cookie;
  private final TokenRules rules;
  private final OpenIdSettings settings;
  private final OpenIdProvider provider;
  private final OpenIdFlow flow;

  private OpenIdConnectScheme(
      OpenIdClient client,
      CookieScheme cookie,
      TokenRules rules,
      OpenIdSettings settings,
      OpenIdProvider provider) {
    this.client = client;
    this.cookie = cookie;
    this.rules = rules;
    this.settings = settings;
    this.provider = provider;
    this.flow = new OpenIdFlow(client, cookie, rules, settings, provider);
  }

  /**
   * Makes the scheme. The provider is first asked when someone signs in.
   *
   * @param issuer exactly as the provider spells it: https, or http on localhost
   * @param cookie keeps the caller afterwards, and signs out; it need not be registered itself
   */
  public static OpenIdConnectScheme of(
      URI issuer, String clientId, String clientSecret, CookieScheme cookie) {
    return create(issuer, clientId, clientSecret, cookie, false);
  }

  /**
   * As {@link #of}, but the provider may be at http on any host, as in a container network. Whoever
   * can read that traffic learns the client secret, and whoever can change it can sign in as
   * anyone.
   */
  public static OpenIdConnectScheme ofPlainHttp(
      URI issuer, String clientId, String clientSecret, CookieScheme cookie) {
    return create(issuer, clientId, clientSecret, cookie, true);
  }

  private static OpenIdConnectScheme create(
      URI issuer, String clientId, String clientSecret, CookieScheme cookie, boolean plainHttp) {
    OptionalLibraries.require(
        OpenIdConnectScheme.class,
        "com.nimbusds.openid.connect.sdk.Nonce",
        "com.nimbusds:oauth2-oidc-sdk");
    OpenIdClient client =
        new OpenIdClient(
            SchemeSettings.issuer(issuer, plainHttp),
            SchemeSettings.text(clientId, "client id"),
            SchemeSettings.text(clientSecret, "client secret"),
            plainHttp);
    TokenRules rules = TokenRules.DEFAULT;
    return new OpenIdConnectScheme(
        client, cookie, rules, OpenIdSettings.DEFAULT, new OpenIdProvider(client, rules));
  }

  /** Sets the scopes to ask for beside {@code openid}. Default: {@code profile}, {@code email}. */
  public OpenIdConnectScheme scopes(String... scopes) {
    return with(settings.withScopes(scopes));
  }

  /**
   * Chooses the provider's claims that the caller keeps. Default: {@code name}, {@code email} and
   * {@code email_verified}.
   */
  public OpenIdConnectScheme keepClaims(String... claims) {
    return with(settings.withClaims(claims));
  }

  /** Moves the callback, from the application's root. Each provider needs its own. */
  public OpenIdConnectScheme callbackPath(String path) {
    return with(settings.withCallback(path));
  }

  /** Where the callback is, from the application's root and with a leading slash. */
  public String callbackPath() {
    return settings.callback();
  }

  /**
   * Adds a query parameter to the redirect that starts a sign-in, such as {@code prompt=login}. The
   * copy is cheap and need not be registered, so a single link can ask:
   *
   * <pre>{@code
   * return sso.signInParameter("prompt", "login").startSignIn(exchange, returnUrl);
   * }</pre>
   *
   * <p>A user can take the parameter out of the address, so it proves no fresh sign-in. The claim
   * {@code auth_time} does.
   */
  public OpenIdConnectScheme signInParameter(String name, String value) {
    return with(settings.withParameter(name, value));
  }

  /**
   * Has {@link #signOut} use a provider's own address in place of its {@code end_session_endpoint}.
   * It is sent {@code client_id} and the return address.
   *
   * @param returnParameter the name for the return address: {@code returnTo} at Auth0, {@code
   *     logout_uri} at Cognito
   */
  public OpenIdConnectScheme signOutEndpoint(URI address, String returnParameter) {
    return with(
        settings.withSignOut(client.checked(address, "sign-out endpoint"), returnParameter));
  }

  /**
   * As {@link BearerScheme#mapIdentity}, once at each sign-in, with the claims of the ID token and
   * of UserInfo. The cookie holds the result, with the claims of {@link #keepClaims}. Empty refuses
   * the sign-in with a 403. A caller who signed in with no mapping, or at another {@link
   * #callbackPath}, must sign in again.
   */
  public OpenIdConnectScheme mapIdentity(
      BiFunction<Identity, Map<String, Object>, Optional<Identity>> mapping) {
    return with(rules.withMapping(mapping));
  }

  /** As {@link BearerScheme#algorithms}, for the ID token. */
  public OpenIdConnectScheme algorithms(String... names) {
    return with(rules.withAlgorithms(names));
  }

  /** As {@link BearerScheme#nameClaim}, for the ID token. */
  public OpenIdConnectScheme nameClaim(String claim) {
    return with(rules.withNameClaim(claim));
  }

  /** As {@link BearerScheme#rolesClaim}, for the ID token. */
  public OpenIdConnectScheme rolesClaim(String... path) {
    return with(rules.withRolesClaim(path));
  }

  /** Sets how far the provider's clock may be from this one. Default: 30 s. */
  public OpenIdConnectScheme clockSkew(Duration skew) {
    return with(rules.withClockSkew(skew));
  }

  /** Sets how long each call to the provider may take in all. Default: 3 s. */
  public OpenIdConnectScheme timeout(Duration timeout) {
    return with(rules.withTimeout(timeout));
  }

  /**
   * The redirect that starts a sign-in, for a "Sign in" link.
   *
   * @param returnUrl where to end, as in {@link CookieScheme#returnAddress}
   */
  public Response startSignIn(Exchange exchange, @Nullable String returnUrl) {
    Intent intent = new Intent(BrowserRedirects.local(returnUrl), settings.parameters());
    return orProblem(() -> flow.start(exchange, intent, false));
  }

  /**
   * Drops the cookie, and gives the redirect that ends the session at the provider too
   * (RP-initiated logout). The ID token goes along as a hint, unless the cookie had no room for it.
   * If the provider has no such endpoint, that is logged and the redirect leads straight to {@code
   * returnUrl}. If it is down, the answer is a 503, and the cookie is still dropped.
   *
   * @param returnUrl where to end, as in {@link CookieScheme#returnAddress}; the provider must know
   *     that address
   */
  public Response signOut(Exchange exchange, @Nullable String returnUrl) {
    return orProblem(() -> flow.signOut(exchange, cookie.returnAddress(exchange, returnUrl)));
  }

  @Override
  public Optional<Identity> authenticate(Exchange exchange) {
    return flow.caller(exchange);
  }

  @Override
  public Response forbid(Exchange exchange) {
    flow.explainForbidden(exchange);
    return cookie.forbid(exchange);
  }

  @Override
  public Map<String, String> describe() {
    return cookie.describe();
  }

  @Override
  public Response challenge(Exchange exchange) {
    return BrowserRedirects.navigates(exchange)
        ? startSignIn(exchange, BrowserRedirects.here(exchange))
        : cookie.challenge(exchange);
  }

  /** Answers the callback, and lets every other request pass. */
  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    return BrowserRedirects.path(exchange).equals(settings.callback())
        ? exchange.respond(orProblem(() -> finish(exchange)))
        : next.proceed();
  }

  private Response finish(Exchange exchange) {
    if (!exchange.request().getMethod().equals(HttpMethod.GET)) {
      return Problem.of(405, "The callback takes GET.")
          .header("Allow", HttpMethod.GET)
          .toResponse();
    }
    return flow.finish(exchange);
  }

  private static Response orProblem(Supplier<Response> step) {
    try {
      return step.get();
    } catch (WebApplicationException e) {
      return Problem.from(e).orElseThrow(() -> e).toResponse();
    }
  }

  private OpenIdConnectScheme with(OpenIdSettings changed) {
    return new OpenIdConnectScheme(client, cookie, rules, changed, provider);
  }

  private OpenIdConnectScheme with(TokenRules changed) {
    return new OpenIdConnectScheme(
        client, cookie, changed, settings, new OpenIdProvider(client, changed));
  }
}
