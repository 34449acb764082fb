package dev.waypost.internal.jersey;

import jakarta.inject.Scope;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Configuration;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.glassfish.hk2.api.ActiveDescriptor;
import org.glassfish.hk2.api.Context;
import org.glassfish.hk2.api.DescriptorType;
import org.glassfish.hk2.api.Factory;
import org.glassfish.hk2.api.ServiceLocator;
import org.glassfish.hk2.api.TypeLiteral;
import org.glassfish.hk2.utilities.AbstractActiveDescriptor;
import org.glassfish.hk2.utilities.BuilderHelper;
import org.glassfish.hk2.utilities.ServiceLocatorUtilities;
import org.glassfish.hk2.utilities.binding.AbstractBinder;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.internal.inject.Providers;
import org.glassfish.jersey.process.internal.RequestScoped;
import org.jspecify.annotations.Nullable;

/** Binds services through HK2's own API, as Jersey's differs between 3.1 and 4.0. */
record Hk2Bindings(InjectionManager injection) {

  /**
   * A higher rank wins a look-up. For filters the rank is the priority, except for pre-matching
   * ones, whose annotation alone counts.
   */
  <T> void instance(Class<T> contract, T service, int rank) {
    register(binder -> binder.bind(service).to(contract).ranked(rank));
  }

  /** Puts a singleton in front of the service that is bound now, which it is given. */
  <T> void decorate(TypeLiteral<T> contract, UnaryOperator<T> decorator) {
    decorate(contract.getType(), Integer.MAX_VALUE, decorator);
  }

  /** The same, in front of only those of a lower rank. */
  <T> void decorate(Type contract, int rank, UnaryOperator<T> decorator) {
    T service = decorator.apply(injection.getInstance(contract));
    AbstractActiveDescriptor<T> constant =
        BuilderHelper.createConstantDescriptor(service, null, contract);
    constant.setScopeAnnotation(Singleton.class);
    constant.setRanking(rank);
    ServiceLocatorUtilities.addOneDescriptor(
        injection.getInstance(ServiceLocator.class), constant, false);
  }

  /** Wins over Jersey's own binding for the class. */
  <T> void resource(Class<T> type, Factory<T> factory, Class<? extends Annotation> scope) {
    register(binder -> binder.bindFactory(factory).to(type).in(scope).ranked(Integer.MAX_VALUE));
  }

  /**
   * Jersey takes a registered class without {@code @Path} for a provider, and makes it a singleton.
   * This gives it a resource's scope instead. A binding that is not Jersey's own stays.
   */
  <T> void rescope(Class<T> type) {
    ActiveDescriptor<?> bound = binding(type);
    if (bound != null
        && bound.getDescriptorType() == DescriptorType.CLASS
        && Singleton.class.getName().equals(bound.getScope())
        && Providers.getProviderContracts(type).isEmpty()
        && Stream.of(type.getAnnotations())
            .noneMatch(
                annotation -> annotation.annotationType().isAnnotationPresent(Scope.class))) {
      register(binder -> binder.bindAsContract(type).in(RequestScoped.class).ranked(1));
    }
  }

  /**
   * The services that the application's binders have bound to a type or a subtype of it. What
   * Jersey binds for a registered component is left out.
   */
  <T> List<T> bound(Class<T> type, Configuration configuration) {
    ServiceLocator locator = injection.getInstance(ServiceLocator.class);
    ClassLoader loader = ClassScanner.loader(configuration);
    List<T> services = new ArrayList<>();
    for (ActiveDescriptor<?> descriptor : locator.getDescriptors(BuilderHelper.allFilter())) {
      List<Class<?>> contracts =
          descriptor.getAdvertisedContracts().stream()
              .flatMap(name -> ClassScanner.load(name, loader).stream())
              .filter(type::isAssignableFrom)
              .toList();
      if (!contracts.isEmpty() && contracts.stream().noneMatch(configuration::isRegistered)) {
        services.add(type.cast(locator.getServiceHandle(descriptor).getService()));
      }
    }
    return services;
  }

  /**
   * Gives the current request's instance of a service, without HK2's search by type each time. The
   * supplier throws {@link IllegalStateException} outside a request.
   */
  <T> Supplier<T> perRequest(Class<T> type) {
    ServiceLocator locator = injection.getInstance(ServiceLocator.class);
    ActiveDescriptor<?> service = locator.reifyDescriptor(Objects.requireNonNull(binding(type)));
    Context<?> scope = locator.getService(new TypeLiteral<Context<RequestScoped>>() {}.getType());
    return () -> type.cast(scope.findOrCreate(service, null));
  }

  /** Whether a class is bound, and to something other than one instance for each request. */
  boolean outlivesRequest(Class<?> type) {
    ActiveDescriptor<?> bound = binding(type);
    return bound != null && !RequestScoped.class.getName().equals(bound.getScope());
  }

  private @Nullable ActiveDescriptor<?> binding(Class<?> type) {
    return injection
        .getInstance(ServiceLocator.class)
        .getBestDescriptor(BuilderHelper.createContractFilter(type.getName()));
  }

  private void register(Consumer<AbstractBinder> bindings) {
    injection.register(
        new AbstractBinder() {
          @Override
          protected void configure() {
            bindings.accept(this);
          }
        });
  }
}
