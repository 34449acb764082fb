package dev.waypost.testing;

import dev.waypost.Routes;
import dev.waypost.WaypostFeature;
import dev.waypost.WaypostSetup;
import dev.waypost.pipeline.Endpoint;
import jakarta.ws.rs.core.Application;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.glassfish.jersey.server.ApplicationHandler;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.spi.Container;

/**
 * An application's routes, deployed in this process with no server. It asks {@link Routes}, so no
 * action runs. A failed check throws {@link AssertionError}, which any test framework reports.
 *
 * <pre>{@code
 * try (TestRoutes routes = TestRoutes.of(new ResourceConfig().packages("com.example.shop"))) {
 *   routes.request("GET", "/orders/5").reaches(Orders.class, "get").with("id", 5);
 *   routes.assertOnlyOpen("GET /products -> Products.list");
 * }
 * }</pre>
 */
public final class TestRoutes implements AutoCloseable {
  private final NoServer container;
  private final Routes routes;
  private boolean closed;

  private TestRoutes(Application application) {
    ApplicationHandler handler = new ApplicationHandler(application);
    container = new NoServer(handler);
    try {
      handler.onStartup(container);
      Routes found = handler.getInjectionManager().getInstance(Routes.class);
      if (found == null) {
        throw new IllegalStateException(
            "Waypost is not loaded in this application. Register WaypostFeature.");
      }
      routes = found;
    } catch (RuntimeException e) {
      handler.onShutdown(container);
      throw e;
    }
  }

  /** Deploys an application. Its mistakes throw, as they would on a server. */
  public static TestRoutes of(Application application) {
    return new TestRoutes(application);
  }

  /** Deploys what a setup adds or scans. */
  public static TestRoutes of(WaypostSetup setup) {
    return of(new ResourceConfig().register(WaypostFeature.of(setup)));
  }

  /** A request with no caller. The URL starts at the application's root. */
  public RouteCheck request(String method, String url) {
    return new RouteCheck(routes, method, url, null);
  }

  /**
   * Checks that these endpoints have no guard, and that all others have one. Each is written like
   * {@code GET /products/{id} -> Products.get}; a failure lists the differences in that form.
   */
  public void assertOnlyOpen(String... endpoints) {
    List<String> notOpen = new ArrayList<>(List.of(endpoints));
    List<String> unlisted = new ArrayList<>();
    for (Endpoint endpoint : routes.endpoints()) {
      String name = verbs(endpoint) + " " + endpoint.template() + " -> " + handler(endpoint);
      // One entry covers one endpoint, so that a new overload does not pass unseen.
      if (endpoint.isOpen() && !notOpen.remove(name)) {
        unlisted.add(name);
      }
    }
    if (!unlisted.isEmpty() || !notOpen.isEmpty()) {
      throw new AssertionError(
          (list("Open, but not listed:", unlisted)
                  + list("Listed, but guarded or absent:", notOpen))
              .strip());
    }
  }

  /**
   * Every endpoint as a line of text, sorted, for comparing with a stored copy. Lines end in {@code
   * \n} and are not padded, so a change to one route changes one line.
   */
  public String table() {
    return routes.endpoints().stream().map(TestRoutes::line).collect(Collectors.joining());
  }

  /** The routes themselves, for checks of your own. */
  public Routes routes() {
    return routes;
  }

  /** Shuts the application down. */
  @Override
  public void close() {
    if (!closed) {
      closed = true;
      container.handler().onShutdown(container);
    }
  }

  private static String line(Endpoint endpoint) {
    return verbs(endpoint)
        + " "
        + endpoint.pattern()
        + " -> "
        + handler(endpoint)
        + RouteCheck.signature(endpoint.method().getParameterTypes())
        + " | "
        + endpoint.guard()
        + part("name", endpoint.name().stream().toList())
        + part("version", endpoint.versions())
        + part("middleware", endpoint.middleware())
        + "\n";
  }

  private static String part(String label, List<String> items) {
    return items.isEmpty() ? "" : " | " + label + " " + String.join(", ", items);
  }

  private static String verbs(Endpoint endpoint) {
    return endpoint.httpMethods().isEmpty()
        ? "*"
        : String.join(",", new TreeSet<>(endpoint.httpMethods()));
  }

  private static String handler(Endpoint endpoint) {
    return endpoint.resourceClass().getSimpleName() + "." + endpoint.method().getName();
  }

  private static String list(String title, List<String> lines) {
    return lines.isEmpty() ? "" : title + "\n  " + String.join("\n  ", lines) + "\n";
  }

  /** What Jersey's life-cycle listeners are given in place of a server. */
  private record NoServer(ApplicationHandler handler) implements Container {
    @Override
    public ResourceConfig getConfiguration() {
      return handler.getConfiguration();
    }

    @Override
    public ApplicationHandler getApplicationHandler() {
      return handler;
    }

    @Override
    public void reload() {
      reload(getConfiguration());
    }

    @Override
    public void reload(ResourceConfig configuration) {
      throw new UnsupportedOperationException("TestRoutes cannot reload. Make another.");
    }
  }
}
