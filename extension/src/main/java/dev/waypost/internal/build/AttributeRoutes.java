package dev.waypost.internal.build;

import dev.waypost.NonAction;
import dev.waypost.Route;
import dev.waypost.internal.model.Action;
import dev.waypost.internal.model.JaxRsPath;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.model.Resolver;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.read.Kinds;
import dev.waypost.internal.read.Mistakes;
import dev.waypost.internal.routing.Case;
import dev.waypost.internal.routing.Template;
import dev.waypost.internal.setup.GroupRecorder;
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
final class AttributeRoutes {
  private record Operation(String name, boolean onItem, Set<String> verbs) {}

  private static final List<Operation> OPERATIONS =
      List.of(
          new Operation("list", false, Set.of("GET")),
          new Operation("create", false, Set.of("POST")),
          new Operation("show", true, Set.of("GET")),
          new Operation("update", true, Set.of("PUT", "PATCH")),
          new Operation("delete", true, Set.of("DELETE")));

  /** One route to a method, before it is parsed. */
  private record Draft(String prefix, String own, int order, String name, Nesting outer) {
    String text() {
      return GroupRecorder.join(prefix, own);
    }
  }

  private final Endpoints endpoints;
  private final Mounts mounts;
  private final LocatedRoutes located;
  private final Mistakes mistakes;

  AttributeRoutes(Endpoints endpoints, Mounts mounts) {
    this.endpoints = endpoints;
    this.located = LocatedRoutes.startingWithPlain(endpoints, mounts);
    this.mounts = mounts;
    this.mistakes = endpoints.mistakes;
  }

  void addClass(Class<?> type) {
    if (located.isReturned(type)) {
      return;
    }
    boolean classRouted = !Kinds.routes(type).isEmpty();
    boolean controller = Kinds.isController(type);
    List<Mounts.Mount> places =
        mounts.of(type).stream()
            // A mistake in the prefix is the class's, and is told once; its methods are still
            // checked.
            .map(
                mount ->
                    endpoints.parse(mount.prefix(), type) != null
                        ? mount
                        : new Mounts.Mount(mount.group(), "", type.getName(), mount.outer(), 0, ""))
            .toList();
    for (Member member : endpoints.members.of(type)) {
      List<Route> routes = Kinds.routes(member);
      boolean implied =
          classRouted && (Kinds.isJaxRs(member) || (controller && Kinds.isAction(member)));
      if ((implied || !routes.isEmpty()) && member.onMethod(NonAction.class).isEmpty()) {
        add(
            member,
            places.stream().flatMap(mount -> drafts(member, routes, mount)).toList(),
            Set.of());
      }
    }
  }

  private Stream<Draft> drafts(Member member, List<Route> routes, Mounts.Mount mount) {
    Optional<Path> path = member.onMethod(Path.class);
    Class<?> type = member.owner();
    String prefix = mounts.fill(mount.prefix(), type, member);
    if (routes.isEmpty()) {
      String name = path.isPresent() ? "" : mounts.fill(mount.name(), type, member);
      endpoints.claim(name, name.equals(mount.name()) ? type : member);
      return Stream.of(
          new Draft(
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
              String own = mounts.fill(route.value(), type, member);
              String name = mounts.fill(route.name(), type, member);
              endpoints.claim(name, member);
              boolean rooted = own.startsWith("/") || own.startsWith("~/");
              return new Draft(
                  rooted ? mount.root() : prefix,
                  own,
                  route.order() == 0 ? mount.order() : route.order(),
                  name,
                  mount.outer());
            });
  }

  /** Maps the five operations of the controller that a group was opened for. */
  void addResource(GroupRecorder<?> item, Class<?> controller) {
    GroupRecorder<?> group = Objects.requireNonNull(item.outer);
    Template template = endpoints.parse(item.prefix, controller);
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
      for (Member member : endpoints.members.of(controller)) {
        if (Case.same(member.actionName(), operation.name())
            && Kinds.isAction(member)
            && Kinds.routes(member).isEmpty()) {
          String name = Case.fold(Member.controllerName(controller)) + "." + operation.name();
          endpoints.claim(name, controller);
          Set<String> stated = Kinds.statedVerbs(member);
          add(
              member,
              List.of(
                  new Draft(
                      operation.onItem() ? item.prefix : item.prefix.substring(0, cut),
                      "",
                      0,
                      name,
                      endpoints.nesting(group))),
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

  private void add(Member member, List<Draft> drafts, Set<String> verbs) {
    Map<Draft, Template> templates = new LinkedHashMap<>();
    Set<List<?>> seen = new HashSet<>();
    for (Draft draft : drafts) {
      // A rooted route is the same under each of its class's prefixes.
      Template template =
          seen.add(List.of(draft.text(), draft.name(), draft.outer()))
              ? endpoints.parse(draft.text(), member)
              : null;
      if (template != null) {
        templates.put(draft, template);
      }
    }
    Action action =
        endpoints.actions.action(
            member,
            name -> templates.values().stream().anyMatch(template -> template.indexOf(name) >= 0),
            verbs);
    // Or the query could hand a class that also hangs at the root an id that no resolver has seen.
    List<String> resolved =
        drafts.stream()
            .flatMap(draft -> draft.outer().levels().stream())
            .flatMap(level -> level.resolvers().stream())
            .map(Resolver::key)
            .distinct()
            .toList();
    templates.forEach(
        (draft, template) -> {
          if (action.locator()) {
            List<String> pieces = List.of(draft.prefix(), draft.own());
            located.addLocator(
                new LocatedRoutes.Way(draft.outer(), pieces, List.of(action), draft.order()),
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
