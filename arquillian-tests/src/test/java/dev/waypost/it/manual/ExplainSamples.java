package dev.waypost.it.manual;

import dev.waypost.Route;
import dev.waypost.explorer.RouteExplorer;
import dev.waypost.security.Authorize;

/** The samples of docs/explain.md, which {@link ManualIT} calls. */
final class ExplainSamples {
  private ExplainSamples() {}

  @Route("explorer")
  @Authorize(roles = "admin")
  public static class Explorer extends RouteExplorer {}
}
