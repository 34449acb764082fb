package dev.waypost.internal.matching;

import dev.waypost.LetterCase;
import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.endpoint.ConventionTarget;
import dev.waypost.internal.endpoint.EndpointTable;
import dev.waypost.internal.endpoint.PlainRoute;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.RouteTarget;
import dev.waypost.internal.request.QueryString;
import dev.waypost.internal.request.RouteRequest;
import dev.waypost.internal.template.CostlyValueException;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.RequestPath;
import dev.waypost.internal.template.RouteTrie;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.HttpHeaders;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One walk through the routes that could match a request, best first. */
public final class EndpointMatcher {
  public static final Problem NO_ROUTE = Problem.of(404, "No route matches this request.");

  private static final RoutingResult PLAIN = new RoutingResult.Plain();
  private static final RoutingResult NOT_FOUND = new RoutingResult.Refusal(NO_ROUTE);

  private final EndpointTable table;
  private final RouteRequest request;
  private final EndpointSelector selector;

  private EndpointMatcher(
      EndpointTable table,
      RouteRequest request,
      @Nullable RouteEndpoint linked,
      @Nullable BiConsumer<Endpoint, String> trace) {
    this.table = table;
    this.request = request;
    this.selector = new EndpointSelector(request, table.settings().letterCase(), linked, trace);
  }

  /** Routes a request. A constraint or condition that fails throws its 500. */
  public static RoutingResult route(EndpointTable table, RouteRequest request) {
    return new EndpointMatcher(table, request, null, null).run();
  }

  /** Routes a request, and reports each endpoint that was passed over with the reason. */
  public static RoutingResult trace(
      EndpointTable table, RouteRequest request, BiConsumer<Endpoint, String> trace) {
    return new EndpointMatcher(table, request, null, trace).run();
  }

  /** Routes a link to an endpoint, as if it were followed with whatever headers that one needs. */
  public static RoutingResult follow(
      EndpointTable table, RouteRequest request, RouteEndpoint linked) {
    return new EndpointMatcher(table, request, linked, null).run();
  }

  /**
   * The refusal, or the answer to OPTIONS, that the methods behind locators give by themselves.
   * Empty if they do not know the path.
   */
  public static Optional<RoutingResult> missBehindLocators(
      EndpointTable table, RouteRequest request) {
    if (request.path().fault() != null) {
      return Optional.empty();
    }
    List<RouteTrie.Candidate<RouteTarget>> located =
        table.routes().candidates(request.path()).stream()
            .filter(
                candidate ->
                    candidate.target() instanceof RouteEndpoint endpoint
                        && !endpoint.target().locator()
                        && !endpoint.locatorPath().locators().isEmpty())
            .toList();
    return Optional.of(new EndpointMatcher(table, request, null, null).choose(located, null))
        .filter(
            miss ->
                miss instanceof RoutingResult.Options
                    || (miss instanceof RoutingResult.Refusal && !miss.equals(NOT_FOUND)));
  }

  private RoutingResult run() {
    RequestPath path = request.path();
    List<RouteTrie.Candidate<PlainRoute>> outlines = table.plain().get().candidates(path);
    String fault = path.fault();
    if (fault != null) {
      return table.endpoints().isEmpty() || !new PlainMatches(outlines, path).isEmpty()
          ? PLAIN
          : new RoutingResult.Refusal(Problem.of(path.faultStatus(), fault));
    }
    List<RouteTrie.Candidate<RouteTarget>> candidates = table.routes().candidates(path);
    if (candidates.isEmpty()) {
      return outlines.isEmpty() && !table.endpoints().isEmpty() ? NOT_FOUND : PLAIN;
    }
    return choose(candidates, outlines.isEmpty() ? null : new PlainMatches(outlines, path));
  }

  private RoutingResult choose(
      List<RouteTrie.Candidate<RouteTarget>> candidates, @Nullable PlainMatches plain) {
    try {
      RoutingResult outcome = walk(candidates, plain);
      return outcome instanceof RoutingResult.Match match ? spelled(match) : outcome;
    } catch (CostlyValueException e) {
      return new RoutingResult.Refusal(Problem.of(400, String.valueOf(e.getMessage())));
    }
  }

  private RoutingResult walk(
      List<RouteTrie.Candidate<RouteTarget>> candidates, @Nullable PlainMatches plain) {
    ParsedTemplate plainRank = plain == null ? null : plain.bestRank(request.method());
    for (int i = 0; i < candidates.size(); i++) {
      RouteTrie.Candidate<RouteTarget> candidate = candidates.get(i);
      int wrongVerbsBefore = selector.wrongVerbCount();
      if (plainRank != null && !outranks(candidate, plainRank)) {
        break;
      }
      consider(candidate, false);
      if (i + 1 == candidates.size() || candidates.get(i + 1).tier() != candidate.tier()) {
        RoutingResult best = selector.closeTier(wrongVerbsBefore);
        if (best != null) {
          for (int later = i + 1; later < candidates.size(); later++) {
            if (candidates.get(later).target() instanceof RouteEndpoint rival
                && rival.serves(request.method())) {
              selector.noteRival(rival);
            }
          }
          return selector.unlessClaimed(
              best, candidate.template(), candidate.target() instanceof ConventionTarget);
        }
      }
    }
    if (plainRank != null) {
      return selector.unlessClaimed(PLAIN, plainRank, false);
    }
    RoutingResult verdict = selector.verdict();
    if (verdict != null && !selector.missedVersion()) {
      return verdict;
    }
    candidates.forEach(candidate -> consider(candidate, true));
    return verdict == null || selector.versionHasOtherVerbs() ? noneServes(plain) : verdict;
  }

