package dev.waypost.testing;

import dev.waypost.Routes;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Identity;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks what becomes of one request. A failure's message holds the whole explanation, near misses
 * included. Instances are immutable.
 *
 * <pre>{@code
 * routes.request("DELETE", "/orders/5").isRefused(401);
 * routes.request("DELETE", "/orders/5").as(admin).reaches(Orders.class, "delete").with("id", 5);
 * }</pre>
 */
public final class RouteCheck {
  private final Routes routes;
  private final String method;
  private final String url;
  private final @Nullable Identity caller;

  RouteCheck(Routes routes, String method, String url, @Nullable Identity caller) {
    this.routes = routes;
    this.method = method;
    this.url = url;
    this.caller = caller;
  }

  /** The same request from a caller. */
  public RouteCheck as(Identity caller) {
    return new RouteCheck(routes, method, url, caller);
  }

  /**
   * Checks that a method would be called: the request is routed to it, passes its guards, and its
   * resolvers find what it names.
   *
   * @param parameterTypes tell overloads apart; with none, any method of the name will do
   */
  public RouteCheck reaches(Class<?> resourceClass, String methodName, Class<?>... parameterTypes) {
    Routes.Explanation found = explain();
    return check(
        found,
        found.status() == 200 && chose(found, resourceClass, methodName, parameterTypes),
        "reach " + name(resourceClass, methodName, parameterTypes));
  }

  /** As {@link #reaches}, whatever guards and resolvers then say. */
  public RouteCheck isRoutedTo(
      Class<?> resourceClass, String methodName, Class<?>... parameterTypes) {
    Routes.Explanation found = explain();
    return check(
        found,
        chose(found, resourceClass, methodName, parameterTypes),
        "be routed to " + name(resourceClass, methodName, parameterTypes));
  }

  /** Checks that a route value has the same text as this value. */
  public RouteCheck with(String name, Object value) {
    Routes.Explanation found = explain();
    return check(
        found,
        value.toString().equals(found.routeValues().get(name)),
        "have the route value " + name + "=" + value);
  }

  /** Checks that no action would be called, and that the answer has this status. */
  public RouteCheck isRefused(int status) {
    if (status < 300) {
      throw new IllegalArgumentException(status + " is not a refusal. Use reaches.");
    }
    Routes.Explanation found = explain();
    return check(found, found.status() == status, "be refused with " + status);
  }

  private Routes.Explanation explain() {
    return routes.explain(method, url, caller);
  }

  private RouteCheck check(Routes.Explanation found, boolean holds, String expectation) {
    if (!holds) {
      throw new AssertionError(
          "Expected "
              + method
              + " "
              + url
              + (caller == null ? "" : " as " + caller.getName())
              + " to "
              + expectation
              + ", but:\n"
              + found);
    }
    return this;
  }

  private static boolean chose(
      Routes.Explanation found, Class<?> type, String name, Class<?>[] parameterTypes) {
    return found
        .endpoint()
        .filter(endpoint -> endpoint.resourceClass() == type)
        .map(Endpoint::method)
        .filter(chosen -> chosen.getName().equals(name))
        .filter(
            chosen ->
                parameterTypes.length == 0
                    || Arrays.equals(chosen.getParameterTypes(), parameterTypes))
        .isPresent();
  }

  private static String name(Class<?> type, String name, Class<?>[] parameterTypes) {
    return type.getSimpleName()
        + "."
        + name
        + (parameterTypes.length == 0 ? "" : signature(parameterTypes));
  }

  static String signature(Class<?>[] types) {
    return Stream.of(types).map(Class::getSimpleName).collect(Collectors.joining(", ", "(", ")"));
  }
}
