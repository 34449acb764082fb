package dev.waypost.internal.build;

import dev.waypost.Area;
import dev.waypost.internal.model.Action;
import dev.waypost.internal.model.Convention;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.read.Kinds;
import dev.waypost.internal.read.Level;
import dev.waypost.internal.read.Mistakes;
import dev.waypost.internal.routing.Case;
import dev.waypost.internal.routing.Constraints;
import dev.waypost.internal.routing.Template;
import dev.waypost.internal.setup.AppRecorder;
import dev.waypost.internal.setup.GroupRecorder;
import dev.waypost.internal.setup.RouteRecorder;
import dev.waypost.routing.RouteConstraint;
import jakarta.ws.rs.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes an endpoint for each action that each convention route reaches. */
final class ConventionRoutes {
  private record Reached(Class<?> type, String area, String name, List<Action> actions) {}

  private final AppRecorder app;
  private final Endpoints endpoints;
  private final Mistakes mistakes;
  private final Map<GroupRecorder<?>, List<Class<?>>> byGroup = new LinkedHashMap<>();
  private final Map<Class<?>, Reached> controllers = new LinkedHashMap<>();
  private final Map<RouteRecorder, Template> templates = new LinkedHashMap<>();

  ConventionRoutes(AppRecorder app, Endpoints endpoints) {
    this.app = app;
    this.endpoints = endpoints;
    this.mistakes = endpoints.mistakes;
  }

  /** The routes, in the order in which they are tried. */
  List<Convention> build(List<Class<?>> classes, Mounts mounts) {
    Set<Class<?>> mapped =
        app.groups.stream()
            .flatMap(group -> Stream.<Class<?>>ofNullable(group.resource))
            .collect(Collectors.toSet());
    List<Class<?>> all =
        classes.stream()
            .filter(
                type ->
                    Kinds.isController(type)
                        && Kinds.routes(type).isEmpty()
                        && !mapped.contains(type))
            .toList();
    all.forEach(
        type ->
            mounts
                .groupsOf(type)
                .forEach(
                    group -> byGroup.computeIfAbsent(group, key -> new ArrayList<>()).add(type)));
    app.routes.forEach(this::parse);
    byGroup.keySet().stream()
        .filter(this::needsDefaults)
        .sorted(Comparator.comparing((GroupRecorder<?> group) -> group.prefix).reversed())
        .forEach(
            group -> {
              String name =
                  group.outer == null ? "default" : "default-" + app.groups.indexOf(group);
              parse(new RouteRecorder(name, "{controller=Home}/{action=Index}/{id?}", group));
              parse(new RouteRecorder(name + "-api", "{controller}/{id?}", group));
            });
    all.forEach(type -> controllers.put(type, read(type)));

    List<Convention> conventions = new ArrayList<>();

    templates.forEach(
        (route, template) -> conventions.add(convention(route, template, conventions.size())));
    endpoints.all.removeIf(VerbRoutes.settle(conventions, mistakes)::contains);
    warnOfUnreached();
    return conventions;
  }

  private boolean needsDefaults(GroupRecorder<?> group) {
    return group.outer == null
        ? app.routes.isEmpty()
        : app.routes.stream().noneMatch(route -> owner(route.group) == group);
  }

  /** The nearest group, from this one outwards, that has controllers. */
  private GroupRecorder<?> owner(GroupRecorder<?> group) {
    return group.outer == null || byGroup.containsKey(group) ? group : owner(group.outer);
  }

  private void parse(RouteRecorder route) {
    String place = route.toString();
    endpoints.claim(route.name, route);
    String text = GroupRecorder.join(route.group.prefix, route.template);
    Constraints constraints = endpoints.registry.constraints;
    Template template = endpoints.parse(text, route.defaults, constraints, place);
    if (template == null) {
      return;
    }
    for (int i = 0; i < route.constraints.size(); i++) {
      Map.Entry<String, RouteConstraint> extra = route.constraints.get(i);
      String name = "custom" + (i + 1);
      Matcher parameter =
          Pattern.compile("(?i)(?<!\\{)\\{\\*{0,2}" + Pattern.quote(extra.getKey()) + "(?=[:=?}])")
              .matcher(text);
      if (!parameter.find()) {
        mistakes.add(
            place,
            "`" + text + "` has no parameter `" + extra.getKey() + "` to constrain.",
            Mistakes.didYouMean(extra.getKey(), template.names()) + "Name one of its parameters.");
        return;
      }
      text = text.substring(0, parameter.end()) + ":" + name + text.substring(parameter.end());
      constraints =
          constraints.with(
              name,
              arguments -> new ConstraintCheck(extra.getKey() + " of " + place, extra.getValue()));
    }
    if (template.indexOf(Convention.CONTROLLER) < 0) {
      mistakes.add(
          place,
          "`" + text + "` has no `controller` value.",
          "Add {controller}, or call defaults(\"controller\", ...).");
    } else if (!route.defaultActions.isEmpty()
        && template.defaults().containsKey(Convention.ACTION)) {
      mistakes.add(
          place, "It has both a default for `action` and default actions.", "Keep one of the two.");
    } else {
      templates.put(route, Template.parse(text, route.defaults, constraints));
    }
  }

