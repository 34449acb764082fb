package dev.waypost.internal.matching;

import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.MediaType;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Why endpoints whose path fits were passed over, and so what to answer if none is left. */
final class MatchFailures {
  private final Set<String> versions = new TreeSet<>(VersionPolicy::compare);
  private final Set<MediaType> consumed = new LinkedHashSet<>();
  private final Set<MediaType> produced = new LinkedHashSet<>();
  private @Nullable VersionPolicy versioning;

  void version(RouteEndpoint endpoint) {
    versioning = endpoint.versioning();
    versions.addAll(endpoint.versions());
  }

  void consumes(RouteEndpoint endpoint) {
    consumed.addAll(endpoint.target().consumes());
  }

  void produces(RouteEndpoint endpoint) {
    produced.addAll(endpoint.target().produces());
  }

  boolean onlyVersion() {
    return produced.isEmpty() && consumed.isEmpty();
  }

  @Nullable RoutingResult verdict() {
    if (!produced.isEmpty()) {
      return new RoutingResult.Refusal(
          Problem.of(406, "`Accept` must allow one of " + produced + "."));
    }
    if (!consumed.isEmpty()) {
      return new RoutingResult.Refusal(
          Problem.of(415, "`Content-Type` must be one of " + consumed + "."));
    }
    return versioning == null ? null : new RoutingResult.Refusal(versioning.unknown(versions));
  }
}
