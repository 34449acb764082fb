package dev.waypost.security;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What makes a JWT an access token for one API.
 *
 * @param type the {@code typ} header's only value, in the short form; null for the usual ones
 * @param required claims, each with the values of which it must have one; with none, any will do
 */
record AccessTokenRules(
    String issuer,
    String audience,
    String audienceClaim,
    @Nullable String type,
    List<Map.Entry<String, List<String>>> required) {

  AccessTokenRules withAudienceClaim(String claim) {
    return new AccessTokenRules(
        issuer, audience, SchemeSettings.text(claim, "audience claim"), type, required);
  }

  AccessTokenRules withType(String only) {
    String brief = SchemeSettings.text(only, "token type").replaceFirst("(?i)^application/", "");
    return new AccessTokenRules(issuer, audience, audienceClaim, brief, required);
  }

  AccessTokenRules requiring(String claim, String... values) {
    var all = new ArrayList<>(required);
    all.add(Map.entry(SchemeSettings.text(claim, "required claim"), List.of(values)));
    return new AccessTokenRules(issuer, audience, audienceClaim, type, List.copyOf(all));
  }

  boolean namesAudience(Map<String, Object> claims) {
    return TokenRules.texts(audienceClaim, claims.get(audienceClaim)).contains(audience);
  }

  /** Why these claims are not those of an access token that counts here. */
  Optional<String> fault(Map<String, Object> claims) {
    if ("ID".equals(claims.get("typ")) || "id".equals(claims.get("token_use"))) {
      return Optional.of("The token is an ID token. Send an access token.");
    }
    return required.stream()
        .filter(claim -> !holds(claim.getKey(), claims.get(claim.getKey()), claim.getValue()))
        .map(claim -> "The token's claim " + claim.getKey() + " is missing or not accepted.")
        .findFirst();
  }

  private static boolean holds(String claim, @Nullable Object value, List<String> accepted) {
    Object text = value instanceof Boolean || value instanceof Number ? value.toString() : value;
    return value != null
        && (accepted.isEmpty() || !Collections.disjoint(TokenRules.texts(claim, text), accepted));
  }
}
