package dev.waypost.pipeline;

import jakarta.ws.rs.core.SecurityContext;
import java.security.Principal;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A caller. It is also the principal in the request's {@link SecurityContext}. Instances are
 * immutable.
 *
 * <pre>{@code
 * Identity caller = Identity.of("u-17", "advisor").withClaims(Map.of("branch", "north"));
 * }</pre>
 */
public final class Identity implements Principal {
  private final String name;
  private final Set<String> roles;
  private final Map<String, Object> claims;
  private final @Nullable SecurityContext host;

  private Identity(
      String name, Set<String> roles, Map<String, Object> claims, @Nullable SecurityContext host) {
    this.name = Objects.requireNonNull(name, "An identity needs a name.");
    this.roles = roles;
    this.claims = claims;
    this.host = host;
  }

  /** A caller with a name and roles. */
  public static Identity of(String name, String... roles) {
    return new Identity(name, Set.copyOf(Arrays.asList(roles)), Map.of(), null);
  }

  /**
   * The caller of a security context, which goes on answering {@link #hasRole} for that request.
   */
  public static Optional<Identity> from(@Nullable SecurityContext context) {
    Principal principal = context == null ? null : context.getUserPrincipal();
    if (principal instanceof Identity identity) {
      return Optional.of(identity);
    }
    return principal == null || principal.getName() == null
        ? Optional.empty()
        : Optional.of(new Identity(principal.getName(), Set.of(), Map.of(), context));
  }

  /** The same caller with more claims. Entries whose value is {@code null} are left out. */
  public Identity withClaims(Map<String, ?> more) {
    Map<String, Object> all = new LinkedHashMap<>(claims);
    more.forEach(
        (claim, value) -> {
          if (value != null) {
            all.put(claim, value);
          }
        });
    return new Identity(name, roles, Collections.unmodifiableMap(all), host);
  }

  @Override
  public String getName() {
    return name;
  }

  /** Whether the caller has a role; letter case counts. */
  public boolean hasRole(String role) {
    return roles.contains(role) || (host != null && host.isUserInRole(role));
  }

  /**
   * The roles given to {@link #of}. A host does not list its callers' roles: ask {@link #hasRole}.
   */
  public Set<String> roles() {
    return roles;
  }

  /** What else the scheme knows about the caller. */
  public Map<String, Object> claims() {
    return claims;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Identity that
        && name.equals(that.name)
        && roles.equals(that.roles)
        && claims.equals(that.claims)
        && Objects.equals(host, that.host);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, roles);
  }

  @Override
  public String toString() {
    return name;
  }
}
