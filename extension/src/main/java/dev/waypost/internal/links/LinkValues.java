package dev.waypost.internal.links;

import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.internal.template.CaseFolding;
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
        new TreeMap<>(Comparator.comparing((String name) -> CaseFolding.fold(name)));
    copy.putAll(values);
    if (copy.size() < values.size()) {
      throw new LinkException(
          "Two names among " + new TreeSet<>(values.keySet()) + " differ only in letter case.");
    }
    return copy;
  }

  /** What the endpoint's method and resolvers take from a URL. */
  static List<MethodArgument> arguments(RouteEndpoint endpoint) {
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
    for (MethodArgument argument : arguments(endpoint)) {
      Object value = values.get(argument.key());
      if (value != null) {
        values.put(argument.key(), format(argument, value));
      }
    }
  }

  private static Object format(MethodArgument argument, Object value) {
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

  static String latestVersion(RouteEndpoint endpoint) {
    return endpoint.versions().stream().max(VersionPolicy::compare).orElse("");
  }

  /** Names a version that the endpoint has, where the URL carries it. */
  static void addVersion(
      RouteEndpoint endpoint, Map<String, @Nullable Object> values, LinkBuilder.Ambient ambient) {
    VersionPolicy versioning = endpoint.versioning();
    if (versioning != null && !values.containsKey(versioning.name())) {
      versioning
          .forLink(ambient.values(), ambient.request())
          .ifPresent(version -> values.put(versioning.name(), version));
    }
  }

  static boolean hasWantedVersion(RouteEndpoint endpoint, LinkBuilder.Ambient ambient) {
    VersionPolicy versioning = endpoint.versioning();
    return versioning == null || versioning.hasCurrent(ambient.values(), ambient.request());
  }
}
