package dev.waypost.internal.deploy;

import dev.waypost.ApiVersion;
import dev.waypost.When;
import dev.waypost.internal.declaration.AnnotationFinder;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.HandlerMethodIndex;
import dev.waypost.internal.declaration.JaxRsPath;
import dev.waypost.internal.declaration.LocatorIntrospector;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.AccessRule;
import dev.waypost.internal.endpoint.ActionMethod;
import dev.waypost.internal.endpoint.MiddlewareRegistration;
import dev.waypost.internal.endpoint.PlainEndpoint;
import dev.waypost.internal.endpoint.PlainRoute;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.support.Lazy;
import dev.waypost.internal.template.ConstraintRegistry;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.RouteTrie;
import dev.waypost.internal.template.TemplateSyntaxException;
import jakarta.ws.rs.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Gives plain resources their plans: at deployment, and behind a locator when a request first gets
 * there.
 */
public final class PlainEndpointFactory {
  private record Locator(AbstractEndpoint endpoint, ScopeChain scopeChain, boolean first) {}

  private final EndpointFactory endpoints;
  private final HandlerMethodIndex members;
  private final ScopeReader levels;
  private final PipelinePlanner planner;
  private final DeploymentErrors mistakes;
  private final List<MiddlewareRegistration> global;
  private final ScopeChain root;
  private final Map<RouteEndpoint, ScopeChain> locators;

  private final Map<List<?>, RouteEndpoint> located = new ConcurrentHashMap<>();
  private final Map<HandlerMethod, List<ScopeMetadata>> known = new ConcurrentHashMap<>();
  private final List<PlainEndpoint> behind = new ArrayList<>();

  PlainEndpointFactory(EndpointFactory endpoints, ScopeChain root) {
    this.endpoints = endpoints;
    this.members = endpoints.members;
    this.levels = endpoints.levels;
    this.planner = endpoints.planner;
    this.mistakes = endpoints.mistakes;
    this.global = endpoints.global;
    this.locators = endpoints.locators;

    this.root = root;
  }

  /**
   * The endpoint at the end of a chain.
   *
   * @param under our locator that the chain starts after, if any
   * @param chain the plain locators that matched, then the method
   */
  public PlainEndpoint endpoint(
      @Nullable RouteEndpoint under, List<HandlerMethod> chain, Set<String> verbs, String path) {
    ScopeChain scopeChain = under == null ? root : Objects.requireNonNull(locators.get(under));
    for (HandlerMethod member : chain) {
      scopeChain = enter(scopeChain, member);
    }
    HandlerMethod last = chain.get(chain.size() - 1);
    return new PlainEndpoint(last, planner.plan(scopeChain, last), global, verbs, path);
  }

  /**
   * One of our endpoints behind locators, planned for the classes that they really returned.
   *
   * @param classes that of each locator, then the endpoint's
   */
  public RouteEndpoint located(RouteEndpoint declared, List<Class<?>> classes) {
    return located.computeIfAbsent(List.of(declared, classes), key -> replan(declared, classes));
  }

  private RouteEndpoint replan(RouteEndpoint declared, List<Class<?>> classes) {
    ScopeChain scopeChain = Objects.requireNonNull(endpoints.roots.get(declared));
    List<ActionMethod> way = declared.locatorPath().locators();
    for (int i = 0; i < way.size(); i++) {
      scopeChain = enter(scopeChain, members.find(classes.get(i), way.get(i).member().method()));
    }
    HandlerMethod member = members.find(classes.get(way.size()), declared.method());
    scopeChain = enter(scopeChain, member);
    ActionMethod action = declared.target().servedBy(member);
    RouteEndpoint endpoint =
        new RouteEndpoint(
            action,
            declared.place(),
            declared.httpMethods(),
            planner.plan(scopeChain, member),
            global,
            declared.versioning());
    if (action.locator()) {
      locators.put(endpoint, scopeChain);
    }
    return endpoint;
  }

  /** Whether Jakarta's annotations are all that guards a method, as far as it alone can tell. */
  public boolean hasOnlyStandardGuards(HandlerMethod member) {
    List<ScopeMetadata> own = enter(root, member).levels();
    return own.stream().anyMatch(level -> level.guards().standard() != null)
        && own.stream().allMatch(level -> level.guards().guards().isEmpty());
  }

  private ScopeChain enter(ScopeChain outer, HandlerMethod member) {
    List<ScopeMetadata> own =
        known.computeIfAbsent(
            member, key -> List.of(levels.of(key.owner()).withoutStandard(), levels.of(key)));
    return outer.enter(own.get(0), own.get(1));
  }

