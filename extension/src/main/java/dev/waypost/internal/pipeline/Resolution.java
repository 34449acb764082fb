package dev.waypost.internal.pipeline;

import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.model.Argument;
import dev.waypost.internal.model.Resolver;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import dev.waypost.security.AccessPolicy;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the resolvers of one call have loaded. */
public final class Resolution {
  private final List<Map.Entry<Resolver, Object>> loaded = new ArrayList<>(0);

  /** Runs the resolvers whose value the route has. One that finds nothing throws the 404. */
  void run(Binder binder, Host host) {
    for (Resolver resolver : binder.endpoint().plan().resolvers()) {
      String key = binder.route().get(resolver.key());
      if (key == null || key.isEmpty()) {
        continue;
      }
      Object result = invoke(resolver, binder, host);
      Object entity = result instanceof Optional<?> optional ? optional.orElse(null) : result;
      if (entity == null) {
        throw Problem.of(404, "Nothing was found for `" + resolver.key() + "`.").toException();
      }
      loaded.add(Map.entry(resolver, entity));
    }
  }

  private @Nullable Object invoke(Resolver resolver, Binder binder, Host host) {
    @Nullable Object[] arguments = new Object[resolver.arguments().size()];
    for (int i = 0; i < arguments.length; i++) {
      Argument argument = resolver.arguments().get(i);
      if (argument.source() == Argument.Source.RESOLVED) {
        arguments[i] = value(argument);
      } else {
        arguments[i] = argument.byHost() ? host.value(argument) : binder.value(argument);
      }
    }
    Object resource = host.resource(resolver.member().owner());
    // An EJB with a business interface is an instance of that alone.
    Method method =
        resolver.member().declarations().stream()
            .filter(each -> each.getDeclaringClass().isInstance(resource))
            .findFirst()
            .orElse(resolver.member().method());
    try {
      return method.invoke(resource, arguments);
    } catch (InvocationTargetException e) {
      throw Failures.rethrow(Objects.requireNonNullElse(e.getCause(), e));
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("Cannot call " + resolver.member(), e);
    }
  }

  /** The value of a {@code @Resolved} argument; a 404 if the route did not name it. */
  public Object value(Argument argument) {
    Optional<Object> found = nearest(entry -> entry.getKey().supplies(argument));
    if (argument.shape() == Argument.Shape.OPTIONAL) {
      return found;
    }
    return found.orElseThrow(
        () ->
            Problem.of(404, "The URL does not name the `" + argument.name() + "`.").toException());
  }

  <T> Optional<T> get(Class<T> type) {
    return nearest(entry -> type.isInstance(entry.getValue())).map(type::cast);
  }

  private Optional<Object> nearest(Predicate<Map.Entry<Resolver, Object>> wanted) {
    for (int i = loaded.size() - 1; i >= 0; i--) {
      if (wanted.test(loaded.get(i))) {
        return Optional.of(loaded.get(i).getValue());
      }
    }
    return Optional.empty();
  }

  /** This call as a policy sees it. */
  AccessPolicy.Call call(Identity identity, String verb, Binder binder) {
    record View(
        Identity caller,
        String method,
        Endpoint endpoint,
        Map<String, String> routeValues,
        Resolution resolution)
        implements AccessPolicy.Call {
      @Override
      public <T> Optional<T> resolved(Class<T> type) {
        return resolution.get(type);
      }
    }
    // Jersey shows a real HEAD as the GET that it runs, so a question about one must do the same.
    boolean asGet = verb.equals("HEAD") && !binder.endpoint().httpMethods().contains(verb);
    return new View(identity, asGet ? "GET" : verb, binder.endpoint(), binder.route(), this);
  }
}
