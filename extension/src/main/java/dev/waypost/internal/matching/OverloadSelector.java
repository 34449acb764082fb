package dev.waypost.internal.matching;

import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.internal.request.RouteRequest;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.pipeline.Problem;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Chooses among endpoints that all fit a request. */
final class OverloadSelector {
  private static final int UNCONVERTIBLE = Integer.MAX_VALUE;

  private static final Comparator<Fit> BEST_FIRST =
      Comparator.<Fit>comparingInt(fit -> -fit.match.endpoint().target().conditions().size())
          .thenComparing(fit -> fit.match.version().isEmpty())
          .thenComparing(fit -> fit.match.version(), (a, b) -> VersionPolicy.compare(b, a))
          .thenComparingInt(Fit::verb)
          .thenComparingInt(Fit::consumes)
          .thenComparingInt(fit -> -fit.used)
          .thenComparingInt(Fit::width)
          .thenComparingInt(fit -> fit.match.endpoint().inUrl().size());

  private static final Comparator<Fit> BEST_ANSWER_FIRST =
      BEST_FIRST
          .thenComparingInt(Fit::produces)
          .thenComparingDouble(
              fit -> -MediaTypeMatcher.quality(fit.match.endpoint().target().produces()));

  private record Fit(
      RoutingResult.Match match, int verb, int consumes, int used, int width, int produces) {}

  private OverloadSelector() {}

  /**
   * The best of several matches. If none of the best converts, it is one whose binding then gives
   * the 400, after authorization.
   *
   * @param preferred the endpoint that wins where only headers would tell; null for a real request
   */
  static RoutingResult choose(
      List<RoutingResult.Match> matches, RouteRequest request, @Nullable RouteEndpoint preferred) {
    List<Fit> fits =
        matches.stream()
            .map(match -> fit(match, request, preferred != null))
            .sorted(BEST_ANSWER_FIRST)
            .toList();
    Fit best = fits.get(0);
    Comparator<Fit> order = preferred == null ? BEST_ANSWER_FIRST : BEST_FIRST;
    for (Fit rival : fits.subList(1, fits.size())) {
      if (best.width == UNCONVERTIBLE || order.compare(best, rival) != 0) {
        break;
      }
      if (!names(best).equals(names(rival))) {
        return new RoutingResult.Refusal(
            Problem.of(
                400,
                "The query fits two actions equally: one takes "
                    + names(best)
                    + ", the other "
                    + names(rival)
                    + ". Send the values of one of them."));
      }
      if (rival.match.endpoint() == preferred) {
        return rival.match;
      }
    }
    return best.match; // Of those that differ in media types which the request leaves open, the
    // first.
  }

  /** Whether every value that the URL holds for the endpoint is of its type. */
  static boolean converts(RoutingResult.Match match, RouteRequest request) {
    return fit(match, request, true).width != UNCONVERTIBLE;
  }

  private static Fit fit(RoutingResult.Match match, RouteRequest request, boolean urlOnly) {
    RouteEndpoint endpoint = match.endpoint();
    ArgumentBinder binder = new ArgumentBinder(endpoint, match.values(), request.query());
    int used = 0;
    int width = 0;
    boolean converts = true;
    for (MethodArgument argument : endpoint.inUrl()) {
      List<String> texts = binder.texts(argument, request::form);
      if (!texts.isEmpty()) {
        used++;
        width +=
            2 * Objects.requireNonNull(argument.converter()).width()
                + (argument.shape().many() ? 1 : 0);
        converts &= ArgumentBinder.converts(argument, texts);
      }
    }
    return new Fit(
        match,
        endpoint.httpMethods().contains(request.method()) ? 0 : 1,
        urlOnly ? 0 : MediaTypeMatcher.consumes(endpoint.target().consumes(), request),
        used,
        converts ? width : UNCONVERTIBLE,
        urlOnly ? 0 : MediaTypeMatcher.produces(endpoint.target().produces(), request));
  }

  private static Set<String> names(Fit fit) {
    RouteEndpoint endpoint = fit.match.endpoint();
    return endpoint.inUrl().stream()
        .filter(argument -> !endpoint.routeOnly(argument.key()))
        .map(argument -> CaseFolding.fold(argument.key()))
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
