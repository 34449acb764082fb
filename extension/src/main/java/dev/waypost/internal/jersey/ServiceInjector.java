package dev.waypost.internal.jersey;

import dev.waypost.Links;
import dev.waypost.Routes;
import dev.waypost.internal.explain.DefaultRoutes;
import dev.waypost.internal.links.DefaultLinks;
import dev.waypost.internal.pipeline.ServiceProxy;
import dev.waypost.pipeline.Exchange;
import jakarta.inject.Inject;
import jakarta.ws.rs.core.Context;
import java.util.function.Function;
import org.glassfish.hk2.api.ActiveDescriptor;
import org.glassfish.hk2.api.Injectee;
import org.glassfish.hk2.api.InjectionResolver;
import org.glassfish.hk2.api.PerLookup;
import org.glassfish.hk2.api.ServiceHandle;
import org.glassfish.hk2.api.TypeLiteral;
import org.glassfish.jersey.process.internal.RequestScoped;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.model.Parameter;
import org.glassfish.jersey.server.spi.internal.ValueParamProvider;
import org.jspecify.annotations.Nullable;

/**
 * Gives each injection point a {@link ServiceProxy} that suits its holder's scope. HK2 tells only a
 * resolver who the holder is, so this stands in front of those for {@code @Context} and
 * {@code @Inject}.
 *
 * @param <A> the annotation
 */
record ServiceInjector<A>(JerseyHost host, InjectionResolver<A> jerseys)
    implements InjectionResolver<A> {
  static void register(JerseyHost host, Hk2Bindings services) {
    // A look-up may be kept by anyone, so it gets what belongs to no request.
    services.instance(Links.class, new DefaultLinks(host), 0);
    services.instance(Routes.class, new DefaultRoutes(host), 0);
    services.instance(Exchange.class, ServiceProxy.of(Exchange.class, () -> host, null, false), 0);
    services.instance(ValueParamProvider.class, new ServiceParameters(host), 0);
    services.decorate(
        new TypeLiteral<InjectionResolver<Context>>() {},
        next -> new ServiceInjector<>(host, next));
    services.decorate(
        new TypeLiteral<InjectionResolver<Inject>>() {}, next -> new ServiceInjector<>(host, next));
  }

  @Override
  public Object resolve(Injectee point, ServiceHandle<?> root) {
    return point.getRequiredType() instanceof Class<?> type
            && ServiceProxy.TYPES.contains(type)
            && point.getRequiredQualifiers().isEmpty()
        ? proxy(type, point)
        : jerseys.resolve(point, root);
  }

  private <T> T proxy(Class<T> type, Injectee point) {
    ActiveDescriptor<?> holder = point.getInjecteeDescriptor();
    String scope = holder == null ? PerLookup.class.getName() : holder.getScope();
    boolean perRequest = RequestScoped.class.getName().equals(scope);
    boolean unscoped = PerLookup.class.getName().equals(scope);
    return ServiceProxy.of(
        type, () -> host, perRequest || unscoped ? host.current() : null, perRequest);
  }

  @Override
  public boolean isConstructorParameterIndicator() {
    return jerseys.isConstructorParameterIndicator();
  }

  @Override
  public boolean isMethodParameterIndicator() {
    return jerseys.isMethodParameterIndicator();
  }

  private record ServiceParameters(JerseyHost host) implements ValueParamProvider {
    @Override
    public @Nullable Function<ContainerRequest, ?> getValueProvider(Parameter parameter) {
      Class<?> type = parameter.getRawType();
      return parameter.getSource() == Parameter.Source.CONTEXT && ServiceProxy.TYPES.contains(type)
          ? request -> ServiceProxy.of(type, () -> host, host.exchange(request), true)
          : null;
    }

    @Override
    public PriorityType getPriority() {
      return Priority.NORMAL;
    }
  }
}
