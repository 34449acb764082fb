package dev.waypost.internal.matching;

import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.endpoint.ConventionTarget;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.template.ParameterPart;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.TemplateSegment;
import org.jspecify.annotations.Nullable;

/**
 * An endpoint that a request's path and verb fit, and one of its values does not. The path stays
 * that endpoint's: a mistake in the query must not hand the request to a looser route.
 *
 * @param name the value's name
 * @param missing the argument without a value; null if a constraint refused the query's value
 */
record IncompleteMatch(RoutingResult.Match match, String name, @Nullable MethodArgument missing) {
  /** Whether a value is missing from a method that the route or the path has singled out. */
  boolean named() {
    return missing != null && singledOut();
  }

  private boolean singledOut() {
    ParsedTemplate route = match.endpoint().route();
    int action = route.indexOf(ConventionTarget.ACTION);
    return !match.endpoint().place().convention()
        || (action >= 0
            && route.segmentOf(action) < match.path().size()
            && !match.values().getOrDefault(ConventionTarget.ACTION, "").isEmpty());
  }

  /**
   * Whether a later route reads some segment of the path more loosely. If it does not, the two are
   * overloads of one path. An action that was not singled out has a claim to literals alone.
   */
  boolean outranks(ParsedTemplate later, boolean convention) {
    ParsedTemplate own = match.endpoint().route();
    for (int i = 0; i < Math.min(match.path().size(), own.segments().size()); i++) {
      TemplateSegment ours = own.segments().get(i);
      TemplateSegment theirs = later.segments().get(Math.min(i, later.segments().size() - 1));
      if ((ours.literal() != null || singledOut())
          && looseness(ours, match.endpoint().place().convention())
              < looseness(theirs, convention)) {
        return true;
      }
    }
    return false;
  }

  /** A word, a constrained value, any value, a catch-all. An action's name is a word. */
  private static int looseness(TemplateSegment segment, boolean convention) {
    ParameterPart parameter = segment.parameter();
    if (parameter == null) {
      return segment.literal() == null ? 1 : 0;
    }
    if (convention && ConventionTarget.chooses(parameter.name())) {
      return 0;
    }
    return (parameter.catchAll() ? 3 : 1) + (parameter.rules().isEmpty() ? 1 : 0);
  }

  /** The match where its binding will name the value, after authorization; otherwise the 400. */
  RoutingResult outcome(RoutingResult.Match versioned) {
    if (missing != null
        && !missing.byHost()
        && match.endpoint().target().arguments().contains(missing)) {
      return versioned;
    }
    return new RoutingResult.Refusal(
        ArgumentBinder.invalidValue(
            name, missing == null ? "does not fit the route" : "is required"));
  }
}
