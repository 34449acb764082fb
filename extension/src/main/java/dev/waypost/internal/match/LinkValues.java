package dev.waypost.internal.match;

import dev.waypost.internal.model.Argument;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.routing.Case;
import dev.waypost.internal.routing.VersionRule;
import dev.waypost.routing.LinkException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prepares the values that a link to one endpoint is written from. */
final class LinkValues {
  private LinkValues() {}

  static Map<String, @Nullable Object> ignoringCase(Map<String, ?> values) {
    Map<String, @Nullable Object> copy =
        new TreeMap<>(Comparator.comparing((String name) -> Case.fold(name)));
    copy.putAll(values);
    if (copy.size() < values.size()) {
      throw new LinkException(
          "Two names among " + new TreeSet<>(values.keySet()) + " differ only in letter case.");
    }
    return copy;
  }

  /** What the endpoint's method and resolvers take from a URL. */
  static List<Argument> arguments(RouteEndpoint endpoint) {
    return Stream.concat(
            endpoint.inUrl().stream(),
            endpoint.plan().resolvers().stream()
                .flatMap(resolver -> resolver.arguments().stream())
                .filter(
                    argument ->
                        argument.converter() != null
                            && endpoint.route().indexOf(argument.key()) >= 0))
        .toList();
  }

  /** Has values of the application's own types written by the converters that will read them. */
  static void format(RouteEndpoint endpoint, Map<String, @Nullable Object> values) {
    for (Argument argument : arguments(endpoint)) {
      Object value = values.get(argument.key());
      if (value != null) {
        values.put(argument.key(), format(argument, value));
      }
    }
  }

  private static Object format(Argument argument, Object value) {
    if (value instanceof Collection<?> items) {
      return items.stream().filter(Objects::nonNull).map(item -> format(argument, item)).toList();
    } else if (value instanceof Object[] items) {
      return format(argument, Arrays.asList(items));
    } else if (value instanceof Optional<?> item) {
      return format(argument, item.stream().toList());
    }
    return argument.element().isInstance(value)
        ? Objects.requireNonNull(argument.converter()).format().apply(value)
        : value;
  }

  /**
   * Names a version that the endpoint has, where the URL carries it: this request's, or the latest.
   */
  static void addVersion(
      RouteEndpoint endpoint, Map<String, @Nullable Object> values, LinkBuilder.Ambient ambient) {
    VersionRule versioning = endpoint.versioning();
    if (versioning == null || values.containsKey(versioning.name())) {
      return;
    }
    boolean inPath =
        versioning.source() == VersionRule.Source.PATH
            && endpoint.route().indexOf(versioning.name()) >= 0;
    boolean inQuery =
        versioning.source() == VersionRule.Source.QUERY
            && !(current(versioning, ambient).isEmpty() && hasWantedVersion(endpoint, ambient));
    if (inPath || inQuery) {
      List<String> own = endpoint.versions();
      int index = Case.indexOf(own, current(versioning, ambient));
      values.put(versioning.name(), own.get(index < 0 ? own.size() - 1 : index));
    }
  }

  /** Whether an endpoint has this request's version or, where that names none, the default. */
  static boolean hasWantedVersion(RouteEndpoint endpoint, LinkBuilder.Ambient ambient) {
    VersionRule versioning = endpoint.versioning();
    if (versioning == null) {
      return true;
    }
    String current = current(versioning, ambient);
    return Case.indexOf(
            endpoint.versions(),
            current.isEmpty() ? versioning.defaultVersion().orElse("") : current)
        >= 0;
  }

  static String latestVersion(RouteEndpoint endpoint) {
    return endpoint.versions().stream().max(Versions::compare).orElse("");
  }

  /** The version in this request's URL; empty for none. */
  private static String current(VersionRule versioning, LinkBuilder.Ambient ambient) {
    if (versioning.source() == VersionRule.Source.QUERY && ambient.request() != null) {
      return String.join(",", ambient.request().query(versioning.name()));
    }
    return versioning.source() == VersionRule.Source.PATH
        ? ambient.values().getOrDefault(versioning.name(), "")
        : "";
  }
}
