package dev.waypost.internal.endpoint;

import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.ext.ParamConverter;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns text into a value, and back.
 *
 * @param parse gives null for text that is not such a value
 * @param width lower for types that take fewer texts; the narrowest overload wins
 * @param expected what the text must be, for the client
 * @param format gives what a link should hold for a value of the type
 * @param writtenAs the type whose texts it takes, where that is not its own
 * @param choices an enum's public spellings
 * @param own the application's converter, if it is one
 */
public record ValueConverter(
    Function<String, @Nullable Object> parse,
    int width,
    String expected,
    Function<Object, String> format,
    @Nullable Class<?> writtenAs,
    List<String> choices,
    @Nullable ParamConverter<?> own) {
  public static final ValueConverter TEXT = new ValueConverter(text -> text, 100, "text");

  public ValueConverter(Function<String, @Nullable Object> parse, int width, String expected) {
    this(parse, width, expected, ValueConverter::plain, null, List.of(), null);
  }

  private static String plain(Object value) {
    return value instanceof BigDecimal number ? number.toPlainString() : value.toString();
  }

  public ValueConverter writing(Function<Object, String> other) {
    return new ValueConverter(parse, width, expected, other, writtenAs, choices, own);
  }

  /** What the application's converter makes of no value at all, as Jersey asks it too. */
  public @Nullable Object absent() {
    try {
      return own == null ? null : own.fromString(null);
    } catch (WebApplicationException answer) {
      throw answer;
    } catch (RuntimeException expectsText) {
      return null;
    }
  }

  /** Whether the application has asked that no default be converted before a request needs it. */
  public boolean lazy() {
    return own != null && own.getClass().isAnnotationPresent(ParamConverter.Lazy.class);
  }
}
