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
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import java.net.URI;
import java.text.ParseException;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Verifies access tokens. Apart from {@link BearerScheme}, which must load without Nimbus. */
final class BearerTokenVerifier {
  private static final int MAX_LENGTH = 16 * 1024;
  private static final String OTHER_ISSUER = "The token is from another issuer.";

  /** Why the request's token was passed over, by the scheme that came closest to owning it. */
  private static final Exchange.Key<String> PASSED_OVER = Exchange.Key.named("foreign token");

  private final DefaultJWTProcessor<SecurityContext> signatures = new DefaultJWTProcessor<>();
  private final AccessTokenRules access;
  private final TokenRules rules;
  private final String challenge;

  BearerTokenVerifier(AccessTokenRules access, URI keySet, TokenRules rules, String challenge) {
    this.challenge = challenge;
    this.access = access;
    this.rules = rules;
    Set<@Nullable JOSEObjectType> types = new HashSet<>();
    if (access.type() == null) {
      types.add(null); // A token need not name its type.
    }
    for (String type : access.type() == null ? List.of("JWT", "at+jwt") : List.of(access.type())) {
      types.add(new JOSEObjectType(type));
      types.add(new JOSEObjectType("application/" + type));
    }
    signatures.setJWSKeySelector(SigningKeys.selector(keySet, rules));
    signatures.setJWSTypeVerifier(new DefaultJOSEObjectTypeVerifier<>(types));
    // Nimbus's own verifier takes "exp": null for an expiry, and its messages quote the token.
    signatures.setJWTClaimsSetVerifier((claims, context) -> checkLifetime(claims));
  }

  /** Empty for a token that may be another scheme's, which costs no look at the keys. */
  Optional<Identity> caller(Exchange exchange, String token) {
    SignedJWT parsed;
    Map<String, Object> claims;
    if (token.length() > MAX_LENGTH) {
      throw invalid("The token is longer than " + MAX_LENGTH + " characters.");
    }
    try {
      parsed = SignedJWT.parse(token);
      claims = parsed.getJWTClaimsSet().toJSONObject();
    } catch (ParseException | RuntimeException e) { // Some malformed JSON gives the latter.
      throw invalid("The token is not a signed JWT.");
    }
    if (!access.issuer().equals(claims.get("iss"))) {
      exchange.put(PASSED_OVER, exchange.get(PASSED_OVER).orElse(OTHER_ISSUER));
      return Optional.empty();
    }
    if (!access.namesAudience(claims)) {
      exchange.put(PASSED_OVER, "The token is for another audience.");
      return Optional.empty();
    }
    verify(parsed);
    Optional<String> fault = access.fault(claims);
    if (fault.isPresent()) {
      throw invalid(fault.get());
    }
    Identity named = rules.caller(claims).orElseThrow(() -> invalid("The token names no caller."));
    return Optional.of(
        rules
            .mapped(named, claims, claims)
            .orElseThrow(() -> invalid("The token's caller is not accepted.")));
  }

  /** The 401 for a request in which no scheme found a caller. */
  Problem challenge(Exchange exchange) {
    return exchange
        .get(PASSED_OVER)
        .map(this::invalidToken)
        .orElseGet(() -> CredentialHeaders.unauthorized(challenge, "Send a bearer token."));
  }

  private void verify(SignedJWT token) {
    try {
      signatures.process(token, null);
    } catch (KeySourceException e) {
      throw ProviderOutage.unavailable();
    } catch (BadJOSEException | JOSEException e) {
      throw invalid("The token's type, algorithm, key or signature is not accepted.");
    }
  }

  private void checkLifetime(JWTClaimsSet claims) {
    Instant now = Instant.now();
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
    return invalidToken(detail).toException();
  }

  private Problem invalidToken(String detail) {
    String error =
        ", error=\"invalid_token\", error_description=" + CredentialHeaders.quoted(detail);
    return CredentialHeaders.unauthorized(challenge + error, detail);
  }
}
