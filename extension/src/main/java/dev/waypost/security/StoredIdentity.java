package dev.waypost.security;

import dev.waypost.pipeline.Identity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A caller as the JSON members of a cookie. Changing them needs a new version in {@link
 * CookieCipher}.
 */
final class StoredIdentity {
  private StoredIdentity() {}

  static Map<String, Object> write(Identity caller) {
    caller
        .claims()
        .forEach(
            (claim, value) -> {
              if (!isJson(value)) {
                throw new IllegalArgumentException(
                    "The claim `"
                        + claim
                        + "` cannot be kept in a cookie."
                        + " Use text, numbers, booleans, and lists and maps of those.");
              }
            });
    return Map.of(
        "sub", caller.getName(), "roles", List.copyOf(caller.roles()), "claims", caller.claims());
  }

  static Optional<Identity> read(Map<String, Object> content) {
    if (content.get("sub") instanceof String name
        && content.get("roles") instanceof List<?> roles
        && content.get("claims") instanceof Map<?, ?> stored) {
      Map<String, Object> claims = new HashMap<>();
      stored.forEach((claim, value) -> claims.put(String.valueOf(claim), value));
      String[] names = roles.stream().map(String::valueOf).toArray(String[]::new);
      return Optional.of(Identity.of(name, names).withClaims(claims));
    }
    return Optional.empty();
  }

  private static boolean isJson(@Nullable Object value) {
    if (value instanceof List<?> items) {
      return items.stream().allMatch(StoredIdentity::isJson);
    }
    if (value instanceof Map<?, ?> members) {
      return members.entrySet().stream()
          .allMatch(member -> member.getKey() instanceof String && isJson(member.getValue()));
    }
    return value == null
        || value instanceof String
        || value instanceof Boolean
        || (value instanceof Number number && Double.isFinite(number.doubleValue()));
  }
}
