package dev.waypost.internal.matching;

import dev.waypost.LetterCase;
import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.endpoint.ActionCondition;
import dev.waypost.internal.endpoint.ActionMethod;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.internal.request.RouteRequest;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.pipeline.Endpoint;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Judges the endpoints whose templates match one request by all else that counts: letter case,
 * values, verb, conditions, version and media types.
 */
final class EndpointSelector {
  private final RouteRequest request;
  private final LetterCase letterCase;
  private final @Nullable RouteEndpoint linked;
  private final @Nullable BiConsumer<Endpoint, String> trace;

  /** The matches of the tier at hand. */
  private final List<RoutingResult.Match> matches = new ArrayList<>(2);

  /** The endpoints that fit in all but the verb. */
  private List<RoutingResult.Match> wrongVerb = List.of();

  /** The endpoints of the right verb that a value keeps from answering. */
  private List<IncompleteMatch> incomplete = List.of();

  private @Nullable MatchFailures misses;
  private @Nullable List<MediaType> lastProduced;
  private boolean conditionFailed;

  EndpointSelector(
      RouteRequest request,
      LetterCase letterCase,
      @Nullable RouteEndpoint linked,
      @Nullable BiConsumer<Endpoint, String> trace) {
    this.request = request;
    this.letterCase = letterCase;
    this.linked = linked;
    this.trace = trace;
  }

  /** Keeps an endpoint whose template matched, or notes why not. */
  void offer(RouteEndpoint endpoint, @Nullable String[] values) {
    Map<String, String> named = endpoint.route().toMap(values);
    RoutingResult.Match match = new RoutingResult.Match(endpoint, named, request.path(), "");
    if (letterCase == LetterCase.EXACT && !CanonicalPaths.exact(match)) {
      miss(endpoint, "spelled in another letter case");
      return;
    }
    String unused = endpoint.unconditional() ? null : unused(endpoint, named);
    if (unused != null) {
      miss(endpoint, trace == null ? "" : "does not take route value `" + unused + "`");
      return;
    }
    MethodArgument lack = endpoint.unconditional() ? null : lack(endpoint, named);
    if (lack != null && endpoint.place().convention()) {
      lacks(match, lack);
    } else if (!endpoint.serves(request.method())) {
      if (wrongVerb.isEmpty()) {
        wrongVerb = new ArrayList<>(4);
      }
      wrongVerb.add(match);
      miss(endpoint, trace == null ? "" : endpoint.verbs() + " only");
    } else {
      RoutingResult.Match versioned = endpoint.unconditional() ? match : conditions(match);
      if (versioned != null && mediaTypesFit(endpoint)) {
        if (lack == null) {
          matches.add(versioned);
        } else {
          lacks(versioned, lack);
        }
      }
    }
  }

  /** Notes an endpoint whose path fits, where a constraint refused the query's value for a name. */
  void refuse(RouteEndpoint endpoint, @Nullable String[] values, String name) {
    Map<String, String> named = endpoint.route().toMap(values);
    if (unused(endpoint, named) == null) {
      hold(
          new IncompleteMatch(
              new RoutingResult.Match(endpoint, named, request.path(), ""), name, null));
    }
    miss(endpoint, "a constraint refused the query's value");
  }

  private void lacks(RoutingResult.Match match, MethodArgument argument) {
    hold(new IncompleteMatch(match, argument.key(), argument));
    if (trace != null) {
      String source = match.endpoint().routeOnly(argument.key()) ? "route" : "query";
      miss(match.endpoint(), "needs " + source + " value `" + argument.key() + "`");
    }
  }

  private void hold(IncompleteMatch held) {
    if (held.match().endpoint().serves(request.method())) {
      if (incomplete.isEmpty()) {
        incomplete = new ArrayList<>(4);
      }
      incomplete.add(held);
    }
  }

  /** The name of a value in the path that the action does not take, or null. */
  private @Nullable String unused(RouteEndpoint endpoint, Map<String, String> values) {
    ParsedTemplate template = endpoint.route();
    for (int index : endpoint.place().unused()) {
      String name = template.names().get(index);
      if (template.segmentOf(index) < request.path().size() && values.containsKey(name)) {
        return name;
      }
    }
    return null;
  }

  /** A required argument that the URL has no value for, or null. */
  private @Nullable MethodArgument lack(RouteEndpoint endpoint, Map<String, String> values) {
    ArgumentBinder binder = new ArgumentBinder(endpoint, values, request.query());
    for (MethodArgument argument : endpoint.required()) {
      if (binder.texts(argument).isEmpty()
          && (endpoint == linked
              ? endpoint.requiresInUrl(argument)
              : binder.texts(argument, request::form).isEmpty())) {
        return argument;
      }
    }
    return null;
  }

  /** The match with its version, or null if a condition or the version rules it out. */
  private RoutingResult.@Nullable Match conditions(RoutingResult.Match match) {
    RouteEndpoint endpoint = match.endpoint();
    for (ActionCondition condition : endpoint.target().conditions()) {
      if ((linked != null && !condition.inUrl())
          ? endpoint != linked
          : !condition.test().test(request)) {
        conditionFailed = true;
        miss(endpoint, "needs " + condition.text());
        return null;
      }
    }
    VersionPolicy versioning = endpoint.versioning();
    if (versioning == null) {
      return match;
    }
    if (linked != null && !versioning.inUrl()) {
      return endpoint == linked
          ? new RoutingResult.Match(
              endpoint, match.values(), match.path(), endpoint.versions().get(0))
          : null;
    }
    String version = versioning.select(match.values(), request, endpoint.target().produces());
    if (version == null) {
      misses().version(endpoint);
      miss(endpoint, "version " + String.join(", ", endpoint.versions()) + " only");
      return null;
    }
    return new RoutingResult.Match(endpoint, match.values(), match.path(), version);
  }

