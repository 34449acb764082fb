package dev.waypost.internal.cdi;

import dev.waypost.Links;
import dev.waypost.Routes;
import dev.waypost.internal.pipeline.DefaultExchange;
import dev.waypost.internal.pipeline.RuntimeHost;
import dev.waypost.internal.pipeline.ServiceProxy;
import dev.waypost.pipeline.Exchange;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.enterprise.inject.spi.ProcessInjectionTarget;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes {@code @Inject} work for {@link Links}, {@link Routes} and {@link Exchange}. */
public class WaypostExtension implements Extension {
  private final List<RuntimeHost> applications = new CopyOnWriteArrayList<>();

  void addBeans(@Observes AfterBeanDiscovery discovery) {
    for (Class<?> type : ServiceProxy.TYPES) {
      discovery
          .addBean()
          .beanClass(WaypostExtension.class)
          .id(WaypostExtension.class.getName() + "#" + type.getName())
          .types(type, Object.class)
          .qualifiers(Default.Literal.INSTANCE, Any.Literal.INSTANCE)
          .scope(Dependent.class)
          .produceWith(beans -> service(type, beans.select(InjectionPoint.class).get()));
    }
  }

  <T> void watchRequestBeans(@Observes ProcessInjectionTarget<T> bean) {
    if (bean.getAnnotatedType().isAnnotationPresent(RequestScoped.class)
        && bean.getAnnotatedType().getFields().stream()
            .anyMatch(
                field ->
                    field.isAnnotationPresent(Context.class)
                        && ServiceProxy.TYPES.contains(field.getJavaMember().getType()))) {
      bean.setInjectionTarget(new RequestBeanTarget<>(bean.getInjectionTarget()));
    }
  }

  /** Not private, so that CDI's proxy for the extension passes it on. */
  public List<RuntimeHost> applications() {
    return applications;
  }

  /** Beans are injected before Jersey starts, so each call looks for its application. */
  private Object service(Class<?> type, @Nullable InjectionPoint point) {
    Bean<?> holder = point == null ? null : point.getBean();
    Class<?> scope = holder == null ? Dependent.class : holder.getScope();
    DefaultExchange origin =
        applications.stream()
            .filter(host -> scope == Dependent.class || scope == RequestScoped.class)
            .flatMap(host -> Stream.ofNullable(host.current()))
            .findFirst()
            .orElse(null);
    return ServiceProxy.of(type, () -> application(type), origin, scope == RequestScoped.class);
  }

  /** The one serving this thread's request, or else the only one that has routes of ours. */
  private RuntimeHost application(Class<?> service) {
    if (applications.size() == 1) {
      return applications.get(0);
    }
    return applications.stream()
        .filter(host -> host.current() != null)
        .findFirst()
        .orElseGet(
            () -> {
              List<RuntimeHost> routed =
                  applications.stream()
                      .filter(host -> !host.table().endpoints().isEmpty())
                      .toList();
              if (routed.size() != 1) {
                throw new IllegalStateException(
                    applications.isEmpty()
                        ? service.getSimpleName()
                            + " cannot be used until the JAX-RS application has started."
                        : "This WAR has several applications, so outside a request "
                            + service.getSimpleName()
                            + " must come by @Context from one of them.");
              }
              return routed.get(0);
            });
  }
}
