package dev.waypost.it.security;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rules of authorization, stated without the product's code: what holds at one point on the way
 * from the application in to a method, and which route values each guard and resolver sees.
 *
 * @param liftable what {@code @Authorize} and its like ask
 * @param fixed what {@code @RolesAllowed} asks
 * @param declared whether anything so far has said who may call
 */
record GuardModel(
    List<Rule> liftable,
    List<Rule> fixed,
    boolean denied,
    boolean declared,
    List<Resolver> resolvers) {
  static final GuardModel NOTHING = new GuardModel(List.of(), List.of(), false, false, List.of());
  static final List<String> ROLES = List.of("a", "b", "c");
  static final List<String> USERS = List.of("ann", "bob", "eve");

  /** The names of route values. They are few, so that they repeat. */
  static final List<String> NAMES = List.of("id", "no");

  /** The last digit of a value for which resolvers find nothing. */
  static final String MISSING = "9";

  /**
   * Where something is declared, as an index into the templates on the way to a method. A class
   * behind a locator has the locator's template as its own.
   */
  record Site(int template, boolean onClass) {
    static final Site APPLICATION = new Site(-1, false);

    /** The value of its own template, else for a class its method's, else the nearest outside. */
    String sees(String name, List<Map<String, String>> values) {
      return IntStream.concat(
              IntStream.rangeClosed(template, onClass ? template + 1 : template),
              IntStream.iterate(template - 1, outer -> outer >= 0, outer -> outer - 1))
          .mapToObj(values::get)
          .filter(ofTemplate -> ofTemplate.containsKey(name))
          .findFirst()
          .orElseThrow()
          .get(name);
    }
  }

  /**
   * An empty list asks for nothing. A policy that is named for a user refuses that user. One that
   * is named for a route value refuses the user whose number is the value's last digit.
   */
  record Rule(
      List<String> roles, List<String> users, String policy, List<String> schemes, Site site) {
    static Rule anyOf(List<String> roles) {
      return new Rule(roles, List.of(), "", List.of(), Site.APPLICATION);
    }

    boolean admits(List<String> caller) {
      return (roles.isEmpty() || caller.stream().skip(1).anyMatch(roles::contains))
          && (users.isEmpty() || users.contains(caller.get(0)));
    }

    boolean policyAllows(String user, List<Map<String, String>> values) {
      return NAMES.contains(policy)
          ? !site.sees(policy, values).endsWith(String.valueOf(USERS.indexOf(user)))
          : !policy.equals(user);
    }
  }

  /** Loads an entity of a type of its own, from the route value of this name. */
  record Resolver(String type, String name, Site site) {
    String loads(List<Map<String, String>> values) {
      return type + "=" + site.sees(name, values);
    }
  }

  GuardModel authorize(Rule rule) {
    return new GuardModel(plus(liftable, rule), fixed, denied, true, resolvers);
  }

  GuardModel allowAnonymous() {
    return new GuardModel(List.of(), fixed, denied, true, resolvers);
  }

  GuardModel rolesAllowed(List<String> roles) {
    return new GuardModel(liftable, plus(fixed, Rule.anyOf(roles)), denied, true, resolvers);
  }

  GuardModel permitAll() {
    return new GuardModel(liftable, fixed, denied, true, resolvers);
  }

  GuardModel denyAll() {
    return new GuardModel(liftable, fixed, true, true, resolvers);
  }

  GuardModel resolve(Resolver resolver) {
    return new GuardModel(liftable, fixed, denied, declared, plus(resolvers, resolver));
  }

  GuardModel orElse(Rule fallback) {
    return declared || fallback == null ? this : authorize(fallback);
  }

  /** Whether {@code @AllowAnonymous} here would stop deployment. */
  boolean restrictedForGood() {
    return denied || !fixed.isEmpty();
  }

  /** The statuses that are right for these credentials, by scheme, and these values. */
  Set<Integer> statuses(Map<String, String> credentials, List<Map<String, String>> values) {
    if (denied) {
      return Set.of(403);
    }
    List<List<String>> callers = callers(credentials);
    List<List<String>> admitted = callers.stream().filter(this::admits).toList();
    if (!rules().isEmpty() && admitted.isEmpty()) {
      return callers.isEmpty()
          ? Set.of(401)
          : callers.stream().map(who -> isForged(who) ? 401 : 403).collect(Collectors.toSet());
    }
    if (resolvers.stream().anyMatch(resolver -> resolver.loads(values).endsWith(MISSING))) {
      return Set.of(404);
    }
    boolean allowed =
        admitted.stream()
            .anyMatch(who -> rules().stream().allMatch(r -> r.policyAllows(who.get(0), values)));
    return Set.of(allowed || rules().isEmpty() ? 200 : 403);
  }

  /** What resolvers and policies may see, and have all seen by the time that the method runs. */
  Set<String> sights(Map<String, String> credentials, List<Map<String, String>> values) {
    Set<String> sights = new HashSet<>();
    if (!denied && (rules().isEmpty() || callers(credentials).stream().anyMatch(this::admits))) {
      resolvers.forEach(resolver -> sights.add("resolver " + resolver.loads(values)));
      for (Rule rule : rules()) {
        if (NAMES.contains(rule.policy())) {
          sights.add("policy " + rule.policy() + "=" + rule.site().sees(rule.policy(), values));
        }
      }
    }
    return sights;
  }

  /** The callers who came by a scheme that every rule accepts: each a name, then roles. */
  private List<List<String>> callers(Map<String, String> credentials) {
    List<List<String>> named =
        rules().stream().map(Rule::schemes).filter(list -> !list.isEmpty()).toList();
    return credentials.keySet().stream()
        .filter(
            scheme ->
                named.isEmpty()
                    ? scheme.equals("user")
                    : named.stream().allMatch(list -> list.contains(scheme)))
        .map(scheme -> List.of(credentials.get(scheme).split(" ")))
        .toList();
  }

  private boolean admits(List<String> caller) {
    return !isForged(caller) && rules().stream().allMatch(rule -> rule.admits(caller));
  }

  private static boolean isForged(List<String> caller) {
    return caller.get(0).equals("forged");
  }

  private List<Rule> rules() {
    return Stream.concat(liftable.stream(), fixed.stream()).toList();
  }

  static <T> List<T> plus(List<T> list, T last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }
}
