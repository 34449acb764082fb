package dev.waypost.internal.jersey;

import jakarta.inject.Scope;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Configuration;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.glassfish.hk2.api.ActiveDescriptor;
import org.glassfish.hk2.api.DescriptorType;
import org.glassfish.hk2.api.Factory;
import org.glassfish.hk2.api.ServiceLocator;
import org.glassfish.hk2.utilities.BuilderHelper;
import org.glassfish.hk2.utilities.binding.AbstractBinder;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.internal.inject.Providers;
import org.glassfish.jersey.process.internal.RequestScoped;

/** Binds services through HK2's own API, as Jersey's differs between 3.1 and 4.0. */
record Hk2Bindings(InjectionManager injection) {

  /**
   * A higher rank wins a look-up. For filters the rank is the priority, except for pre-matching
   * ones, whose annotation alone counts.
   */
  <T> void instance(Class<T> contract, T service, int rank) {
    register(binder -> binder.bind(service).to(contract).ranked(rank));
  }

  /** One for each request, behind a proxy where it is injected into something that lives longer. */
  <T> void perRequest(Class<T> contract, Supplier<T> supplier) {
    register(
        binder ->
            binder
                .bindFactory(
                    new Factory<T>() {
                      @Override
                      public T provide() {
                        return supplier.get();
                      }

                      @Override
                      public void dispose(T instance) {
                        // It belongs to the request.
                      }
                    })
                .to(contract)
                .proxy(true)
                .proxyForSameScope(false)
                .in(RequestScoped.class));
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
    ActiveDescriptor<?> bound =
        injection
            .getInstance(ServiceLocator.class)
            .getBestDescriptor(BuilderHelper.createContractFilter(type.getName()));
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
