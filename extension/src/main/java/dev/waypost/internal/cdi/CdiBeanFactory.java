package dev.waypost.internal.cdi;

import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.pipeline.RuntimeHost;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.enterprise.inject.spi.InjectionTarget;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import org.jspecify.annotations.Nullable;

/** Creates instances through the WAR's CDI container. */
public final class CdiBeanFactory {
  /**
   * An instance, and how to end it.
   *
   * @param <T> its class
   */
  public record Made<T>(T instance, Runnable destroy) {}

  private static final Pattern OUR_API =
      Pattern.compile("dev\\.waypost(\\.(routing|pipeline|security))?");

  private final BeanManager manager;
  private final List<RuntimeHost> applications;

  private CdiBeanFactory(BeanManager manager, List<RuntimeHost> applications) {
    this.manager = manager;
    this.applications = applications;
  }

  /** Null if CDI is not running for this application. */
  public static @Nullable CdiBeanFactory find() {
    BeanManager ofWar = managerOfWar();
    try {
      BeanManager manager = ofWar != null ? ofWar : CDI.current().getBeanManager();
      return new CdiBeanFactory(
          manager, manager.getExtension(WaypostExtension.class).applications());
    } catch (RuntimeException noExtension) {
      // Where several WARs of an EAR have the JAR, GlassFish loads the extension of only one.
      return ofWar == null ? null : new CdiBeanFactory(ofWar, new ArrayList<>());
    }
  }

  /** {@link CDI#current} answers for the caller's archive, which in an EAR cannot see the WAR. */
  @SuppressWarnings("BanJNDI") // The name is a constant of the CDI specification.
  private static @Nullable BeanManager managerOfWar() {
    try {
      return InitialContext.doLookup("java:comp/BeanManager");
    } catch (NamingException | RuntimeException unbound) {
      return null;
    }
  }

  /** The producers of a type: the class that declares each, and a way to call it. */
  public <T> List<Map.Entry<Class<?>, Supplier<T>>> producers(
      Class<T> type, Consumer<Runnable> endings) {
    List<Map.Entry<Class<?>, Supplier<T>>> producers = new ArrayList<>();
    for (Bean<?> bean : manager.getBeans(type, Any.Literal.INSTANCE)) {
      if (!type.isAssignableFrom(bean.getBeanClass())) {
        producers.add(Map.entry(bean.getBeanClass(), () -> type.cast(product(bean, endings))));
      }
    }
    return producers;
  }

  /** The instance itself: a scope's proxy would hide its class. */
  private <T> T product(Bean<T> bean, Consumer<Runnable> endings) {
    CreationalContext<T> creation = manager.createCreationalContext(bean);
    T instance = manager.getContext(bean.getScope()).get(bean, creation);
    if (bean.getScope() == Dependent.class) {
      endings.accept(() -> bean.destroy(instance, creation));
    }
    return instance;
  }

  /** The applications whose services CDI injects. */
  public List<RuntimeHost> applications() {
    return applications;
  }

  /** Whether the class is a bean, and no other bean has its type, as a subclass would. */
  public boolean isSoleBean(Class<?> type) {
    Set<Bean<?>> beans = manager.getBeans(type, Any.Literal.INSTANCE);
    return beans.size() == 1 && beans.iterator().next().getBeanClass() == type;
  }

  /** Whether any bean has the type. */
  public boolean hasBeans(Class<?> type) {
    return !manager.getBeans(type, Any.Literal.INSTANCE).isEmpty();
  }

  /**
   * A bean that is known only by its interfaces, as an EJB is that implements one of ours. The
   * instance has that interface and is not of the class. Null if the class is no such bean.
   */
  public @Nullable Made<Object> byInterface(Class<?> type) {
    if (manager.getBeans(type, Any.Literal.INSTANCE).stream()
        .anyMatch(bean -> bean.getBeanClass() == type)) {
      return null;
    }
    for (Class<?> contract : HandlerMethod.lineage(type)) {
      if (!contract.isInterface() || !OUR_API.matcher(contract.getPackageName()).matches()) {
        continue;
      }
      for (Bean<?> bean : manager.getBeans(contract, Any.Literal.INSTANCE)) {
        if (bean.getBeanClass() == type) {
          CreationalContext<?> creation = manager.createCreationalContext(bean);
          return new Made<>(manager.getReference(bean, contract, creation), creation::release);
        }
      }
    }
    return null;
  }

  /**
   * A way to make instances: the class's bean, or else injection into a class that is none. Throws
   * if CDI cannot satisfy the class.
   *
   * @param jaxRs injects what JAX-RS annotations ask for, which Jersey does by itself for beans
   */
  public <T> Supplier<Made<T>> maker(Class<T> type, Consumer<Object> jaxRs) {
    Set<Bean<?>> beans = manager.getBeans(type, Any.Literal.INSTANCE);
    Bean<?> bean =
        beans.stream()
            .filter(each -> each.getBeanClass() == type)
            .findFirst()
            .orElseGet(
                () ->
                    ResourceIntrospector.isConcrete(type)
                            && (beans.size() != 1
                                || type.isAssignableFrom(beans.iterator().next().getBeanClass()))
                        ? null
                        : manager.resolve(beans));
    if (bean != null) {
      return () -> {
        CreationalContext<?> creation = manager.createCreationalContext(bean);
        return new Made<>(type.cast(manager.getReference(bean, type, creation)), creation::release);
      };
    }
    InjectionTarget<T> target =
        manager
            .getInjectionTargetFactory(manager.createAnnotatedType(type))
            .createInjectionTarget(null);
    return () -> {
      CreationalContext<T> creation = manager.createCreationalContext(null);
      T instance = target.produce(creation);
      target.inject(instance, creation);
      jaxRs.accept(instance);
      target.postConstruct(instance);
      return new Made<>(
          instance,
          () -> {
            target.preDestroy(instance);
            creation.release();
          });
    };
  }
}
