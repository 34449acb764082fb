package dev.waypost.internal.build;

import dev.waypost.Area;
import dev.waypost.Route;
import dev.waypost.internal.model.Convention;
import dev.waypost.internal.model.JaxRsPath;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.read.Kinds;
import dev.waypost.internal.read.Level;
import dev.waypost.internal.routing.Case;
import dev.waypost.internal.routing.TemplateFault;
import dev.waypost.internal.setup.AppRecorder;
import dev.waypost.internal.setup.GroupRecorder;
import jakarta.ws.rs.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds every place where a class hangs: in its groups, and under its parents to any depth. */
final class Mounts {
  /**
   * One such place.
   *
   * @param root the group's prefix, which stays when a method drops its class's
   * @param outer the levels around the class
   * @param name the name of the class's route
   */
  record Mount(
      GroupRecorder<?> group, String root, String prefix, Nesting outer, int order, String name) {}

  private static final Pattern TOKEN =
      Pattern.compile("\\{\\{|}}|\\{(?:[^{}]|\\{\\{|}}(?=.*}))*+}|\\[\\[|]]|\\[([^\\[\\]/]*)]");

  private final AppRecorder app;
  private final Endpoints endpoints;
  private final Map<Class<?>, List<Mount>> known = new HashMap<>();
  private final Map<Class<?>, List<GroupRecorder<?>>> groups = new HashMap<>();
  private final List<Class<?>> trail = new ArrayList<>();

  Mounts(AppRecorder app, Endpoints endpoints) {
    this.app = app;
    this.endpoints = endpoints;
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
    List<Mount> mounts = known.get(type);
    if (mounts == null) {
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
      mounts = find(type);
      trail.remove(type);
      known.put(type, mounts);
    }
    return mounts;
  }

  private List<Mount> find(Class<?> type) {
    List<Route> routes = Kinds.routes(type);
    List<Mount> mounts = new ArrayList<>();
    if (routes.isEmpty()) {
      String path =
          Member.onClass(type, Path.class)
              .map(found -> JaxRsPath.toTemplate(found.value()))
              .orElse("");
      groupsOf(type).forEach(group -> mounts.add(inGroup(group, path, 0, "")));
    }
    for (Route route : routes) {
      String own = fill(route.value(), type, null);
      String name = fill(route.name(), type, null);
      if (route.parent() == void.class) {
        groupsOf(type).forEach(group -> mounts.add(inGroup(group, own, route.order(), name)));
      } else {
        mounts.addAll(underParent(type, route, own, name));
      }
    }
    for (GroupRecorder<?> group : groups.getOrDefault(type, List.of())) {
      if (!mounts.isEmpty() && mounts.stream().noneMatch(mount -> mount.group() == group)) {
        endpoints.mistakes.add(
            type,
            "It is added to the group `" + group.prefix + "`, but hangs under a parent outside it.",
            "Add the parent to the group; its children follow it.");
      }
    }
    return mounts;
  }

  private Mount inGroup(GroupRecorder<?> group, String own, int order, String name) {
    return new Mount(
        group,
        group.prefix,
        GroupRecorder.join(group.prefix, own),
        endpoints.nesting(group),
        order,
        name);
  }

  private List<Mount> underParent(Class<?> type, Route route, String own, String name) {
    Class<?> parent = route.parent();
    if (Kinds.routes(parent).isEmpty() && Member.onClass(parent, Path.class).isEmpty()) {
      endpoints.mistakes.add(
          type,
          "Its parent " + parent.getSimpleName() + " has no prefix.",
          "Put @Route or @Path on that class.");
      return List.of();
    }
    Level inherited = endpoints.levels.of(parent);
    return of(parent).stream()
        .map(
            mount ->
                new Mount(
                    mount.group(),
                    mount.root(),
                    GroupRecorder.join(mount.prefix(), own),
                    mount.outer().enter(inherited),
                    route.order() == 0 ? mount.order() : route.order(),
                    name))
        .toList();
  }

  /**
   * Replaces the tokens outside parameters. Without a member, {@code [action]} and doubled brackets
   * stay, for the pass that has one.
   */
  String fill(String text, Class<?> type, @Nullable Member member) {
    if (text.indexOf('[') < 0 && text.indexOf(']') < 0) {
      return text;
    }
    return TOKEN
        .matcher(text)
        .replaceAll(found -> Matcher.quoteReplacement(token(found, text, type, member)));
  }

  private String token(MatchResult found, String text, Class<?> type, @Nullable Member member) {
    String token = found.group(1);
    if (token == null) {
      return member != null && (found.group().equals("[[") || found.group().equals("]]"))
          ? found.group().substring(1)
          : found.group();
    }
    Optional<String> area = Member.onClass(type, Area.class).map(Area::value);
    if (Case.same(token, Convention.CONTROLLER)) {
      return Case.fold(Member.controllerName(type));
    } else if (Case.same(token, Convention.ACTION)) {
      return member == null ? found.group() : member.actionName();
    } else if (Case.same(token, Convention.AREA) && area.isPresent()) {
      return Case.fold(area.get());
    }
    endpoints.mistakes.add(
        member == null ? type : member,
        new TemplateFault(
            text,
            found.start(),
            "`" + found.group() + "` has no value here.",
            "Use [controller], [action] or, with @Area, [area]. Double a bracket that is meant as text."));
    return "unknown";
  }
}
