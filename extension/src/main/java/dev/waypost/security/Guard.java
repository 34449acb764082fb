package dev.waypost.security;

import java.util.List;
import java.util.Optional;

/**
 * What {@link Authorize} says, as a value for groups, convention routes and the fallback.
 *
 * <pre>{@code
 * app.fallback(Guard.signedIn());
 * app.group("admin", admin -> admin.authorize(Guard.roles("admin").withSchemes("cookie")));
 * }</pre>
 *
 * <p>Instances are immutable.
 */
public final class Guard {
  private final List<String> roles;
  private final List<String> users;
  private final String policy;
  private final List<String> schemes;

  private Guard(List<String> roles, List<String> users, String policy, List<String> schemes) {
    this.roles = roles;
    this.users = users;
    this.policy = policy;
    this.schemes = schemes;
  }

  /** Any known caller. */
  public static Guard signedIn() {
    return new Guard(List.of(), List.of(), "", List.of());
  }

  /** A caller with one of these roles. */
  public static Guard roles(String... roles) {
    return new Guard(some(roles, "role"), List.of(), "", List.of());
  }

  /** A caller with one of these names. */
  public static Guard users(String... users) {
    return new Guard(List.of(), some(users, "user"), "", List.of());
  }

  /** A caller whom a named policy allows. */
  public static Guard policy(String name) {
    if (name.isBlank()) {
      throw new IllegalArgumentException("Name the policy, or use Guard.signedIn().");
    }
    return new Guard(List.of(), List.of(), name, List.of());
  }

  /** The same guard for callers who come by one of these schemes, instead of the default one. */
  public Guard withSchemes(String... schemes) {
    return new Guard(roles, users, policy, some(schemes, "scheme"));
  }

  /**
   * An empty list, say from a missing setting, must not turn into a guard that asks for nothing.
   */
  private static List<String> some(String[] names, String kind) {
    if (names.length == 0) {
      throw new IllegalArgumentException("Name at least one " + kind + ".");
    }
    return List.of(names);
  }

  /** The roles of which the caller needs one; empty for any. */
  public List<String> allowedRoles() {
    return roles;
  }

  /** The names of which the caller needs one; empty for any. */
  public List<String> allowedUsers() {
    return users;
  }

  /** The policy that must allow the call. */
  public Optional<String> policyName() {
    return policy.isEmpty() ? Optional.empty() : Optional.of(policy);
  }

  /** The schemes that the caller may come by; empty for the default. */
  public List<String> allowedSchemes() {
    return schemes;
  }
}
