package dev.waypost.internal.jersey;

import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.endpoint.ActionMethod;
import dev.waypost.internal.endpoint.LocatorPath;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.ScopePosition;
import dev.waypost.internal.matching.EndpointMatcher;
import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.pipeline.DefaultExchange;
import jakarta.ws.rs.WebApplicationException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.glassfish.jersey.server.internal.process.MappableException;
import org.glassfish.jersey.server.internal.routing.RoutingContext;

/**
 * Runs the locators that lead to an endpoint of ours. The last instance is left on top of Jersey's
 * matched resources, where Jersey takes it for the method's.
 */
final class LocatorInvoker {
  private final JerseyHost host;
  private final Map<RouteEndpoint, RouteMatchResult.Templates> templates =
      new ConcurrentHashMap<>();

  LocatorInvoker(JerseyHost host) {
    this.host = host;
  }

  /** Gives the match for the classes that were really returned, which may have further guards. */
  RoutingResult.Match descend(
      DefaultExchange exchange, RoutingResult.Match match, RoutingContext routing) {
    RouteEndpoint endpoint = match.endpoint();
    LocatorPath locatorPath = endpoint.locatorPath();
    List<ActionMethod> locators = locatorPath.locators();
    if (locators.isEmpty()) {
      return match;
    }
    ArgumentBinder whole = exchange.routing().actionBinder();
    List<Class<?>> classes = new ArrayList<>(List.of(locators.get(0).member().owner()));
    RouteMatchResult all =
        new RouteMatchResult(
            match, templates.computeIfAbsent(endpoint, RouteMatchResult.Templates::new));
    // Where a name repeats, UriInfo is filled step by step, or a locator would see an inner value.
    boolean repeats = locatorPath.repeatsAName();
    (repeats ? RouteMatchResult.of(match, locatorPath.names().get(0)) : all).push(routing);
    Object resource = host.instances().resource(classes.get(0));
    routing.pushMatchedResource(resource);
    for (int i = 0; i < locators.size(); i++) {
      if (repeats) {
        RouteMatchResult.of(match, locatorPath.names().get(i + 1)).push(routing);
      }
      Object result = call(locators.get(i), resource, whole.at(new ScopePosition(0, 2 * i + 1)));
      Class<?> type = result instanceof Class<?> named ? named : result.getClass();
      ActionMethod next = i + 1 < locators.size() ? locators.get(i + 1) : endpoint.target();
      if (!next.member().owner().isAssignableFrom(type)) {
        throw EndpointMatcher.NO_ROUTE.toException(); // The route is another subclass's.
      }
      resource = result instanceof Class ? host.instances().resource(type) : result;
      routing.pushMatchedResource(resource);
      classes.add(type);
    }
    if (repeats) {
      all.push(routing);
    }
    return new RoutingResult.Match(
        host.built().plainFactory().located(endpoint, classes),
        match.values(),
        match.path(),
        match.version());
  }

  private Object call(ActionMethod locator, Object resource, ArgumentBinder binder) {
    Object result;
    try {
      result =
          locator
              .member()
              .invoke(
                  resource,
                  locator.arguments().stream()
                      .map(argument -> host.value(argument, binder))
                      .toArray());
    } catch (WebApplicationException e) {
      throw e;
    } catch (Exception e) { // It may be a checked one.
      throw new MappableException(e);
    }
    if (result == null) {
      throw EndpointMatcher.NO_ROUTE.toException();
    }
    return result;
  }
}
