package dev.waypost.internal.links;

import dev.waypost.Area;
import dev.waypost.When;
import dev.waypost.internal.endpoint.ConventionTarget;
import dev.waypost.internal.endpoint.EndpointTable;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.internal.request.RouteRequest;
import dev.waypost.internal.request.UrlRequest;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.NameSuggestions;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.RequestHost;
import dev.waypost.internal.template.RequestPath;
import dev.waypost.routing.LinkException;
import jakarta.ws.rs.BadRequestException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the endpoints that a name or a method stands for, and the best link to one of them. */
final class LinkBuilder {
  /**
   * What a link may take from the request that it is built in.
   *
   * @param request what constraints see; null outside a request
   */
  record Ambient(Map<String, String> values, When.@Nullable Request request) {
    RequestHost host() {
      return request instanceof RouteRequest sent ? sent.path().host() : RequestHost.NONE;
    }
  }

  /** A link: its host, and its path and query from the application's root. */
  record LinkTarget(LinkHost host, String url) {
    URI under(String root) {
      return URI.create(host.root(root) + url);
    }
  }

  private final LinkWriter writer;
  private final Map<String, List<RouteEndpoint>> byName = new HashMap<>();
  private final Map<String, List<RouteEndpoint>> byAction = new HashMap<>();
  private final Map<String, List<RouteEndpoint>> byMethodName = new HashMap<>();
  private final Map<String, ConventionTarget> conventions = new HashMap<>();

  /** The Java name of each area, by its folded name in URLs. */
  private final Map<String, String> areas = new HashMap<>();

  LinkBuilder(EndpointTable table) {
    this.writer = new LinkWriter(table);
    table
        .conventions()
        .forEach(convention -> conventions.put(CaseFolding.fold(convention.name()), convention));
    for (RouteEndpoint endpoint :
        table.endpoints().stream().filter(RouteEndpoint::reachable).toList()) {
      endpoint.name().ifPresent(name -> index(byName, CaseFolding.fold(name), endpoint));
      index(byAction, CaseFolding.fold(endpoint.controller() + "/" + endpoint.action()), endpoint);
      index(byMethodName, endpoint.method().getName(), endpoint);
      if (endpoint.place().convention()) {
        areas.put(
            CaseFolding.fold(endpoint.place().spellings().getOrDefault(ConventionTarget.AREA, "")),
            areaOf(endpoint));
      }
    }
  }

  private static void index(
      Map<String, List<RouteEndpoint>> index, String key, RouteEndpoint endpoint) {
    index.computeIfAbsent(key, k -> new ArrayList<>()).add(endpoint);
  }

  LinkTarget toRoute(String name, Map<String, ?> values, Ambient ambient) {
    ConventionTarget convention = conventions.get(CaseFolding.fold(name));
    if (convention != null) {
      return toConvention(convention, values, ambient);
    }
    List<RouteEndpoint> named = byName.get(CaseFolding.fold(name));
    if (named == null) {
      throw new LinkException(
          "No route is named `"
              + name
              + "`."
              + NameSuggestions.closest(name, byName.keySet())
                  .map(near -> " Did you mean `" + near + "`?")
                  .orElse(""));
    }
    return best(named, values, ambient);
  }

  LinkTarget toAction(String controller, String action, Map<String, ?> values, Ambient ambient) {
    List<RouteEndpoint> all =
        byAction.getOrDefault(CaseFolding.fold(controller + "/" + action), List.of());
    Map<String, @Nullable Object> rest = LinkValues.ignoringCase(values);
    boolean stated = rest.containsKey(ConventionTarget.AREA);
    String area =
        stated
            ? String.join(",", ParsedTemplate.texts(rest.remove(ConventionTarget.AREA)))
            : ambient.values().getOrDefault(ConventionTarget.AREA, "");
    List<RouteEndpoint> found = inArea(all, areas.getOrDefault(CaseFolding.fold(area), area));
    if (found.isEmpty() && !stated) {
      found = inArea(all, "");
    }
    if (found.isEmpty()
        && inArea(all, "").stream()
            .anyMatch(one -> LinkValues.isOwnValue(one, ConventionTarget.AREA))) {
      return best(inArea(all, ""), values, ambient);
    }
    if (found.isEmpty()) {
      throw new LinkException(
          "No route reaches an action `"
              + action
              + "` of a controller `"
              + controller
              + "`"
              + (area.isEmpty() ? "." : " in the area `" + area + "`."));
    }
    return best(found, rest, ambient);
  }

  LinkTarget toMethod(MethodReference reference, Map<String, ?> values, Ambient ambient) {
    List<RouteEndpoint> found =
        reference.among(byMethodName.getOrDefault(reference.name(), List.of()));
    if (found.isEmpty()) {
      throw new LinkException(
          "No route reaches " + reference + ". Name a routed method, as in Orders::get.");
    }
    if (found.stream().map(RouteEndpoint::resourceClass).distinct().count() > 1) {
      throw new LinkException(
          "Several classes inherit "
              + reference
              + ". Link by route name, or by controller and action.");
    }
    return best(found, values, ambient);
  }

