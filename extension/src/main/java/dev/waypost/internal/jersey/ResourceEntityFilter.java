package dev.waypost.internal.jersey;

import dev.waypost.internal.match.Outcome;
import dev.waypost.internal.model.Log;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.pipeline.Passage;
import dev.waypost.internal.read.Kinds;
import dev.waypost.internal.read.Locators;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.glassfish.jersey.server.model.Resource;

/**
 * Refuses to write a resource object as an action's entity. Its getters would answer, and none of
 * its guards would be asked.
 */
final class ResourceEntityFilter implements ContainerResponseFilter {
  private record Result(Member action, Class<?> type) {}

  private final JerseyHost host;
  private final Map<Class<?>, Boolean> resources = new ConcurrentHashMap<>();
  private final Map<Result, Boolean> intended = new ConcurrentHashMap<>();

  ResourceEntityFilter(JerseyHost host) {
    this.host = host;
  }

  @Override
  public void filter(ContainerRequestContext request, ContainerResponseContext response) {
    Passage passage = JerseyHost.passageIfAny(request);
    Outcome.Match match = passage == null ? null : passage.match();
    Object entity = match == null ? null : response.getEntity();
    if (match == null || entity == null || match.endpoint().target().locator()) {
      return;
    }
    Class<?> type = entity instanceof Class<?> named ? named : entity.getClass();
    Member action = match.endpoint().member();
    if (resources.computeIfAbsent(type, this::isResource)
        && !intended.computeIfAbsent(new Result(action, type), ResourceEntityFilter::isIntended)) {
      throw Log.failed(
          "Refused to write the result of " + action,
          new IllegalStateException(
              type.getName()
                  + " is a resource, not an entity. To route into it, declare it as the return type"
                  + " of a @Route method with no verb. Otherwise return its data."));
    }
  }

  private boolean isResource(Class<?> type) {
    try {
      return type == Resource.class
          || Kinds.isController(type)
          || new Locators(host.members()).isResource(type);
    } catch (LinkageError e) {
      return false; // Jersey could not read it as a resource either.
    }
  }

  /** A resource may be its own representation, as in {@code @GET Item get()}, behind its guards. */
  private static boolean isIntended(Result result) {
    return result.type() == result.action().owner()
        && !Kinds.statedVerbs(result.action()).isEmpty();
  }
}
