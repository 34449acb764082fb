package dev.waypost.internal.deploy;

import dev.waypost.Area;
import dev.waypost.Route;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.JaxRsPath;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.ConventionTarget;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.TemplateSyntaxException;
import jakarta.ws.rs.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds every place where a class hangs: in its groups, and under its parents to any depth. */
final class RoutePrefixResolver {
  /**
   * One such place.
   *
   * @param root the group's prefix, which stays when a method drops its class's
   * @param outer the levels around the class
   * @param name the name of the class's route
   */
  record Mount(
      GroupRecorder<?> group,
      String root,
      String prefix,
      ScopeChain outer,
      long order,
      String name) {}

  private static final Pattern TOKEN =
      Pattern.compile("\\{\\{|}}|\\{(?:[^{}]|\\{\\{|}}(?=.*}))*+}|\\[\\[|]]|\\[([^\\[\\]/]*)]");

  private final AppRecorder app;
  private final EndpointFactory endpoints;
  private final UrlNameResolver javaNames;
  private final Map<Class<?>, List<Mount>> known = new HashMap<>();
  private final Map<Class<?>, List<GroupRecorder<?>>> groups = new HashMap<>();
  private final List<Class<?>> trail = new ArrayList<>();

  RoutePrefixResolver(AppRecorder app, EndpointFactory endpoints) {
    this.app = app;
    this.endpoints = endpoints;
    this.javaNames = new UrlNameResolver(null, endpoints.mistakes);
    app.groups.forEach(
        group ->
            group.classes.forEach(
                type -> groups.computeIfAbsent(type, key -> new ArrayList<>()).add(group)));
  }

  /** The groups that a class was added to, or else the application. */
  List<GroupRecorder<?>> groupsOf(Class<?> type) {
    return groups.getOrDefault(type, List.of(app));
  }

  List<Mount> of(Class<?> type) {
    List<Mount> prefixes = known.get(type);
    if (prefixes == null) {
      if (trail.contains(type)) {
        String cycle =
            Stream.concat(trail.stream().skip(trail.indexOf(type)), Stream.of(type))
                .map(Class::getSimpleName)
                .collect(Collectors.joining(" under "));
        endpoints.mistakes.add(
            type, "It is its own ancestor: " + cycle + ".", "Remove one of these parents.");
        return List.of();
      }
      trail.add(type);
      prefixes = find(type);
      trail.remove(type);
      known.put(type, prefixes);
    }
    return prefixes;
  }

  private List<Mount> find(Class<?> type) {
    List<Route> routes = ResourceIntrospector.routes(type);
    List<Mount> prefixes = new ArrayList<>();
    if (routes.isEmpty()) {
      String path =
          HandlerMethod.onClass(type, Path.class)
              .map(found -> JaxRsPath.toTemplate(found.value()))
              .orElse("");
      groupsOf(type).forEach(group -> prefixes.add(inGroup(group, path, 0, "")));
    }
    for (Route route : routes) {
      String own = template(route, type, null);
      String name = name(route.name(), type, null);
      if (route.parent() == void.class) {
        groupsOf(type)
            .forEach(
                group -> prefixes.add(inGroup(group, own, ConventionTarget.order(route), name)));
      } else {
        prefixes.addAll(underParent(type, route, own, name));
      }
    }
    for (GroupRecorder<?> group : groups.getOrDefault(type, List.of())) {
      if (!prefixes.isEmpty() && prefixes.stream().noneMatch(mount -> mount.group() == group)) {
        endpoints.mistakes.add(
            type,
            "It is added to the group `" + group.prefix + "`, but hangs under a parent outside it.",
            "Add the parent to the group; its children follow it.");
      }
    }
    return prefixes;
  }

  private Mount inGroup(GroupRecorder<?> group, String own, long order, String name) {
    return new Mount(
        group,
        group.prefix,
        GroupRecorder.join(group.prefix, own),
        endpoints.scopeChain(group),
        order,
        name);
  }

  private List<Mount> underParent(Class<?> type, Route route, String own, String name) {
    Class<?> parent = route.parent();
    if (ResourceIntrospector.routes(parent).isEmpty()
        && HandlerMethod.onClass(parent, Path.class).isEmpty()) {
      endpoints.mistakes.add(
          type,
          "Its parent " + parent.getSimpleName() + " has no prefix.",
          "Put @Route or @Path on that class.");
      return List.of();
    }
    ScopeMetadata inherited = endpoints.levels.of(parent);
    return of(parent).stream()
        .map(
            mount ->
                new Mount(
                    mount.group(),
                    mount.root(),
                    GroupRecorder.join(mount.prefix(), own),
                    mount.outer().enter(inherited),
                    ConventionTarget.order(route) == 0
                        ? mount.order()
                        : ConventionTarget.order(route),
                    name))
        .toList();
  }

  /**
   * A route's own template, filled. One in JAX-RS's syntax is told here, as its author wrote it.
   */
  String template(Route route, Class<?> type, @Nullable HandlerMethod member) {
    String meant = JaxRsPath.withConstraints(route.value());
    boolean faulty =
        !meant.equals(route.value())
            && endpoints.parse(route.value(), member == null ? type : member) == null;
    return fill(faulty ? meant : route.value(), type, member);
  }

  /** Fills a route's name, which is for code and so keeps the Java names. */
  String name(String text, Class<?> type, @Nullable HandlerMethod member) {
    return fill(text, type, member, javaNames);
  }

  /**
   * Replaces the tokens outside parameters. Without a member, {@code [action]} and doubled brackets
   * stay, for the pass that has one.
   */
  String fill(String text, Class<?> type, @Nullable HandlerMethod member) {
    return fill(text, type, member, endpoints.urlNames);
  }

  private String fill(
      String text, Class<?> type, @Nullable HandlerMethod member, UrlNameResolver names) {
    if (text.indexOf('[') < 0 && text.indexOf(']') < 0) {
      return text;
    }
    return TOKEN
        .matcher(text)
        .replaceAll(found -> Matcher.quoteReplacement(token(found, text, type, member, names)));
  }

  private String token(
      MatchResult found,
      String text,
      Class<?> type,
      @Nullable HandlerMethod member,
      UrlNameResolver names) {
    String token = found.group(1);
    if (token == null) {
      return member != null && (found.group().equals("[[") || found.group().equals("]]"))
          ? found.group().substring(1)
          : found.group();
    }

    if (CaseFolding.same(token, ConventionTarget.CONTROLLER)) {
      return names.controller(type);
    } else if (CaseFolding.same(token, ConventionTarget.ACTION)) {
      return member == null ? found.group() : names.action(member);
    } else if (CaseFolding.same(token, ConventionTarget.AREA)
        && HandlerMethod.onClass(type, Area.class).isPresent()) {
      return names.area(type);
    }
    endpoints.mistakes.add(
        member == null ? type : member,
        new TemplateSyntaxException(
            text,
            found.start(),
            "`" + found.group() + "` has no value here.",
            "Use [controller], [action] or, with @Area, [area]. Double a bracket that is meant as text."));
    return "unknown";
  }
}
