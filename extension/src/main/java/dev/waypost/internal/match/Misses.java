package dev.waypost.internal.match;

import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.routing.VersionRule;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.MediaType;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Why endpoints whose path fits were passed over, and so what to answer if none is left. */
final class Misses {
  private final Set<String> versions = new TreeSet<>(Versions::compare);
  private final Set<MediaType> consumed = new LinkedHashSet<>();
  private final Set<MediaType> produced = new LinkedHashSet<>();
  private @Nullable VersionRule versioning;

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

  @Nullable Outcome verdict() {
    if (!produced.isEmpty()) {
      return new Outcome.Refusal(Problem.of(406, "`Accept` must allow one of " + produced + "."));
    }
    if (!consumed.isEmpty()) {
      return new Outcome.Refusal(
          Problem.of(415, "`Content-Type` must be one of " + consumed + "."));
    }
    return versioning == null ? null : new Outcome.Refusal(Versions.unknown(versioning, versions));
  }
}
