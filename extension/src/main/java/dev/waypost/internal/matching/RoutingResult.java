package dev.waypost.internal.matching;

import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.template.RequestPath;
import dev.waypost.pipeline.Problem;
import java.util.Map;

/** What routing makes of a request. */
public sealed interface RoutingResult {
  /**
   * One of our endpoints answers.
   *
   * @param version empty for an unversioned endpoint
   */
  record Match(RouteEndpoint endpoint, Map<String, String> values, RequestPath path, String version)
      implements RoutingResult {}

  /** The request is Jersey's to route. */
  record Plain() implements RoutingResult {}

  /** Nothing answers. */
  record Refusal(Problem problem) implements RoutingResult {}

  /** The automatic answer to OPTIONS. */
  record Options(String allow) implements RoutingResult {}

  /** The path is not spelled canonically; {@code path} is, from the application's root. */
  record CanonicalRedirect(Match match, String path) implements RoutingResult {
    public boolean inAnotherCase() {
      return !CanonicalPaths.exact(match);
    }
  }
}
