package dev.waypost.internal.deploy;

import dev.waypost.NonAction;
import dev.waypost.Route;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.JaxRsPath;
import dev.waypost.internal.declaration.LocatorIntrospector;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.ActionMethod;
import dev.waypost.internal.endpoint.ConventionTarget;
import dev.waypost.internal.endpoint.LocatorPath;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.ParsedTemplate;
import jakarta.ws.rs.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Mounts the classes that locators return, where {@link Route} methods lie behind them. Their
 * methods become ordinary endpoints under the locator's template and levels.
 */
final class LocatedRouteBuilder {
  /** Locators that lead back to themselves have no last level, and the table must have one. */
  private static final int MOST_REPEATS = 8;

  private static final int MOST_REPEATED_MOUNTS = 128;

  /**
   * The way to a method.
   *
   * @param root the levels around the first class
   * @param pieces the first class's template, then one for each of the actions
   */
  record Way(ScopeChain root, List<String> pieces, List<ActionMethod> actions, long order) {
    ActionMethod last() {
      return actions.get(actions.size() - 1);
    }

    Way then(String piece, ActionMethod action, long nearerOrder) {
      return new Way(
          root,
          Stream.concat(pieces.stream(), Stream.of(piece)).toList(),
          Stream.concat(actions.stream(), Stream.of(action)).toList(),
          nearerOrder == 0 ? order : nearerOrder);
    }
  }

  private final EndpointFactory endpoints;
  private final RoutePrefixResolver prefixes;
  private final LocatorIntrospector locators;
  private final List<Class<?>> classes;
  private final Set<Class<?>> returned = new HashSet<>();

  private LocatedRouteBuilder(EndpointFactory endpoints, RoutePrefixResolver prefixes) {
    this.endpoints = endpoints;
    this.prefixes = prefixes;
    this.locators = new LocatorIntrospector(endpoints.members);
    this.classes =
        endpoints.deployment.classes().stream()
            .sorted(Comparator.comparing(Class::getName))
            .toList();
  }

  /** Mounts what lies behind the locators of plain resources, and is then ready for ours. */
  static LocatedRouteBuilder startingWithPlain(
      EndpointFactory endpoints, RoutePrefixResolver prefixes) {
    LocatedRouteBuilder located = new LocatedRouteBuilder(endpoints, prefixes);
    DeploymentInput deployment = endpoints.deployment;
    located.findReturned(deployment.plain());
    located.addPlain(deployment.plain(), endpoints.scopeChain(deployment.app()));
    return located;
  }

  /** Whether a class hangs only under the locators of others, and so not at the root. */
  boolean isReturned(Class<?> type) {
    return returned.contains(type);
  }

  private void addPlain(List<DeploymentInput.PlainMethod> methods, ScopeChain root) {
    for (DeploymentInput.PlainMethod method : methods) {
      HandlerMethod member = method.member();
      if (method.verb() == null && leadsToRoutes(member)) {
        String prefix =
            HandlerMethod.onClass(member.owner(), Path.class).map(Path::value).orElse("");
        String own = member.onMethod(Path.class).map(Path::value).orElse("");
        List<String> pieces =
            JaxRsPath.join(prefix, own).equals(method.path())
                ? List.of(JaxRsPath.toTemplate(prefix), JaxRsPath.toTemplate(own))
                : List.of("", JaxRsPath.toTemplate(method.path()));
        ActionMethod action = endpoints.actions.action(member, name -> true, Set.of());
        descend(new Way(root, pieces, List.of(action), 0));
      }
    }
  }

  /** Makes the endpoint of a locator of a root class of ours, and mounts what lies behind it. */
  void addLocator(Way way, String name, List<String> resolved) {
    create(way, name, resolved);
    if (leadsToRoutes(way.last().member())) {
      descend(way);
    }
  }

  /** Shallow levels first, so that the limits cut off only the deepest. */
  private void descend(Way first) {
    Deque<Way> waiting = new ArrayDeque<>(List.of(first));
    int repeated = 0;
    while (!waiting.isEmpty()) {
      Way way = waiting.remove();
      HandlerMethod locator = way.last().member();
      long repeats = way.actions().stream().filter(each -> each.member().equals(locator)).count();
      if (repeats > MOST_REPEATS || (repeats > 1 && ++repeated > MOST_REPEATED_MOUNTS)) {
        endpoints.mistakes.warn(
            locator,
            "It leads back to itself. The @Route methods behind it answer for at most "
                + MOST_REPEATS
                + " rounds, and for fewer where several locators do so; deeper URLs are a 404.",
            "For any depth, use @Path behind this locator, or a catch-all such as {**path}.");
      } else {

        behind(locator).forEach(member -> waiting.addAll(mount(way, member)));
      }
    }
  }

  /** Makes a method's endpoints, and gives the ways that lead on from it. */
  private List<Way> mount(Way outer, HandlerMethod member) {
    Map<Way, String> ways = new LinkedHashMap<>();
    List<Route> routes = ResourceIntrospector.routes(member);
    if (routes.isEmpty()) {
      String own = JaxRsPath.toTemplate(member.onMethod(Path.class).map(Path::value).orElse(""));
      ways.put(enter(outer, own, member, 0), "");
    }
    for (Route route : routes) {
      String name = prefixes.name(route.name(), member.owner(), member);
      endpoints.claim(name, member);
      String own = prefixes.template(route, member.owner(), member);
      ways.put(enter(outer, own, member, ConventionTarget.order(route)), name);
    }
    ways.forEach((way, name) -> create(way, name, List.of()));
    return ways.keySet().stream()
        .filter(way -> way.last().locator() && leadsToRoutes(member))
        .toList();
  }

