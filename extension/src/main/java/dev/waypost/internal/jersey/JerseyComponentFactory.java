package dev.waypost.internal.jersey;

import dev.waypost.internal.binding.ArgumentReader;
import dev.waypost.internal.cdi.CdiBeanFactory;
import dev.waypost.internal.declaration.ComponentFactory;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.pipeline.RuntimeHost;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.support.OptionalLibraries;
import jakarta.inject.Singleton;
import jakarta.ws.rs.ext.ParamConverter;
import jakarta.ws.rs.ext.ParamConverterProvider;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.glassfish.hk2.api.Factory;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.internal.inject.Injections;
import org.glassfish.jersey.internal.inject.Providers;
import org.glassfish.jersey.process.internal.RequestScoped;
import org.glassfish.jersey.server.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Creates an application's resources and components, through CDI where it runs and else through
 * Jersey.
 */
final class JerseyComponentFactory implements ComponentFactory, ArgumentReader.ParameterSupport {
  /** Jersey's way to inject a CDI instance while leaving its {@code @Inject} fields alone. */
  private static final String CDI_ANALYZER = "CdiInjecteeSkippingClassAnalyzer";

  private final JerseyHost host;
  private final InjectionManager injection;
  private final @Nullable CdiBeanFactory beans;
  private final Map<Class<?>, Object> singletons = new HashMap<>();
  private final Deque<Runnable> endings = new ArrayDeque<>();
  private @Nullable List<ParamConverterProvider> converters;

  JerseyComponentFactory(JerseyHost host, InjectionManager injection) {
    this.host = host;
    this.injection = injection;
    this.beans =
        OptionalLibraries.isPresent("jakarta.enterprise.inject.spi.CDI")
            ? CdiBeanFactory.find()
            : null;
    if (beans != null) {
      List<RuntimeHost> applications = beans.applications();
      applications.add(host);
      endings.push(() -> applications.remove(host));
    }
  }

  @Override
  @SuppressWarnings("unchecked") // As in create.
  public synchronized <T> T singleton(Class<T> type) {
    Object instance = singletons.get(type);
    if (instance == null) {
      instance = registered(type);
      if (instance == null) {
        instance = beans == null ? injection.getInstance(type) : null;
      }
      instance = instance == null ? create(type) : instance;
      singletons.put(type, instance);
    }
    return (T) instance;
  }

  @Override
  @SuppressWarnings(
      "unchecked") // Callers use a component by our interface, which is all an EJB has.
  public synchronized <T> T create(Class<T> type) {
    CdiBeanFactory.Made<Object> view = beans == null ? null : beans.byInterface(type);
    if (view != null) {
      endings.push(view.destroy());
      return (T) view.instance();
    }
    Supplier<CdiBeanFactory.Made<T>> maker = null;
    RuntimeException unsatisfied = null;
    try {
      maker = beans == null ? null : beans.maker(type, this::injectContext);
    } catch (RuntimeException e) {
      unsatisfied = e; // What it injects may be Jersey's own.
    }
    if (maker != null) {
      CdiBeanFactory.Made<T> made = maker.get();
      endings.push(made.destroy());
      return made.instance();
    }
    try {
      T instance = injection.createAndInitialize(type);
      endings.push(() -> injection.preDestroy(instance));
      return instance;
    } catch (RuntimeException e) {
      throw unsatisfied == null ? e : unsatisfied;
    }
  }

  /** CDI shares a scoped bean behind a proxy. Other containers, such as Spring, share it bare. */
  boolean mayShare(Class<?> type) {
    return type.isAnnotationPresent(Singleton.class)
        || (beans == null && new Hk2Bindings(injection).outlivesRequest(type));
  }

  /** What the application has bound in HK2 to a type or a subtype of it. */
  <T> List<T> bound(Class<T> type) {
    return new Hk2Bindings(injection).bound(type, host.configuration());
  }

  /** CDI's producers of a type, by the class that declares each. Products end with the rest. */
  <T> List<Map.Entry<Class<?>, Supplier<T>>> producers(Class<T> type) {
    return beans == null ? List.of() : beans.producers(type, endings::push);
  }

  /** The instance that the application registered for a class, or null. */
  @Nullable Object registered(Class<?> type) {
    return host.configuration().getInstances().stream()
        .filter(instance -> instance.getClass() == type)
        .findFirst()
        .orElse(null);
  }

  /** The current request's instance of a resource class. */
  Object resource(Class<?> type) {
    Object instance = registered(type);
    return instance != null ? instance : Injections.getOrCreate(injection, type);
  }

