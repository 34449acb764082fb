package dev.waypost.internal.jersey;

import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.match.Outcome;
import dev.waypost.internal.match.Search;
import dev.waypost.internal.model.Action;
import dev.waypost.internal.model.Descent;
import dev.waypost.internal.model.Position;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.pipeline.Passage;
import dev.waypost.internal.pipeline.Resolution;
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
  private final Map<RouteEndpoint, MatchedValues.Templates> templates = new ConcurrentHashMap<>();

  LocatorInvoker(JerseyHost host) {
    this.host = host;
  }

  /** Gives the match for the classes that were really returned, which may have further guards. */
  Outcome.Match descend(Passage passage, Outcome.Match match, RoutingContext routing) {
    RouteEndpoint endpoint = match.endpoint();
    Descent descent = endpoint.descent();
    List<Action> locators = descent.locators();
    Binder whole = passage.actionBinder();
    List<Class<?>> classes = new ArrayList<>(List.of(locators.get(0).member().owner()));
    MatchedValues all =
        new MatchedValues(match, templates.computeIfAbsent(endpoint, MatchedValues.Templates::new));
    // Where a name repeats, UriInfo is filled step by step, or a locator would see an inner value.
    boolean repeats = descent.repeatsAName();
    (repeats ? MatchedValues.of(match, descent.names().get(0)) : all).push(routing);
    Object resource = host.instances().resource(classes.get(0));
    routing.pushMatchedResource(resource);
    for (int i = 0; i < locators.size(); i++) {
      if (repeats) {
        MatchedValues.of(match, descent.names().get(i + 1)).push(routing);
      }
      Object result = call(locators.get(i), resource, whole.at(new Position(0, 2 * i + 1)));
      Class<?> type = result instanceof Class<?> named ? named : result.getClass();
      Action next = i + 1 < locators.size() ? locators.get(i + 1) : endpoint.target();
      if (!next.member().owner().isAssignableFrom(type)) {
        throw Search.NO_ROUTE.toException(); // The route is another subclass's.
      }
      resource = result instanceof Class ? host.instances().resource(type) : result;
      routing.pushMatchedResource(resource);
      classes.add(type);
    }
    if (repeats) {
      all.push(routing);
    }
    return passage.refine(
        new Outcome.Match(
            host.built().plainPlans().located(endpoint, classes),
            match.values(),
            match.path(),
            match.version()));
  }

  private Object call(Action locator, Object resource, Binder binder) {
    Object result;
    try {
      result = Resolution.locate(locator, resource, binder, host);
    } catch (WebApplicationException e) {
      throw e;
    } catch (Exception e) { // It may be a checked one.
      throw new MappableException(e);
    }
    if (result == null) {
      throw Search.NO_ROUTE.toException();
    }
    return result;
  }
}
