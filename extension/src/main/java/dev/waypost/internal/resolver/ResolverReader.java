package dev.waypost.internal.resolver;

import dev.waypost.Resolve;
import dev.waypost.internal.binding.ArgumentReader;
import dev.waypost.internal.declaration.AnnotationFinder;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.HandlerMethodIndex;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.ResolverMethod;
import dev.waypost.security.Authorize;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/** Reads the {@link Resolve} methods of classes. */
public record ResolverReader(
    HandlerMethodIndex members, ArgumentReader arguments, DeploymentErrors mistakes) {
  /** Those that a class declares or inherits, each after the ones whose result it takes. */
  public List<ResolverMethod> read(Class<?> type) {
    List<ResolverMethod> waiting = new ArrayList<>();
    for (HandlerMethod member : members.of(type)) {
      member
          .onMethod(Resolve.class)
          .ifPresent(resolve -> waiting.add(read(member, resolve.value())));
    }
    List<ResolverMethod> ordered = new ArrayList<>();
    while (!waiting.isEmpty()) {
      ResolverMethod next =
          waiting.stream()
              .filter(
                  one ->
                      waiting.stream().noneMatch(other -> !other.equals(one) && takes(one, other)))
              .findFirst()
              .orElse(waiting.get(0));
      waiting.remove(next);
      ordered.add(next);
    }
    return ordered;
  }

  private ResolverMethod read(HandlerMethod member, String key) {
    Type result = GenericTypes.resolve(member.method().getGenericReturnType(), member.owner());
    Class<?> loaded =
        GenericTypes.raw(
            GenericTypes.raw(result) == Optional.class ? GenericTypes.argument(result) : result);
    List<MethodArgument> read = arguments.read(member, name -> true, true);
    if (loaded == void.class
        || CompletionStage.class.isAssignableFrom(loaded)
        || !Modifier.isPublic(member.method().getModifiers())
        || Modifier.isAbstract(member.owner().getModifiers())) {
      mistakes.add(
          member,
          "A resolver is a public method of a concrete class, and returns what it loaded.",
          "Make it so, and return the entity or an Optional of it.");
    }
    if (!AnnotationFinder.nearest(member.declarations(), Authorize.class).isEmpty()) {
      mistakes.add(
          member,
          "@Authorize on a resolver guards nothing.",
          "Move it to the class, which guards its methods and its children.");
    }
    read.forEach(argument -> arguments.check(member, argument, true, true));
    return new ResolverMethod(key, member, GenericTypes.boxed(loaded), read);
  }

  private static boolean takes(ResolverMethod resolver, ResolverMethod other) {
    return resolver.arguments().stream()
        .anyMatch(
            argument ->
                argument.source() == MethodArgument.Source.RESOLVED && other.supplies(argument));
  }
}
