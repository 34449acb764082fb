package dev.waypost.internal.match;

import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.model.Argument;
import dev.waypost.internal.model.Convention;
import dev.waypost.internal.routing.Parameter;
import dev.waypost.internal.routing.Segment;
import dev.waypost.internal.routing.Template;
import org.jspecify.annotations.Nullable;

/**
 * An endpoint that a request's path and verb fit, and one of its values does not. The path stays
 * that endpoint's: a mistake in the query must not hand the request to a looser route.
 *
 * @param name the value's name
 * @param missing the argument without a value; null if a constraint refused the query's value
 */
record IncompleteMatch(Outcome.Match match, String name, @Nullable Argument missing) {
  /** Whether a value is missing from a method that the route or the path has singled out. */
  boolean named() {
    return missing != null && singledOut();
  }

  private boolean singledOut() {
    Template route = match.endpoint().route();
    int action = route.indexOf(Convention.ACTION);
    return !match.endpoint().place().convention()
        || (action >= 0
            && route.segmentOf(action) < match.path().size()
            && !match.values().getOrDefault(Convention.ACTION, "").isEmpty());
  }

  /**
   * Whether a later route reads some segment of the path more loosely. If it does not, the two are
   * overloads of one path. An action that was not singled out has a claim to literals alone.
   */
  boolean outranks(Template later, boolean convention) {
    Template own = match.endpoint().route();
    for (int i = 0; i < Math.min(match.path().size(), own.segments().size()); i++) {
      Segment ours = own.segments().get(i);
      Segment theirs = later.segments().get(Math.min(i, later.segments().size() - 1));
      if ((ours.literal() != null || singledOut())
          && looseness(ours, match.endpoint().place().convention())
              < looseness(theirs, convention)) {
        return true;
      }
    }
    return false;
  }

  /** A word, a constrained value, any value, a catch-all. An action's name is a word. */
  private static int looseness(Segment segment, boolean convention) {
    Parameter parameter = segment.parameter();
    if (parameter == null) {
      return segment.literal() == null ? 1 : 0;
    }
    if (convention && Convention.chooses(parameter.name())) {
      return 0;
    }
    return (parameter.catchAll() ? 3 : 1) + (parameter.rules().isEmpty() ? 1 : 0);
  }

  /** The match where its binding will name the value, after authorization; otherwise the 400. */
  Outcome outcome(Outcome.Match versioned) {
    if (missing != null
        && !missing.byHost()
        && match.endpoint().target().arguments().contains(missing)) {
      return versioned;
    }
    return new Outcome.Refusal(
        Binder.invalidValue(name, missing == null ? "does not fit the route" : "is required"));
  }
}
