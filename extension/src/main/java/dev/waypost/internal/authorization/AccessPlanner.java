package dev.waypost.internal.authorization;

import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.endpoint.AccessRule;
import dev.waypost.internal.endpoint.NamedScheme;
import dev.waypost.internal.endpoint.ScopePosition;
import dev.waypost.security.AccessPolicy;
import dev.waypost.security.Guard;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Works out who may call an endpoint, from the guards of the levels around it. */
public record AccessPlanner(
    SecurityRegistry registry, List<Guard> fallback, DeploymentErrors mistakes) {

  /** The scopes are given outermost first, each with its position. */
  public AccessRule plan(List<DeclaredGuards> scopes, List<ScopePosition> positions, Object place) {
    List<Guard> guards = new ArrayList<>();
    List<Guard> lifted = new ArrayList<>();
    List<List<String>> standardRoles = new ArrayList<>();
    boolean denied = false;
    boolean declared = false;
    List<AccessRule.Demand> demands = new ArrayList<>();
    for (ScopePosition position : positions) {
      DeclaredGuards level = scopes.get(position.level());
      DeclaredGuards.Standard standard = level.standard();
      if (standard != null) {
        standardRoles.addAll(standard.roles());
        denied |= standard.denied();
      }
      if (level.anonymous()) {
        if (denied || !standardRoles.isEmpty()) {
          GuardReader.cannotLift(level.place(), mistakes);
        }
        lifted.addAll(guards);
        guards.clear();
        demands.clear();
      }
      level.guards().forEach(guard -> registry.check(guard, level.place()));
      guards.addAll(level.guards());
      level.guards().forEach(guard -> demands.add(demand(guard, position)));
      declared |= !level.isEmpty();
    }
    if (!declared) {
      guards.addAll(fallback);
      fallback.forEach(guard -> demands.add(demand(guard, ScopePosition.OUTERMOST)));
    }
    standardRoles.forEach(
        roles ->
            demands.add(
                new AccessRule.Demand(roles, List.of(), "", null, ScopePosition.OUTERMOST)));
    List<String> named = demands.isEmpty() ? anyScheme(lifted) : commonSchemes(guards, place);
    List<NamedScheme> schemes =
        named.isEmpty()
            ? List.of(registry.defaultScheme())
            : named.stream()
                .flatMap(name -> Stream.ofNullable(registry.schemes().get(name)))
                .toList();
    if (!standardRoles.isEmpty()
        && schemes.stream().anyMatch(scheme -> !scheme.name().equals(NamedScheme.CONTAINER))) {
      mistakes.warn(
          place,
          "@RolesAllowed meets a scheme other than `container`. Payara and EJB containers check it against their own caller, and may refuse this one.",
          "Use @Authorize(roles = ...).");
    }
    boolean containerOnly =
        guards.isEmpty() && registry.defaultScheme().name().equals(NamedScheme.CONTAINER);
    return new AccessRule(
        demands.stream().distinct().toList(), denied, schemes, named.isEmpty(), containerOnly);
  }

  private AccessRule.Demand demand(Guard guard, ScopePosition position) {
    AccessPolicy policy =
        guard
            .policyName()
            .map(name -> registry.policies.getOrDefault(name, call -> false))
            .orElse(null);
    return new AccessRule.Demand(
        guard.allowedRoles(),
        guard.allowedUsers(),
        guard.policyName().orElse(""),
        policy,
        policy == null ? ScopePosition.OUTERMOST : position);
  }

  /** An open endpoint still knows the callers that its lifted guards would have known. */
  private static List<String> anyScheme(List<Guard> lifted) {
    return lifted.stream().flatMap(guard -> guard.allowedSchemes().stream()).distinct().toList();
  }

  /** One identity must pass every guard, so it must come by a scheme that each of them allows. */
  private List<String> commonSchemes(List<Guard> guards, Object place) {
    List<List<String>> lists =
        guards.stream()
            .map(Guard::allowedSchemes)
            .filter(names -> !names.isEmpty())
            .distinct()
            .toList();
    if (lists.isEmpty()) {
      return List.of();
    }
    List<String> common =
        lists.get(lists.size() - 1).stream()
            .filter(name -> lists.stream().allMatch(names -> names.contains(name)))
            .distinct()
            .toList();
    if (common.isEmpty()) {
      mistakes.add(
          place,
          "Its guards allow the schemes " + lists + ", so no one caller can pass them all.",
          "Name a scheme that they share, or put @AllowAnonymous beside the inner guard to lift the outer ones.");
    }
    return common;
  }
}
