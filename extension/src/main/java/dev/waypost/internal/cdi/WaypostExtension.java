package dev.waypost.internal.cdi;

import dev.waypost.Links;
import dev.waypost.Routes;
import dev.waypost.internal.pipeline.RuntimeHost;
import dev.waypost.pipeline.Exchange;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;

/** Makes {@code @Inject} work for {@link Links}, {@link Routes} and {@link Exchange}. */
public class WaypostExtension implements Extension {
  private final List<RuntimeHost> applications = new CopyOnWriteArrayList<>();

  void addBeans(@Observes AfterBeanDiscovery discovery) {
    for (Class<?> type : List.of(Links.class, Routes.class, Exchange.class)) {
      discovery
          .addBean()
          .beanClass(WaypostExtension.class)
          .id(WaypostExtension.class.getName() + "#" + type.getName())
          .types(type, Object.class)
          .qualifiers(Default.Literal.INSTANCE, Any.Literal.INSTANCE)
          .scope(Dependent.class)
          .createWith(creation -> forwarder(type));
    }
  }

  /** Not private, so that CDI's proxy for the extension passes it on. */
  public List<RuntimeHost> applications() {
    return applications;
  }

  /** Beans are injected before Jersey starts, so each call looks for its application. */
  private Object forwarder(Class<?> type) {
    return Proxy.newProxyInstance(
        type.getClassLoader(),
        new Class<?>[] {type},
        (proxy, method, arguments) -> {
          if (method.getDeclaringClass() == Object.class) {
            return switch (method.getName()) {
              case "equals" -> proxy == arguments[0];
              case "hashCode" -> System.identityHashCode(proxy);
              default -> type.getName();
            };
          }
          try {
            return method.invoke(application(type).context(type), arguments);
          } catch (InvocationTargetException e) {
            throw Objects.requireNonNullElse(e.getCause(), e);
          }
        });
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
