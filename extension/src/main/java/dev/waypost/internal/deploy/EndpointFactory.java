package dev.waypost.internal.deploy;

import dev.waypost.internal.authorization.AccessPlanner;
import dev.waypost.internal.authorization.SecurityRegistry;
import dev.waypost.internal.binding.ArgumentReader;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethodIndex;
import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.ActionMethod;
import dev.waypost.internal.endpoint.MiddlewareRegistration;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.internal.resolver.ResolverReader;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.ConstraintRegistry;
import dev.waypost.internal.template.HostTemplate;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.TemplateSyntaxException;
import dev.waypost.internal.versioning.VersionReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What the builders of attribute, convention and plain routes share, and the endpoints that they
 * make.
 */
final class EndpointFactory {
  final DeploymentInput deployment;
  final HandlerMethodIndex members;
  final ActionReader actions;
  final ScopeReader levels;
  final VersionReader versions;
  final SecurityRegistry security;
  final ConstraintRegistry constraints;
  final PipelinePlanner planner;
  final DeploymentErrors mistakes;
  final List<MiddlewareRegistration> global;
  final UrlNameResolver urlNames;
  final List<RouteEndpoint> all = new ArrayList<>();

  /** The endpoints that the application has said are for anyone. */
  final Set<AbstractEndpoint> anonymous = ConcurrentHashMap.newKeySet();

  /** Kept for locators, whose sub-resources nest further when they are first seen. */
  final Map<RouteEndpoint, ScopeChain> locators = new ConcurrentHashMap<>();

  /** For each endpoint behind locators, the levels around the first locator's class. */
  final Map<RouteEndpoint, ScopeChain> roots = new HashMap<>();

  private final Map<GroupRecorder<?>, ScopeChain> groups = new HashMap<>();
  private final Map<String, Object> nameOwners = new HashMap<>();

  EndpointFactory(DeploymentInput deployment, DeploymentErrors mistakes) {
    AppRecorder app = deployment.app();
    this.deployment = deployment;
    this.mistakes = mistakes;
    this.members = deployment.members();
    this.urlNames = new UrlNameResolver(app.urlNames, mistakes);
    ArgumentReader arguments = new ArgumentReader(deployment.parameters(), mistakes);
    this.actions = new ActionReader(members, deployment.container(), arguments, mistakes);
    this.versions = new VersionReader(mistakes);
    this.levels =
        new ScopeReader(new ResolverReader(members, arguments, mistakes), versions, mistakes);
    this.security = new SecurityRegistry(deployment.decorator(), deployment.container(), mistakes);
    app.schemes.forEach(scheme -> security.addScheme(scheme.getKey(), scheme.getValue()));
    app.policies.forEach(policy -> security.addPolicy(policy.getKey(), policy.getValue()));
    security.setDefaultScheme(app.defaultScheme);
    this.constraints = new CustomConstraintReader(deployment.container(), mistakes).read(app);
    AccessPlanner access = new AccessPlanner(security, app.fallback, mistakes);
    MiddlewarePlanner middleware =
        new MiddlewarePlanner(deployment.container(), constraints, mistakes);
    this.planner = new PipelinePlanner(access, middleware, deployment.container(), mistakes);
    this.global = middleware.plan(app.global, DeploymentErrors.SETUP);
    app.fallback.forEach(guard -> security.check(guard, DeploymentErrors.SETUP));
    for (GroupRecorder<?> group : app.allGroups()) {
      ScopeChain outer = groups.getOrDefault(group.outer, ScopeChain.NONE);
      ScopeChain inherited =
          group.resource == null ? outer : outer.enter(levels.of(group.resource));
      String place = group.outer == null ? DeploymentErrors.SETUP : "group `" + group.prefix + "`";
      group.guards.forEach(guard -> security.check(guard, place));
      groups.put(
          group,
          inherited.enter(ScopeMetadata.of(place, group)).with(group.versioning, host(group)));
    }
  }

  private @Nullable HostTemplate host(GroupRecorder<?> group) {
    String text = group.nearestHost();
    try {
      return text == null ? null : HostTemplate.parse(text, constraints);
    } catch (TemplateSyntaxException fault) {
      mistakes.add(DeploymentErrors.SETUP, fault);
      return null;
    }
  }

  ScopeChain scopeChain(GroupRecorder<?> group) {
    return Objects.requireNonNull(groups.get(group));
  }

  /** Null, with the mistake noted, for a text that is no template. */
  @Nullable ParsedTemplate parse(
      String text,
      Map<String, String> defaults,
      ConstraintRegistry constraints,
      @Nullable HostTemplate host,
      Object place) {
    try {
      return ParsedTemplate.parse(text, defaults, constraints, host);
    } catch (TemplateSyntaxException fault) {
      mistakes.add(place, PathMigrationCheck.advise(fault));
      return null;
    }
  }

  @Nullable ParsedTemplate parse(String text, Object place) {
    return parse(text, ScopeChain.NONE, place);
  }

  /** Parses a whole route, on the host of the levels around it. */
  @Nullable ParsedTemplate parse(String text, ScopeChain outer, Object place) {
    return parse(text, Map.of(), constraints, outer.host(), place);
  }

  /** Gives a route name to the class, method or convention route that declares it. */
  void claim(String name, Object owner) {
    Object first = name.isEmpty() ? null : nameOwners.putIfAbsent(CaseFolding.fold(name), owner);
    if (first != null && !first.equals(owner)) {
      mistakes.add(
          owner,
          "The route name `"
              + name
              + "` is also used by "
              + (first instanceof Class<?> type ? type.getSimpleName() : first)
              + ".",
          "Give each route a name of its own.");
    }
  }

  /** Makes the endpoint of an action that hangs inside some levels. */
  RouteEndpoint create(
      ActionMethod action, RouteEndpoint.Place place, Set<String> verbs, ScopeChain scopeChain) {
    VersionPolicy versioning =
        versions.policy(
            scopeChain.versioning(), scopeChain.versions(), place.template(), action.member());
    RouteEndpoint endpoint =
        new RouteEndpoint(
            action, place, verbs, planner.plan(scopeChain, action.member()), global, versioning);
    all.add(endpoint);
    if (scopeChain.levels().stream().anyMatch(level -> level.guards().anonymous())) {
      anonymous.add(endpoint);
    }
    if (action.locator()) {
      locators.put(endpoint, scopeChain);
    }
    return endpoint;
  }
}
