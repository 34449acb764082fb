package dev.waypost.security;

import dev.waypost.pipeline.Identity;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The settings that bearer tokens and ID tokens share, and the way from claims to a caller. */
record TokenRules(
    List<String> algorithms,
    String nameClaim,
    List<String> rolesClaim,
    Duration clockSkew,
    Duration timeout) {

  static final TokenRules DEFAULT =
      new TokenRules(
          List.of("RS256"), "sub", List.of("roles"), Duration.ofSeconds(30), Duration.ofSeconds(3));

  /** Public-key algorithms only: with a shared secret, whoever can check a token can forge one. */
  private static final List<String> ALGORITHMS =
      List.of("RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512");

  /** Only these are lists with spaces. Splitting any other would make "sales admin" an admin. */
  private static final Set<String> SCOPE_CLAIMS = Set.of("scope", "scp");

  TokenRules withAlgorithms(String... names) {
    List<String> chosen = List.of(names);
    if (chosen.isEmpty() || !ALGORITHMS.containsAll(chosen)) {
      throw new IllegalArgumentException(
          "Choose algorithms from " + ALGORITHMS + ", not " + chosen + ".");
    }
    return new TokenRules(chosen, nameClaim, rolesClaim, clockSkew, timeout);
  }

  TokenRules withNameClaim(String claim) {
    return new TokenRules(
        algorithms, SchemeSettings.text(claim, "name claim"), rolesClaim, clockSkew, timeout);
  }

  TokenRules withRolesClaim(String... path) {
    if (path.length == 0) {
      throw new IllegalArgumentException("Name the roles claim.");
    }
    return new TokenRules(algorithms, nameClaim, List.of(path), clockSkew, timeout);
  }

  TokenRules withClockSkew(Duration skew) {
    SchemeSettings.between(skew, Duration.ZERO, Duration.ofMinutes(10), "clock skew");
    return new TokenRules(algorithms, nameClaim, rolesClaim, skew, timeout);
  }

  TokenRules withTimeout(Duration limit) {
    SchemeSettings.between(limit, Duration.ofMillis(1), Duration.ofMinutes(1), "time-out");
    return new TokenRules(algorithms, nameClaim, rolesClaim, clockSkew, limit);
  }

  /** Whether a token's {@code nbf} is still to come. */
  boolean tooEarly(@Nullable Date notBefore) {
    return notBefore != null && notBefore.toInstant().isAfter(Instant.now().plus(clockSkew));
  }

  /** The name and roles in verified claims; empty if they give no name. */
  Optional<Identity> caller(Map<String, Object> claims) {
    return claims.get(nameClaim) instanceof String name && !name.isBlank()
        ? Optional.of(Identity.of(name, roles(claims)))
        : Optional.empty();
  }

  private String[] roles(Map<String, Object> claims) {
    Object value = claims;
    for (String step : rolesClaim) {
      value = value instanceof Map<?, ?> members ? members.get(step) : null;
    }
    if (value instanceof String text) {
      return SCOPE_CLAIMS.contains(rolesClaim.get(rolesClaim.size() - 1))
          ? Arrays.stream(text.split(" ")).filter(s -> !s.isEmpty()).toArray(String[]::new)
          : new String[] {text};
    }
    return value instanceof List<?> items
        ? items.stream()
            .filter(String.class::isInstance)
            .map(String.class::cast)
            .toArray(String[]::new)
        : new String[0];
  }
}
