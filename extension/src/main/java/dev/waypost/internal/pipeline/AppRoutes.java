package dev.waypost.internal.pipeline;

import dev.waypost.Routes;
import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.match.Outcome;
import dev.waypost.internal.match.PlainMatches;
import dev.waypost.internal.match.Search;
import dev.waypost.internal.match.Trace;
import dev.waypost.internal.match.UrlRequest;
import dev.waypost.internal.model.Access;
import dev.waypost.internal.model.Log;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.model.Table;
import dev.waypost.internal.routing.Percent;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An application's {@link Routes}. */
public final class AppRoutes implements Routes {
  private static final Pattern ABSOLUTE = Pattern.compile("[a-zA-Z][\\w+.-]*://");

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
        && explanation.endpoint().filter(endpoint -> !needsLocator(endpoint)).isPresent();
  }

  /** What a locator returns may have guards that its declared type has not. */
  private static boolean needsLocator(Endpoint endpoint) {
    return endpoint.httpMethods().isEmpty()
        || (endpoint instanceof RouteEndpoint ours && !ours.descent().locators().isEmpty());
  }

  @Override
  public Explanation explain(String method, String url, @Nullable Identity caller) {
    String local = local(url.strip());
    if (local == null) {
      return new Report(404, "The URL is outside this application.", null, List.of());
    }
    UrlRequest request = new UrlRequest(method.toUpperCase(Locale.ROOT), local, caller);
    return host.inScope(() -> explain(request, caller));
  }

  /** The URL from the application's root, or null if it leads elsewhere. */
  private @Nullable String local(String url) {
    String root = AppLinks.root(host);
    boolean rooted =
        !root.isEmpty()
            && url.startsWith(root)
            && (url.length() == root.length() || "/?#".indexOf(url.charAt(root.length())) >= 0)
            && (URI.create(root).isAbsolute() || host.current() == null);
    if (!rooted && ABSOLUTE.matcher(url).lookingAt()) {
      return null;
    }
    String rest = rooted ? url.substring(root.length()) : url;
    return rest.startsWith("/") ? rest : "/" + rest;
  }

  private Report explain(UrlRequest request, @Nullable Identity caller) {
    Table table = host.table();
    List<NearMiss> misses = List.of();
    Binder binder = null;
    try {
      Trace trace = Trace.of(table, request);
      misses = trace.misses();
      Outcome outcome = trace.outcome();
      if (outcome instanceof Outcome.Refusal refusal) {
        return new Report(refusal.problem().status(), refusal.problem().detail(), null, misses);
      } else if (outcome instanceof Outcome.Options options) {
        return new Report(
            200, "OPTIONS is answered automatically: " + options.allow() + ".", null, List.of());
      } else if (outcome instanceof Outcome.Respell respell) {
        return new Report(
            308,
            "The path is redirected to " + respell.path() + ".",
            new Binder(respell.match().endpoint(), respell.match().values(), request.query()),
            misses);
      } else if (outcome instanceof Outcome.Match match) {
        binder = new Binder(match.endpoint(), match.values(), request.query());
      } else if (!Percent.escapesAreWhole(request.path().raw())) {
        return new Report(400, "The path has a `%` that starts no escape.", null, List.of());
      } else {
        PlainMatches plain = PlainMatches.of(table, request.path());
        PlainMatches.Hit hit = plain.chosen(request).orElse(null);
        if (hit == null) {
          return unserved(plain, request.method(), misses);
        }
        binder = new Binder(hit.route().endpoint(), hit.values(), request.query());
      }
      return judge(binder, request.method(), caller, misses);
    } catch (Exception e) { // A resolver may throw a checked one.
      return failed(e, binder, misses);
    }
  }

  /** What Jersey answers when no plain method takes the request. */
  private static Report unserved(PlainMatches plain, String method, List<NearMiss> misses) {
    if (plain.endpoints().isEmpty()) {
      return new Report(404, Search.NO_ROUTE.detail(), null, misses);
    }
    return method.equals("OPTIONS")
        ? new Report(200, "OPTIONS is answered automatically.", null, List.of())
        : new Report(405, "This URL does not allow " + method + ".", null, misses);
  }

  /** An exception's own message is left to the log, as it is for a real request. */
  private Report failed(Exception failure, @Nullable Binder binder, List<NearMiss> misses) {
    Problem problem = Problem.from(failure).orElse(null);
    if (problem != null) {
      return new Report(problem.status(), problem.detail(), binder, misses);
    }
    String thrown = "A resolver threw " + failure.getClass().getSimpleName();
    Response mapped = host.mapped(failure);
    if (mapped != null) {
      // With an endpoint, 200 would say that the action is called.
      return new Report(
          mapped.getStatus(), thrown + ".", mapped.getStatus() == 200 ? null : binder, misses);
    }
    String errorId = Log.newErrorId();
    Log.failure(errorId, "A resolver threw while a URL was explained", failure);
    return new Report(
        500, thrown + "; the log has it under errorId " + errorId + ".", binder, misses);
  }

  /** The steps of authorization and binding, with the caller given. */
  private Report judge(
      Binder binder, String method, @Nullable Identity caller, List<NearMiss> misses) {
    Access access = binder.endpoint().plan().access();
    if (needsLocator(binder.endpoint())) {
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
