package dev.waypost.internal.jersey;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.glassfish.jersey.process.internal.AbstractChainableStage;
import org.glassfish.jersey.process.internal.Stage;
import org.glassfish.jersey.process.internal.Stages;
import org.glassfish.jersey.server.ApplicationHandler;
import org.glassfish.jersey.server.ServerRuntime;
import org.glassfish.jersey.server.internal.process.RequestProcessingContext;
import org.glassfish.jersey.server.internal.routing.Routing;
import org.glassfish.jersey.server.model.Resource;

/**
 * Jersey's private routing machinery, as far as the {@link Gate} needs it. If a part is missing,
 * deployment stops and says so.
 */
final class Routers {
  private static final String PACKAGE = Routing.class.getPackageName() + ".";

  private final Field runtime = Internals.field(ApplicationHandler.class, "runtime");
  private final Field firstStage = Internals.field(ServerRuntime.class, "requestProcessingRoot");
  private final Field secondStage = Internals.field(Stages.LinkedStage.class, "nextStage");
  private final Field builderOfLocator = field("SubResourceLocatorRouter", "runtimeLocatorBuilder");
  private final Field routerOfRouting = field("LocatorRouting", "router");

  /** The fields that lead from the routing stage down to a locator's router. */
  private final List<Field> branches =
      List.of(
          field("RoutingStage", "routingRoot"),
          field("MatchResultInitializerRouter", "rootRouter"),
          field("PathMatchingRouter", "acceptedRoutes"),
          field("Route", "routers"),
          field("PushMethodHandlerRouter", "next"));

  private final Method buildRouting;
  private final Constructor<?> newRoutingStage;

  Routers() {
    try {
      buildRouting =
          type("RuntimeLocatorModelBuilder").getDeclaredMethod("buildRouting", Resource.class);
      buildRouting.setAccessible(true);
      newRoutingStage = type("RoutingStage").getDeclaredConstructor(type("Router"));
      newRoutingStage.setAccessible(true);
    } catch (NoSuchMethodException e) {
      throw Internals.unreachable(Routing.class, String.valueOf(e.getMessage()), e);
    }
  }

  private static Field field(String type, String name) {
    return Internals.field(type(type), name);
  }

  private static Class<?> type(String name) {
    try {
      return Class.forName(PACKAGE + name, false, Routing.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw Internals.unreachable(Routing.class, PACKAGE + name, e);
    }
  }

  /** Puts a stage between the pre-matching filters and Jersey's own routing. */
  Fork fork(ApplicationHandler application, Function<Fork, Stage<RequestProcessingContext>> stage) {
    AbstractChainableStage<RequestProcessingContext> filters =
        chainable(
            Internals.get(
                secondStage, Internals.get(firstStage, Internals.get(runtime, application))));
    AbstractChainableStage<RequestProcessingContext> plain = chainable(filters.getDefaultNext());
    Fork fork = new Fork(plain, locatorBuilders(plain).findFirst().orElseThrow());
    filters.setDefaultNext(stage.apply(fork));
    return fork;
  }

  /** Every locator's router has the same one, and the gate's root is a locator. */
  private Stream<Object> locatorBuilders(Object node) {
    if (node instanceof List<?> list) {
      return list.stream().flatMap(this::locatorBuilders);
    }
    if (builderOfLocator.getDeclaringClass().isInstance(node)) {
      return Stream.of(Internals.get(builderOfLocator, node));
    }
    return branches.stream()
        .filter(branch -> branch.getDeclaringClass().isInstance(node))
        .flatMap(branch -> locatorBuilders(Internals.get(branch, node)));
  }

  @SuppressWarnings("unchecked") // Every stage of a request takes its context.
  private static AbstractChainableStage<RequestProcessingContext> chainable(Object stage) {
    return (AbstractChainableStage<RequestProcessingContext>) stage;
  }

  /** The ways on from the pre-matching filters. */
  final class Fork {
    private final AbstractChainableStage<RequestProcessingContext> plain;
    private final Object locatorBuilder;

    private Fork(AbstractChainableStage<RequestProcessingContext> plain, Object locatorBuilder) {
      this.plain = plain;
      this.locatorBuilder = locatorBuilder;
    }

    /** Jersey's own routing. */
    Stage<RequestProcessingContext> plain() {
      return plain;
    }

    /** Routing within one resource, built as if a sub-resource locator had returned it. */
    Stage<RequestProcessingContext> into(Resource resource, Object endpoint) {
      try {
        Object router =
            Internals.get(routerOfRouting, buildRouting.invoke(locatorBuilder, resource));
        AbstractChainableStage<RequestProcessingContext> stage =
            chainable(newRoutingStage.newInstance(router));
        stage.setDefaultNext(plain.getDefaultNext());
        return stage;
      } catch (InvocationTargetException e) {
        throw new IllegalStateException(
            "Jersey could not build the invoker of " + endpoint + ": " + e.getCause(),
            e.getCause());
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
    }
  }
}
