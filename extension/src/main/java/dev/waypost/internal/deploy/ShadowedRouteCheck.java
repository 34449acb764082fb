package dev.waypost.internal.deploy;

import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.RouteTarget;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.HostTemplate;
import dev.waypost.internal.template.InlineConstraint;
import dev.waypost.internal.template.ParameterPart;
import dev.waypost.internal.template.RequestPath;
import dev.waypost.internal.template.RouteTrie;
import dev.waypost.internal.template.TemplateSegment;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Warns of routes whose every request an attribute route of a lower order takes. */
final class ShadowedRouteCheck {
  private ShadowedRouteCheck() {}

  static void check(
      List<RouteEndpoint> endpoints, RouteTrie<RouteTarget> trie, DeploymentErrors mistakes) {
    Map<HandlerMethod, List<RouteEndpoint>> conventional = new HashMap<>();
    for (RouteEndpoint endpoint : endpoints) {
      if (!endpoint.reachable()) {
        continue;
      }
      if (endpoint.place().convention()) {
        conventional.computeIfAbsent(endpoint.member(), key -> new ArrayList<>()).add(endpoint);
      } else {
        warn(List.of(endpoint), trie, mistakes, "Change their orders, or constrain the first.");
      }
    }
    for (List<RouteEndpoint> ways : conventional.values()) {
      warn(
          ways,
          trie,
          mistakes,
          "Constrain the first, or give it fallback = true, which comes after convention routes.");
    }
  }

  /** Warns if all of the ways to one method are hidden. */
  private static void warn(
      List<RouteEndpoint> ways,
      RouteTrie<RouteTarget> trie,
      DeploymentErrors mistakes,
      String fix) {
    if (ways.stream().allMatch(way -> hider(way, trie) != null)) {
      RouteEndpoint first = ways.get(0);
      mistakes.warn(
          first.member(),
          "This route can never be reached, as an earlier one takes all its requests:\n    "
              + hider(first, trie)
              + "\n    "
              + first,
          fix);
    }
  }

  /**
   * Whatever hides a route also matches any one of its paths, so one look-up finds the suspects.
   */
  private static @Nullable RouteEndpoint hider(
      RouteEndpoint endpoint, RouteTrie<RouteTarget> trie) {
    for (RouteTrie.Candidate<RouteTarget> candidate :
        trie.candidates(sample(endpoint, endpoint.served()))) {
      if (candidate.order() < endpoint.place().order()
          && candidate.target() instanceof RouteEndpoint earlier
          && hides(earlier, endpoint)) {
        return earlier;
      }
    }
    return null;
  }

  /** A path of some of an endpoint's segments, with values that hardly any constraint accepts. */
  static RequestPath sample(RouteEndpoint endpoint, List<TemplateSegment> segments) {
    return RequestPath.of(
        endpoint.print(
            segments,
            literal -> URLEncoder.encode(literal, StandardCharsets.UTF_8).replace("+", "%20"),
            parameter -> "~"));
  }

  /** Whether nothing but the path could keep a request for the later from the earlier. */
  static boolean competes(RouteEndpoint earlier, RouteEndpoint later) {
    HostTemplate wide = earlier.route().host();
    HostTemplate narrow = later.route().host();
    return earlier.unconditional()
        && (wide == null || (narrow != null && wide.shape().equals(narrow.shape())))
        && earlier.target().consumes().isEmpty()
        && (earlier.target().produces().isEmpty()
            || earlier.target().produces().containsAll(later.target().produces()))
        && (earlier.target().locator()
            || (!later.target().locator()
                && later.httpMethods().stream().allMatch(earlier::serves)));
  }

  private static boolean hides(RouteEndpoint earlier, RouteEndpoint later) {
    if (!competes(earlier, later)) {
      return false;
    }
    List<TemplateSegment> wide = earlier.route().segments();
    List<TemplateSegment> narrow =
        later.place().convention() ? later.served() : later.route().segments();
    for (int i = 0; i < wide.size(); i++) {
      ParameterPart any = wide.get(i).parameter();
      boolean free = any != null && any.rules().isEmpty();
      if (free && wide.get(i).catchAll()) {
        return true;
      }
      boolean omitted = i >= narrow.size() || omittable(narrow.get(i), later);
      if ((omitted && !wide.get(i).omittable())
          || (i < narrow.size()
              && (narrow.get(i).catchAll() || !(free || covers(wide.get(i), narrow.get(i)))))) {
        return false;
      }
    }
    return narrow.size() <= wide.size();
  }

  /** A path without {controller=Home} reaches no other controller. */
  static boolean omittable(TemplateSegment segment, RouteEndpoint endpoint) {
    ParameterPart parameter = segment.parameter();
    String fallback = parameter == null ? null : parameter.defaultValue();
    if (parameter == null || fallback == null) {
      return segment.omittable();
    }
    return CaseFolding.same(
        endpoint.place().spellings().getOrDefault(CaseFolding.fold(parameter.name()), fallback),
        fallback);
  }

  /** Literals are equal, or the trie would not have offered the route. */
  private static boolean covers(TemplateSegment wide, TemplateSegment narrow) {
    ParameterPart a = wide.parameter();
    ParameterPart b = narrow.parameter();
    return wide.literal() != null
        || (a != null
            && b != null
            && b.rules().stream()
                .map(InlineConstraint::toString)
                .toList()
                .containsAll(a.rules().stream().map(InlineConstraint::toString).toList()));
  }
}
