package dev.waypost.internal.jersey;

import dev.waypost.internal.match.Outcome;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.pipeline.Passage;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.internal.routing.RoutingContext;
import org.glassfish.jersey.server.model.Invocable;
import org.glassfish.jersey.server.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * The one root resource through which Jersey reaches our endpoints. Its locator hands back the
 * matched action as a resource, for which Jersey builds its usual invoker.
 */
public final class Gate {
  /** Marks the locator's parameter, for {@link ArgumentProvider}. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.PARAMETER)
  public @interface Steered {}

  /**
   * An empty resource, which is the key in Jersey's cache, and the endpoint's templates for {@code
   * UriInfo}.
   */
  private record Entry(Resource token, MatchedValues.Templates templates) {}

  private final JerseyHost host;
  private final ActionResources resources;
  private final Map<RouteEndpoint, Entry> entries = new ConcurrentHashMap<>();
  private final Map<Resource, RouteEndpoint> byToken = new ConcurrentHashMap<>();
  private String path = "";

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
   * Jersey tries the root with the longest literal first, so the gate's is longer than any other.
   */
  Resource root(List<Resource> others, boolean reachable) {
    int longest =
        others.stream()
            .mapToInt(root -> root.getPathPattern().getTemplate().getNumberOfExplicitCharacters())
            .max()
            .orElse(0);
    path = "~waypost" + "~".repeat(Math.max(0, longest - "~waypost".length() + 1));
    Resource.Builder root =
        Resource.builder(reachable ? path : ModelEditor.UNREACHABLE).extended(true);
    root.addMethod().handledBy(this, method(Gate.class, "locate", ContainerRequest.class));
    return root.build();
  }

  /** Sends a request that has matched to {@link #locate}. */
  void steer(ContainerRequest request) {
    host.internals().steer(request, path);
  }

  /** Called by Jersey. Null, which is a 404, for a request that spelled the gate's path itself. */
  public @Nullable Resource locate(@Steered ContainerRequest request) {
    Passage passage = JerseyHost.passageIfAny(request);
    Outcome.Match match = passage == null ? null : passage.arrive();
    host.internals().unsteer(request);
    if (match == null) {
      return null;
    }
    Entry entry = entries.get(match.endpoint());
    if (entry == null) {
      entry = entries.computeIfAbsent(match.endpoint(), this::entry);
    }
    MatchedValues values = new MatchedValues(match, entry.templates());
    RoutingContext routing = (RoutingContext) request.getUriInfo();
    routing.pushMatchResult(values);
    routing.pushTemplates(values.template(), null);
    routing.pushLeftHandPath();
    return entry.token();
  }

  private Entry entry(RouteEndpoint endpoint) {
    Resource token = Resource.builder().build();
    byToken.put(token, endpoint);
    return new Entry(token, new MatchedValues.Templates(endpoint));
  }

  /**
   * The real resource for a token, made when Jersey first meets it; empty for any other resource.
   */
  Optional<Resource> expand(Resource token) {
    return Optional.ofNullable(byToken.get(token)).map(resources::of);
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
