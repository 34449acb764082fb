package dev.waypost.internal.match;

import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.routing.RequestPath;
import dev.waypost.pipeline.Problem;
import java.util.Map;

/** What routing makes of a request. */
public sealed interface Outcome {
  /**
   * One of our endpoints answers.
   *
   * @param version empty for an unversioned endpoint
   */
  record Match(RouteEndpoint endpoint, Map<String, String> values, RequestPath path, String version)
      implements Outcome {}

  /** The request is Jersey's to route. */
  record Plain() implements Outcome {}

  /** Nothing answers. */
  record Refusal(Problem problem) implements Outcome {}

  /** The automatic answer to OPTIONS. */
  record Options(String allow) implements Outcome {}

  /** The path is not spelled canonically; {@code path} is, from the application's root. */
  record Respell(Match match, String path) implements Outcome {
    public boolean inAnotherCase() {
      return !Spellings.exact(match);
    }
  }
}
