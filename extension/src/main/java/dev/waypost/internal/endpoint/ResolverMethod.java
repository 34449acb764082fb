package dev.waypost.internal.endpoint;

import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.template.CaseFolding;
import java.util.List;
import java.util.Optional;

/**
 * A {@link Resolve} method.
 *
 * @param key the route value that it is keyed on
 * @param type what it loads
 */
public record ResolverMethod(
    String key, HandlerMethod member, Class<?> type, List<MethodArgument> arguments) {
  /** Whether a {@code @Resolved} argument can take what this loads. */
  public boolean supplies(MethodArgument argument) {
    return argument.loaded().isAssignableFrom(type)
        && (argument.key().isEmpty() || CaseFolding.same(argument.key(), key));
  }

  /** The route value as an argument, of the type that the resolver reads it as. */
  MethodArgument keyAs(boolean optional) {
    Optional<MethodArgument> own =
        arguments.stream()
            .filter(argument -> argument.inUrl() && CaseFolding.same(argument.key(), key))
            .findFirst();
    Class<?> element = own.<Class<?>>map(MethodArgument::element).orElse(String.class);
    return MethodArgument.of(
        key,
        MethodArgument.Source.NAMED,
        element,
        optional ? MethodArgument.Shape.OPTIONAL : MethodArgument.Shape.SINGLE,
        own.map(MethodArgument::converter).orElse(ValueConverter.TEXT));
  }
}
