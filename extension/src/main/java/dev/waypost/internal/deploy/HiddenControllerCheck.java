package dev.waypost.internal.deploy;

import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.ConventionTarget;
import dev.waypost.internal.endpoint.PlainEndpoint;
import dev.waypost.internal.endpoint.PlainRoute;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.RouteTarget;
import dev.waypost.internal.template.ConstraintRegistry;
import dev.waypost.internal.template.InlineConstraint;
import dev.waypost.internal.template.ParameterPart;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.RequestPath;
import dev.waypost.internal.template.RouteTrie;
import dev.waypost.internal.template.TemplateSegment;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Warns of a route whose parameter takes a controller's name before convention routes are tried.
 */
final class HiddenControllerCheck {
  private HiddenControllerCheck() {}

  static void check(
      List<RouteEndpoint> endpoints,
      RouteTrie<RouteTarget> trie,
      List<PlainRoute> plain,
      DeploymentErrors mistakes) {
    Set<List<?>> told = new HashSet<>();
    for (RouteEndpoint action : endpoints) {
      if (!action.place().convention() || !action.reachable()) {
        continue;
      }
      for (RequestPath path : paths(action)) {
        Stream.<AbstractEndpoint>concat(ours(action, path, trie), plain(action, path, plain))
            .filter(hider -> hider.resourceClass() != action.resourceClass())
            .filter(hider -> told.add(List.of(hider.member(), action.resourceClass())))
            .forEach(
                hider ->
                    mistakes.warn(
                        hider.member(),
                        "This route hides the controller %s, as it is tried first:\n    %s\n    %s"
                            .formatted(action.resourceClass().getSimpleName(), hider, action),
                        "Constrain it, or make it a @Route with fallback = true, which comes after convention routes."));
      }
    }
  }

  /** One path of each length that leads to the action. */
  private static List<RequestPath> paths(RouteEndpoint action) {
    List<TemplateSegment> served = action.served();
    List<RequestPath> paths = new ArrayList<>();
    for (int count = served.size(); ; count--) {
      paths.add(ShadowedRouteCheck.sample(action, served.subList(0, count)));
      if (count == 0 || !ShadowedRouteCheck.omittable(served.get(count - 1), action)) {
        return paths;
      }
    }
  }

  private static Stream<RouteEndpoint> ours(
      RouteEndpoint action, RequestPath path, RouteTrie<RouteTarget> trie) {
    return trie.candidates(path).stream()
        .filter(candidate -> candidate.order() < action.place().order())
        .filter(
            candidate ->
                isLoose(candidate.template(), action) && accepts(candidate.template(), path))
        .flatMap(
            candidate ->
                candidate.target() instanceof ConventionTarget convention
                    ? convention
                        .endpoints(Objects.requireNonNull(convention.template().unchecked(path)))
                        .stream()
                    : Stream.of((RouteEndpoint) candidate.target()))
        .filter(earlier -> ShadowedRouteCheck.competes(earlier, action));
  }

  private static Stream<PlainEndpoint> plain(
      RouteEndpoint action, RequestPath path, List<PlainRoute> plain) {
    return plain.stream()
        .filter(route -> !route.automatic() && isLoose(route.rank().get(), action))
        .filter(route -> route.matcher().apply(path.raw()) != null)
        .map(PlainRoute::endpoint)
        .filter(
            earlier ->
                earlier.httpMethods().isEmpty()
                    || earlier.httpMethods().containsAll(action.httpMethods()));
  }

  /** A route that spells the controller's name out means to take the URL. */
  private static boolean isLoose(ParsedTemplate earlier, RouteEndpoint action) {
    int name = action.route().segmentOf(action.route().indexOf(ConventionTarget.CONTROLLER));
    int at = Math.min(Math.max(0, name), earlier.segments().size() - 1);
    ParameterPart parameter = at < 0 ? null : earlier.segments().get(at).parameter();
    return parameter != null && !ConventionTarget.chooses(parameter.name());
  }

  /** An application's own constraints do not run at deployment, and are trusted to be narrow. */
  private static boolean accepts(ParsedTemplate template, RequestPath path) {
    @Nullable String[] values = template.unchecked(path);
    if (values == null) {
      return false;
    }
    for (int i = 0; i < template.parameters().size(); i++) {
      String value = values[i];
      List<InlineConstraint> rules = template.parameters().get(i).rules();
      if (!rules.stream().allMatch(rule -> ConstraintRegistry.builtIn().has(rule.name()))
          || !template.accepts(i, value, values, null)) {
        return false;
      }
    }
    return true;
  }
}
