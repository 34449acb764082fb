package dev.waypost.internal.jersey;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ResourceFinder;
import org.glassfish.jersey.server.internal.routing.UriRoutingContext;
import org.glassfish.jersey.server.model.Invocable;
import org.glassfish.jersey.server.model.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * Every private field of Jersey's that Waypost touches. If one is missing, deployment stops and
 * says so.
 */
final class Internals {
  private final Field encodedPath = field(ContainerRequest.class, "encodedRelativePath");
  private final Field decodedPath = field(ContainerRequest.class, "decodedRelativePath");
  private final Field matchedUris = field(UriRoutingContext.class, "paths");
  private final Field matchedTemplates = field(UriRoutingContext.class, "templates");
  private final Field matchedResources = field(UriRoutingContext.class, "matchedResources");
  private final Field parameters = field(Invocable.class, "parameters");
  private final Field handlingMethod = field(Invocable.class, "handlingMethod");

  private static Field field(Class<?> type, String name) {
    try {
      Field field = type.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException | RuntimeException e) {
      throw new IllegalStateException(
          "Waypost cannot reach "
              + type.getName()
              + "."
              + name
              + ". It runs on Jersey 3.1 and 4.0;"
              + " on the module path, open "
              + type.getPackageName()
              + " to dev.waypost.",
          e);
    }
  }

  /** The finders that {@code ResourceConfig.packages} and its like have registered. */
  @SuppressWarnings("unchecked") // As Jersey declares it.
  static Set<ResourceFinder> finders(ResourceConfig config) {
    Object state = get(field(ResourceConfig.class, "state"), config);
    Class<?> type =
        state.getClass().getSuperclass().getEnclosingClass() == ResourceConfig.class
            ? state.getClass().getSuperclass()
            : state.getClass();
    return (Set<ResourceFinder>) get(field(type, "resourceFinders"), state);
  }

  /** Has Jersey route by another path, while the request's URI stays as it is. */
  void steer(ContainerRequest request, String path) {
    set(encodedPath, request, path);
  }

  /** Gives the request its own path back, and forgets that Jersey matched another. */
  void unsteer(ContainerRequest request) {
    set(encodedPath, request, null);
    set(decodedPath, request, null);
    UriRoutingContext routing = (UriRoutingContext) request.getUriInfo();
    ((List<?>) get(matchedUris, routing)).clear();
    ((List<?>) get(matchedTemplates, routing)).clear();
    ((List<?>) get(matchedResources, routing)).clear();
    routing.getMatchedResults().clear();
    routing.getMatchedRuntimeResources().clear();
    routing.getMatchedResourceLocators().clear();
  }

  void setParameters(Invocable invocable, List<Parameter> bound) {
    set(parameters, invocable, bound);
  }

  void setHandlingMethod(Invocable invocable, Method method) {
    set(handlingMethod, invocable, method);
  }

  private static Object get(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static void set(Field field, Object owner, @Nullable Object value) {
    try {
      field.set(owner, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
