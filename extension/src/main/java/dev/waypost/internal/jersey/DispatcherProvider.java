package dev.waypost.internal.jersey;

import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.pipeline.DefaultExchange;
import dev.waypost.internal.pipeline.RequestPipeline;
import java.lang.reflect.InvocationHandler;
import java.util.stream.Stream;
import org.glassfish.jersey.internal.inject.Providers;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.model.Invocable;
import org.glassfish.jersey.server.spi.internal.ResourceMethodInvocationHandlerProvider;
import org.jspecify.annotations.Nullable;

/**
 * Stands between Jersey's dispatcher and a method, and hands on to the provider that would have
 * been asked.
 */
record DispatcherProvider(JerseyHost host, FilterRequirements requirements)
    implements ResourceMethodInvocationHandlerProvider {
  @Override
  public @Nullable InvocationHandler create(Invocable invocable) {
    host.dispatchStage().validated(invocable);
    try {
      host.built();
    } catch (IllegalStateException mistakes) {
      return null; // Jersey would only log it. EndpointFilterFeature is asked next, and stops
      // deployment.
    }
    HandlerMethod member = host.plain().member(invocable);
    if (!requirements.needs(member).contains(FilterRequirements.Need.DISPATCHER)) {
      return null;
    }
    InvocationHandler invoker =
        Providers.getProviders(host.injection(), ResourceMethodInvocationHandlerProvider.class)
            .stream()
            .filter(provider -> !(provider instanceof DispatcherProvider))
            .flatMap(provider -> Stream.ofNullable(provider.create(invocable)))
            .findFirst()
            .orElse((resource, method, arguments) -> method.invoke(resource, arguments));
    IdleCheck idle = requirements.idleCheck(member);
    return (resource, method, arguments) -> {
      if (idle.neverFailed()) { // Spares the look-up of the request.
        return invoker.invoke(resource, method, arguments);
      }
      ContainerRequest request = host.request();
      if (request != null && idle.passes(request)) {
        return invoker.invoke(resource, method, arguments);
      }
      DefaultExchange exchange = request == null ? null : JerseyHost.exchangeIfAny(request);
      if (exchange == null) {
        throw RequestPipeline.unauthorized(method);
      }
      return exchange.pipeline().invoke(invoker, resource, method, arguments);
    };
  }
}
