package dev.waypost.internal.match;

import dev.waypost.Area;
import dev.waypost.When;
import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.model.Argument;
import dev.waypost.internal.model.Convention;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.model.Table;
import dev.waypost.internal.routing.Case;
import dev.waypost.internal.routing.LinkFault;
import dev.waypost.internal.routing.RequestPath;
import dev.waypost.internal.routing.Suggestions;
import dev.waypost.internal.routing.Template;
import dev.waypost.routing.LinkException;
import jakarta.ws.rs.BadRequestException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the path and query for an endpoint, and checks by routing it that it leads there. */
public final class LinkBuilder {
  /**
   * What a link may take from the request that it is built in.
   *
   * @param request what constraints see; null outside a request
   */
  public record Ambient(Map<String, String> values, When.@Nullable Request request) {}

  private final Table table;
  private final Map<String, List<RouteEndpoint>> byName = new HashMap<>();
  private final Map<String, List<RouteEndpoint>> byAction = new HashMap<>();
  private final Map<String, List<RouteEndpoint>> byMethodName = new HashMap<>();
  private final Map<String, Convention> conventions = new HashMap<>();

  public LinkBuilder(Table table) {
    this.table = table;
    table
        .conventions()
        .forEach(convention -> conventions.put(Case.fold(convention.name()), convention));
    for (RouteEndpoint endpoint :
        table.endpoints().stream().filter(RouteEndpoint::reachable).toList()) {
      endpoint.name().ifPresent(name -> index(byName, Case.fold(name), endpoint));
      index(byAction, Case.fold(endpoint.controller() + "/" + endpoint.action()), endpoint);
      index(byMethodName, endpoint.method().getName(), endpoint);
    }
  }

  private static void index(
      Map<String, List<RouteEndpoint>> index, String key, RouteEndpoint endpoint) {
    index.computeIfAbsent(key, k -> new ArrayList<>()).add(endpoint);
  }

  public String toRoute(String name, Map<String, ?> values, Ambient ambient) {
    Convention convention = conventions.get(Case.fold(name));
    if (convention != null) {
      return toConvention(convention, values, ambient);
    }
    List<RouteEndpoint> named = byName.get(Case.fold(name));
    if (named == null) {
      throw new LinkException(
          "No route is named `"
              + name
              + "`."
              + Suggestions.closest(name, byName.keySet())
                  .map(near -> " Did you mean `" + near + "`?")
                  .orElse(""));
    }
    return best(named, values, ambient);
  }

