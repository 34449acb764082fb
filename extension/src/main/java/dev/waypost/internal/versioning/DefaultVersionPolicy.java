package dev.waypost.internal.versioning;

import dev.waypost.When;
import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.internal.request.RouteRequest;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One endpoint's versions, under the rule of its group.
 *
 * @param template the endpoint's route
 */
record DefaultVersionPolicy(VersionRule rule, List<String> versions, ParsedTemplate template)
    implements VersionPolicy {
  @Override
  public String location() {
    return rule.source().location;
  }

  @Override
  public String name() {
    return rule.name();
  }

  @Override
  public boolean inUrl() {
    return rule.source() == VersionSource.PATH || rule.source() == VersionSource.QUERY;
  }

  @Override
  public Optional<String> defaultVersion() {
    return defaultsToLatest() ? Optional.of(latest()) : rule.defaultVersion();
  }

  @Override
  public boolean defaultsToLatest() {
    return rule.defaultsToLatest();
  }

  @Override
  public @Nullable String select(
      Map<String, String> routeValues, RouteRequest request, List<MediaType> produced) {
    List<String> asked =
        rule.source().read(name(), routeValues, request, produced).stream()
            .map(String::strip)
            .filter(version -> !version.isEmpty())
            .distinct()
            .toList();
    if (asked.size() > 1) {
      throw ArgumentBinder.repeated(name());
    }
    return served(asked.isEmpty() ? defaultVersion().orElse("") : asked.get(0));
  }

  @Override
  public Problem unknown(Collection<String> known) {
    String detail =
        "The %s `%s` must name an API version: %s."
            .formatted(rule.source().noun, name(), String.join(", ", known));
    return Problem.of(400, detail).with("versions", List.copyOf(known));
  }

  @Override
  public void announce(String version, MultivaluedMap<String, Object> headers) {
    deprecationHeaders(version).forEach(headers::putSingle);
  }

  @Override
  public Map<String, String> deprecationHeaders(String version) {
    return rule.notices().getOrDefault(CaseFolding.fold(version), Map.of());
  }

  @Override
  public Optional<String> forLink(
      Map<String, String> currentValues, When.@Nullable Request current) {
    String named = namedInUrl(currentValues, current);
    boolean needed =
        rule.source() == VersionSource.PATH
            ? template.indexOf(name()) >= 0
            : inUrl() && !(named.isEmpty() && hasCurrent(currentValues, current));
    return needed
        ? Optional.of(Objects.requireNonNullElse(served(named), latest()))
        : Optional.empty();
  }

  @Override
  public boolean hasCurrent(Map<String, String> currentValues, When.@Nullable Request current) {
    String named = namedInUrl(currentValues, current);
    return served(named.isEmpty() ? rule.defaultVersion().orElse("") : named) != null;
  }

  /** The version in the current request's URL; empty for none. */
  private String namedInUrl(Map<String, String> values, When.@Nullable Request current) {
    if (rule.source() == VersionSource.QUERY && current != null) {
      return String.join(",", current.query(name()));
    }
    return rule.source() == VersionSource.PATH ? values.getOrDefault(name(), "") : "";
  }

  /** A version as the endpoint spells it, or null if it does not serve it. */
  private @Nullable String served(String version) {
    int index = CaseFolding.indexOf(versions, version);
    return index < 0 ? null : versions.get(index);
  }

  private String latest() {
    return versions.get(versions.size() - 1);
  }
}
