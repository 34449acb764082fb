package dev.waypost.internal.pipeline;

import dev.waypost.Links;
import dev.waypost.Routes;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.support.Exceptions;
import dev.waypost.pipeline.Exchange;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An injected {@link Links}, {@link Routes} or {@link Exchange}. Given to something that lives for
 * one request, it answers for that request on any thread. Otherwise it answers for the calling
 * thread's request: a singleton is often created during one request, and must not keep it.
 */
public final class ServiceProxy implements InvocationHandler {
  /** The interfaces that an application can inject. */
  public static final List<Class<?>> TYPES = List.of(Links.class, Routes.class, Exchange.class);

  private final Class<?> type;
  private final Supplier<RuntimeHost> application;
  private final @Nullable DefaultExchange origin;
  private volatile boolean perRequest;

  private ServiceProxy(
      Class<?> type,
      Supplier<RuntimeHost> application,
      @Nullable DefaultExchange origin,
      boolean perRequest) {
    this.type = type;
    this.application = application;
    this.origin = origin;
    this.perRequest = perRequest;
  }

  /**
   * Makes the service for one injection point.
   *
   * @param origin the request during which it is injected, or null if its holder outlives that
   * @param perRequest whether the holder is known to end with the request. One with no scope does
   *     so only if it turns out to be that request's resource
   */
  public static <T> T of(
      Class<T> type,
      Supplier<RuntimeHost> application,
      @Nullable DefaultExchange origin,
      boolean perRequest) {
    if (origin != null && type == Exchange.class) {
      // The host can tell only on this thread, and gives its request object to another client
      // later.
      origin.clientAddress().ifPresent(origin::setClientAddress);
    }
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            new ServiceProxy(type, application, origin, perRequest)));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) {
    if (method.getDeclaringClass() == Object.class) {
      return switch (method.getName()) {
        case "equals" -> proxy == arguments[0];
        case "hashCode" -> System.identityHashCode(proxy);
        default -> type.getName();
      };
    }
    return origin != null && (perRequest || belongsTo(origin))
        ? origin.host().inRequest(origin, () -> call(origin.host(), method, arguments))
        : call(application.get(), method, arguments);
  }

  private @Nullable Object call(RuntimeHost host, Method method, Object[] arguments) {
    try {
      return method.invoke(host.context(type), arguments);
    } catch (ReflectiveOperationException e) {
      throw Exceptions.rethrow(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  /** Lets the services in an instance's fields know that it ends with their request. */
  public static void markPerRequest(Object holder) {
    fieldsOf(holder).forEach(service -> service.perRequest = true);
  }

  /** A resource that serves the calling thread's request as well is shared after all. */
  private boolean belongsTo(DefaultExchange request) {
    DefaultExchange current = request.host().current();
    return current == request || (isHeldIn(request) && (current == null || !isHeldIn(current)));
  }

  private boolean isHeldIn(DefaultExchange request) {
    return request.request().getUriInfo().getMatchedResources().stream()
        .filter(resource -> !request.host().mayShare(resource.getClass()))
        .flatMap(ServiceProxy::fieldsOf)
        .anyMatch(this::equals);
  }

  private static Stream<ServiceProxy> fieldsOf(Object holder) {
    return HandlerMethod.lineage(holder.getClass()).stream()
        .flatMap(owner -> Stream.of(owner.getDeclaredFields()))
        .filter(field -> TYPES.contains(field.getType()) && field.trySetAccessible())
        .flatMap(field -> Stream.ofNullable(in(field, holder)));
  }

  private static @Nullable ServiceProxy in(Field field, Object holder) {
    try {
      return field.get(holder) instanceof Proxy proxy
              && Proxy.getInvocationHandler(proxy) instanceof ServiceProxy service
          ? service
          : null;
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