  private Way enter(Way outer, String own, HandlerMethod member, long order) {
    List<String> names =
        Stream.concat(outer.pieces().stream(), Stream.of(own))
            .flatMap(
                piece ->
                    Objects.requireNonNullElse(names(piece, member), List.<String>of()).stream())
            .toList();
    return outer.then(
        own,
        endpoints.actions.action(member, name -> CaseFolding.indexOf(names, name) >= 0, Set.of()),
        order);
  }

  private @Nullable List<String> names(String piece, HandlerMethod place) {
    ParsedTemplate template = endpoints.parse(GroupRecorder.join("", piece), place);
    return template == null ? null : template.names();
  }

  /** A route's names are distinct, so one that a later piece repeats gets its piece's number. */
  private void create(Way way, String name, List<String> resolved) {
    ActionMethod action = way.last();
    if (action.locator() && isWhollyOurs(LocatorIntrospector.target(action.member()))) {
      return; // With no way on to Jersey, a miss behind it gets its proper 400 or 405.
    }
    List<Map<String, String>> names = new ArrayList<>();
    List<String> taken = new ArrayList<>();
    String text = action.locator() ? "{**" + RouteEndpoint.TAIL + "}" : "";
    for (int i = way.pieces().size() - 1; i >= 0; i--) {
      String piece = GroupRecorder.join("", way.pieces().get(i));
      List<String> declared = names(piece, action.member());
      if (declared == null) {
        return;
      }
      Map<String, String> inRoute = new LinkedHashMap<>();
      for (String own : declared) {
        String unique = own;
        while (CaseFolding.indexOf(taken, unique) >= 0) {
          unique += "_" + i;
        }
        taken.add(unique);
        inRoute.put(own, unique);
        piece = rename(piece, own, unique);
      }
      names.add(0, inRoute);
      text = GroupRecorder.join(piece, text);
    }
    ParsedTemplate template = endpoints.parse(text, way.root(), action.member());
    if (template == null) {
      return;
    }
    // The host's values, which follow the path's, belong to the outermost level.
    template.names().stream()
        .skip(template.parameters().size())
        .forEach(own -> names.get(0).put(own, own));
    ScopeChain scopeChain = way.root();
    for (ActionMethod each : way.actions()) {
      scopeChain = scopeChain.enter(each.member(), endpoints.levels);
    }
    LocatorPath locatorPath =
        new LocatorPath(way.actions().subList(0, way.actions().size() - 1), names);
    RouteEndpoint.Place place =
        new RouteEndpoint.Place(
            template, way.order(), name, false, Map.of(), List.of(), resolved, locatorPath);
    endpoints.roots.put(endpoints.create(action, place, action.verbs(), scopeChain), way.root());
  }

  private static String rename(String piece, String name, String unique) {
    return piece.replaceFirst(
        "((?<!\\{)\\{\\*{0,2})" + Pattern.quote(name) + "(?=[}:?=])",
        "$1" + Matcher.quoteReplacement(unique));
  }

  private boolean isWhollyOurs(Class<?> type) {
    return ResourceIntrospector.isConcrete(type)
        && locators.hasRoutes(type)
        && endpoints.members.of(type).stream()
            .filter(ResourceIntrospector::isJaxRs)
            .allMatch(ResourceIntrospector::isRouted);
  }

  private boolean leadsToRoutes(HandlerMethod locator) {
    return locators.reach(LocatorIntrospector.target(locator)).stream()
        .anyMatch(type -> locators.hasRoutes(type) || heirs(type).findAny().isPresent());
  }

  /** The subclasses of a declared type that have routes and no place of their own. */
  private Stream<Class<?>> heirs(Class<?> declared) {
    return classes.stream()
        .filter(
            type -> type != declared && declared != Object.class && declared.isAssignableFrom(type))
        .filter(LocatorIntrospector::hasNoPrefix);
  }

  /**
   * The methods of the declared type, plain ones too so that all are ranked together, and the
   * routes that its subclasses add.
   */
  private List<HandlerMethod> behind(HandlerMethod locator) {
    Class<?> declared = LocatorIntrospector.target(locator);
    List<HandlerMethod> own =
        endpoints.members.of(declared).stream()
            .filter(
                member ->
                    ResourceIntrospector.isJaxRs(member)
                        || !ResourceIntrospector.routes(member).isEmpty())
            .toList();
    List<HandlerMethod> all = new ArrayList<>(own);
    heirs(declared)
        .sorted(Comparator.comparingInt(type -> HandlerMethod.lineage(type).size()))
        .flatMap(type -> endpoints.members.of(type).stream())
        .filter(member -> !ResourceIntrospector.routes(member).isEmpty())
        .forEachOrdered(
            member -> {
              if (all.stream().noneMatch(known -> isInherited(member, known))) {
                all.add(member);
              }
            });
    all.removeIf(member -> member.onMethod(NonAction.class).isPresent());
    return all;
  }

  private static boolean isInherited(HandlerMethod member, HandlerMethod known) {
    return known.owner().isAssignableFrom(member.owner())
        && member.declarations().contains(known.method());
  }

  private void findReturned(List<DeploymentInput.PlainMethod> plain) {
    Stream.concat(
            plain.stream()
                .filter(method -> method.verb() == null)
                .map(DeploymentInput.PlainMethod::member),
            classes.stream()
                .flatMap(type -> endpoints.members.of(type).stream())
                .filter(locators::isLocator))
        .forEach(
            locator -> {
              for (Class<?> type : locators.reach(LocatorIntrospector.target(locator))) {
                Stream.concat(Stream.<Class<?>>of(type), heirs(type))
                    .filter(
                        each -> each != locator.owner() && LocatorIntrospector.hasNoPrefix(each))
                    .forEach(returned::add);
              }
            });
  }
}
