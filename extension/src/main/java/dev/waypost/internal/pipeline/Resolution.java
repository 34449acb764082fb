package dev.waypost.internal.pipeline;

import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.model.Action;
import dev.waypost.internal.model.Argument;
import dev.waypost.internal.model.Converter;
import dev.waypost.internal.model.Log;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.model.Plan;
import dev.waypost.internal.model.Position;
import dev.waypost.internal.model.Resolver;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import dev.waypost.security.AccessPolicy;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Encoded;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the resolvers of one call have loaded. */
public final class Resolution {
  /** An entity, with the template that named it. */
  private record Loaded(Resolver resolver, int level, int template, Object entity) {}

  private final List<Loaded> loaded = new ArrayList<>(0);

  /**
   * Runs the resolvers whose value the route has, each once for each template that gives it one.
   * One that finds nothing throws the 404.
   */
  void run(Binder whole, Host host) {
    for (Plan.Load load : whole.endpoint().plan().loads()) {
      Resolver resolver = load.resolver();
      Binder binder = whole.at(load.position());
      String key = binder.route().get(resolver.key());
      int template = binder.source(resolver.key());
      if (key == null
          || key.isEmpty()
          || nearest(done -> done.template() == template && done.resolver().equals(resolver))
              .isPresent()) {
        continue;
      }

      Object resource = host.resource(resolver.member().owner(), load.position().depth());
      Object result =
          invoke(
              resolver.member(),
              resolver.arguments(),
              resource,
              argument ->
                  argument.byHost() && hostKnows(resolver, argument, binder, whole)
                      ? host.value(argument)
                      : value(argument, binder));
      Object entity = result instanceof Optional<?> optional ? optional.orElse(null) : result;
      if (entity == null) {
        throw Problem.of(404, "Nothing was found for `" + resolver.key() + "`.").toException();
      }
      loaded.add(new Loaded(resolver, load.position().level(), template, entity));
    }
  }

  private @Nullable Object value(Argument argument, Binder binder) {
    return argument.source() == Argument.Source.RESOLVED ? value(argument) : binder.value(argument);
  }

  /**
   * Jersey supplies the innermost value of a name, whichever level asks. False where that is the
   * wrong one; a 500 if we cannot convert the right one either.
   */
  private static boolean hostKnows(Resolver resolver, Argument argument, Binder own, Binder whole) {
    boolean path = argument.source() == Argument.Source.PATH;
    if (own.templates().isEmpty() || !(path || has(argument, BeanParam.class))) {
      return true;
    }
    for (String name : path ? Set.of(argument.key()) : own.route().keySet()) {
      if (!Objects.equals(own.route().get(name), whole.route().get(name))) {
        if (path && !has(argument, Encoded.class) && !Converter.TEXT.equals(argument.converter())) {
          return false;
        }
        throw Log.failed(
            "Refused to call " + resolver.member(),
            new IllegalStateException(
                "The path has several values called `"
                    + name
                    + "`, and Jersey would give `"
                    + argument.name()
                    + "` the innermost. Take the value in a plain parameter, or rename one of them."));
      }
    }
    return true;
  }

  private static boolean has(Argument argument, Class<?> annotation) {
    return argument.annotations().stream().anyMatch(annotation::isInstance);
  }

  /** Calls a sub-resource locator, and throws what it throws. */
  public static @Nullable Object locate(Action locator, Object resource, Binder binder, Host host) {
    return invoke(
        locator.member(),
        locator.arguments(),
        resource,
        argument -> argument.byHost() ? host.value(argument) : binder.value(argument));
  }

  private static @Nullable Object invoke(
      Member member,
      List<Argument> declared,
      Object resource,
      Function<Argument, @Nullable Object> values) {
    @Nullable Object[] arguments = new Object[declared.size()];
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = values.apply(declared.get(i));
    }
    // An EJB with a business interface is an instance of that alone.
    Method method =
        member.declarations().stream()
            .filter(each -> each.getDeclaringClass().isInstance(resource))
            .findFirst()
            .orElse(member.method());
    try {
      return method.invoke(resource, arguments);
    } catch (InvocationTargetException e) {
      throw Failures.rethrow(Objects.requireNonNullElse(e.getCause(), e));
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("Cannot call " + member, e);
    }
  }

  /** The value of a {@code @Resolved} argument; a 404 if the route did not name it. */
  public Object value(Argument argument) {
    Optional<Object> found = nearest(entry -> entry.resolver().supplies(argument));
    if (argument.shape() == Argument.Shape.OPTIONAL) {
      return found;
    }
    return found.orElseThrow(
        () ->
            Problem.of(404, "The URL does not name the `" + argument.name() + "`.").toException());
  }

  <T> Optional<T> get(Class<T> type) {
    return nearest(entry -> type.isInstance(entry.entity())).map(type::cast);
  }

  private Optional<Object> nearest(Predicate<Loaded> wanted) {
    for (int i = loaded.size() - 1; i >= 0; i--) {
      if (wanted.test(loaded.get(i))) {
        return Optional.of(loaded.get(i).entity());
      }
    }
    return Optional.empty();
  }

  /** What has been loaded, with the entities of a position's own level first. */
  private List<Object> entities(Position position) {
    List<Loaded> ranked = new ArrayList<>(loaded);
    Collections.reverse(ranked);
    ranked.sort(
        Comparator.<Loaded>comparingInt(each -> position.distance(each.template()))
            .thenComparing(each -> each.level() > position.level()));
    return ranked.stream().map(Loaded::entity).toList();
  }

  /** This call as a policy sees it from where it was declared. */
  Function<Position, AccessPolicy.Call> call(Identity identity, String verb, Binder binder) {
    record View(
        Identity caller,
        String method,
        Endpoint endpoint,
        Map<String, String> routeValues,
        List<Object> entities)
        implements AccessPolicy.Call {
      @Override
      public <T> Optional<T> resolved(Class<T> type) {
        return entities.stream().filter(type::isInstance).findFirst().map(type::cast);
      }
    }
    // Jersey shows a real HEAD as the GET that it runs, so a question about one must do the same.
    boolean asGet = verb.equals("HEAD") && !binder.endpoint().httpMethods().contains(verb);
    return position ->
        new View(
            identity,
            asGet ? "GET" : verb,
            binder.endpoint(),
            binder.at(position).route(),
            entities(position));
  }
}
