package dev.waypost.internal.links;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waypost.internal.binding.ValueConverters;
import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.ValueConverter;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.routing.LinkException;
import java.math.BigDecimal;
import java.net.URLEncoder;
import java.util.ArrayList;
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

  /** What the endpoint's method, class and resolvers take from a URL. */
  static List<MethodArgument> arguments(RouteEndpoint endpoint) {
    return Stream.of(
            endpoint.inUrl().stream(),
            endpoint.target().arguments().stream().filter(argument -> !argument.inUrl()),
            endpoint.target().injected().stream(),
            endpoint.plan().resolvers().stream()
                .flatMap(resolver -> resolver.arguments().stream())
                .flatMap(MethodArgument::flattened)
                .filter(argument -> endpoint.route().indexOf(argument.key()) >= 0))
        .flatMap(arguments -> arguments)
        .flatMap(MethodArgument::flattened)
        .filter(MethodArgument::inUrl)
        .toList();
  }

  /** Whether the query has a value of this name to give, though the route chooses by it too. */
  static boolean isOwnValue(RouteEndpoint endpoint, String name) {
    return endpoint.isChosenBy(name)
        && arguments(endpoint).stream()
            .anyMatch(
                argument ->
                    argument.source() != MethodArgument.Source.PATH
                        && CaseFolding.same(argument.key(), name));
  }

  /** Takes such values out of the others, and gives them as pairs for the query. */
  static List<String> removeOwnValues(
      RouteEndpoint endpoint, Map<String, @Nullable Object> values) {
    List<String> pairs = new ArrayList<>();
    for (String name : List.copyOf(values.keySet())) {
      if (isOwnValue(endpoint, name)) {
        ParsedTemplate.texts(values.remove(name))
            .forEach(text -> pairs.add(name + "=" + URLEncoder.encode(text, UTF_8)));
      }
    }
    return pairs;
  }

  /** Has each value written by the converter that will read it. */
  static void format(RouteEndpoint endpoint, Map<String, @Nullable Object> values) {
    List<MethodArgument> arguments = arguments(endpoint);
    values.replaceAll(
        (name, value) ->
            value == null
                ? null
                : format(
                    value,
                    arguments.stream()
                        .filter(argument -> CaseFolding.same(argument.key(), name))
                        .toList()));
  }

  private static Object format(Object value, List<MethodArgument> takers) {
    boolean nothing = value.equals("") || (value instanceof Collection<?> items && items.isEmpty());
    for (MethodArgument argument : takers) {
      if (!nothing && GenericTypes.boxed(argument.element()).isInstance(value)) {
        return text(argument, value);
      }
    }
    if (value instanceof Collection<?> items) {
      if (items.size() > 1 && !takers.isEmpty() && items.stream().anyMatch(""::equals)) {
        throw unreadable(takers.get(0));
      }
      return items.stream().filter(Objects::nonNull).map(item -> format(item, takers)).toList();
    } else if (value instanceof Object[] items) {
      return format(Arrays.asList(items), takers);
    } else if (value instanceof Optional<?> item) {
      return item.map(present -> format(present, takers)).orElse("");
    }
    // No route reads what a record's generated toString writes.
    return ValueConverters.component(value)
        .filter(inner -> value.toString().startsWith(value.getClass().getSimpleName() + "["))
        .map(inner -> format(inner, takers))
        .orElse(value);
  }

  private static String text(MethodArgument argument, Object value) {
    ValueConverter converter = Objects.requireNonNull(argument.converter());
    String text = converter.format().apply(value);
    Object back = text == null ? null : converter.parse().apply(text);
    // Where even two readings of one text are not equal, or scales differ, only texts can tell.
    boolean same =
        back != null
            && (Objects.deepEquals(back, value)
                || ((value instanceof BigDecimal || !back.equals(converter.parse().apply(text)))
                    && converter.format().apply(back).equals(text)));
    if (!same) {
      throw unreadable(argument);
    }
    return text;
  }

  private static LinkException unreadable(MethodArgument argument) {
    return new LinkException(
        "No link can be made: `"
            + argument.key()
            + "` would not be read back as an equal value. Its type must read the text it writes.");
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
