package dev.waypost.internal.explain;

import dev.waypost.Routes;
import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.endpoint.AccessRule;
import dev.waypost.internal.endpoint.EndpointTable;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.links.DefaultLinks;
import dev.waypost.internal.matching.EndpointMatcher;
import dev.waypost.internal.matching.PlainMatches;
import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.pipeline.DefaultExchange;
import dev.waypost.internal.pipeline.RuntimeHost;
import dev.waypost.internal.request.UrlRequest;
import dev.waypost.internal.resolver.ResolvedValues;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.support.Exceptions;
import dev.waypost.internal.template.PercentEncoding;
import dev.waypost.internal.template.RequestHost;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An application's {@link Routes}. */
public final class DefaultRoutes implements Routes {
  private static final Pattern ABSOLUTE = Pattern.compile("[a-zA-Z][\\w+.-]*://");

  private static final Pattern ORIGIN =
      Pattern.compile("(?i)(https?:)?//[a-z0-9.-]+(:[0-9]{1,5})?(?=[/?#]|$)");

  private final RuntimeHost host;

  public DefaultRoutes(RuntimeHost host) {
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
        || (endpoint instanceof RouteEndpoint ours && !ours.locatorPath().locators().isEmpty());
  }

  @Override
  public Explanation explain(String method, String url, @Nullable Identity caller) {
    String root = DefaultLinks.root(host);
    RequestHost named = usualHost();
    Matcher origin = ORIGIN.matcher(url.strip());
    if (origin.lookingAt()) {
      named = RequestHost.of(URI.create(origin.group()));
      if (host.table().templateOf(named).isPresent()) {
        root = origin.group() + URI.create(root).getRawPath();
      }
    }
    String local = local(url.strip(), root);
    if (local == null) {
      return new DefaultExplanation(404, "The URL is outside this application.", null, List.of());
    }
    UrlRequest request = new UrlRequest(method.toUpperCase(Locale.ROOT), named, local, caller);
    return host.inScope(() -> explain(request, caller));
  }

  /** The host of a URL that names none. */
  private RequestHost usualHost() {
    DefaultExchange current = host.current();
    return RequestHost.of(
        current == null
            ? URI.create(DefaultLinks.root(host))
            : current.request().getUriInfo().getRequestUri());
  }

  /** The URL from the application's root, or null if it leads elsewhere. */
  private @Nullable String local(String url, String root) {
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

  private DefaultExplanation explain(UrlRequest request, @Nullable Identity caller) {
    EndpointTable table = host.table();
    List<NearMiss> misses = List.of();
    ArgumentBinder binder = null;
    try {
      RoutingTrace trace = RoutingTrace.of(table, request);
      misses = trace.misses();
      RoutingResult outcome = trace.outcome();
      if (outcome instanceof RoutingResult.Refusal refusal) {
        return new DefaultExplanation(
            refusal.problem().status(), refusal.problem().detail(), null, misses);
      } else if (outcome instanceof RoutingResult.Options options) {
        return new DefaultExplanation(
            200, "OPTIONS is answered automatically: " + options.allow() + ".", null, List.of());
      } else if (outcome instanceof RoutingResult.CanonicalRedirect redirect) {
        return new DefaultExplanation(
            308,
            "The path is redirected to " + redirect.path() + ".",
            new ArgumentBinder(
                redirect.match().endpoint(), redirect.match().values(), request.query()),
            misses);
      } else if (outcome instanceof RoutingResult.Match match) {
        binder = new ArgumentBinder(match.endpoint(), match.values(), request.query());
      } else if (!PercentEncoding.escapesAreWhole(request.path().raw())) {
        return new DefaultExplanation(
            400, "The path has a `%` that starts no escape.", null, List.of());
      } else {
        PlainMatches plain = PlainMatches.of(table, request.path());
        PlainMatches.Hit hit = plain.chosen(request).orElse(null);
        if (hit == null) {
          return unserved(plain, request.method(), misses);
        }
        binder = new ArgumentBinder(hit.route().endpoint(), hit.values(), request.query());
      }
      return judge(binder, request.method(), caller, misses);
    } catch (Exception e) { // A resolver may throw a checked one.
      return failed(Exceptions.unwrap(e), binder, misses);
    }
  }

  /** What Jersey answers when no plain method takes the request. */
  private static DefaultExplanation unserved(
      PlainMatches plain, String method, List<NearMiss> misses) {
    if (plain.endpoints().isEmpty()) {
      return new DefaultExplanation(404, EndpointMatcher.NO_ROUTE.detail(), null, misses);
    }
    return method.equals("OPTIONS")
        ? new DefaultExplanation(200, "OPTIONS is answered automatically.", null, List.of())
        : new DefaultExplanation(405, "This URL does not allow " + method + ".", null, misses);
  }

  /** An exception's own message is left to the log, as it is for a real request. */
  private DefaultExplanation failed(
      Throwable failure, @Nullable ArgumentBinder binder, List<NearMiss> misses) {
    Problem problem = Problem.from(failure).orElse(null);
    if (problem != null) {
      return new DefaultExplanation(problem.status(), problem.detail(), binder, misses);
    }
    String thrown = "A resolver threw " + failure.getClass().getSimpleName();
    Response mapped = host.mapped(failure);
    if (mapped != null) {
      // With an endpoint, 200 would say that the action is called.
      return new DefaultExplanation(
          mapped.getStatus(), thrown + ".", mapped.getStatus() == 200 ? null : binder, misses);
    }
    String errorId = ErrorLog.newErrorId();
    ErrorLog.failure(errorId, "A resolver threw while a URL was explained", failure);
    return new DefaultExplanation(
        500, thrown + "; the log has it under errorId " + errorId + ".", binder, misses);
  }

  /** The steps of authorization and binding, with the caller given. */
  private DefaultExplanation judge(
      ArgumentBinder binder, String method, @Nullable Identity caller, List<NearMiss> misses) {
    AccessRule access = binder.endpoint().plan().access();
    if (needsLocator(binder.endpoint())) {
      return new DefaultExplanation(
          200,
          "A sub-resource locator takes the request; what lies behind it is not known until it runs.",
          binder,
          misses);
    }
    if (!access.open() && (caller == null || !access.admits(caller))) {
      return new DefaultExplanation(
          caller == null && !access.denied() ? 401 : 403,
          "The endpoint needs: " + access + ".",
          binder,
          misses);
    }
    ResolvedValues resolvedValues = new ResolvedValues();
    resolvedValues.run(binder, host);
    if (caller != null && !access.allows(resolvedValues.call(caller, method, binder))) {
      return new DefaultExplanation(
          403, "A policy refuses the caller. The endpoint needs: " + access + ".", binder, misses);
    }
    if (binder.endpoint() instanceof RouteEndpoint endpoint) {
      endpoint.inUrl().stream().filter(argument -> !argument.byHost()).forEach(binder::value);
    }
    return new DefaultExplanation(
        200, "The request reaches " + binder.endpoint().member() + ".", binder, misses);
  }
}
