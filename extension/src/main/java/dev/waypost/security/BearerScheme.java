package dev.waypost.security;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * Signed JWTs as bearer tokens (RFC 6750), checked against the issuer's published keys. It needs
 * {@code com.nimbusds:nimbus-jose-jwt}. Instances are immutable.
 *
 * <pre>{@code
 * app.scheme("bearer",
 *     BearerScheme.of("https://id.example", "shop-api", URI.create("https://id.example/jwks"))
 *         .rolesClaim("realm_access", "roles"));
 * }</pre>
 *
 * <p>A token must have that issuer and audience, and an expiry. Its claims become the caller's.
 * Keys are fetched on first use and kept for five minutes; if they cannot be had, the answer is
 * 503. A token of another issuer or audience is passed over, so that an endpoint can have several
 * of these schemes; if none takes it, the {@link #challenge} says why. A token with the claim
 * {@code typ: ID} or {@code token_use: id} is refused.
 *
 * <p>A token over 16 KiB, or with a {@code typ} other than JWT or at+jwt, is refused. A key set may
 * weigh 512 KiB, its unreadable keys and RSA keys under 2,048 bits are ignored, and redirects to it
 * are followed only from https to https. A request may wait one {@link #timeout} for another's
 * fetch before its own.
 */
public final class BearerScheme implements AuthenticationScheme {
  private final AccessTokenRules access;
  private final URI keySet;
  private final TokenRules rules;
  private final String challenge;
  private final BearerTokenVerifier tokens;

  private BearerScheme(AccessTokenRules access, URI keySet, TokenRules rules) {
    this.access = access;
    this.keySet = keySet;
    this.rules = rules;
    // RFC 6750 allows no bare challenge.
    this.challenge = "Bearer realm=" + CredentialHeaders.quoted(access.audience());
    this.tokens = new BearerTokenVerifier(access, keySet, rules, challenge);
  }

  /**
   * Makes the scheme.
   *
   * @param issuer the exact {@code iss} claim
   * @param audience what the {@code aud} claim must include
   * @param keySet the issuer's JWKS: https, or http on localhost
   */
  public static BearerScheme of(String issuer, String audience, URI keySet) {
    return create(issuer, audience, SchemeSettings.secure(keySet, false, "key set"));
  }

  /**
   * As {@link #of}, but the key set may be at http on any host, as in a container network. Whoever
   * can change that traffic can forge tokens.
   */
  public static BearerScheme ofPlainHttp(String issuer, String audience, URI keySet) {
    return create(issuer, audience, SchemeSettings.secure(keySet, true, "key set"));
  }

  private static BearerScheme create(String issuer, String audience, URI keySet) {
    SchemeSettings.jose(BearerScheme.class);
    AccessTokenRules access =
        new AccessTokenRules(
            SchemeSettings.oneTenant(SchemeSettings.text(issuer, "issuer")),
            SchemeSettings.text(audience, "audience"),
            "aud",
            null,
            List.of());
    return new BearerScheme(access, keySet, TokenRules.DEFAULT);
  }

  /** Chooses the claim that names the audience, such as {@code client_id}. Default: {@code aud}. */
  public BearerScheme audienceClaim(String claim) {
    return new BearerScheme(access.withAudienceClaim(claim), keySet, rules);
  }

  /** Takes only tokens whose header has this {@code typ}, such as {@code at+jwt} (RFC 9068). */
  public BearerScheme requireType(String type) {
    return new BearerScheme(access.withType(type), keySet, rules);
  }

  /**
   * Takes only tokens with this claim. If values are given, the claim must be one of them, or be a
   * list or a scope that holds one. If this is called several times, every claim is required.
   */
  public BearerScheme requireClaim(String claim, String... values) {
    return new BearerScheme(access.requiring(claim, values), keySet, rules);
  }

  /**
   * Turns the provider's claims into the application's caller, on each request.
   *
   * <pre>{@code
   * scheme.mapIdentity((caller, claims) ->
   *     users.find(caller.getName()).map(user -> Identity.of(user.id(), user.roles())));
   * }</pre>
   *
   * @param mapping takes the name and roles that {@link #nameClaim} and {@link #rolesClaim} give,
   *     and all verified claims. It returns the caller, who also gets the token's claims unless it
   *     sets its own of the same name, or empty to refuse the token with a 401. It may throw as
   *     {@link AuthenticationScheme#authenticate} does. Several mappings run in turn.
   */
  public BearerScheme mapIdentity(
      BiFunction<Identity, Map<String, Object>, Optional<Identity>> mapping) {
    return with(rules.withMapping(mapping));
  }

  /** Pins the signature algorithms, from the RS, PS and ES families. Default: {@code RS256}. */
  public BearerScheme algorithms(String... names) {
    return with(rules.withAlgorithms(names));
  }

  /** Chooses the claim that names the caller. Default: {@code sub}. */
  public BearerScheme nameClaim(String claim) {
    return with(rules.withNameClaim(claim));
  }

  /**
   * Chooses the claim with the roles, one name for each level of nesting. It holds a list or one
   * role; {@code scope} and {@code scp} are split at spaces. Default: {@code roles}.
   */
  public BearerScheme rolesClaim(String... path) {
    return with(rules.withRolesClaim(path));
  }

  /** Sets how far the issuer's clock may be from this one. Default: 30 s. */
  public BearerScheme clockSkew(Duration skew) {
    return with(rules.withClockSkew(skew));
  }

  /** Sets how long a fetch of the keys may take in all. Default: 3 s. */
  public BearerScheme timeout(Duration timeout) {
    return with(rules.withTimeout(timeout));
  }

  @Override
  public Optional<Identity> authenticate(Exchange exchange) {
    Optional<String> token;
    try {
      token = CredentialHeaders.authorization(exchange, "Bearer");
    } catch (WebApplicationException malformed) {
      throw Problem.from(malformed)
          .orElseThrow(() -> malformed)
          .header(HttpHeaders.WWW_AUTHENTICATE, challenge + ", error=\"invalid_request\"")
          .toException();
    }
    return token.flatMap(text -> tokens.caller(exchange, text));
  }

  @Override
  public Map<String, String> describe() {
    return Map.of("type", "http", "scheme", "bearer", "bearerFormat", "JWT");
  }

  @Override
  public Response challenge(Exchange exchange) {
    return tokens.challenge(exchange).toResponse();
  }

  @Override
  public Response forbid(Exchange exchange) {
    exchange
        .identity()
        .flatMap(caller -> rules.missingRoles(caller.claims()))
        .ifPresent(missing -> ProviderOutage.warnOfRoles(access.issuer(), missing));
    return Problem.of(403, "The token does not allow this request.")
        .header(HttpHeaders.WWW_AUTHENTICATE, challenge + ", error=\"insufficient_scope\"")
        .toResponse();
  }

  private BearerScheme with(TokenRules changed) {
    return new BearerScheme(access, keySet, changed);
  }
}
