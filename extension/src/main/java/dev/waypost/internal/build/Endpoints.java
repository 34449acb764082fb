package dev.waypost.internal.build;

import dev.waypost.internal.model.Action;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.model.Step;
import dev.waypost.internal.read.ActionReader;
import dev.waypost.internal.read.Level;
import dev.waypost.internal.read.LevelReader;
import dev.waypost.internal.read.Members;
import dev.waypost.internal.read.Mistakes;
import dev.waypost.internal.routing.Case;
import dev.waypost.internal.routing.Constraints;
import dev.waypost.internal.routing.Template;
import dev.waypost.internal.routing.TemplateFault;
import dev.waypost.internal.routing.VersionRule;
import dev.waypost.internal.setup.AppRecorder;
import dev.waypost.internal.setup.GroupRecorder;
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
final class Endpoints {
  final Deployment deployment;
  final Members members;
  final ActionReader actions;
  final LevelReader levels;
  final Registry registry;
  final Planner planner;
  final Mistakes mistakes;
  final List<Step> global;
  final List<RouteEndpoint> all = new ArrayList<>();

  /** Kept for locators, whose sub-resources nest further when they are first seen. */
  final Map<RouteEndpoint, Nesting> locators = new ConcurrentHashMap<>();

  /** For each endpoint behind locators, the levels around the first locator's class. */
  final Map<RouteEndpoint, Nesting> roots = new HashMap<>();

  private final Map<GroupRecorder<?>, Nesting> groups = new HashMap<>();
  private final Map<String, Object> nameOwners = new HashMap<>();

  Endpoints(Deployment deployment, Mistakes mistakes) {
    AppRecorder app = deployment.app();
    this.deployment = deployment;
    this.mistakes = mistakes;
    this.members = deployment.members();
    this.actions = new ActionReader(members, deployment.container(), mistakes);
    this.levels = new LevelReader(actions, mistakes);
    this.registry = new Registry(app, deployment, mistakes);
    AccessPlanner access = new AccessPlanner(registry, app.fallback, mistakes);
    MiddlewarePlanner middleware =
        new MiddlewarePlanner(deployment.container(), registry.constraints, mistakes);
    this.planner = new Planner(access, middleware, deployment.container(), mistakes);
    this.global = middleware.plan(app.global, Registry.SETUP);
    app.fallback.forEach(guard -> access.check(guard, Registry.SETUP));
    for (GroupRecorder<?> group : app.allGroups()) {
      Nesting outer = groups.getOrDefault(group.outer, Nesting.NONE);
      Nesting inherited = group.resource == null ? outer : outer.enter(levels.of(group.resource));
      String place = group.outer == null ? Registry.SETUP : "group `" + group.prefix + "`";
      group.attachments().guards.forEach(guard -> access.check(guard, place));
      groups.put(
          group,
          inherited.enter(Level.of(place, group.attachments())).versionedBy(group.versioning));
    }
  }

  Nesting nesting(GroupRecorder<?> group) {
    return Objects.requireNonNull(groups.get(group));
  }

  /** Null, with the mistake noted, for a text that is no template. */
  @Nullable Template parse(
      String text, Map<String, String> defaults, Constraints constraints, Object place) {
    try {
      return Template.parse(text, defaults, constraints);
    } catch (TemplateFault fault) {
      mistakes.add(place, fault);
      return null;
    }
  }

  @Nullable Template parse(String text, Object place) {
    return parse(text, Map.of(), registry.constraints, place);
  }

  /** Gives a route name to the class, method or convention route that declares it. */
  void claim(String name, Object owner) {
    Object first = name.isEmpty() ? null : nameOwners.putIfAbsent(Case.fold(name), owner);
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
      Action action, RouteEndpoint.Place place, Set<String> verbs, Nesting nesting) {
    List<String> versions = nesting.versions();
    VersionRule versioning = nesting.versioning();
    if (versioning == null && place.template().indexOf("version") >= 0) {
      versioning = VersionRule.of(VersionRule.Source.PATH, "version");
    }
    if (!versions.isEmpty() && versioning == null) {
      mistakes.add(
          action.member(),
          "It has an @ApiVersion, but nothing says where requests name a version.",
          "Put {version} in its route, or call versioning(...) on the application or its group.");
    } else if (!versions.isEmpty()
        && versioning != null
        && versioning.source() == VersionRule.Source.PATH
        && place.template().indexOf(versioning.name()) < 0
        && versioning.defaultVersion().isEmpty()
        && !versioning.defaultsToLatest()) {
      mistakes.add(
          action.member(),
          "Its version is read from {"
              + versioning.name()
              + "}, which `"
              + place.template()
              + "` does not have.",
          "Add it to the route or the group's prefix.");
    }
    RouteEndpoint endpoint =
        new RouteEndpoint(
            action,
            place,
            verbs,
            planner.plan(nesting, action.member()),
            global,
            versions,
            versioning);
    all.add(endpoint);
    if (action.locator()) {
      locators.put(endpoint, nesting);
    }
    return endpoint;
  }
}
