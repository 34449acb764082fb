package dev.waypost.internal.jersey;

import dev.waypost.internal.discovery.ClassIndex;
import dev.waypost.internal.discovery.ScanResult;
import dev.waypost.internal.servlet.ServletHost;
import dev.waypost.internal.support.ErrorLog;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Configuration;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.glassfish.jersey.internal.util.Tokenizer;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ResourceFinder;
import org.glassfish.jersey.server.ServerProperties;
import org.glassfish.jersey.server.internal.scanning.FilesScanner;
import org.glassfish.jersey.server.internal.scanning.PackageNamesScanner;
import org.jspecify.annotations.Nullable;

/** Looks for Waypost's classes in the places where Jersey looks for its own. */
final class ClassScanner {
  private ClassScanner() {}

  /**
   * What Jersey was told to scan; or, for an application in a WAR that lists nothing, the whole
   * WAR.
   */
  static ScanResult of(Configuration configuration, @Nullable ServletHost web) {
    Deque<Application> layers = layers(configuration);
    Application root = layers.getLast();
    // A configuration that wraps an application may scan packages of its own.
    Set<ResourceFinder> finders = new LinkedHashSet<>();
    layers.removeFirst(); // Jersey's own copy.
    for (Application layer : layers) {
      if (layer instanceof ResourceConfig config) {
        finders.addAll(finders(config));
      }
    }
    String[] packages = names(configuration, ServerProperties.PROVIDER_PACKAGES);
    if (packages.length > 0) {
      finders.add(
          new PackageNamesScanner(
              packages,
              ServerProperties.getValue(
                  configuration.getProperties(),
                  ServerProperties.PROVIDER_SCANNING_RECURSIVE,
                  true,
                  Boolean.class)));
    }
    String[] classPath = names(configuration, ServerProperties.PROVIDER_CLASSPATH);
    if (classPath.length > 0) {
      finders.add(new FilesScanner(classPath, true));
    }
    for (String name : names(configuration, ServerProperties.PROVIDER_CLASSNAMES)) {
      if (load(name, loader(configuration)).isEmpty()) {
        ErrorLog.LOGGER.warning(
            ServerProperties.PROVIDER_CLASSNAMES
                + " names "
                + name
                + ", which cannot be loaded. Any routes, guards or setup in it are left out.");
      }
    }
    ScanResult found =
        finders.isEmpty() ? ScanResult.NOTHING : scan(finders, loader(configuration));
    // What a property names adds to what Jersey finds in a WAR for a bare Application.
    return web != null
            && (finders.isEmpty() || !(root instanceof ResourceConfig))
            && listsNothing(root)
        ? web.found().and(found)
        : found;
  }

  /**
   * What a configuration scans. A Jersey that hides this must still start an application that uses
   * nothing of ours, and no other. So we then search widely around the classes that it has found.
   */
  private static Set<ResourceFinder> finders(ResourceConfig config) {
    try {
      return JerseyReflection.finders(config);
    } catch (IllegalStateException hidden) {
      String[] domains =
          config.getClasses().stream()
              .filter(type -> !config.isRegistered(type))
              .map(type -> type.getPackageName().replaceFirst("^([^.]+\\.[^.]+)\\..*", "$1"))
              .distinct()
              .toArray(String[]::new);
      ErrorLog.LOGGER.warning(
          hidden.getMessage() + " Routes and setups that only a package scan finds may be missed.");
      return Set.of(new PackageNamesScanner(config.getClassLoader(), domains, true));
    }
  }

  /** The values of a property that is a list, read as Jersey reads them. */
  private static String[] names(Configuration configuration, String property) {
    Object value = configuration.getProperty(property);
    if (value instanceof String[] several) {
      return Tokenizer.tokenize(several);
    }
    return value instanceof String text ? Tokenizer.tokenize(text) : new String[0];
  }

  /** The class of this name, not initialized, if it can be loaded. */
  static Optional<Class<?>> load(String name, ClassLoader loader) {
    try {
      return Optional.of(Class.forName(name, false, loader));
    } catch (ClassNotFoundException | LinkageError e) {
      return Optional.empty();
    }
  }

  /** A configuration and what it wraps, down to the application's own object. */
  static Deque<Application> layers(Configuration configuration) {
    Deque<Application> layers = new ArrayDeque<>(List.of((Application) configuration));
    while (layers.getLast() instanceof ResourceConfig wrapper
        && wrapper.getApplication() != wrapper) {
      layers.add(wrapper.getApplication());
    }
    return layers;
  }

  /** A package and those below it. */
  static ScanResult ofPackage(String name, Configuration configuration) {
    ClassLoader loader = loader(configuration);
    return scan(List.of(new PackageNamesScanner(loader, new String[] {name}, true)), loader);
  }

  static ClassLoader loader(Configuration configuration) {
    return ((ResourceConfig) configuration).getClassLoader();
  }

  @SuppressWarnings("deprecation") // Applications still list their singletons.
  private static boolean listsNothing(Application root) {
    return Objects.requireNonNullElse(root.getClasses(), Set.of()).isEmpty()
        && Objects.requireNonNullElse(root.getSingletons(), Set.of()).isEmpty();
  }

  private static ScanResult scan(Collection<ResourceFinder> finders, ClassLoader loader) {
    ClassIndex index = new ClassIndex();
    for (ResourceFinder finder : finders) {
      finder.reset();
      while (finder.hasNext()) {
        String file = finder.next();
        if (ClassIndex.isCandidate(file)) {
          try (InputStream in = finder.open()) {
            index.read(in);
          } catch (IOException e) {
            throw new UncheckedIOException("Waypost cannot read " + file + ".", e);
          }
        }
      }
    }
    return index.possiblyRelated(loader);
  }
}
