package dev.waypost.it.security;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The rules of authorization, stated without the product's code: what holds at one point on the way
 * from the application in to a method.
 *
 * @param liftable what {@code @Authorize} and its like ask
 * @param fixed what {@code @RolesAllowed} asks
 * @param declared whether anything so far has said who may call
 */
record GuardModel(List<Rule> liftable, List<Rule> fixed, boolean denied, boolean declared) {
  static final GuardModel NOTHING = new GuardModel(List.of(), List.of(), false, false);

  /** An empty list asks for nothing. A policy is named for the one user whom it refuses. */
  record Rule(List<String> roles, List<String> users, String policy, List<String> schemes) {
    static Rule anyOf(List<String> roles) {
      return new Rule(roles, List.of(), "", List.of());
    }

    boolean passes(String caller) {
      List<String> words = List.of(caller.split(" "));
      return (roles.isEmpty() || words.stream().skip(1).anyMatch(roles::contains))
          && (users.isEmpty() || users.contains(words.get(0)))
          && !policy.equals(words.get(0));
    }
  }

  GuardModel authorize(Rule rule) {
    return new GuardModel(plus(liftable, rule), fixed, denied, true);
  }

  GuardModel allowAnonymous() {
    return new GuardModel(List.of(), fixed, denied, true);
  }

  GuardModel rolesAllowed(List<String> roles) {
    return new GuardModel(liftable, plus(fixed, Rule.anyOf(roles)), denied, true);
  }

  GuardModel permitAll() {
    return new GuardModel(liftable, fixed, denied, true);
  }

  GuardModel denyAll() {
    return new GuardModel(liftable, fixed, true, true);
  }

  GuardModel orElse(Rule fallback) {
    return declared || fallback == null ? this : authorize(fallback);
  }

  /** Whether {@code @AllowAnonymous} here would stop deployment. */
  boolean restrictedForGood() {
    return denied || !fixed.isEmpty();
  }

  /** The statuses that are right for these credentials, by scheme. */
  Set<Integer> statuses(Map<String, String> credentials) {
    List<Rule> all = Stream.concat(liftable.stream(), fixed.stream()).toList();
    if (denied || all.isEmpty()) {
      return Set.of(denied ? 403 : 200);
    }
    List<List<String>> named =
        all.stream().map(Rule::schemes).filter(list -> !list.isEmpty()).toList();
    Set<Integer> statuses = new HashSet<>();
    credentials.forEach(
        (scheme, caller) -> {
          if (named.isEmpty()
              ? scheme.equals("user")
              : named.stream().allMatch(list -> list.contains(scheme))) {
            statuses.add(
                caller.equals("forged")
                    ? 401
                    : all.stream().allMatch(rule -> rule.passes(caller)) ? 200 : 403);
          }
        });
    return statuses.contains(200) ? Set.of(200) : statuses.isEmpty() ? Set.of(401) : statuses;
  }

  private static List<Rule> plus(List<Rule> rules, Rule rule) {
    return Stream.concat(rules.stream(), Stream.of(rule)).toList();
  }
}