  private static boolean outranks(RouteTrie.Candidate<RouteTarget> ours, ParsedTemplate plain) {
    return ours.order() < 0
        || (ours.order() == 0 && ParsedTemplate.compareRank(ours.template(), plain) < 0);
  }

  /** Attribute routes of other verbs wait for the last pass, as their constraints may be costly. */
  private void consider(RouteTrie.Candidate<RouteTarget> candidate, boolean lastPass) {
    if (candidate.target() instanceof RouteEndpoint endpoint) {
      if (endpoint.serves(request.method()) != lastPass) {
        @Nullable String[] values = candidate.bind(request.path(), request);
        if (values != null) {
          offer(endpoint, values, standIn(candidate.template(), values, List.of(endpoint)));
        } else if (selector.traces()) {
          traceRefused(candidate.template(), List.of(endpoint));
        }
      }
    } else if (!lastPass) {
      ConventionTarget convention = (ConventionTarget) candidate.target();
      @Nullable String[] values = candidate.bind(request.path(), request);
      List<RouteEndpoint> overloads = values == null ? List.of() : convention.endpoints(values);
      if (values != null) {
        String refused =
            overloads.isEmpty() ? null : standIn(candidate.template(), values, overloads);
        for (RouteEndpoint endpoint : overloads) {
          offer(endpoint, values, refused);
        }
      } else if (selector.traces()) {
        @Nullable String[] refused = candidate.template().unchecked(request.path());
        traceRefused(
            candidate.template(), refused == null ? List.of() : convention.endpoints(refused));
      }
    }
  }

  private void offer(RouteEndpoint endpoint, @Nullable String[] values, @Nullable String refused) {
    if (refused == null) {
      selector.offer(endpoint, values);
    } else {
      selector.refuse(endpoint, values, refused);
    }
  }

  /**
   * Fills absent optional values from a form or the query, so that guards see what the method will.
   * Returns the name of one that is refused.
   */
  private @Nullable String standIn(
      ParsedTemplate template, @Nullable String[] values, List<RouteEndpoint> endpoints) {
    if (request.query().isEmpty() && request.method().equals("GET")) {
      return null;
    }
    for (int i = 0; i < template.parameters().size(); i++) {
      String name = template.names().get(i);
      if (values[i] == null
          && template.parameters().get(i).optional()
          && !ConventionTarget.chooses(name)) {
        QueryString form =
            endpoints.stream().anyMatch(one -> one.takesFromForm(name)) ? request.form() : null;
        List<String> fields = form == null ? List.of() : form.values(name);
        List<String> given =
            (fields.isEmpty() ? request.query(name) : fields)
                .stream().filter(value -> !value.isEmpty()).toList();
        if (given.size() > 1) {
          throw ArgumentBinder.repeated(name);
        }
        if (!given.isEmpty()) {
          if (!template.accepts(i, given.get(0), values, request)) {
            return name;
          }
          values[i] = fitForPath(name, given.get(0));
        }
      }
    }
    return null;
  }

  /** Code that takes a route value may count on what a path cannot hold. */
  private static String fitForPath(String name, String value) {
    String fault = RequestPath.of("/" + URLEncoder.encode(value, StandardCharsets.UTF_8)).fault();
    if (fault != null) {
      throw ArgumentBinder.invalidValue(
              name, "must be short enough for a path, with no dot segment or NUL")
          .toException();
    }
    return value;
  }

  private RoutingResult noneServes(@Nullable PlainMatches plain) {
    Set<String> allowed = new TreeSet<>();
    if (plain != null) {
      plain.endpoints().forEach(endpoint -> allowed.addAll(endpoint.httpMethods()));
    }
    if (!allowed.addAll(selector.otherVerbs())) {
      return plain == null ? NOT_FOUND : PLAIN;
    }
    if (allowed.contains("GET")) {
      allowed.add("HEAD");
    }
    allowed.add("OPTIONS");
    String allow = String.join(", ", allowed);
    return request.method().equals("OPTIONS")
        ? new RoutingResult.Options(allow)
        : new RoutingResult.Refusal(
            Problem.of(405, "This URL allows " + allow + ".").header(HttpHeaders.ALLOW, allow));
  }

  private RoutingResult spelled(RoutingResult.Match match) {
    if (table.settings().letterCase() != LetterCase.REDIRECT) {
      return match;
    }
    String canonical = CanonicalPaths.canonical(match);
    String sent = match.path().raw();
    return canonical.equals(sent) || sent.isEmpty()
        ? match
        : new RoutingResult.CanonicalRedirect(match, canonical);
  }

  private void traceRefused(ParsedTemplate template, List<RouteEndpoint> endpoints) {
    String reason = template.whyNot(request.path(), request);
    if (reason != null) {
      endpoints.forEach(endpoint -> selector.miss(endpoint, reason));
    }
  }
}
