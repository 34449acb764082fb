package dev.waypost.internal.cdi;

import dev.waypost.internal.pipeline.ServiceProxy;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.enterprise.inject.spi.InjectionTarget;
import java.util.Set;

/**
 * Tells the services that Jersey has put in a request-scoped bean's {@code @Context} fields of its
 * scope. HK2 knows only the class that declares a field, which beans of other scopes may extend.
 *
 * @param <T> the bean's class
 */
record RequestBeanTarget<T>(InjectionTarget<T> target) implements InjectionTarget<T> {
  @Override
  public void postConstruct(T instance) {
    ServiceProxy.markPerRequest(instance);
    target.postConstruct(instance);
  }

  @Override
  public T produce(CreationalContext<T> creation) {
    return target.produce(creation);
  }

  @Override
  public void inject(T instance, CreationalContext<T> creation) {
    target.inject(instance, creation);
  }

  @Override
  public void preDestroy(T instance) {
    target.preDestroy(instance);
  }

  @Override
  public void dispose(T instance) {
    target.dispose(instance);
  }

  @Override
  public Set<InjectionPoint> getInjectionPoints() {
    return target.getInjectionPoints();
  }
}
