package dev.waypost.internal.jersey;

import jakarta.ws.rs.ext.ExceptionMapper;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.glassfish.hk2.api.TypeLiteral;
import org.glassfish.jersey.internal.ExceptionMapperFactory;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.internal.inject.ServiceHolder;
import org.glassfish.jersey.spi.ExceptionMappers;
import org.jspecify.annotations.Nullable;

/**
 * Keeps our exception mappers out of {@code Providers.getExceptionMapper}. They decline most of
 * what they are offered, but a look-up by type does not ask them.
 *
 * @param theirs Jersey's own search, over every mapper but ours
 */
record MapperLookupAdapter(ExceptionMappers all, ExceptionMappers theirs)
    implements ExceptionMappers {
  static void register(Hk2Bindings services) {
    services.decorate(
        new TypeLiteral<ExceptionMappers>() {},
        all ->
            new MapperLookupAdapter(
                all, new ExceptionMapperFactory(withoutOurs(services.injection()))));
  }

  static boolean isOurs(Object mapper) {
    return mapper instanceof FallbackMapper || mapper instanceof UnwrappingMapper;
  }

  private static InjectionManager withoutOurs(InjectionManager injection) {
    InvocationHandler filter =
        (proxy, method, arguments) -> {
          Object result = method.invoke(injection, arguments);
          if (!(result instanceof List<?> services)) {
            return result;
          }
          List<Object> kept = new ArrayList<>(services);
          kept.removeIf(
              each -> each instanceof ServiceHolder<?> holder && isOurs(holder.getInstance()));
          return kept;
        };
    return (InjectionManager)
        Proxy.newProxyInstance(
            InjectionManager.class.getClassLoader(),
            new Class<?>[] {InjectionManager.class},
            filter);
  }

  @Override
  public <T extends Throwable> @Nullable ExceptionMapper<T> find(Class<T> type) {
    return theirs.find(type);
  }

  @Override
  public <T extends Throwable> @Nullable ExceptionMapper<T> findMapping(T exception) {
    return all.findMapping(exception);
  }
}