  public String toAction(String controller, String action, Map<String, ?> values, Ambient ambient) {
    List<RouteEndpoint> all =
        byAction.getOrDefault(Case.fold(controller + "/" + action), List.of());
    Map<String, @Nullable Object> rest = LinkValues.ignoringCase(values);
    boolean stated = rest.containsKey(Convention.AREA);
    String area =
        stated
            ? String.join(",", Template.texts(rest.remove(Convention.AREA)))
            : ambient.values().getOrDefault(Convention.AREA, "");
    List<RouteEndpoint> found = inArea(all, area);
    if (found.isEmpty() && !stated) {
      found = inArea(all, "");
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

  public String toMethod(MethodReference reference, Map<String, ?> values, Ambient ambient) {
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
    return endpoints.stream()
        .filter(
            endpoint ->
                Case.same(endpoint.annotation(Area.class).map(Area::value).orElse(""), area))
        .toList();
  }

  private String toConvention(Convention convention, Map<String, ?> values, Ambient ambient) {
    Template template = convention.template();
    String url = expand(template, values, ambient);
    RequestPath path = new UrlRequest("GET", url, null).path();
    @Nullable String[] bound = template.unchecked(path);
    List<RouteEndpoint> endpoints = bound == null ? List.of() : convention.endpoints(bound);
    if (bound == null || endpoints.isEmpty()) {
      throw new LinkException(
          "No link to the route `" + convention.name() + "`: " + url + " names no action.");
    }
    Map<String, @Nullable Object> all = LinkValues.ignoringCase(values);
    template.toMap(bound).forEach(all::putIfAbsent);
    return best(endpoints, all, ambient);
  }

  /**
   * Of the links that work, the one with least in its query, then the one with most from this
   * request, its version first, then the one of the latest version, then the shortest.
   */
  private String best(List<RouteEndpoint> endpoints, Map<String, ?> values, Ambient ambient) {
    record Link(String url, long leftOver, boolean staysInVersion, long reused, String latest) {}
    List<Link> links = new ArrayList<>();
    Set<String> reasons = new LinkedHashSet<>();
    for (RouteEndpoint endpoint : endpoints) {
      try {
        Template template = endpoint.route();
        links.add(
            new Link(
                to(endpoint, values, ambient),
                values.keySet().stream().filter(name -> template.indexOf(name) < 0).count(),
                LinkValues.hasWantedVersion(endpoint, ambient),
                ambient.values().keySet().stream()
                    .filter(name -> template.indexOf(name) >= 0 && !Convention.chooses(name))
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
            Comparator.comparingLong(Link::leftOver)
                .thenComparing(link -> !link.staysInVersion())
                .thenComparingLong(link -> -link.reused())
                .thenComparing(Link::latest, (a, b) -> Versions.compare(b, a))
                .thenComparingInt(link -> link.url().length()))
        .orElseThrow(() -> new LinkException(String.join(" ", reasons)))
        .url();
  }

  private String to(RouteEndpoint endpoint, Map<String, ?> given, Ambient ambient) {
    Template template = endpoint.route();
    Map<String, @Nullable Object> values = LinkValues.ignoringCase(given);
    endpoint
        .place()
        .spellings()
        .forEach(
            (name, spelling) -> {
              if (template.indexOf(name) >= 0) {
                values.put(name, spelling);
              }
            });
    if (endpoint.target().locator()) {
      values.putIfAbsent(RouteEndpoint.TAIL, null);
    }
    // This request's id must not turn a link to the list into one to the item.
    endpoint
        .place()
        .unused()
        .forEach(index -> values.putIfAbsent(template.names().get(index), null));
    LinkValues.addVersion(endpoint, values, ambient);
    LinkValues.format(endpoint, values);
    String url = expand(template, values, ambient);
    String verb = endpoint.serves("GET") ? "GET" : Collections.min(endpoint.httpMethods());
    UrlRequest request = new UrlRequest(verb, url, null, ambient.request(), true);
    Outcome outcome = Search.follow(table, request, endpoint);
    if (outcome instanceof Outcome.Respell respell) {
      url = respell.path() + url.substring(request.path().raw().length());
      outcome = respell.match();
    }
    if (!(outcome instanceof Outcome.Match match) || match.endpoint() != endpoint) {
      throw new LinkException(
          "No link to "
              + endpoint.member()
              + ": "
              + verb
              + " "
              + url
              + " would reach "
              + describe(outcome)
              + ".");
    }
    Binder binder = new Binder(endpoint, match.values(), request.query());
    for (Argument argument : LinkValues.arguments(endpoint)) {
      List<String> texts = binder.texts(argument);
      boolean fits =
          texts.isEmpty()
              ? !endpoint.required().contains(argument)
              : Binder.converts(argument, texts) && (texts.size() == 1 || argument.shape().many());
      if (!fits) {
        throw new LinkException(
            "No link to "
                + endpoint.member()
                + ": `"
                + argument.key()
                + "` needs one value of its type.");
      }
    }
    return url;
  }

  private static String describe(Outcome outcome) {
    if (outcome instanceof Outcome.Match match) {
      return match.endpoint().member().toString();
    }
    return outcome instanceof Outcome.Refusal refusal
        ? "a " + refusal.problem().status()
        : "a plain resource";
  }

  private static String expand(Template template, Map<String, ?> values, Ambient ambient) {
    try {
      return template.expand(values, ambient.values(), ambient.request());
    } catch (LinkFault e) {
      throw new LinkException(String.valueOf(e.getMessage()));
    }
  }
}
