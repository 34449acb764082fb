package dev.waypost.security;

import dev.waypost.pipeline.Identity;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The settings that bearer tokens and ID tokens share, and the way from claims to a caller.
 *
 * @param rolesClaim empty unless the application chose one
 */
record TokenRules(
    List<String> algorithms,
    String nameClaim,
    List<String> rolesClaim,
    Duration clockSkew,
    Duration timeout,
    List<BiFunction<Identity, Map<String, Object>, Optional<Identity>>> mappings) {

  static final TokenRules DEFAULT =
      new TokenRules(
          List.of("RS256"),
          "sub",
          List.of(),
          Duration.ofSeconds(30),
          Duration.ofSeconds(3),
          List.of());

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
    return new TokenRules(chosen, nameClaim, rolesClaim, clockSkew, timeout, mappings);
  }

  TokenRules withNameClaim(String claim) {
    return new TokenRules(
        algorithms,
        SchemeSettings.text(claim, "name claim"),
        rolesClaim,
        clockSkew,
        timeout,
        mappings);
  }

  TokenRules withRolesClaim(String... path) {
    if (path.length == 0) {
      throw new IllegalArgumentException("Name the roles claim.");
    }
    return new TokenRules(algorithms, nameClaim, List.of(path), clockSkew, timeout, mappings);
  }

  TokenRules withClockSkew(Duration skew) {
    SchemeSettings.between(skew, Duration.ZERO, Duration.ofMinutes(10), "clock skew");
    return new TokenRules(algorithms, nameClaim, rolesClaim, skew, timeout, mappings);
  }

  TokenRules withTimeout(Duration limit) {
    SchemeSettings.between(limit, Duration.ofMillis(1), Duration.ofMinutes(1), "time-out");
    return new TokenRules(algorithms, nameClaim, rolesClaim, clockSkew, limit, mappings);
  }

  TokenRules withMapping(BiFunction<Identity, Map<String, Object>, Optional<Identity>> mapping) {
    var all = new ArrayList<>(mappings);
    all.add(mapping);
    return new TokenRules(algorithms, nameClaim, rolesClaim, clockSkew, timeout, List.copyOf(all));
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

  /** What the application makes of a caller, with the claims to keep; empty if it refuses. */
  Optional<Identity> mapped(Identity caller, Map<String, Object> claims, Map<String, Object> kept) {
    Optional<Identity> result = Optional.of(caller);
    for (var mapping : mappings) {
      result = result.flatMap(known -> mapping.apply(known, Collections.unmodifiableMap(claims)));
    }
    return result.map(known -> known.withClaims(kept).withClaims(known.claims()));
  }

  /** Whether the application relies on more than these claims to say who a caller is. */
  boolean needMoreThan(Map<String, Object> claims) {
    return !mappings.isEmpty()
        || claims.get(nameClaim) == null
        || (!rolesClaim.isEmpty() && rolesValue(claims) == null);
  }

  /** Says, for the log, that the claim which roles should come from is absent. */
  Optional<String> missingRoles(Map<String, Object> claims) {
    if (rolesValue(claims) != null || (rolesClaim.isEmpty() && !mappings.isEmpty())) {
      return Optional.empty();
    }
    boolean overage = claims.containsKey("_claim_names") || claims.containsKey("hasgroups");
    return Optional.of(
        "no roles claim `"
            + String.join(" > ", rolesPath())
            + (overage ? "`, and a group overage claim, which is not followed" : "`"));
  }

  /** The texts in a claim, which is one value or a list. */
  static List<String> texts(String claim, @Nullable Object value) {
    if (value instanceof String text) {
      return SCOPE_CLAIMS.contains(claim)
          ? Arrays.stream(text.split(" ")).filter(s -> !s.isEmpty()).toList()
          : List.of(text);
    }
    return value instanceof List<?> items
        ? items.stream().filter(String.class::isInstance).map(String.class::cast).toList()
        : List.of();
  }

  private String[] roles(Map<String, Object> claims) {
    List<String> path = rolesPath();
    return texts(path.get(path.size() - 1), rolesValue(claims)).toArray(String[]::new);
  }

  private @Nullable Object rolesValue(Map<String, Object> claims) {
    Object value = claims;
    for (String step : rolesPath()) {
      value = value instanceof Map<?, ?> members ? members.get(step) : null;
    }
    return value;
  }

  private List<String> rolesPath() {
    return rolesClaim.isEmpty() ? List.of("roles") : rolesClaim;
  }
}
