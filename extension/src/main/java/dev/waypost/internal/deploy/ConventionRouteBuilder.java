package dev.waypost.internal.deploy;

import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.ActionMethod;
import dev.waypost.internal.endpoint.ConventionTarget;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.ConstraintRegistry;
import dev.waypost.internal.template.HostTemplate;
import dev.waypost.internal.template.ParsedTemplate;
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
final class ConventionRouteBuilder {
  /** A controller, with its area and name as URLs spell them. */
  private record Reached(Class<?> type, String area, String name, List<ActionMethod> actions) {}

  private final AppRecorder app;
  private final EndpointFactory endpoints;
  private final DeploymentErrors mistakes;
  private final Map<GroupRecorder<?>, List<Class<?>>> byGroup = new LinkedHashMap<>();
  private final Map<Class<?>, Reached> controllers = new LinkedHashMap<>();
  private final Map<RouteRecorder, ParsedTemplate> templates = new LinkedHashMap<>();

  ConventionRouteBuilder(AppRecorder app, EndpointFactory endpoints) {
    this.app = app;
    this.endpoints = endpoints;
    this.mistakes = endpoints.mistakes;
  }

  /** The routes, in the order in which they are tried. */
  List<ConventionTarget> build(List<Class<?>> classes, RoutePrefixResolver prefixes) {
    Set<Class<?>> mapped =
        app.groups.stream()
            .flatMap(group -> Stream.<Class<?>>ofNullable(group.resource))
            .collect(Collectors.toSet());
    List<Class<?>> all =
        classes.stream()
            .filter(
                type ->
                    ResourceIntrospector.isController(type)
                        && ResourceIntrospector.routes(type).isEmpty()
                        && !mapped.contains(type))
            .toList();
    all.forEach(
        type ->
            prefixes
                .groupsOf(type)
                .forEach(
                    group -> byGroup.computeIfAbsent(group, key -> new ArrayList<>()).add(type)));
    for (Class<?> type : all) { // The defaults of routes may use any of these names.
      endpoints.urlNames.area(type);
      endpoints.urlNames.controller(type);
      actionMethods(type).forEach(endpoints.urlNames::action);
    }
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

    List<ConventionTarget> conventions = new ArrayList<>();

    templates.entrySet().stream()
        .sorted(
            Map.Entry.comparingByValue(
                Comparator.comparing(ParsedTemplate::host, HostTemplate::compare)))
        .forEachOrdered(
            route ->
                conventions.add(convention(route.getKey(), route.getValue(), conventions.size())));
    endpoints.all.removeIf(UnnamedActionSelector.settle(conventions, mistakes)::contains);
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
    String text =
        endpoints.urlNames.inDefaults(GroupRecorder.join(route.group.prefix, route.template));
    Map<String, String> defaults = new LinkedHashMap<>(route.defaults);
    defaults.replaceAll(
        (name, value) -> endpoints.urlNames.inDefault(name, Objects.toString(value, "")));
    HostTemplate host = endpoints.scopeChain(route.group).host();
    ConstraintRegistry constraints = endpoints.constraints;
    ParsedTemplate template = endpoints.parse(text, defaults, constraints, host, place);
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
            DeploymentErrors.didYouMean(extra.getKey(), template.names())
                + "Name one of its parameters.");
        return;
      }
      text = text.substring(0, parameter.end()) + ":" + name + text.substring(parameter.end());
      constraints =
          constraints.with(
              name,
              arguments ->
                  new CustomConstraintCheck(extra.getKey() + " of " + place, extra.getValue()));
    }
    if (template.indexOf(ConventionTarget.CONTROLLER) < 0) {
      mistakes.add(
          place,
          "`" + text + "` has no `controller` value.",
          "Add {controller}, or call defaults(\"controller\", ...).");
    } else if (!route.defaultActions.isEmpty()
        && template.defaults().containsKey(ConventionTarget.ACTION)) {
      mistakes.add(
          place, "It has both a default for `action` and default actions.", "Keep one of the two.");
    } else {
      templates.put(route, ParsedTemplate.parse(text, defaults, constraints, host));
    }
  }

  private Stream<HandlerMethod> actionMethods(Class<?> type) {
    return endpoints.members.of(type).stream()
        .filter(
            member ->
                ResourceIntrospector.isAction(member)
                    && ResourceIntrospector.routes(member).isEmpty());
  }

  private Reached read(Class<?> type) {
    List<ActionMethod> actions =
        actionMethods(type)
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
    if (HandlerMethod.onClass(type, Path.class).isEmpty()) {
      actions.stream()
          .map(ActionMethod::member)
          .filter(member -> member.onMethod(Path.class).isPresent())
          .forEach(
              member ->
                  mistakes.warn(
                      member,
                      "Convention routes ignore @Path, and the class has none for Jersey to serve it under.",
                      "Use @Route for a URL of its own, or @ActionName for another name."));
    }
    return new Reached(
        type, endpoints.urlNames.area(type), endpoints.urlNames.controller(type), actions);
  }

  private ConventionTarget convention(RouteRecorder route, ParsedTemplate template, int position) {
    ScopeChain outer = endpoints.scopeChain(route.group).enter(ScopeMetadata.of(route, route));
    Map<String, ConventionTarget.Actions> table = new HashMap<>();
    Map<String, Class<?>> owners = new HashMap<>();
    for (Class<?> type : byGroup.getOrDefault(owner(route.group), List.of())) {
      Reached controller = Objects.requireNonNull(controllers.get(type));
      if (controller.actions().isEmpty()
          || !ConventionValues.admits(
              template, ConventionTarget.AREA, controller.area(), UrlNameResolver.javaArea(type))
          || !ConventionValues.admits(
              template,
              ConventionTarget.CONTROLLER,
              controller.name(),
              HandlerMethod.controllerName(type))) {
        continue;
      }
      String key = ConventionTarget.key(controller.area(), controller.name());
      Class<?> rival = owners.putIfAbsent(key, type);
      if (rival != null && !(versioned(rival) && versioned(type))) {
        mistakes.add(
            type,
            "It has the same controller name as " + rival.getName() + ".",
            "Rename one, name it in @Controller, put it in an @Area, or give each an @ApiVersion.");
      }
      table.merge(
          key,
          actions(route, template, position, controller, outer),
          ConventionRouteBuilder::together);
    }
    if (table.values().stream()
        .allMatch(actions -> actions.named().isEmpty() && actions.unnamed().isEmpty())) {
      String problem = "`" + template + "` reaches no action.";
      if (template.segmentOf(template.indexOf(ConventionTarget.CONTROLLER)) < 0) {
        String fixed = template.defaults().getOrDefault(ConventionTarget.CONTROLLER, "");
        mistakes.add(
            route,
            problem,
            DeploymentErrors.didYouMean(
                    fixed,
                    controllers.values().stream()
                        .map(known -> HandlerMethod.controllerName(known.type()))
                        .filter(name -> !CaseFolding.same(name, fixed))
                        .toList())
                + "Check its `controller`, `action` and `area` against the @Controller classes.");
      } else if (app.routes.contains(route)) {
        mistakes.warn(route, problem, "Add a @Controller class that it can reach, or remove it.");
      }
    }
    return new ConventionTarget(route.name, template, table);
  }

  private boolean versioned(Class<?> type) {
    return !endpoints.levels.of(type).versions().isEmpty();
  }

  /** Two versions of one controller. Their actions are overloads, and are checked as such. */
  private static ConventionTarget.Actions together(
      ConventionTarget.Actions first, ConventionTarget.Actions second) {
    second
        .named()
        .forEach(
            (name, overloads) ->
                first.named().computeIfAbsent(name, key -> new ArrayList<>()).addAll(overloads));
    first.unnamed().addAll(second.unnamed());
    return first;
  }

  private ConventionTarget.Actions actions(
      RouteRecorder route,
      ParsedTemplate template,
      int position,
      Reached controller,
      ScopeChain outer) {
    boolean mayBeUnnamed = ConventionValues.admits(template, ConventionTarget.ACTION, "");
    Optional<String> first =
        route.defaultActions.stream()
            .filter(
                name ->
                    controller.actions().stream()
                        .anyMatch(action -> CaseFolding.same(action.name(), name)))
            .findFirst();
    Map<String, List<RouteEndpoint>> named = new HashMap<>();
    List<RouteEndpoint> unnamed = new ArrayList<>();
    for (ActionMethod action : controller.actions()) {
      Set<String> verbs =
          route.verbs.isEmpty()
              ? action.verbs()
              : action.verbs().stream()
                  .filter(route.verbs::contains)
                  .collect(Collectors.toUnmodifiableSet());
      String urlName = endpoints.urlNames.action(action.member());
      boolean byName =
          ConventionValues.admits(template, ConventionTarget.ACTION, urlName, action.name());
      boolean without =
          mayBeUnnamed
              && (route.defaultActions.isEmpty()
                  ? action.verbStated()
                  : first.filter(name -> CaseFolding.same(name, action.name())).isPresent());
      if (verbs.isEmpty() || !(byName || without)) {
        continue;
      }
      ScopeChain scopeChain = outer.enter(action.member(), endpoints.levels);
      Map<String, String> spellings =
          Map.of(
              ConventionTarget.AREA,
              controller.area(),
              ConventionTarget.CONTROLLER,
              controller.name(),
              ConventionTarget.ACTION,
              urlName);

      RouteEndpoint endpoint =
          endpoints.create(
              action,
              new RouteEndpoint.Place(
                  template,
                  ConventionTarget.order(position),
                  route.name,
                  true,
                  spellings,
                  ConventionValues.unused(template, action, scopeChain),
                  List.of()),
              verbs,
              scopeChain);
      if (byName) {
        named.computeIfAbsent(CaseFolding.fold(urlName), key -> new ArrayList<>()).add(endpoint);
      }
      if (without) {
        unnamed.add(endpoint);
      }
    }
    return new ConventionTarget.Actions(named, unnamed);
  }

  private void warnOfUnreached() {
    Set<HandlerMethod> reached =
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
