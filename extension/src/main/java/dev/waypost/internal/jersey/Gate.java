package dev.waypost.internal.jersey;

import dev.waypost.internal.match.Outcome;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.pipeline.Passage;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.glassfish.jersey.process.internal.Stage;
import org.glassfish.jersey.server.ApplicationHandler;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.internal.process.RequestProcessingContext;
import org.glassfish.jersey.server.internal.routing.RoutingContext;
import org.glassfish.jersey.server.model.Invocable;
import org.glassfish.jersey.server.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * The way from our match into Jersey. A request that matched passes by Jersey's own routing, to a
 * resource of one action, for which Jersey has built its usual invoker.
 */
public final class Gate {
  /** Marks the locator's parameter, for {@link ArgumentProvider}. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.PARAMETER)
  public @interface Cue {}

  /** An endpoint's routing stage, and its templates for {@code UriInfo}. */
  private record Entry(Stage<RequestProcessingContext> stage, MatchedValues.Templates templates) {}

  private final JerseyHost host;
  private final ActionResources resources;
  private final Map<RouteEndpoint, Entry> entries = new ConcurrentHashMap<>();
  private final Set<Resource> building = ConcurrentHashMap.newKeySet();
  private final Routers routers = new Routers();
  private volatile boolean open;

  Gate(JerseyHost host) {
    this.host = host;
    this.resources = new ActionResources(host);
  }

  static Method method(Class<?> type, String name, Class<?>... parameters) {
    try {
      return type.getMethod(name, parameters);
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * A root that no request matches. Its locator has Jersey set up the building of sub-resources,
   * and its parameter has the table built while a mistake can still stop deployment.
   */
  Resource root() {
    Resource.Builder root = Resource.builder(ModelEditor.UNREACHABLE).extended(true);
    root.addMethod().handledBy(this, method(Gate.class, "locate", ContainerRequest.class));
    return root.build();
  }

  /** The root's locator, which finds nothing. */
  public @Nullable Resource locate(@Cue ContainerRequest request) {
    return null;
  }

  /** Joins Jersey's stages, which exist only once the application has started. */
  void open() {
    if (!open) {
      synchronized (this) {
        if (!open) {
          routers.fork(
              host.context(ApplicationHandler.class), fork -> context -> pass(fork, context));
          open = true;
        }
      }
    }
  }

  private Stage.Continuation<RequestProcessingContext> pass(
      Routers.Fork fork, RequestProcessingContext context) {
    Passage passage = JerseyHost.passageIfAny(context.request());
    Outcome.Match match = passage == null ? null : passage.arrive();
    if (match == null) {
      return fork.plain().apply(context);
    }
    Entry entry = entries.get(match.endpoint());
    if (entry == null) {
      entry = entries.computeIfAbsent(match.endpoint(), endpoint -> entry(fork, endpoint));
    }
    MatchedValues values = new MatchedValues(match, entry.templates());
    RoutingContext routing = context.routingContext();
    routing.pushMatchResult(values);
    routing.pushTemplates(values.template(), null);
    routing.pushLeftHandPath();
    return entry.stage().apply(context);
  }

  private Entry entry(Routers.Fork fork, RouteEndpoint endpoint) {
    Resource resource = resources.of(endpoint);
    building.add(resource);
    try {
      return new Entry(fork.into(resource), new MatchedValues.Templates(endpoint));
    } finally {
      building.remove(resource);
    }
  }

  /** Whether a sub-resource is an endpoint's, as opposed to what a locator returned. */
  boolean made(Resource resource) {
    return building.contains(resource);
  }

  /** The endpoint's resource, with any method that has been copied since described again. */
  Resource mend(Resource resource, RouteEndpoint endpoint) {
    return resources.mend(resource, endpoint.target());
  }

  /** Called as Jersey starts to build an invoker, when it has finished validating. */
  void validated(Invocable invocable) {
    resources.validated(invocable);
  }
}
