package dev.waypost.internal.jersey;

import dev.waypost.WaypostSetup;
import dev.waypost.internal.discovery.ClassIndex;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.read.Components;
import dev.waypost.internal.read.Container;
import dev.waypost.internal.read.Kinds;
import dev.waypost.internal.read.Mistakes;
import dev.waypost.internal.setup.AppRecorder;
import dev.waypost.internal.setup.Component;
import dev.waypost.internal.setup.GroupRecorder;
import dev.waypost.internal.web.WebHost;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Configuration;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ResourceFinder;
import org.glassfish.jersey.server.ServerProperties;
import org.glassfish.jersey.server.internal.scanning.PackageNamesScanner;
import org.jspecify.annotations.Nullable;

/** Works out which classes, and which setup, are one application's. */
final class Contents {
  private final Configuration configuration;
  private final Mistakes mistakes;
  private final Set<Class<?>> discovered;
  private final List<WaypostSetup> handed = new ArrayList<>();
  private final Set<Class<?>> classes = new LinkedHashSet<>();
  private @Nullable AppRecorder app;

  Contents(Configuration configuration, @Nullable WebHost web, Mistakes mistakes) {
    this.configuration = configuration;
    this.mistakes = mistakes;
    this.discovered = discover(configuration, web);
  }

  /**
   * What Jersey was told to scan; or, for an application in a WAR that lists nothing, the whole
   * WAR.
   */
  private static Set<Class<?>> discover(Configuration configuration, @Nullable WebHost web) {
    Application root = (Application) configuration;
    while (root instanceof ResourceConfig wrapper && wrapper.getApplication() != root) {
      root = wrapper.getApplication();
    }
    List<ResourceFinder> finders =
        new ArrayList<>(
            root instanceof ResourceConfig config ? Internals.finders(config) : Set.of());
    Object packages = configuration.getProperty(ServerProperties.PROVIDER_PACKAGES);
    if (packages != null) {
      String names =
          packages instanceof String[] several ? String.join(",", several) : packages.toString();
      finders.add(
          new PackageNamesScanner(
              names.strip().split("[\\s,;]+"),
              ServerProperties.getValue(
                  configuration.getProperties(),
                  ServerProperties.PROVIDER_SCANNING_RECURSIVE,
                  true,
                  Boolean.class)));
    }
    if (!finders.isEmpty()) {
      return scan(finders, configuration);
    }
    return web != null && listsNothing(root) ? web.classes() : Set.of();
  }

  @SuppressWarnings("deprecation") // Applications still list their singletons.
  private static boolean listsNothing(Application root) {
    return Objects.requireNonNullElse(root.getClasses(), Set.of()).isEmpty()
        && Objects.requireNonNullElse(root.getSingletons(), Set.of()).isEmpty();
  }

  private static Set<Class<?>> scan(List<ResourceFinder> finders, Configuration configuration) {
    ClassIndex index = new ClassIndex();
    for (ResourceFinder finder : finders) {
      finder.reset();
      while (finder.hasNext()) {
        if (ClassIndex.isCandidate(finder.next())) {
          try (InputStream in = finder.open()) {
            index.read(in);
          } catch (IOException e) {
            throw new UncheckedIOException(
                "Waypost cannot read the classes of a scanned package.", e);
          }
        }
      }
    }
    return index.possiblyRelated(((ResourceConfig) configuration).getClassLoader());
  }

  /** Takes a setup that needs no injection, and so can run at once. */
  void add(WaypostSetup setup) {
    handed.add(setup);
    if (app == null) {
      record(setup);
    }
  }

  int methodsKnownSoFar() {
    return Stream.of(classes, discovered, configuration.getClasses())
        .flatMap(Set::stream)
        .distinct()
        .mapToInt(type -> type.getMethods().length)
        .sum();
  }

  /** Runs the setup, once every feature has had its say. True if the application has a setup. */
  boolean settle(Container container) {
    Map<Class<?>, Component<WaypostSetup>> setups =
        new TreeMap<>(Comparator.comparing(Class::getName));
    List<Class<?>> all =
        Stream.of(discovered, configuration.getClasses())
            .flatMap(Set::stream)
            .filter(Kinds::isConcrete)
            .distinct()
            .toList();
    all.stream()
        .filter(WaypostSetup.class::isAssignableFrom)
        .forEach(type -> setups.put(type, Component.ofClass(type.asSubclass(WaypostSetup.class))));
    Stream.concat(
            handed.stream(),
            configuration.getInstances().stream()
                .filter(WaypostSetup.class::isInstance)
                .map(WaypostSetup.class::cast))
        .forEach(setup -> setups.put(setup.getClass(), new Component<>(setup.getClass(), setup)));
    if (setups.size() > 1) {
      mistakes.add(
          "WaypostSetup",
          "The application has several: "
              + setups.values().stream().map(Component::name).collect(Collectors.joining(", "))
              + ".",
          "Keep one and call the others from it, or have each Application list its own.");
      mistakes.report();
    }
    if (app == null) {
      Optional<WaypostSetup> setup =
          setups.values().stream()
              .findFirst()
              .flatMap(only -> Components.get(container, only, only.type(), mistakes));
      if (setup.isEmpty() && !setups.isEmpty()) {
        mistakes.report();
      }
      record(setup.orElse(null));
    }
    Stream.concat(all.stream(), configuration.getInstances().stream().map(Object::getClass))
        .filter(Kinds::isOurs)
        .forEach(classes::add);
    return !setups.isEmpty();
  }

  private void record(@Nullable WaypostSetup setup) {
    app = AppRecorder.record(setup);
    for (GroupRecorder<?> group : app.allGroups()) {
      for (String name : group.packages) {
        List<Class<?>> found =
            scan(
                    List.of(
                        new PackageNamesScanner(
                            ((ResourceConfig) configuration).getClassLoader(),
                            new String[] {name},
                            true)),
                    configuration)
                .stream()
                .filter(Kinds::isOurs)
                .toList();
        if (found.isEmpty()) {
          mistakes.add(
              "WaypostSetup",
              "The package " + name + " has no @Route class and no @Controller.",
              "Check the name given to scan.");
        }
        group.classes.addAll(found);
      }
      for (Class<?> type : group.classes) {
        if (Kinds.isOurs(type)) {
          classes.add(type);
        } else if (group.outer != null
            || !Kinds.isConcrete(type)
            || Member.onClass(type, Path.class).isEmpty()) {
          mistakes.add(
              type,
              "It is added"
                  + (group.outer == null ? "" : " to the group `" + group.prefix + "`")
                  + ", but is not a concrete class with @Route or @Controller.",
              "Annotate it, or register it with Jersey if it is a provider or a plain resource.");
        }
      }
      if (group.resource != null) {
        classes.add(group.resource);
      }
    }
  }

  AppRecorder app() {
    return Objects.requireNonNull(app, "The application has not been settled.");
  }

  /** The route classes and controllers. */
  Set<Class<?>> classes() {
    return classes;
  }

  /** The classes that need an instance: ours, and the parents whose resolvers they inherit. */
  Set<Class<?>> handlers() {
    Set<Class<?>> handlers = new LinkedHashSet<>();
    Deque<Class<?>> waiting = new ArrayDeque<>(classes);
    while (!waiting.isEmpty()) {
      Class<?> type = waiting.pop();
      if (Kinds.isConcrete(type) && handlers.add(type)) {
        Kinds.routes(type).forEach(route -> waiting.add(route.parent()));
      }
    }
    return handlers;
  }
}
