package dev.waypost.internal.resolver;

import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.endpoint.EndpointPipeline;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.ResolverMethod;
import dev.waypost.internal.endpoint.ScopePosition;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import dev.waypost.security.AccessPolicy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the resolvers of one call have loaded. */
public final class ResolvedValues {
  /** What a resolver needs from the JAX-RS runtime. */
  public interface ResourceSource {
    /** The current request's instance of a resource class, behind so many locators. */
    Object resource(Class<?> type, int depth);

    /** An argument's value, from the binder's URL and the rest of the current request. */
    @Nullable Object value(MethodArgument argument, ArgumentBinder binder);
  }

  /** An entity, with the template that named it. */
  private record Loaded(ResolverMethod resolver, int level, int template, Object entity) {}

  private final List<Loaded> loaded = new ArrayList<>(0);

  /**
   * Runs the resolvers whose value the route has, each once for each template that gives it one.
   * One that finds nothing throws the 404.
   */
  public void run(ArgumentBinder whole, ResourceSource host) {
    for (EndpointPipeline.Load load : whole.endpoint().plan().loads()) {
      ResolverMethod resolver = load.resolver();
      ArgumentBinder binder = whole.at(load.position());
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
          resolver
              .member()
              .invoke(
                  resource,
                  resolver.arguments().stream()
                      .map(
                          argument ->
                              argument.source() == MethodArgument.Source.RESOLVED
                                  ? value(argument)
                                  : host.value(unshadowed(argument, binder, whole), binder))
                      .toArray());
      Object entity = result instanceof Optional<?> optional ? optional.orElse(null) : result;
      if (entity == null) {
        throw Problem.of(404, "Nothing was found for `" + resolver.key() + "`.").toException();
      }
      loaded.add(new Loaded(resolver, load.position().level(), template, entity));
    }
  }

  /** A {@code PathSegment} comes from Jersey, which knows only the innermost value of a name. */
  private static MethodArgument unshadowed(
      MethodArgument argument, ArgumentBinder own, ArgumentBinder whole) {
    if (!own.templates().isEmpty()
        && argument
            .flattened()
            .anyMatch(
                part ->
                    part.byHost() && part.inUrl() && !own.texts(part).equals(whole.texts(part)))) {
      throw ErrorLog.failed(
          "Refused to give a resolver the parameter `" + argument.name() + "`",
          new IllegalStateException(
              "The path has several values of its name. Take it as a String, or rename one."));
    }
    return argument;
  }

  /** The value of a {@code @Resolved} argument; a 404 if the route did not name it. */
  public Object value(MethodArgument argument) {
    Optional<Object> found = nearest(entry -> entry.resolver().supplies(argument));
    if (argument.shape() == MethodArgument.Shape.OPTIONAL) {
      return found;
    }
    return found.orElseThrow(
        () ->
            Problem.of(404, "The URL does not name the `" + argument.name() + "`.").toException());
  }

  public <T> Optional<T> get(Class<T> type) {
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
  private List<Object> entities(ScopePosition position) {
    List<Loaded> ranked = new ArrayList<>(loaded);
    Collections.reverse(ranked);
    ranked.sort(
        Comparator.<Loaded>comparingInt(each -> position.distance(each.template()))
            .thenComparing(each -> each.level() > position.level()));
    return ranked.stream().map(Loaded::entity).toList();
  }

  /** This call as a policy sees it from where it was declared. */
  public Function<ScopePosition, AccessPolicy.Call> call(
      Identity identity, String verb, ArgumentBinder binder) {
    record PolicyCall(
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
        new PolicyCall(
            identity,
            asGet ? "GET" : verb,
            binder.endpoint(),
            binder.at(position).route(),
            entities(position));
  }
}