  private Reached read(Class<?> type) {
    List<Action> actions =
        endpoints.members.of(type).stream()
            .filter(member -> Kinds.isAction(member) && Kinds.routes(member).isEmpty())
            .map(
                member ->
                    endpoints.actions.action(
                        member,
                        name ->
                            templates.values().stream()
                                .anyMatch(template -> template.indexOf(name) >= 0),
                        Set.of()))
            .filter(action -> !action.locator())
            .toList();
    if (Member.onClass(type, Path.class).isEmpty()) {
      actions.stream()
          .map(Action::member)
          .filter(member -> member.onMethod(Path.class).isPresent())
          .forEach(
              member ->
                  mistakes.warn(
                      member,
                      "Convention routes ignore @Path, and the class has none for Jersey to serve it under.",
                      "Use @Route for a URL of its own, or @ActionName for another name."));
    }
    return new Reached(
        type,
        Member.onClass(type, Area.class).map(Area::value).orElse(""),
        Member.controllerName(type),
        actions);
  }

  private Convention convention(RouteRecorder route, Template template, int position) {
    Nesting outer = endpoints.nesting(route.group).enter(Level.of(route, route.attachments()));
    Map<String, Convention.Actions> table = new HashMap<>();
    Map<String, Class<?>> owners = new HashMap<>();
    for (Class<?> type : byGroup.getOrDefault(owner(route.group), List.of())) {
      Reached controller = Objects.requireNonNull(controllers.get(type));
      if (controller.actions().isEmpty()
          || !ConventionValues.admits(template, Convention.AREA, controller.area())
          || !ConventionValues.admits(template, Convention.CONTROLLER, controller.name())) {
        continue;
      }
      String key = Convention.key(controller.area(), controller.name());
      Class<?> rival = owners.putIfAbsent(key, type);
      if (rival != null && !(versioned(rival) && versioned(type))) {
        mistakes.add(
            type,
            "It has the same controller name as " + rival.getName() + ".",
            "Rename one, name it in @Controller, put it in an @Area, or give each an @ApiVersion.");
      }
      table.merge(
          key, actions(route, template, position, controller, outer), ConventionRoutes::together);
    }
    if (table.values().stream()
        .allMatch(actions -> actions.named().isEmpty() && actions.unnamed().isEmpty())) {
      String problem = "`" + template + "` reaches no action.";
      if (template.segmentOf(template.indexOf(Convention.CONTROLLER)) < 0) {
        String fixed = template.defaults().getOrDefault(Convention.CONTROLLER, "");
        mistakes.add(
            route,
            problem,
            Mistakes.didYouMean(
                    fixed,
                    controllers.values().stream()
                        .map(Reached::name)
                        .filter(name -> !Case.same(name, fixed))
                        .toList())
                + "Check its `controller`, `action` and `area` against the @Controller classes.");
      } else if (app.routes.contains(route)) {
        mistakes.warn(route, problem, "Add a @Controller class that it can reach, or remove it.");
      }
    }
    return new Convention(route.name, template, table);
  }

  private boolean versioned(Class<?> type) {
    return !endpoints.levels.of(type).versions().isEmpty();
  }

  /** Two versions of one controller. Their actions are overloads, and are checked as such. */
  private static Convention.Actions together(Convention.Actions first, Convention.Actions second) {
    second
        .named()
        .forEach(
            (name, overloads) ->
                first.named().computeIfAbsent(name, key -> new ArrayList<>()).addAll(overloads));
    first.unnamed().addAll(second.unnamed());
    return first;
  }

  private Convention.Actions actions(
      RouteRecorder route, Template template, int position, Reached controller, Nesting outer) {
    boolean mayBeUnnamed = ConventionValues.admits(template, Convention.ACTION, "");
    Optional<String> first =
        route.defaultActions.stream()
            .filter(
                name ->
                    controller.actions().stream()
                        .anyMatch(action -> Case.same(action.name(), name)))
            .findFirst();
    Map<String, List<RouteEndpoint>> named = new HashMap<>();
    List<RouteEndpoint> unnamed = new ArrayList<>();
    for (Action action : controller.actions()) {
      Set<String> verbs =
          route.verbs.isEmpty()
              ? action.verbs()
              : action.verbs().stream()
                  .filter(route.verbs::contains)
                  .collect(Collectors.toUnmodifiableSet());
      boolean byName = ConventionValues.admits(template, Convention.ACTION, action.name());
      boolean without =
          mayBeUnnamed
              && (route.defaultActions.isEmpty()
                  ? action.verbStated()
                  : first.filter(name -> Case.same(name, action.name())).isPresent());
      if (verbs.isEmpty() || !(byName || without)) {
        continue;
      }
      Nesting nesting = outer.enter(action.member(), endpoints.levels);
      Map<String, String> spellings =
          Map.of(
              Convention.AREA,
              Case.fold(controller.area()),
              Convention.CONTROLLER,
              Case.fold(controller.name()),
              Convention.ACTION,
              action.name());

      RouteEndpoint endpoint =
          endpoints.create(
              action,
              new RouteEndpoint.Place(
                  template,
                  Convention.order(position),
                  route.name,
                  true,
                  spellings,
                  ConventionValues.unused(template, action, nesting),
                  List.of()),
              verbs,
              nesting);
      if (byName) {
        named.computeIfAbsent(Case.fold(action.name()), key -> new ArrayList<>()).add(endpoint);
      }
      if (without) {
        unnamed.add(endpoint);
      }
    }
    return new Convention.Actions(named, unnamed);
  }

  private void warnOfUnreached() {
    Set<Member> reached =
        endpoints.all.stream()
            .filter(RouteEndpoint::reachable)
            .map(RouteEndpoint::member)
            .collect(Collectors.toSet());
    controllers.values().stream()
        .flatMap(controller -> controller.actions().stream())
        .filter(action -> !reached.contains(action.member()))
        .forEach(
            action ->
                mistakes.warn(
                    action.member(),
                    "No route reaches this action.",
                    "Declare a route that does, state its verb, or mark it @NonAction."));
  }
}
