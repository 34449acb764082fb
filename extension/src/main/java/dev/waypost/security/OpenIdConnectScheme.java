package dev.waypost.security;

import dev.waypost.internal.support.OptionalLibraries;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Problem;
import dev.waypost.security.PendingSignIns.Attempt;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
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
 */
public final class OpenIdConnectScheme implements AuthenticationScheme, Middleware {
  private static final Set<String> OUTAGES = Set.of("server_error", "temporarily_unavailable");

  private record Flow(List<String> scopes, List<String> claims, String callback) {}

  private final OpenIdClient client;
  private final CookieScheme cookie;
  private final TokenRules rules;
  private final Flow flow;
  private final OpenIdProvider provider;
  private final PendingSignIns pending;

  private OpenIdConnectScheme(
      OpenIdClient client, CookieScheme cookie, TokenRules rules, Flow flow) {
    this.client = client;
    this.cookie = cookie;
    this.rules = rules;
    this.flow = flow;
    this.provider = new OpenIdProvider(client, rules);
    this.pending = cookie.pendingSignIns(client.name());
  }

  /**
   * Makes the scheme. The provider is first asked when someone signs in.
   *
   * @param issuer exactly as the provider spells it: https, or http on localhost
   * @param cookie keeps the caller afterwards, and signs out; it need not be registered itself
   */
  public static OpenIdConnectScheme of(
      URI issuer, String clientId, String clientSecret, CookieScheme cookie) {
    OptionalLibraries.require(
        OpenIdConnectScheme.class,
        "com.nimbusds.openid.connect.sdk.Nonce",
        "com.nimbusds:oauth2-oidc-sdk");
    OpenIdClient client =
        new OpenIdClient(
            SchemeSettings.issuer(issuer),
            SchemeSettings.text(clientId, "client id"),
            SchemeSettings.text(clientSecret, "client secret"));
    Flow flow =
        new Flow(
            List.of("profile", "email"),
            List.of("name", "email", "email_verified"),
            "/signin-oidc");
    return new OpenIdConnectScheme(client, cookie, TokenRules.DEFAULT, flow);
  }

  /** Sets the scopes to ask for beside {@code openid}. Default: {@code profile}, {@code email}. */
  public OpenIdConnectScheme scopes(String... scopes) {
    List<String> checked = List.of(scopes);
    checked.forEach(scope -> SchemeSettings.text(scope, "scope"));
    return with(new Flow(checked, flow.claims(), flow.callback()));
  }

  /**
   * Chooses the ID token's claims that the caller keeps. Default: {@code name}, {@code email} and
   * {@code email_verified}.
   */
  public OpenIdConnectScheme keepClaims(String... claims) {
    return with(new Flow(flow.scopes(), List.of(claims), flow.callback()));
  }

  /** Moves the callback, from the application's root. Each provider needs its own. */
  public OpenIdConnectScheme callbackPath(String path) {
    return with(new Flow(flow.scopes(), flow.claims(), SchemeSettings.path(path, "callback")));
  }

  /** Where the callback is, from the application's root and with a leading slash. */
  public String callbackPath() {
    return flow.callback();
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
    return orProblem(
        () -> {
          Attempt attempt = pending.begin(BrowserRedirects.local(returnUrl));
          URI callback = address(exchange, flow.callback());
          // Not on the exchange: the challenge of an endpoint's second scheme is thrown away.
          Response.ResponseBuilder redirect =
              Response.status(Response.Status.FOUND)
                  .location(provider.signInAddress(attempt, callback, flow.scopes()))
                  .header(HttpHeaders.CACHE_CONTROL, "no-store");
          pending
              .cookies(exchange, attempt)
              .forEach(value -> redirect.header(HttpHeaders.SET_COOKIE, value));
          return redirect.build();
        });
  }

  @Override
  public Optional<Identity> authenticate(Exchange exchange) {
    return cookie.caller(exchange, client.name());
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
    return BrowserRedirects.path(exchange).equals(flow.callback())
        ? exchange.respond(orProblem(() -> finish(exchange)))
        : next.proceed();
  }

  private Response finish(Exchange exchange) {
    if (!exchange.request().getMethod().equals(HttpMethod.GET)) {
      return Problem.of(405, "The callback takes GET.")
          .header("Allow", HttpMethod.GET)
          .toResponse();
    }
    MultivaluedMap<String, String> query = exchange.request().getUriInfo().getQueryParameters();
    Attempt attempt =
        pending
            .end(exchange, Objects.requireNonNullElse(query.getFirst("state"), ""))
            .orElseThrow(() -> bad("This browser began no such sign-in, or too long ago."));
    if (!provider.answersAs(query.getFirst("iss"))) {
      throw bad("The answer is from another identity provider.");
    }
    String error = query.getFirst("error");
    if (error != null) {
      throw OUTAGES.contains(error)
          ? ProviderOutage.unavailable()
          : Problem.of(403, "The identity provider refused the sign-in.")
              .with("error", error)
              .toException();
    }
    String code = query.getFirst("code");
    if (code == null || code.isBlank()) {
      throw bad("The answer has no code.");
    }
    cookie.signIn(
        exchange,
        caller(provider.redeem(code, attempt, address(exchange, flow.callback()))),
        client.name());
    return BrowserRedirects.redirect(exchange, address(exchange, attempt.returnTo()));
  }

  private Identity caller(Map<String, Object> claims) {
    Map<String, Object> kept = new HashMap<>(claims);
    kept.keySet().retainAll(flow.claims());
    return rules
        .caller(claims)
        .orElseThrow(() -> provider.refused("the ID token has no claim " + rules.nameClaim()))
        .withClaims(kept);
  }

  private static URI address(Exchange exchange, String local) {
    return BrowserRedirects.under(BrowserRedirects.root(exchange), local);
  }

  private static WebApplicationException bad(String detail) {
    return Problem.of(400, detail + " Sign in again.").toException();
  }

  private static Response orProblem(Supplier<Response> step) {
    try {
      return step.get();
    } catch (WebApplicationException e) {
      return Problem.from(e).orElseThrow(() -> e).toResponse();
    }
  }

  private OpenIdConnectScheme with(Flow changed) {
    return new OpenIdConnectScheme(client, cookie, rules, changed);
  }

  private OpenIdConnectScheme with(TokenRules changed) {
    return new OpenIdConnectScheme(client, cookie, changed, flow);
  }
}
