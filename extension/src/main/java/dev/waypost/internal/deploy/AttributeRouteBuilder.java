package dev.waypost.internal.deploy;

import dev.waypost.NonAction;
import dev.waypost.Route;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.JaxRsPath;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.ActionMethod;
import dev.waypost.internal.endpoint.ConventionTarget;
import dev.waypost.internal.endpoint.ResolverMethod;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.ParsedTemplate;
import jakarta.ws.rs.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Makes the endpoints of {@link Route} annotations, and of the resources that a setup maps. */
final class AttributeRouteBuilder {
  private record Operation(String name, boolean onItem, Set<String> verbs) {}

  private static final List<Operation> OPERATIONS =
      List.of(
          new Operation("list", false, Set.of("GET")),
          new Operation("create", false, Set.of("POST")),
          new Operation("show", true, Set.of("GET")),
          new Operation("update", true, Set.of("PUT", "PATCH")),
          new Operation("delete", true, Set.of("DELETE")));

  /** One route to a method, before it is parsed. */
  private record RouteDraft(String prefix, String own, long order, String name, ScopeChain outer) {
    String text() {
      return GroupRecorder.join(prefix, own);
    }
  }

  private final EndpointFactory endpoints;
  private final RoutePrefixResolver prefixes;
  private final LocatedRouteBuilder located;
  private final DeploymentErrors mistakes;

  AttributeRouteBuilder(EndpointFactory endpoints, RoutePrefixResolver prefixes) {
    this.endpoints = endpoints;
    this.located = LocatedRouteBuilder.startingWithPlain(endpoints, prefixes);
    this.prefixes = prefixes;
    this.mistakes = endpoints.mistakes;
  }

  void addClass(Class<?> type) {
    if (located.isReturned(type)) {
      return;
    }
    boolean classRouted = !ResourceIntrospector.routes(type).isEmpty();
    boolean controller = ResourceIntrospector.isController(type);
    List<RoutePrefixResolver.Mount> places =
        prefixes.of(type).stream()
            // A mistake in the prefix is the class's, and is told once; its methods are still
            // checked.
            .map(
                mount ->
                    endpoints.parse(mount.prefix(), type) != null
                        ? mount
                        : new RoutePrefixResolver.Mount(
                            mount.group(), "", type.getName(), mount.outer(), 0, ""))
            .toList();
    for (HandlerMethod member : endpoints.members.of(type)) {
      List<Route> routes = ResourceIntrospector.routes(member);
      boolean implied =
          classRouted
              && (ResourceIntrospector.isJaxRs(member)
                  || (controller && ResourceIntrospector.isAction(member)));
      if ((implied || !routes.isEmpty()) && member.onMethod(NonAction.class).isEmpty()) {
        add(
            member,
            places.stream().flatMap(mount -> drafts(member, routes, mount)).toList(),
            Set.of());
      }
    }
  }

  private Stream<RouteDraft> drafts(
      HandlerMethod member, List<Route> routes, RoutePrefixResolver.Mount mount) {
    Optional<Path> path = member.onMethod(Path.class);
    Class<?> type = member.owner();
    String prefix = prefixes.fill(mount.prefix(), type, member);
    if (routes.isEmpty()) {
      String name = path.isPresent() ? "" : prefixes.name(mount.name(), type, member);
      endpoints.claim(name, name.equals(mount.name()) ? type : member);
      return Stream.of(
          new RouteDraft(
              prefix,
              path.map(found -> JaxRsPath.toTemplate(found.value())).orElse(""),
              mount.order(),
              name,
              mount.outer()));
    }
    if (path.isPresent()) {
      mistakes.add(
          member, "It has both @Route and @Path.", "Keep one; repeat @Route for a second URL.");
    }
    return routes.stream()
        .map(
            route -> {
              if (route.parent() != void.class) {
                mistakes.add(
                    member,
                    "Only a class can have a parent.",
                    "Move the method to a class with @Route(parent = ...).");
              }
              String own = prefixes.template(route, type, member);
              String name = prefixes.name(route.name(), type, member);
              endpoints.claim(name, member);
              PathMigrationCheck.warnOfLeadingSlash(member, own, mount.root(), prefix, mistakes);
              boolean rooted = own.startsWith("/") || own.startsWith("~/");
              return new RouteDraft(
                  rooted ? mount.root() : prefix,
                  own,
                  ConventionTarget.order(route) == 0
                      ? mount.order()
                      : ConventionTarget.order(route),
                  name,
                  mount.outer());
            });
  }