  List<PlainRoute> routes(List<DeploymentInput.PlainMethod> methods) {
    List<PlainRoute> routes = new ArrayList<>();
    List<Locator> found = new ArrayList<>();
    for (DeploymentInput.PlainMethod method : methods) {
      String verb = method.verb();
      PlainEndpoint endpoint =
          endpoint(
              null,
              List.of(method.member()),
              verb == null ? Set.of() : Set.of(verb),
              method.path());
      routes.add(
          new PlainRoute(
              endpoint,
              new Lazy<>(() -> rank(endpoint)),
              method.position(),
              method.matcher(),
              method.consumes(),
              method.produces(),
              method.automatic()));
      if (!method.automatic()) {
        check(method.member(), method.path());
      }
      if (verb == null) {
        found.add(new Locator(endpoint, enter(root, method.member()), true));
      }
    }
    locators.forEach((endpoint, scopeChain) -> found.add(new Locator(endpoint, scopeChain, true)));
    found.sort(Comparator.comparing(locator -> locator.endpoint().toString()));
    planBehind(found);
    OpaqueLocatorCheck.check(endpoints, routes, behind);
    return routes;
  }

  private static ParsedTemplate rank(PlainEndpoint endpoint) {
    String own = JaxRsPath.toTemplate(endpoint.pattern());
    try {
      return ParsedTemplate.parse(
          endpoint.httpMethods().isEmpty() && !own.contains("{**")
              ? GroupRecorder.join(own, "{**" + RouteEndpoint.TAIL + "}")
              : own,
          Map.of(),
          ConstraintRegistry.builtIn());
    } catch (TemplateSyntaxException onlyJaxRs) { // Such as a name that is used twice.
      return outline(endpoint);
    }
  }

  /** The trie that tells which plain routes a path may belong to. */
  static RouteTrie<PlainRoute> outlines(List<PlainRoute> routes) {
    return RouteTrie.of(
        routes.stream()
            .map(route -> new RouteTrie.RankedRoute<>(outline(route.endpoint()), 0, route))
            .toList());
  }

  private static ParsedTemplate outline(PlainEndpoint endpoint) {
    return ParsedTemplate.parse(
        JaxRsPath.toOutline(endpoint.pattern(), endpoint.httpMethods().isEmpty()),
        Map.of(),
        ConstraintRegistry.builtIn());
  }

  private void check(HandlerMethod member, String path) {
    for (String regex : JaxRsPath.regexes(path)) {
      if (ConstraintRegistry.builtIn().has(regex.split("[:(?=]", 2)[0])) {
        mistakes.warn(
            member,
            "JAX-RS reads `"
                + regex
                + "` in @Path(\""
                + path
                + "\") as a regular expression, not as a constraint.",
            "Use @Route for constraints.");
      }
    }
    if (!AnnotationFinder.nearest(member.declarations(), When.class).isEmpty()
        || member.onMethodOrClass(ApiVersion.class).isPresent()) {
      mistakes.warn(
          member,
          "@When and @ApiVersion have no effect on a method that Jersey routes to by @Path.",
          "Use @Route.");
    }
  }

  /** The methods that locators are declared to lead to. At run time they may return subclasses. */
  public List<PlainEndpoint> behindLocators() {
    return behind;
  }

  /**
   * Plans what locators are declared to return, so that mistakes there stop deployment too.
   * Sub-resources can lead to one another without end, so past the first step a class is planned
   * once for each set of guards that it is met under.
   */
  private void planBehind(List<Locator> first) {
    Deque<Locator> waiting = new ArrayDeque<>(first);
    Set<List<?>> visited = new HashSet<>();
    while (!waiting.isEmpty()) {
      Locator locator = waiting.remove();
      HandlerMethod via = locator.endpoint().member();
      Class<?> type = LocatorIntrospector.target(via);
      AccessRule access = locator.endpoint().plan().access();
      Set<String> guards =
          access.demands().stream().map(Object::toString).collect(Collectors.toSet());
      if (!visited.add(List.of(type, guards, access.denied(), access.schemes()))
          && !locator.first()) {
        continue;
      }
      for (HandlerMethod member : members.of(type)) {
        if (ResourceIntrospector.isJaxRs(member) && !ResourceIntrospector.isRouted(member)) {
          ScopeChain inner = enter(locator.scopeChain(), member);
          String path =
              JaxRsPath.join(
                  locator.endpoint().template(),
                  member.onMethod(Path.class).map(Path::value).orElse(""));
          PlainEndpoint endpoint =
              new PlainEndpoint(
                  member,
                  planner.plan(inner, member),
                  global,
                  ResourceIntrospector.statedVerbs(member),
                  path);
          behind.add(endpoint);
          check(member, member.onMethod(Path.class).map(Path::value).orElse(""));
          if (endpoint.httpMethods().isEmpty()) {
            waiting.add(new Locator(endpoint, inner, false));
          }
        }
      }
    }
  }
}
