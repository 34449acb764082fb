package dev.waypost.internal.build;

import dev.waypost.ApiVersion;
import dev.waypost.When;
import dev.waypost.internal.model.Access;
import dev.waypost.internal.model.Action;
import dev.waypost.internal.model.JaxRsPath;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.model.PlainEndpoint;
import dev.waypost.internal.model.PlainRoute;
import dev.waypost.internal.model.PlannedEndpoint;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.model.Step;
import dev.waypost.internal.read.Annotations;
import dev.waypost.internal.read.Kinds;
import dev.waypost.internal.read.Level;
import dev.waypost.internal.read.LevelReader;
import dev.waypost.internal.read.Locators;
import dev.waypost.internal.read.Members;
import dev.waypost.internal.read.Mistakes;
import dev.waypost.internal.routing.Constraints;
import dev.waypost.internal.routing.Template;
import dev.waypost.internal.routing.TemplateFault;
import dev.waypost.internal.setup.GroupRecorder;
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
public final class PlainPlans {
  private record Locator(PlannedEndpoint endpoint, Nesting nesting, boolean first) {}

  private final Endpoints endpoints;
  private final Members members;
  private final LevelReader levels;
  private final Planner planner;
  private final Mistakes mistakes;
  private final List<Step> global;
  private final Nesting root;
  private final Map<RouteEndpoint, Nesting> locators;

  private final Map<List<?>, RouteEndpoint> located = new ConcurrentHashMap<>();
  private final Map<Member, List<Level>> known = new ConcurrentHashMap<>();
  private final List<PlainEndpoint> behind = new ArrayList<>();

  PlainPlans(Endpoints endpoints, Nesting root) {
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
      @Nullable RouteEndpoint under, List<Member> chain, Set<String> verbs, String path) {
    Nesting nesting = under == null ? root : Objects.requireNonNull(locators.get(under));
    for (Member member : chain) {
      nesting = enter(nesting, member);
    }
    Member last = chain.get(chain.size() - 1);
    return new PlainEndpoint(last, planner.plan(nesting, last), global, verbs, path);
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
    Nesting nesting = Objects.requireNonNull(endpoints.roots.get(declared));
    List<Action> way = declared.descent().locators();
    for (int i = 0; i < way.size(); i++) {
      nesting = enter(nesting, members.find(classes.get(i), way.get(i).member().method()));
    }
    Member member = members.find(classes.get(way.size()), declared.method());
    nesting = enter(nesting, member);
    Action action = declared.target().servedBy(member);
    RouteEndpoint endpoint =
        new RouteEndpoint(
            action,
            declared.place(),
            declared.httpMethods(),
            planner.plan(nesting, member),
            global,
            declared.versions(),
            declared.versioning());
    if (action.locator()) {
      locators.put(endpoint, nesting);
    }
    return endpoint;
  }

  /** Whether Jakarta's annotations are all that guards a method, as far as it alone can tell. */
  public boolean hasOnlyStandardGuards(Member member) {
    List<Level> own = enter(root, member).levels();
    return own.stream().anyMatch(level -> level.standard() != null)
        && own.stream().allMatch(level -> level.attachments().guards.isEmpty());
  }

  private Nesting enter(Nesting outer, Member member) {
    List<Level> own =
        known.computeIfAbsent(
            member, key -> List.of(levels.of(key.owner()).withoutStandard(), levels.of(key)));
    return outer.enter(own.get(0), own.get(1));
  }

  List<PlainRoute> routes(List<Deployment.PlainMethod> methods) {
    List<PlainRoute> routes = new ArrayList<>();
    List<Locator> found = new ArrayList<>();
    for (Deployment.PlainMethod method : methods) {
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
              rank(method),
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
    locators.forEach((endpoint, nesting) -> found.add(new Locator(endpoint, nesting, true)));
    found.sort(Comparator.comparing(locator -> locator.endpoint().toString()));
    planBehind(found);
    OpaqueLocatorCheck.check(endpoints, routes, behind);
    return routes;
  }

  private static Template rank(Deployment.PlainMethod method) {
    String own = JaxRsPath.toTemplate(method.path());
    try {
      return Template.parse(
          method.verb() == null && !own.contains("{**")
              ? GroupRecorder.join(own, "{**" + RouteEndpoint.TAIL + "}")
              : own,
          Map.of(),
          Constraints.builtIn());
    } catch (TemplateFault onlyJaxRs) { // Such as a name that is used twice.
      return outline(method.path(), method.verb() == null);
    }
  }

  static Template outline(String path, boolean locator) {
    return Template.parse(JaxRsPath.toOutline(path, locator), Map.of(), Constraints.builtIn());
  }

  private void check(Member member, String path) {
    for (String regex : JaxRsPath.regexes(path)) {
      if (Constraints.builtIn().has(regex.split("[:(?=]", 2)[0])) {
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
    if (!Annotations.nearest(member.declarations(), When.class).isEmpty()
        || member.onMethodOrClass(ApiVersion.class).isPresent()) {
      mistakes.warn(
          member,
          "@When and @ApiVersion have no effect on a method that Jersey routes to by @Path.",
          "Use @Route.");
    }
  }

  /** The methods that locators are declared to lead to. At run time they may return subclasses. */
  List<PlainEndpoint> behindLocators() {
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
      Member via = locator.endpoint().member();
      Class<?> type = Locators.target(via);
      Access access = locator.endpoint().plan().access();
      Set<String> guards =
          access.demands().stream().map(Object::toString).collect(Collectors.toSet());
      if (!visited.add(List.of(type, guards, access.denied(), access.schemes()))
          && !locator.first()) {
        continue;
      }
      for (Member member : members.of(type)) {
        if (Kinds.isJaxRs(member) && !Kinds.isRouted(member)) {
          Nesting inner = enter(locator.nesting(), member);
          String path =
              JaxRsPath.join(
                  locator.endpoint().template(),
                  member.onMethod(Path.class).map(Path::value).orElse(""));
          PlainEndpoint endpoint =
              new PlainEndpoint(
                  member, planner.plan(inner, member), global, Kinds.statedVerbs(member), path);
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