  /** Maps the five operations of the controller that a group was opened for. */
  void addResource(GroupRecorder<?> item, Class<?> controller) {
    GroupRecorder<?> group = Objects.requireNonNull(item.outer);
    ParsedTemplate template = endpoints.parse(item.prefix, controller);
    int cut = item.prefix.lastIndexOf("/{");
    if (template == null) {
      return;
    }
    if (cut <= group.prefix.length()
        || template.segments().get(template.segments().size() - 1).parameter() == null) {
      mistakes.add(
          controller,
          "`" + item.prefix + "` is not the template of an item.",
          "End it in the item's id, as in orders/{id:int}.");
      return;
    }
    int before = endpoints.all.size();
    for (Operation operation : OPERATIONS) {
      for (HandlerMethod member : endpoints.members.of(controller)) {
        if (CaseFolding.same(member.actionName(), operation.name())
            && ResourceIntrospector.isAction(member)
            && ResourceIntrospector.routes(member).isEmpty()) {
          String name =
              CaseFolding.fold(HandlerMethod.controllerName(controller)) + "." + operation.name();
          endpoints.claim(name, controller);
          Set<String> stated = ResourceIntrospector.statedVerbs(member);
          add(
              member,
              List.of(
                  new RouteDraft(
                      operation.onItem() ? item.prefix : item.prefix.substring(0, cut),
                      "",
                      0,
                      name,
                      endpoints.scopeChain(group))),
              stated.isEmpty() ? operation.verbs() : stated);
        }
      }
    }
    if (endpoints.all.size() == before) {
      mistakes.add(
          controller,
          "It is mapped as a resource, but has none of its methods.",
          "Add a public list, create, show, update or delete.");
    }
  }

  private void add(HandlerMethod member, List<RouteDraft> drafts, Set<String> verbs) {
    Map<RouteDraft, ParsedTemplate> templates = new LinkedHashMap<>();
    Set<List<?>> seen = new HashSet<>();
    for (RouteDraft draft : drafts) {
      // A rooted route is the same under each of its class's prefixes.
      ParsedTemplate template =
          seen.add(List.of(draft.text(), draft.name(), draft.outer()))
              ? endpoints.parse(draft.text(), draft.outer(), member)
              : null;
      if (template != null) {
        templates.put(draft, template);
      }
    }
    ActionMethod action =
        endpoints.actions.action(
            member,
            name -> templates.values().stream().anyMatch(template -> template.indexOf(name) >= 0),
            verbs);
    // Or the query could hand a class that also hangs at the root an id that no resolver has seen.
    List<String> resolved =
        drafts.stream()
            .flatMap(draft -> draft.outer().levels().stream())
            .flatMap(level -> level.resolvers().stream())
            .map(ResolverMethod::key)
            .distinct()
            .toList();
    templates.forEach(
        (draft, template) -> {
          if (action.locator()) {
            List<String> pieces = List.of(draft.prefix(), draft.own());
            located.addLocator(
                new LocatedRouteBuilder.Way(draft.outer(), pieces, List.of(action), draft.order()),
                draft.name(),
                resolved);
          } else {
            RouteEndpoint.Place place =
                new RouteEndpoint.Place(
                    template, draft.order(), draft.name(), false, Map.of(), List.of(), resolved);
            endpoints.create(
                action, place, action.verbs(), draft.outer().enter(member, endpoints.levels));
          }
        });
  }
}
