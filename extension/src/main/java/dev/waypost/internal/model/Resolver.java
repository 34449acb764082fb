package dev.waypost.internal.model;

import dev.waypost.internal.routing.Case;
import java.util.List;
import java.util.Optional;

/**
 * A {@link Resolve} method.
 *
 * @param key the route value that it is keyed on
 * @param type what it loads
 */
public record Resolver(String key, Member member, Class<?> type, List<Argument> arguments) {
  /** Whether a {@code @Resolved} argument can take what this loads. */
  public boolean supplies(Argument argument) {
    return argument.loaded().isAssignableFrom(type)
        && (argument.key().isEmpty() || Case.same(argument.key(), key));
  }

  /** The route value as an argument, of the type that the resolver reads it as. */
  Argument keyAs(boolean optional) {
    Optional<Argument> own =
        arguments.stream()
            .filter(argument -> argument.converter() != null && Case.same(argument.key(), key))
            .findFirst();
    Class<?> element = own.<Class<?>>map(Argument::element).orElse(String.class);
    return new Argument(
        key,
        key,
        Argument.Source.NAMED,
        element,
        element,
        optional ? Argument.Shape.OPTIONAL : Argument.Shape.SINGLE,
        element,
        own.map(Argument::converter).orElse(Converter.TEXT),
        null,
        List.of(),
        false);
  }
}
