package dev.waypost.internal.jersey;

import dev.waypost.internal.model.Member;
import dev.waypost.internal.model.Plan;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.read.Kinds;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tells, as Jersey builds each invoker, how much of Waypost must stand in front of its method. */
final class Watchlist {
  enum Need {
    NOTHING,
    /** The request filter: authorization, resolvers and scoped middleware. */
    FILTER,
    /** The dispatcher too, which runs action filters and checks that authorization has run. */
    DISPATCHER
  }

  private final JerseyHost host;
  private volatile boolean inUse;
  private volatile boolean pastRoots;
  private @Nullable Map<Member, Need> ours;

  Watchlist(JerseyHost host) {
    this.host = host;
  }

  /** The application has a setup or a route of ours, and so has our global filters. */
  void inUse() {
    inUse = true;
  }

  boolean isInUse() {
    return inUse;
  }

  /** Jersey builds the roots' invokers at deployment; any after that is behind a locator. */
  void pastRoots() {
    pastRoots = true;
  }

  synchronized Need need(Member member) {
    if (!pastRoots) {
      return need(host.built().plainPlans().endpoint(null, List.of(member), Set.of(), "").plan());
    }
    if (ours == null) {
      ours =
          host.table().endpoints().stream()
              .collect(
                  Collectors.toMap(
                      RouteEndpoint::member,
                      endpoint -> need(endpoint.plan()),
                      (a, b) -> a.compareTo(b) > 0 ? a : b));
    }
    // What a locator can return may inherit anything from the chain that leads to it.
    return Kinds.isJaxRs(member) && !Kinds.isRouted(member)
        ? Need.DISPATCHER
        : ours.getOrDefault(member, Need.DISPATCHER);
  }

  private static Need need(Plan plan) {
    if (plan.idle()) {
      return Need.NOTHING;
    }
    return plan.access().open() && plan.filters().isEmpty() ? Need.FILTER : Need.DISPATCHER;
  }
}
