package dev.waypost.internal.jersey;

import dev.waypost.internal.endpoint.RouteEndpoint;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.glassfish.jersey.process.internal.AbstractChainableStage;
import org.glassfish.jersey.process.internal.Stages;
import org.glassfish.jersey.server.ApplicationHandler;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ResourceFinder;
import org.glassfish.jersey.server.ServerRuntime;
import org.glassfish.jersey.server.internal.process.RequestProcessingContext;
import org.glassfish.jersey.server.internal.routing.Routing;
import org.glassfish.jersey.server.model.Invocable;
import org.glassfish.jersey.server.model.Parameter;
import org.glassfish.jersey.server.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Every private member of Jersey's that Waypost touches, each with the reason. They are looked up
 * when an application that uses Waypost is deployed, which stops and says so if one is missing.
 */
final class JerseyReflection {
  private static final String ROUTING = Routing.class.getPackageName() + ".";

  /** Jersey reads parameters from annotations alone, and ours also bind by name. */
  private final Field parameters = field(Invocable.class, "parameters");

  /** Jersey's validator refuses a method with two verbs, so it is shown a stand-in for a while. */
  private final Field handlingMethod = field(Invocable.class, "handlingMethod");

  /** These lead to the stage of the pre-matching filters. No API adds a stage after it. */
  private final List<Field> toFilterStage =
      List.of(
          field(ApplicationHandler.class, "runtime"),
          field(ServerRuntime.class, "requestProcessingRoot"),
          field(Stages.LinkedStage.class, "nextStage"));

  /** These lead from the routing stage to a locator's router, which holds the next member. */
  private final List<Field> toLocatorRouter =
      List.of(
          field(type("RoutingStage"), "routingRoot"),
          field(type("MatchResultInitializerRouter"), "rootRouter"),
          field(type("PathMatchingRouter"), "acceptedRoutes"),
          field(type("Route"), "routers"),
          field(type("PushMethodHandlerRouter"), "next"));

  /** The only part of Jersey that can build an invoker after start-up. */
  private final Field invokerBuilder =
      field(type("SubResourceLocatorRouter"), "runtimeLocatorBuilder");

  /** Builds past the locator cache, which belongs to the application and would evict ours. */
  private final Method buildRouting =
      open(
          type("RuntimeLocatorModelBuilder"),
          "buildRouting",
          owner -> owner.getDeclaredMethod("buildRouting", Resource.class));

  /** Takes the router out of what was built. */
  private final Field router = field(type("LocatorRouting"), "router");

  /** Makes that router a stage, so that Jersey's own code selects and calls the method. */
  private final Constructor<?> newRoutingStage =
      open(type("RoutingStage"), "new", owner -> owner.getDeclaredConstructor(type("Router")));

  JerseyReflection() {
    finders(new ResourceConfig()); // A scan goes on without them, and may have missed classes.
  }

  /**
   * The finders that {@code ResourceConfig.packages} and its like have registered. Jersey does not
   * tell which packages it was asked to scan, and ours are found in the same ones.
   */
  @SuppressWarnings("unchecked") // As Jersey declares it.
  static Set<ResourceFinder> finders(ResourceConfig config) {
    Object state = get(field(ResourceConfig.class, "state"), config);
    Class<?> type =
        state.getClass().getSuperclass().getEnclosingClass() == ResourceConfig.class
            ? state.getClass().getSuperclass()
            : state.getClass();
    return (Set<ResourceFinder>) get(field(type, "resourceFinders"), state);
  }

  void setParameters(Invocable invocable, List<Parameter> bound) {
    set(parameters, invocable, bound);
  }

  void setHandlingMethod(Invocable invocable, Method method) {
    set(handlingMethod, invocable, method);
  }

  /** The stage that runs the pre-matching filters, and is followed by Jersey's routing. */
  AbstractChainableStage<RequestProcessingContext> filterStage(ApplicationHandler application) {
    Object node = application;
    for (Field next : toFilterStage) {
      node = get(next, node);
    }
    return chainable(node);
  }

  /** The builders under a routing stage. Every locator's router has the same one. */
  Stream<Object> invokerBuilders(Object node) {
    if (node instanceof List<?> list) {
      return list.stream().flatMap(this::invokerBuilders);
    }
    if (invokerBuilder.getDeclaringClass().isInstance(node)) {
      return Stream.of(get(invokerBuilder, node));
    }
    return toLocatorRouter.stream()
        .filter(branch -> branch.getDeclaringClass().isInstance(node))
        .flatMap(branch -> invokerBuilders(get(branch, node)));
  }

  /** Routing within one endpoint's resource, built as if a sub-resource locator had returned it. */
  AbstractChainableStage<RequestProcessingContext> routingStage(
      Object builder, Resource resource, RouteEndpoint endpoint) {
    try {
      return chainable(
          newRoutingStage.newInstance(get(router, buildRouting.invoke(builder, resource))));
    } catch (InvocationTargetException e) {
      throw new IllegalStateException(
          "Jersey could not build the invoker of " + endpoint + ": " + e.getCause(), e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  @SuppressWarnings("unchecked") // Every stage of a request takes its context.
  static AbstractChainableStage<RequestProcessingContext> chainable(Object stage) {
    return (AbstractChainableStage<RequestProcessingContext>) stage;
  }

  private interface Lookup<T> {
    T in(Class<?> owner) throws ReflectiveOperationException;
  }

  private static Field field(Class<?> type, String name) {
    return open(type, name, owner -> owner.getDeclaredField(name));
  }

  private static <T extends AccessibleObject> T open(
      Class<?> owner, String name, Lookup<T> lookup) {
    try {
      T member = lookup.in(owner);
      member.setAccessible(true);
      return member;
    } catch (ReflectiveOperationException | RuntimeException e) {
      throw unreachable(owner, owner.getName() + "." + name, e);
    }
  }

  private static Class<?> type(String name) {
    try {
      return Class.forName(ROUTING + name, false, Routing.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw unreachable(Routing.class, ROUTING + name, e);
    }
  }

  private static IllegalStateException unreachable(
      Class<?> neighbour, String what, Exception cause) {
    return new IllegalStateException(
        "Waypost cannot reach "
            + what
            + ". It runs on Jersey 3.1 and 4.0; on the module path, open "
            + neighbour.getPackageName()
            + " to dev.waypost.",
        cause);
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
