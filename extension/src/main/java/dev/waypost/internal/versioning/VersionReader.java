package dev.waypost.internal.versioning;

import dev.waypost.ApiVersion;
import dev.waypost.Versioning;
import dev.waypost.internal.declaration.AnnotationFinder;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.ParsedTemplate;
import java.lang.reflect.AnnotatedElement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and checks what an application declares about API versions. */
public final class VersionReader {
  /** Where no group has a rule, a route value of this name holds the version. */
  private static final VersionRule IMPLIED = VersionRule.of(VersionSource.PATH, "version");

  private final DeploymentErrors mistakes;

  public VersionReader(DeploymentErrors mistakes) {
    this.mistakes = mistakes;
  }

  /** The versions that the nearest annotation names, oldest first. */
  public List<String> read(List<? extends AnnotatedElement> nearestFirst, Object place) {
    List<ApiVersion> stated = AnnotationFinder.nearest(nearestFirst, ApiVersion.class);
    List<String> versions =
        stated.stream()
            .flatMap(each -> Stream.of(each.value()))
            .distinct()
            .sorted(VersionPolicy::compare)
            .toList();
    if (!stated.isEmpty() && (versions.isEmpty() || versions.stream().anyMatch(String::isBlank))) {
      mistakes.add(place, "@ApiVersion names no version.", "Write it as in @ApiVersion(\"1\").");
    }
    return versions;
  }

  /** The route value that would hold the version of an endpoint, if one would. */
  public static Optional<String> routeValue(@Nullable Versioning declared, List<String> versions) {
    if (declared == null) {
      return versions.isEmpty() ? Optional.empty() : Optional.of(IMPLIED.name());
    }
    VersionRule rule = VersionRule.of(declared);
    return rule.source() == VersionSource.PATH ? Optional.of(rule.name()) : Optional.empty();
  }

  /** Null for an endpoint with no version. */
  public @Nullable VersionPolicy policy(
      @Nullable Versioning declared, List<String> versions, ParsedTemplate template, Object place) {
    if (versions.isEmpty()) {
      return null;
    }
    VersionRule rule = declared == null ? IMPLIED : VersionRule.of(declared);
    VersionPolicy policy = new DefaultVersionPolicy(rule, versions, template);
    boolean absent = rule.source() == VersionSource.PATH && template.indexOf(rule.name()) < 0;
    if (absent && declared == null) {
      mistakes.add(
          place,
          "It has an @ApiVersion, but nothing says where requests name a version.",
          "Put {version} in its route, or call versioning(...) on the application or its group.");
    } else if (absent && policy.defaultVersion().isEmpty()) {
      mistakes.add(
          place,
          "Its version is read from {%s}, which `%s` does not have."
              .formatted(rule.name(), template),
          "Add it to the route or the group's prefix.");
    }
    return policy;
  }

  /** A default that nothing serves would refuse every request that relies on it. */
  public void checkDefaults(List<RouteEndpoint> endpoints) {
    Map<String, Set<String>> byDefault = new HashMap<>();
    for (RouteEndpoint endpoint : endpoints) {
      Optional.ofNullable(endpoint.versioning())
          .filter(policy -> !policy.defaultsToLatest())
          .flatMap(VersionPolicy::defaultVersion)
          .map(fixed -> byDefault.computeIfAbsent(fixed, key -> new TreeSet<>()))
          .ifPresent(served -> served.addAll(endpoint.versions()));
    }
    byDefault.forEach(
        (fixed, served) -> {
          if (served.stream().noneMatch(version -> CaseFolding.same(version, fixed))) {
            mistakes.add(
                DeploymentErrors.SETUP,
                "No endpoint has the default version `" + fixed + "`.",
                "Choose one of " + served + ".");
          }
        });
  }
}
