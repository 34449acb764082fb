package dev.waypost.internal.endpoint;

import dev.waypost.internal.support.ErrorLog;
import dev.waypost.pipeline.Identity;
import dev.waypost.security.AccessPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Who may call an endpoint.
 *
 * @param demands all must hold, for one identity
 * @param denied whether nobody may
 * @param schemes where the caller may come from
 * @param defaultScheme whether no guard names a scheme
 * @param containerOnly whether it rests on Jakarta's annotations and the host's caller alone
 */
public record AccessRule(
    List<Demand> demands,
    boolean denied,
    List<NamedScheme> schemes,
    boolean defaultScheme,
    boolean containerOnly) {

  /**
   * One guard. Empty lists ask for nothing.
   *
   * @param position where its policy was declared; the same for all that have none
   */
  public record Demand(
      List<String> roles,
      List<String> users,
      String policyName,
      @Nullable AccessPolicy policy,
      ScopePosition position) {
    boolean admits(Identity caller) {
      if (!users.isEmpty() && !users.contains(caller.getName())) {
        return false;
      }
      for (int i = 0; i < roles.size(); i++) {
        if (caller.hasRole(roles.get(i))) {
          return true;
        }
      }
      return roles.isEmpty();
    }

    @Override
    public String toString() {
      StringJoiner words = new StringJoiner(" and ").setEmptyValue("signed in");
      if (!roles.isEmpty()) {
        words.add("role " + String.join("|", roles));
      }
      if (!users.isEmpty()) {
        words.add("user " + String.join("|", users));
      }
      if (policy != null) {
        words.add("policy " + policyName);
      }
      return words.toString();
    }
  }

  public boolean open() {
    return demands.isEmpty() && !denied;
  }

  /** Whether a caller has the roles and names that are asked for. Policies come later. */
  public boolean admits(Identity caller) {
    for (int i = 0; i < demands.size(); i++) {
      if (!demands.get(i).admits(caller)) {
        return false;
      }
    }
    return !denied;
  }

  public boolean hasPolicies() {
    for (int i = 0; i < demands.size(); i++) {
      if (demands.get(i).policy() != null) {
        return true;
      }
    }
    return false;
  }

  /** Whether every policy allows the call as it looks from that policy's position. */
  public boolean allows(Function<ScopePosition, AccessPolicy.Call> view) {
    List<Map.Entry<String, AccessPolicy.Call>> asked = new ArrayList<>();
    for (Demand demand : demands) {
      AccessPolicy policy = demand.policy();
      if (policy == null) {
        continue;
      }
      AccessPolicy.Call call = view.apply(demand.position());
      Map.Entry<String, AccessPolicy.Call> question = Map.entry(demand.policyName(), call);
      try {
        if (!asked.contains(question) && !policy.allows(call)) {
          return false;
        }
      } catch (RuntimeException e) {
        throw ErrorLog.failed("The policy `" + demand.policyName() + "` threw", e);
      }
      asked.add(question);
    }
    return true;
  }

  @Override
  public String toString() {
    if (denied || open()) {
      return denied ? "nobody" : "OPEN";
    }
    return demands.stream().map(Demand::toString).distinct().collect(Collectors.joining(" and "))
        + schemes.stream().map(NamedScheme::name).collect(Collectors.joining("|", " (", ")"));
  }
}
