package dev.waypost.internal.build;

import dev.waypost.internal.model.Access;
import dev.waypost.internal.model.Position;
import dev.waypost.internal.model.Scheme;
import dev.waypost.internal.read.Level;
import dev.waypost.internal.read.LevelReader;
import dev.waypost.internal.read.Mistakes;
import dev.waypost.internal.setup.Attachments;
import dev.waypost.security.AccessPolicy;
import dev.waypost.security.Guard;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Works out who may call an endpoint, from the guards of the levels around it. */
record AccessPlanner(Registry registry, List<Guard> fallback, Mistakes mistakes) {

  Access plan(Nesting nesting, Object place) {
    List<Guard> guards = new ArrayList<>();
    List<Guard> lifted = new ArrayList<>();
    List<List<String>> standardRoles = new ArrayList<>();
    boolean denied = false;
    boolean declared = false;
    List<Access.Demand> demands = new ArrayList<>();
    for (Position position : nesting.positions()) {
      Level level = nesting.levels().get(position.level());
      Attachments attached = level.attachments();
      Level.Standard standard = level.standard();
      if (standard != null) {
        standardRoles.addAll(standard.roles());
        denied |= standard.denied();
      }
      if (attached.anonymous) {
        if (denied || !standardRoles.isEmpty()) {
          LevelReader.cannotLift(level.place(), mistakes);
        }
        lifted.addAll(guards);
        guards.clear();
        demands.clear();
      }
      attached.guards.forEach(guard -> check(guard, level.place()));
      guards.addAll(attached.guards);
      attached.guards.forEach(guard -> demands.add(demand(guard, position)));
      declared |= standard != null || attached.anonymous || !attached.guards.isEmpty();
    }
    if (!declared) {
      guards.addAll(fallback);
      fallback.forEach(guard -> demands.add(demand(guard, Position.OUTERMOST)));
    }
    standardRoles.forEach(
        roles -> demands.add(new Access.Demand(roles, List.of(), "", null, Position.OUTERMOST)));
    List<String> named = demands.isEmpty() ? anyScheme(lifted) : commonSchemes(guards, place);
    List<Scheme> schemes =
        named.isEmpty()
            ? List.of(registry.defaultScheme)
            : named.stream()
                .flatMap(name -> Stream.ofNullable(registry.schemes.get(name)))
                .toList();
    if (!standardRoles.isEmpty()
        && schemes.stream().anyMatch(scheme -> !scheme.name().equals(Scheme.CONTAINER))) {
      mistakes.warn(
          place,
          "@RolesAllowed meets a scheme other than `container`. Payara and EJB containers check it against their own caller, and will refuse this one.",
          "Use @Authorize(roles = ...).");
    }
    boolean containerOnly =
        guards.isEmpty() && registry.defaultScheme.name().equals(Scheme.CONTAINER);
    return new Access(
        demands.stream().distinct().toList(), denied, schemes, named.isEmpty(), containerOnly);
  }

  /** Notes the schemes and the policy that a guard names and nobody registered. */
  void check(Guard guard, Object place) {
    guard.allowedSchemes().forEach(name -> registry.require("scheme", name, place));
    guard.policyName().ifPresent(name -> registry.require("policy", name, place));
  }

  private Access.Demand demand(Guard guard, Position position) {
    AccessPolicy policy =
        guard
            .policyName()
            .map(name -> registry.policies.getOrDefault(name, call -> false))
            .orElse(null);
    return new Access.Demand(
        guard.allowedRoles(),
        guard.allowedUsers(),
        guard.policyName().orElse(""),
        policy,
        policy == null ? Position.OUTERMOST : position);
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
