package dev.waypost.internal.endpoint;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Turns text into a value.
 *
 * @param parse gives null for text that is not such a value
 * @param width lower for types that take fewer texts; the narrowest overload wins
 * @param expected what the text must be, for the client
 * @param format gives what a link should hold for a value of the type
 */
public record ValueConverter(
    Function<String, @Nullable Object> parse,
    int width,
    String expected,
    UnaryOperator<Object> format) {
  public static final ValueConverter TEXT = new ValueConverter(text -> text, 100, "text");

  public ValueConverter(Function<String, @Nullable Object> parse, int width, String expected) {
    this(parse, width, expected, UnaryOperator.identity());
  }
}