  /** Notes an endpoint that could serve the URL. If their types differ, Accept has a say. */
  void noteRival(RouteEndpoint endpoint) {
    List<MediaType> produced = endpoint.target().produces();
    if (lastProduced != null && !lastProduced.equals(produced)) {
      request.decidedBy(HttpHeaders.ACCEPT);
    }
    lastProduced = produced;
  }

  private boolean mediaTypesFit(RouteEndpoint endpoint) {
    noteRival(endpoint);
    ActionMethod action = endpoint.target();
    if (MediaTypeMatcher.consumes(action.consumes(), request) == MediaTypeMatcher.NO_FIT) {
      request.decidedBy(HttpHeaders.CONTENT_TYPE);
      misses().consumes(endpoint);
      miss(endpoint, "consumes " + action.consumes());
      return false;
    }
    if (!action.produces().isEmpty()
        && MediaTypeMatcher.produces(action.produces(), request) == MediaTypeMatcher.NO_FIT) {
      request.decidedBy(HttpHeaders.ACCEPT);
      misses().produces(endpoint);
      miss(endpoint, "produces " + action.produces());
      return false;
    }
    return true;
  }

  /**
   * The best of the endpoints kept since the last call, or null if the search must go on.
   *
   * @param wrongVerbsBefore what {@link #wrongVerbCount} was before this tier's route
   */
  @Nullable RoutingResult closeTier(int wrongVerbsBefore) {
    if (matches.isEmpty()) {
      return null;
    }
    RoutingResult best =
        matches.size() == 1 ? matches.get(0) : OverloadSelector.choose(matches, request, linked);
    if (wrongVerbsBefore > 0
        && best instanceof RoutingResult.Match match
        && strayed(match, wrongVerbsBefore)) {
      matches.clear();
      return null;
    }
    traceLosers(best);
    return best;
  }

  /** A GET of a POST action's name is a 405, not a later route's id that does not convert. */
  private boolean strayed(RoutingResult.Match match, int wrongVerbsBefore) {
    return match.endpoint().place().convention()
        && !OverloadSelector.converts(match, request)
        && wrongVerb.stream()
            .limit(wrongVerbsBefore)
            .anyMatch(earlier -> OverloadSelector.converts(earlier, request));
  }

  int wrongVerbCount() {
    return wrongVerb.size();
  }

  /** The verbs that would have worked. None if the verb was right, and a condition was not. */
  List<String> otherVerbs() {
    if (conditionFailed || wrongVerb.isEmpty()) {
      return List.of();
    }
    boolean known = versionHasOtherVerbs();
    return wrongVerb.stream()
        .filter(match -> !known || match.endpoint().versioning() == null || hasVersion(match))
        .flatMap(match -> match.endpoint().httpMethods().stream())
        .toList();
  }

  /** Whether the version that was asked for is served at this URL, by another verb. */
  boolean versionHasOtherVerbs() {
    return !conditionFailed && wrongVerb.stream().anyMatch(this::hasVersion);
  }

  private boolean hasVersion(RoutingResult.Match match) {
    VersionPolicy versioning = match.endpoint().versioning();
    return versioning != null
        && versioning.select(match.values(), request, match.endpoint().target().produces()) != null;
  }

  /** Whether the {@link #verdict} is about the version. */
  boolean missedVersion() {
    return misses != null
        && misses.onlyVersion()
        && firstIncomplete(IncompleteMatch::named) == null;
  }

  /** What to answer for the nearest miss of the right verb, or null if there was none. */
  @Nullable RoutingResult verdict() {
    RoutingResult named = firstIncomplete(IncompleteMatch::named);
    return named != null || misses == null ? named : misses.verdict();
  }

  /** A later route's outcome, unless the path belongs to an endpoint that lacks only a value. */
  RoutingResult unlessClaimed(RoutingResult later, ParsedTemplate template, boolean convention) {
    RoutingResult claimed =
        incomplete.isEmpty() ? null : firstIncomplete(held -> held.outranks(template, convention));
    return claimed == null ? later : claimed;
  }

  private @Nullable RoutingResult firstIncomplete(Predicate<IncompleteMatch> wanted) {
    for (IncompleteMatch held : incomplete) {
      RouteEndpoint endpoint = held.match().endpoint();
      if (wanted.test(held) && endpoint.reachable()) {
        RoutingResult.Match versioned = conditions(held.match());
        if (versioned != null && mediaTypesFit(endpoint)) {
          return held.outcome(versioned);
        }
      }
    }
    return null;
  }

  boolean traces() {
    return trace != null;
  }

  private MatchFailures misses() {
    if (misses == null) {
      misses = new MatchFailures();
    }
    return misses;
  }

  void miss(RouteEndpoint endpoint, String reason) {
    if (trace != null) {
      trace.accept(endpoint, reason);
    }
  }

  private void traceLosers(RoutingResult best) {
    if (trace != null) {
      matches.stream()
          .filter(match -> match != best)
          .forEach(
              match ->
                  miss(
                      match.endpoint(),
                      OverloadSelector.converts(match, request)
                          ? "another overload fits as well or better"
                          : "a value does not convert"));
    }
  }
}
