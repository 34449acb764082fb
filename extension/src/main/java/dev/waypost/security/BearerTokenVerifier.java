package dev.waypost.security;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import dev.waypost.pipeline.Identity;
import jakarta.ws.rs.WebApplicationException;
import java.net.URI;
import java.text.ParseException;
import java.time.Instant;
import java.util.Map;

/** Verifies access tokens. Apart from {@link BearerScheme}, which must load without Nimbus. */
final class BearerTokenVerifier {
  private static final int MAX_LENGTH = 16 * 1024;

  private final DefaultJWTProcessor<SecurityContext> signatures = new DefaultJWTProcessor<>();
  private final String issuer;
  private final String audience;
  private final TokenRules rules;
  private final String challenge;

  BearerTokenVerifier(
      String issuer, String audience, URI keySet, TokenRules rules, String challenge) {
    this.challenge = challenge;
    this.issuer = issuer;
    this.audience = audience;
    this.rules = rules;
    signatures.setJWSKeySelector(SigningKeys.selector(keySet, rules));
    signatures.setJWSTypeVerifier(
        new DefaultJOSEObjectTypeVerifier<>(
            JOSEObjectType.JWT,
            new JOSEObjectType("application/jwt"),
            new JOSEObjectType("at+jwt"),
            new JOSEObjectType("application/at+jwt"),
            null));
    // Nimbus's own verifier takes "exp": null for an expiry, and its messages quote the token.
    signatures.setJWTClaimsSetVerifier((claims, context) -> check(claims));
  }

  Identity caller(String token) {
    Map<String, Object> claims = verified(token).toJSONObject();
    return rules
        .caller(claims)
        .orElseThrow(() -> invalid("The token names no caller."))
        .withClaims(claims);
  }

  private JWTClaimsSet verified(String token) {
    SignedJWT parsed = parsed(token);
    try {
      return signatures.process(parsed, null);
    } catch (KeySourceException e) {
      throw ProviderOutage.unavailable();
    } catch (BadJOSEException | JOSEException e) {
      throw invalid("The token's type, algorithm, key or signature is not accepted.");
    }
  }

  private SignedJWT parsed(String token) {
    if (token.length() > MAX_LENGTH) {
      throw invalid("The token is longer than " + MAX_LENGTH + " characters.");
    }
    try {
      SignedJWT parsed = SignedJWT.parse(token);
      parsed.getJWTClaimsSet();
      return parsed;
    } catch (ParseException | RuntimeException e) { // Some malformed JSON gives the latter.
      throw invalid("The token is not a signed JWT.");
    }
  }

  private void check(JWTClaimsSet claims) {
    Instant now = Instant.now();
    if (!issuer.equals(claims.getIssuer())) {
      throw invalid("The token is from another issuer.");
    }
    if (!claims.getAudience().contains(audience)) {
      throw invalid("The token is for another audience.");
    }
    if (claims.getExpirationTime() == null) {
      throw invalid("The token has no expiry.");
    }
    if (!claims.getExpirationTime().toInstant().isAfter(now.minus(rules.clockSkew()))) {
      throw invalid("The token has expired.");
    }
    if (rules.tooEarly(claims.getNotBeforeTime())) {
      throw invalid("The token is not valid yet.");
    }
  }

  private WebApplicationException invalid(String detail) {
    String error = ", error=\"invalid_token\", error_description=\"" + detail + "\"";
    return CredentialHeaders.unauthorized(challenge + error, detail).toException();
  }
}