  /**
   * Jersey leaves a class to HK2 if it is neither a bean nor has JAX-RS methods, and picks any bean
   * of a class's type, a subclass's too. In those two cases we supply the instances.
   */
  <T> void bindResource(Class<T> type) {
    if (beans == null
        || isEjb(type)
        || beans.isSoleBean(type)
        || (!beans.hasBeans(type) && Resource.from(type, true) != null)) {
      return;
    }
    Supplier<CdiBeanFactory.Made<T>> maker;
    try {
      maker = beans.maker(type, this::injectContext);
    } catch (RuntimeException unsatisfied) {
      return; // What it injects may be Jersey's own.
    }
    Class<? extends Annotation> scope =
        type.isAnnotationPresent(Singleton.class) ? Singleton.class : RequestScoped.class;
    new Hk2Bindings(injection).resource(type, new Disposing<>(maker), scope);
  }

  /**
   * Payara may give a WAR that is no bean archive the bean manager of another part of the EAR.
   * Jersey then makes an EJB module's resource with its constructor, and it has no transactions.
   */
  void checkEjbs() {
    DeploymentErrors mistakes = new DeploymentErrors();
    ClassLoader war = ClassScanner.loader(host.configuration());
    Stream.concat(
            host.configuration().getClasses().stream(),
            host.applicationClasses().classes().stream())
        .filter(type -> beans != null && isEjb(type) && !beans.hasBeans(type))
        .filter(type -> type.getClassLoader() != war && Resource.from(type, true) != null)
        .filter(this::isMadeBare)
        .forEach(
            type ->
                mistakes.add(
                    type,
                    "This WAR's CDI cannot see this EJB, so it would run with no transactions,"
                        + " interceptors or injection.",
                    "Add an empty WEB-INF/beans.xml to each WAR of the EAR."));
    mistakes.report();
  }

  private boolean isMadeBare(Class<?> type) {
    try {
      Object instance = injection.getInstance(type);
      return instance != null && instance.getClass() == type;
    } catch (RuntimeException needsARequest) {
      return false; // Nothing is known, and a working application must go on deploying.
    }
  }

  private static boolean isEjb(Class<?> type) {
    return Stream.of(type.getAnnotations())
        .anyMatch(annotation -> annotation.annotationType().getName().startsWith("jakarta.ejb."));
  }

  private void injectContext(Object instance) {
    boolean wanted =
        HandlerMethod.lineage(instance.getClass()).stream()
            .flatMap(
                type ->
                    Stream.<AnnotatedElement>concat(
                        Stream.of(type.getDeclaredFields()), Stream.of(type.getDeclaredMethods())))
            .flatMap(point -> Stream.of(point.getAnnotations()))
            .anyMatch(ResourceIntrospector::isJaxRsSource);
    if (wanted) {
      injection.inject(instance, CDI_ANALYZER);
    }
  }

  @Override
  public synchronized @Nullable ParamConverter<?> converter(
      Class<?> type, Type genericType, Annotation[] annotations) {
    if (converters == null) {
      converters = new ArrayList<>();
      Providers.getAllRankedSortedProviders(injection, ParamConverterProvider.class)
          .forEach(converters::add);
      converters.removeIf(JerseyHost::isJerseys);
    }
    return converters.stream()
        .<ParamConverter<?>>flatMap(
            provider -> Stream.ofNullable(provider.getConverter(type, genericType, annotations)))
        .findFirst()
        .orElse(null);
  }

  @Override
  public boolean supplies(MethodArgument argument) {
    return host.jerseyValue(argument) != null;
  }

  synchronized void close() {
    while (!endings.isEmpty()) {
      try {
        endings.pop().run();
      } catch (RuntimeException e) {
        ErrorLog.LOGGER.log(Level.WARNING, "A component could not be destroyed.", e);
      }
    }
  }

  private static final class Disposing<T> implements Factory<T> {
    private final Supplier<CdiBeanFactory.Made<T>> maker;

    /** With an entry for each time that one was handed out: a scoped bean's proxy is shared. */
    private final IdentityHashMap<T, Deque<Runnable>> live = new IdentityHashMap<>();

    Disposing(Supplier<CdiBeanFactory.Made<T>> maker) {
      this.maker = maker;
    }

    @Override
    public T provide() {
      CdiBeanFactory.Made<T> made = maker.get();
      synchronized (live) {
        live.computeIfAbsent(made.instance(), key -> new ArrayDeque<>(1)).add(made.destroy());
      }
      return made.instance();
    }

    @Override
    public void dispose(T instance) {
      Runnable destroy;
      synchronized (live) {
        Deque<Runnable> pending = live.get(instance);
        destroy = pending == null ? null : pending.poll();
        if (pending != null && pending.isEmpty()) {
          live.remove(instance);
        }
      }
      if (destroy != null) {
        destroy.run();
      }
    }
  }
}
