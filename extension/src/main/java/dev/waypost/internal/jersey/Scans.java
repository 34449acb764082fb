package dev.waypost.internal.jersey;

import dev.waypost.internal.discovery.ClassIndex;
import dev.waypost.internal.discovery.Found;
import dev.waypost.internal.web.WebHost;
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
import java.util.Set;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ResourceFinder;
import org.glassfish.jersey.server.ServerProperties;
import org.glassfish.jersey.server.internal.scanning.PackageNamesScanner;
import org.jspecify.annotations.Nullable;

/** Looks for Waypost's classes in the places where Jersey looks for its own. */
final class Scans {
  private Scans() {}

  /**
   * What Jersey was told to scan; or, for an application in a WAR that lists nothing, the whole
   * WAR.
   */
  static Found of(Configuration configuration, @Nullable WebHost web) {
    Deque<Application> layers = layers(configuration);
    Application root = layers.getLast();
    // A configuration that wraps an application may scan packages of its own.
    Set<ResourceFinder> finders = new LinkedHashSet<>();
    layers.removeFirst(); // Jersey's own copy.
    for (Application layer : layers) {
      if (layer instanceof ResourceConfig config) {
        finders.addAll(Internals.finders(config));
      }
    }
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
    // Packages named in a property add to what Jersey finds in a WAR for a bare Application.
    if (web != null
        && (finders.isEmpty() || !(root instanceof ResourceConfig))
        && listsNothing(root)) {
      return web.found();
    }
    return finders.isEmpty() ? Found.NOTHING : scan(finders, loader(configuration));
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
  static Found ofPackage(String name, Configuration configuration) {
    ClassLoader loader = loader(configuration);
    return scan(List.of(new PackageNamesScanner(loader, new String[] {name}, true)), loader);
  }

  private static ClassLoader loader(Configuration configuration) {
    return ((ResourceConfig) configuration).getClassLoader();
  }

  @SuppressWarnings("deprecation") // Applications still list their singletons.
  private static boolean listsNothing(Application root) {
    return Objects.requireNonNullElse(root.getClasses(), Set.of()).isEmpty()
        && Objects.requireNonNullElse(root.getSingletons(), Set.of()).isEmpty();
  }

  private static Found scan(Collection<ResourceFinder> finders, ClassLoader loader) {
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
