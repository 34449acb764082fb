package dev.waypost.internal.openapi.microprofile;

import dev.waypost.internal.openapi.ApiDescriber;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.eclipse.microprofile.config.ConfigProvider;
import org.eclipse.microprofile.config.spi.ConfigSource;
import org.jspecify.annotations.Nullable;

/**
 * Names {@link RoutesOasFilter} to the server. The server keeps one of these for each application,
 * so it is also where Jersey leaves the descriptions for the filter, which runs outside the
 * application.
 */
public final class OpenApiConfigSource implements ConfigSource {
  /** The class that Payara is known by. Payara Server shows a WAR only exported packages. */
  public static final String PAYARA = "fish.payara.microprofile.openapi.api.OpenAPIBuildException";

  static final String FILTER = "mp.openapi.filter";
  private static final String EXCLUDED = "mp.openapi.scan.exclude.classes";
  private static final String VALIDATION = "mp.openapi.scan.beanvalidation";

  private final boolean payara = PayaraScanCheck.onPayara();
  private @Nullable List<Class<?>> routeClasses;
  private final List<ApiDescriber> descriptions = new CopyOnWriteArrayList<>();

  /** This application's, if the server has loaded it. */
  static Optional<OpenApiConfigSource> find() {
    return sources()
        .filter(OpenApiConfigSource.class::isInstance)
        .map(OpenApiConfigSource.class::cast)
        .findFirst();
  }

  private static Stream<ConfigSource> sources() {
    return StreamSupport.stream(
        ConfigProvider.getConfig(OpenApiConfigSource.class.getClassLoader())
            .getConfigSources()
            .spliterator(),
        false);
  }

  /** Offers an application's routes to the server, and gives the action that withdraws them. */
  public static Runnable publish(ApiDescriber description) {
    Optional<OpenApiConfigSource> settings = find();
    settings.ifPresent(found -> found.descriptions.add(description));
    return () -> settings.ifPresent(found -> found.descriptions.remove(description));
  }

  List<ApiDescriber> descriptions() {
    return descriptions;
  }

  /** What the application itself has set, which this source would otherwise hide. */
  static String own(String name) {
    return sources()
        .filter(source -> !(source instanceof OpenApiConfigSource))
        .sorted(Comparator.comparingInt(ConfigSource::getOrdinal).reversed())
        .map(source -> source.getValue(name))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse("")
        .strip();
  }

  /**
   * Whether the application's settings for scanning cover a class, by the specification's rules.
   */
  static Predicate<Class<?>> scanned() {
    if (Boolean.parseBoolean(own("mp.openapi.scan.disable"))) {
      return type -> false;
    }
    List<String> classes = list("mp.openapi.scan.classes");
    List<String> packages = list("mp.openapi.scan.packages");
    List<String> notClasses = list(EXCLUDED);
    List<String> notPackages = list("mp.openapi.scan.exclude.packages");
    return type -> {
      String name = type.getName();
      if (notClasses.contains(name) || classes.contains(name)) {
        return !notClasses.contains(name);
      }
      int in = longest(packages, name);
      int out = longest(notPackages, name);
      return in > out || (out == 0 && classes.isEmpty() && packages.isEmpty());
    };
  }

  private static List<String> list(String name) {
    return Stream.of(own(name).split(","))
        .map(String::strip)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  private static int longest(List<String> packages, String className) {
    return packages.stream().filter(className::startsWith).mapToInt(String::length).max().orElse(0);
  }

  /** Without a route of ours in the WAR's own classes, the scan is left as it is. */
  private synchronized List<Class<?>> routeClasses() {
    if (routeClasses == null) {
      routeClasses = PayaraScanCheck.routeClasses(OpenApiConfigSource.class.getClassLoader());
    }
    return routeClasses;
  }

  @Override
  public Set<String> getPropertyNames() {
    return Stream.of(FILTER, EXCLUDED, VALIDATION)
        .filter(name -> getValue(name) != null)
        .collect(Collectors.toSet());
  }

  @Override
  public @Nullable String getValue(String name) {
    if (!payara) {
      return null;
    }
    return switch (name) {
      case FILTER -> RoutesOasFilter.class.getName();
      case EXCLUDED -> {
        Set<String> names = PayaraScanCheck.unscannable(routeClasses());
        yield names.isEmpty()
            ? null
            : Stream.concat(list(EXCLUDED).stream(), names.stream())
                .collect(Collectors.joining(","));
      }
      case VALIDATION ->
          !routeClasses().isEmpty()
                  && PayaraScanCheck.failsOnValidators()
                  && own(VALIDATION).isEmpty()
              ? "false"
              : null;
      default -> null;
    };
  }

  @Override
  public String getName() {
    return "Waypost";
  }

  /** Above the application's own sources, whose values for these names are passed on. */
  @Override
  public int getOrdinal() {
    return 1000;
  }
}
