package dev.waypost.internal.jersey;

import dev.waypost.internal.declaration.HandlerMethod;
import java.util.ArrayList;
import java.util.List;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.model.ResourceMethod;

/**
 * Tells whether a request has come to a method through plain locators alone, and neither they nor
 * the method ask for anything. Jersey shares the method's invoker among all the ways to it, so only
 * the request can tell.
 */
final class IdleCheck {
  private final JerseyHost host;
  private final FilterRequirements requirements;
  private final HandlerMethod member;
  private volatile List<ResourceMethod> lastIdle = List.of();
  private volatile boolean filtered;
  private volatile boolean failed;

  IdleCheck(JerseyHost host, FilterRequirements requirements, HandlerMethod member) {
    this.host = host;
    this.requirements = requirements;
    this.member = member;
  }

  boolean passes(ContainerRequest request) {
    List<ResourceMethod> locators = request.getUriInfo().getMatchedResourceLocators();
    if (locators.isEmpty()) {
      return false;
    }
    if (locators.equals(lastIdle)) {
      return true;
    }
    boolean idle =
        requirements.isIdle(member)
            && request.getUriInfo().getMatchedResults().stream()
                .noneMatch(RouteMatchResult.class::isInstance)
            && locators.stream()
                .allMatch(each -> requirements.isIdle(host.plain().member(each.getInvocable())));
    if (idle) {
      lastIdle = new ArrayList<>(locators);
    }
    return idle;
  }

  /** The same, for the request filter, whose results {@link #neverFailed} reports. */
  boolean passesInFilter(ContainerRequest request) {
    boolean idle = passes(request);
    if (!idle && !failed) {
      failed = true;
    } else if (idle && !filtered) {
      filtered = true;
    }
    return idle;
  }

  /** Whether the filter is in place, and every request that it has seen was idle. */
  boolean neverFailed() {
    return filtered && !failed;
  }
}
