package dev.waypost.internal.jersey;

import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.LocatorIntrospector;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.pipeline.DefaultExchange;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.glassfish.jersey.server.ContainerResponse;
import org.glassfish.jersey.server.model.Resource;

/**
 * Looks at an action's entity before any other filter does. An {@code Optional} becomes its value
 * or a 404. A resource object is refused: its getters would answer, and none of its guards be
 * asked.
 */
final class ResourceEntityFilter implements ContainerResponseFilter {
  private record ReturnedType(HandlerMethod action, Class<?> type) {}

  private final JerseyHost host;
  private final Map<Class<?>, Boolean> resources = new ConcurrentHashMap<>();
  private final Map<ReturnedType, Boolean> intended = new ConcurrentHashMap<>();

  ResourceEntityFilter(JerseyHost host) {
    this.host = host;
  }

  @Override
  public void filter(ContainerRequestContext request, ContainerResponseContext response) {
    DefaultExchange exchange = JerseyHost.exchangeIfAny(request);
    RoutingResult.Match match = exchange == null ? null : exchange.routing().match();
    Object entity = match == null ? null : response.getEntity();
    if (match == null || entity == null || match.endpoint().target().locator()) {
      return;
    }
    if (entity instanceof Optional<?> optional) {
      entity =
          optional.orElseThrow(
              () -> Problem.of(404, "Nothing was found at this URL.").toException());
      unwrap(entity, (ContainerResponse) response, match.endpoint().target().produces().isEmpty());
    }
    Class<?> type = entity instanceof Class<?> named ? named : entity.getClass();
    HandlerMethod action = match.endpoint().member();
    if (resources.computeIfAbsent(type, this::isResource)
        && !intended.computeIfAbsent(
            new ReturnedType(action, type), ResourceEntityFilter::isIntended)) {
      throw ErrorLog.failed(
          "Refused to write the result of " + action,
          new IllegalStateException(
              type.getName()
                  + " is a resource, not an entity. To route into it, declare it as the return type"
                  + " of a @Route method with no verb. Otherwise return its data."));
    }
  }

  private static void unwrap(Object value, ContainerResponse response, boolean anyMediaType) {
    if (value instanceof Response whole) {
      response.setStatusInfo(whole.getStatusInfo());
      response.getHeaders().putAll(whole.getHeaders());
      response.setEntity(whole.getEntity());
      return;
    }
    Type declared = GenericTypes.argument(response.getEntityType());
    response.setEntity(value);
    if (declared instanceof ParameterizedType && GenericTypes.raw(declared).isInstance(value)) {
      response.setEntityType(declared);
    }
    // Jersey has chosen the media type for an Optional, which only a JSON library offers to write.
    if (anyMediaType
        && value instanceof String
        && response.getRequestContext().getAcceptableMediaTypes().get(0).isWildcardType()) {
      response.setMediaType(MediaType.TEXT_PLAIN_TYPE);
    }
  }

  private boolean isResource(Class<?> type) {
    try {
      return type == Resource.class
          || ResourceIntrospector.isController(type)
          || new LocatorIntrospector(host.members()).isResource(type);
    } catch (LinkageError e) {
      return false; // Jersey could not read it as a resource either.
    }
  }

  /** A resource may be its own representation, as in {@code @GET Item get()}, behind its guards. */
  private static boolean isIntended(ReturnedType result) {
    return result.type() == result.action().owner()
        && !ResourceIntrospector.statedVerbs(result.action()).isEmpty();
  }
}
