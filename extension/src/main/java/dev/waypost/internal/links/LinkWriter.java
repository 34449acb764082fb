package dev.waypost.internal.links;

import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.endpoint.EndpointTable;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.links.LinkBuilder.Ambient;
import dev.waypost.internal.links.LinkBuilder.LinkTarget;
import dev.waypost.internal.matching.EndpointMatcher;
import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.request.UrlRequest;
import dev.waypost.internal.template.ExpansionException;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.RequestHost;
import dev.waypost.routing.LinkException;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes the path and query for one endpoint, and checks by routing it that it leads there. */
record LinkWriter(EndpointTable table) {
  LinkTarget to(RouteEndpoint endpoint, Map<String, ?> given, Ambient ambient) {
    ParsedTemplate template = endpoint.route();
    Map<String, @Nullable Object> values = LinkValues.ignoringCase(given);
    LinkValues.format(endpoint, values);
    List<String> ownValues = LinkValues.removeOwnValues(endpoint, values);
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
    LinkHost host = LinkHost.of(template, values, ambient);
    String url = expand(template, values, host.reusable(values, ambient));
    URI base = table.settings().baseUri();
    RequestHost arrival = host.arrival(base == null ? ambient.host() : RequestHost.of(base));
    for (String pair : ownValues) {
      url += (url.contains("?") ? "&" : "?") + pair;
    }
    String verb = endpoint.serves("GET") ? "GET" : Collections.min(endpoint.httpMethods());
    UrlRequest request = new UrlRequest(verb, arrival, url, null, ambient.request(), true);
    RoutingResult outcome = EndpointMatcher.follow(table, request, endpoint);
    if (outcome instanceof RoutingResult.CanonicalRedirect redirect) {
      url = redirect.path() + url.substring(request.path().raw().length());
      outcome = redirect.match();
    }
    if (!(outcome instanceof RoutingResult.Match match) || match.endpoint() != endpoint) {
      throw new LinkException(
          "No link to "
              + endpoint.member()
              + ": "
              + verb
              + " "
              + host.name()
              + url
              + " would reach "
              + describe(outcome)
              + ".");
    }
    ArgumentBinder binder = new ArgumentBinder(endpoint, match.values(), request.query());
    for (MethodArgument argument : LinkValues.arguments(endpoint)) {
      List<String> texts = binder.texts(argument);
      boolean fits =
          texts.isEmpty()
              ? !endpoint.requiresInUrl(argument)
              : ArgumentBinder.converts(argument, texts)
                  && (texts.size() == 1 || argument.shape().many());
      if (!fits) {
        throw new LinkException(
            "No link to "
                + endpoint.member()
                + ": `"
                + argument.key()
                + "` needs one value of its type.");
      }
    }
    return new LinkTarget(host, url);
  }

  private static String describe(RoutingResult outcome) {
    if (outcome instanceof RoutingResult.Match match) {
      return match.endpoint().member().toString();
    }
    return outcome instanceof RoutingResult.Refusal refusal
        ? "a " + refusal.problem().status()
        : "a plain resource";
  }

  static String expand(ParsedTemplate template, Map<String, ?> values, Ambient ambient) {
    try {
      return template.expand(values, ambient.values(), ambient.request());
    } catch (ExpansionException e) {
      throw new LinkException(String.valueOf(e.getMessage()));
    }
  }
}
