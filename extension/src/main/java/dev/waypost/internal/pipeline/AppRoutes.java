package dev.waypost.internal.pipeline;

import dev.waypost.Routes;
import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.match.Outcome;
import dev.waypost.internal.match.PlainMatches;
import dev.waypost.internal.match.Search;
import dev.waypost.internal.match.UrlRequest;
import dev.waypost.internal.model.Access;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.model.Table;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An application's {@link Routes}. */
public final class AppRoutes implements Routes {
  private final Host host;

  public AppRoutes(Host host) {
    this.host = host;
  }

  @Override
  public List<Endpoint> endpoints() {
    return List.copyOf(host.table().listing());
  }

  @Override
  public boolean allows(String method, String url, @Nullable Identity caller) {
    Explanation explanation = explain(method, url, caller);
    return explanation.status() == 200
        && explanation.endpoint().filter(endpoint -> !endpoint.httpMethods().isEmpty()).isPresent();
  }

  @Override
  public Explanation explain(String method, String url, @Nullable Identity caller) {
    String root = AppLinks.root(host);
    boolean rooted =
        !root.isEmpty()
            && url.startsWith(root + "/")
            && (URI.create(root).isAbsolute() || host.current() == null);
    if (!rooted && url.matches("(?s)[a-zA-Z][\\w+.-]*://.*")) {
      return new Report(404, "The URL is outside this application.", null, List.of());
    }
    UrlRequest request =
        new UrlRequest(
            method.toUpperCase(Locale.ROOT),
            rooted ? url.substring(root.length()) : url.startsWith("/") ? url : "/" + url,
            caller);
    return host.inScope(() -> explain(request, caller));
  }

  private Report explain(UrlRequest request, @Nullable Identity caller) {
    Table table = host.table();
    List<NearMiss> misses = new ArrayList<>();
    Binder binder = null;
    try {
      Outcome outcome =
          Search.trace(
              table, request, (endpoint, reason) -> misses.add(new Report.Miss(endpoint, reason)));
      if (outcome instanceof Outcome.Refusal refusal) {
        return new Report(refusal.problem().status(), refusal.problem().detail(), null, misses);
      } else if (outcome instanceof Outcome.Options options) {
        return new Report(
            200, "OPTIONS is answered automatically: " + options.allow() + ".", null, misses);
      } else if (outcome instanceof Outcome.Respell respell) {
        return new Report(
            308,
            "The path is redirected to " + respell.path() + ".",
            new Binder(respell.match().endpoint(), respell.match().values(), request.query()),
            misses);
      } else if (outcome instanceof Outcome.Match match) {
        binder = new Binder(match.endpoint(), match.values(), request.query());
      } else {
        PlainMatches plain = PlainMatches.of(table, request.path());
        binder =
            plain
                .chosen(request)
                .map(hit -> new Binder(hit.route().endpoint(), hit.values(), request.query()))
                .orElse(null);
        if (binder == null) {
          plain
              .endpoints()
              .forEach(
                  endpoint -> misses.add(new Report.Miss(endpoint, endpoint.verbs() + " only")));
          return plain.endpoints().isEmpty()
              ? new Report(404, Search.NO_ROUTE.detail(), null, misses)
              : new Report(
                  request.method().equals("OPTIONS") ? 200 : 405,
                  "No plain resource here has a method for " + request.method() + ".",
                  null,
                  misses);
        }
      }
      return judge(binder, request.method(), caller, misses);
    } catch (WebApplicationException e) {
      return new Report(
          e.getResponse().getStatus(),
          Problem.from(e).map(Problem::detail).orElse("The request is refused."),
          binder,
          misses);
    }
  }

  /** The steps of authorization and binding, with the caller given. */
  private Report judge(
      Binder binder, String method, @Nullable Identity caller, List<NearMiss> misses) {
    Access access = binder.endpoint().plan().access();
    if (binder.endpoint().httpMethods().isEmpty()) {
      return new Report(
          200,
          "A sub-resource locator takes the request; what lies behind it is not known until it runs.",
          binder,
          misses);
    }
    if (!access.open() && (caller == null || !access.admits(caller))) {
      return new Report(
          caller == null && !access.denied() ? 401 : 403,
          "The endpoint needs: " + access + ".",
          binder,
          misses);
    }
    Resolution resolution = new Resolution();
    resolution.run(binder, host);
    if (caller != null && !access.allows(resolution.call(caller, method, binder))) {
      return new Report(
          403, "A policy refuses the caller. The endpoint needs: " + access + ".", binder, misses);
    }
    if (binder.endpoint() instanceof RouteEndpoint endpoint) {
      endpoint.inUrl().stream().filter(argument -> !argument.byHost()).forEach(binder::value);
    }
    return new Report(
        200, "The request reaches " + binder.endpoint().member() + ".", binder, misses);
  }
}
