package dev.waypost.security;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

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
 * 503.
 *
 * <p>A token over 16 KiB, or with a {@code typ} other than JWT or at+jwt, is refused. A key set may
 * weigh 512 KiB, its RSA keys under 2,048 bits are ignored, and redirects to it are followed only
 * from https to https. A request may wait one {@link #timeout} for another's fetch before its own.
 */
public final class BearerScheme implements AuthenticationScheme {
  private final String issuer;
  private final String audience;
  private final URI keySet;
  private final TokenRules rules;
  private final String challenge;
  private final BearerTokenVerifier tokens;

  private BearerScheme(String issuer, String audience, URI keySet, TokenRules rules) {
    this.issuer = issuer;
    this.audience = audience;
    this.keySet = keySet;
    this.rules = rules;
    this.challenge =
        "Bearer realm=" + CredentialHeaders.quoted(audience); // RFC 6750 allows no bare one.
    this.tokens = new BearerTokenVerifier(issuer, audience, keySet, rules, challenge);
  }

  /**
   * Makes the scheme.
   *
   * @param issuer the exact {@code iss} claim
   * @param audience what the {@code aud} claim must include
   * @param keySet the issuer's JWKS: https, or http on localhost
   */
  public static BearerScheme of(String issuer, String audience, URI keySet) {
    SchemeSettings.jose(BearerScheme.class);
    return new BearerScheme(
        SchemeSettings.text(issuer, "issuer"),
        SchemeSettings.text(audience, "audience"),
        SchemeSettings.secure(keySet, "key set"),
        TokenRules.DEFAULT);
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
    return token.map(tokens::caller);
  }

  @Override
  public Map<String, String> describe() {
    return Map.of("type", "http", "scheme", "bearer", "bearerFormat", "JWT");
  }

  @Override
  public Response challenge(Exchange exchange) {
    return CredentialHeaders.unauthorized(challenge, "Send a bearer token.").toResponse();
  }

  @Override
  public Response forbid(Exchange exchange) {
    return Problem.of(403, "The token does not allow this request.")
        .header(HttpHeaders.WWW_AUTHENTICATE, challenge + ", error=\"insufficient_scope\"")
        .toResponse();
  }

  private BearerScheme with(TokenRules changed) {
    return new BearerScheme(issuer, audience, keySet, changed);
  }
}
