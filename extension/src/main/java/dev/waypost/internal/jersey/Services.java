package dev.waypost.internal.jersey;

import java.lang.annotation.Annotation;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.glassfish.hk2.api.Factory;
import org.glassfish.hk2.utilities.binding.AbstractBinder;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.process.internal.RequestScoped;

/** Binds services through HK2's own API, as Jersey's differs between 3.1 and 4.0. */
record Services(InjectionManager injection) {

  /** A higher rank wins a look-up; for filters, the rank is the priority. */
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