  private static List<RouteEndpoint> inArea(List<RouteEndpoint> endpoints, String area) {
    return endpoints.stream().filter(endpoint -> CaseFolding.same(areaOf(endpoint), area)).toList();
  }

  private static String areaOf(RouteEndpoint endpoint) {
    return endpoint.annotation(Area.class).map(Area::value).orElse("");
  }

  /** Replaces the Java names among the values by their spellings, if all are one endpoint's. */
  private static boolean respell(RouteEndpoint endpoint, Map<String, @Nullable Object> values) {
    Map<String, String> javaNames =
        Map.of(
            ConventionTarget.AREA,
            areaOf(endpoint),
            ConventionTarget.CONTROLLER,
            endpoint.controller(),
            ConventionTarget.ACTION,
            endpoint.action());
    Map<String, String> given = new HashMap<>(endpoint.place().spellings());
    given.keySet().removeIf(name -> ParsedTemplate.texts(values.get(name)).isEmpty());
    boolean named =
        given.keySet().stream()
            .allMatch(
                name ->
                    CaseFolding.same(
                        String.valueOf(values.get(name)), javaNames.getOrDefault(name, "")));
    if (named) {
      values.putAll(given);
    }
    return named;
  }

  private LinkTarget toConvention(
      ConventionTarget convention, Map<String, ?> values, Ambient ambient) {
    ParsedTemplate template = convention.template();
    Map<String, @Nullable Object> all = LinkValues.ignoringCase(values);
    for (RouteEndpoint endpoint :
        byName.getOrDefault(CaseFolding.fold(convention.name()), List.of())) {
      if (respell(endpoint, all)) {
        break;
      }
    }
    Map<String, @Nullable Object> hosted = LinkValues.ignoringCase(all);
    String url =
        LinkWriter.expand(
            template, hosted, LinkHost.of(template, hosted, ambient).reusable(hosted, ambient));
    RequestPath path = new UrlRequest("GET", RequestHost.NONE, url, null).path();
    @Nullable String[] bound = template.unchecked(path);
    List<RouteEndpoint> endpoints = bound == null ? List.of() : convention.endpoints(bound);
    if (bound == null || endpoints.isEmpty()) {
      throw new LinkException(
          "No link to the route `" + convention.name() + "`: " + url + " names no action.");
    }
    template.toMap(bound).forEach(all::putIfAbsent);
    all.keySet().removeIf(name -> ConventionTarget.chooses(name) && template.indexOf(name) >= 0);
    return best(endpoints, all, ambient);
  }

  /**
   * Of the links that work, one that keeps the current values, then the one with least in its
   * query, then the one with most from this request, its host and its version first, then the one
   * of the latest version, then the shortest.
   */
  private LinkTarget best(List<RouteEndpoint> endpoints, Map<String, ?> values, Ambient ambient) {
    record Link(
        LinkTarget target,
        boolean losesValue,
        long leftOver,
        boolean staysInVersion,
        long reused,
        String latest) {}
    List<Link> links = new ArrayList<>();
    Set<String> reasons = new LinkedHashSet<>();
    for (RouteEndpoint endpoint : endpoints) {
      try {
        ParsedTemplate template = endpoint.route();
        links.add(
            new Link(
                writer.to(endpoint, values, ambient),
                contradicts(template, values, ambient),
                values.keySet().stream().filter(name -> template.indexOf(name) < 0).count(),
                LinkValues.hasWantedVersion(endpoint, ambient),
                ambient.values().keySet().stream()
                    .filter(name -> template.indexOf(name) >= 0 && !ConventionTarget.chooses(name))
                    .count(),
                LinkValues.latestVersion(endpoint)));
      } catch (LinkException e) {
        reasons.add(String.valueOf(e.getMessage()));
      } catch (BadRequestException e) { // It is the link that is bad, not the current request.
        reasons.add("No link to " + endpoint.member() + ": " + e.getMessage());
      }
    }
    return links.stream()
        .min(
            Comparator.comparing(Link::losesValue)
                .thenComparingLong(Link::leftOver)
                .thenComparing(link -> link.target().host().moved())
                .thenComparing(link -> !link.staysInVersion())
                .thenComparingLong(link -> -link.reused())
                .thenComparing(Link::latest, (a, b) -> VersionPolicy.compare(b, a))
                .thenComparingInt(link -> link.target().url().length()))
        .orElseThrow(() -> new LinkException(String.join(" ", reasons)))
        .target();
  }

  /** Whether a route fixes a value, such as a language, that is another in the current request. */
  private static boolean contradicts(
      ParsedTemplate template, Map<String, ?> values, Ambient ambient) {
    return template.defaults().entrySet().stream()
        .filter(
            fixed ->
                template.parameter(fixed.getKey()) == null
                    && !ConventionTarget.chooses(fixed.getKey()))
        .filter(fixed -> !LinkValues.ignoringCase(values).containsKey(fixed.getKey()))
        .anyMatch(
            fixed ->
                !CaseFolding.same(
                    ambient.values().getOrDefault(fixed.getKey(), fixed.getValue()),
                    fixed.getValue()));
  }
}
