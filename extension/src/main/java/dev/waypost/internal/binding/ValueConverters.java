package dev.waypost.internal.binding;

import static java.util.Map.entry;

import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.endpoint.ValueConverter;
import dev.waypost.internal.support.Exceptions;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.ValueParsers;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.ext.ParamConverter;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The conversions that need no help from the application. They are strict, and know no locale. */
public final class ValueConverters {
  /** The width of an application's own types: wider than any built-in one but text. */
  private static final int OWN = 50;

  private static final Map<Class<?>, ValueConverter> BUILT_IN =
      Map.ofEntries(
          entry(Boolean.class, new ValueConverter(ValueParsers::toBool, 1, "true or false")),
          entry(Byte.class, whole(3, Byte.MIN_VALUE, Byte.MAX_VALUE, Long::byteValue)),
          entry(Short.class, whole(4, Short.MIN_VALUE, Short.MAX_VALUE, Long::shortValue)),
          entry(Integer.class, whole(5, Integer.MIN_VALUE, Integer.MAX_VALUE, Long::intValue)),
          entry(Long.class, whole(6, Long.MIN_VALUE, Long.MAX_VALUE, number -> number)),
          entry(
              BigInteger.class,
              new ValueConverter(
                  text -> text.matches("[+-]?[0-9]{1,1000}") ? new BigInteger(text) : null,
                  7,
                  "a whole number")),
          entry(
              BigDecimal.class,
              new ValueConverter(ValueParsers::toDecimal, 8, "a number such as 12.5")),
          entry(Float.class, new ValueConverter(ValueParsers::toFloat, 9, "a number such as 12.5")),
          entry(
              Double.class,
              new ValueConverter(ValueParsers::toDouble, 10, "a number such as 12.5")),
          entry(UUID.class, new ValueConverter(ValueParsers::toUuid, 11, "a UUID")),
          entry(
              LocalDate.class,
              new ValueConverter(ValueParsers::toDate, 12, "a date such as 2024-05-31")),
          entry(LocalTime.class, lenient(LocalTime::parse, 13, "a time such as 13:45:00")),
          entry(OffsetTime.class, lenient(OffsetTime::parse, 14, "a time such as 13:45:00Z")),
          entry(
              LocalDateTime.class,
              lenient(LocalDateTime::parse, 15, "a date and time such as 2024-05-31T13:45:00")),
          entry(Instant.class, zoned(text -> OffsetDateTime.parse(text).toInstant(), 16)),
          entry(OffsetDateTime.class, zoned(OffsetDateTime::parse, 17)),
          entry(ZonedDateTime.class, zoned(ZonedDateTime::parse, 18)),
          entry(Year.class, lenient(Year::parse, 19, "a year such as 2024")),
          entry(YearMonth.class, lenient(YearMonth::parse, 20, "a month such as 2024-05")),
          entry(MonthDay.class, lenient(MonthDay::parse, 21, "a day such as --05-31")),
          entry(Duration.class, lenient(Duration::parse, 22, "a duration such as PT15M")),
          entry(Period.class, lenient(Period::parse, 23, "a period such as P2D")),
          entry(ZoneOffset.class, lenient(ZoneOffset::of, 24, "an offset such as -05:00")),
          entry(ZoneId.class, lenient(ZoneId::of, 25, "a time zone such as Europe/Oslo")),
          entry(
              Character.class,
              new ValueConverter(
                  text -> text.length() == 1 ? (Object) text.charAt(0) : null,
                  60,
                  "one character")),
          entry(String.class, ValueConverter.TEXT));

  private ValueConverters() {}

  /** For the JDK's value types, and for enums that do not have their own {@code fromString}. */
  public static @Nullable ValueConverter builtIn(Class<?> type) {
    return type.isEnum() && factory(type, "fromString") == null
        ? ofEnum(type)
        : BUILT_IN.get(GenericTypes.boxed(type));
  }

  @SuppressWarnings("unchecked") // Only values of the converter's type are formatted.
  public static <T> ValueConverter of(ParamConverter<T> converter) {
    return new ValueConverter(
        lenient(converter::fromString, OWN, "valid").parse(),
        OWN,
        "valid",
        value -> converter.toString((T) value));
  }

  /** For a type with a static {@code fromString} or {@code valueOf}, as in JAX-RS. */
  public static @Nullable ValueConverter byFactory(Class<?> type) {
    Method valueOf = type.isEnum() ? null : factory(type, "valueOf");
    Method factory = valueOf == null ? factory(type, "fromString") : valueOf;
    if (factory == null) {
      return null;
    }
    ValueConverter converter = reflective(text -> factory.invoke(null, text));
    // Links write an enum's name, but its own fromString may want its toString.
    UnaryOperator<Object> format =
        value -> value.equals(converter.parse().apply(value.toString())) ? value.toString() : value;
    return type.isEnum() ? new ValueConverter(converter.parse(), OWN, "valid", format) : converter;
  }

  /** For a type with a constructor that takes text, as in JAX-RS. */
  public static @Nullable ValueConverter byConstructor(Class<?> type) {
    if (type.getName().startsWith("java.io.")) {
      return null; // To JAX-RS a File is the body, and a client must never get to name one.
    }
    for (Constructor<?> constructor : type.getConstructors()) {
      if (Arrays.equals(constructor.getParameterTypes(), new Class<?>[] {String.class})
          && constructor.trySetAccessible()) {
        return reflective(constructor::newInstance);
      }
    }
    return null;
  }

  private static @Nullable Method factory(Class<?> type, String name) {
    for (Method method : type.getMethods()) {
      if (method.getName().equals(name)
          && Modifier.isStatic(method.getModifiers())
          && type.isAssignableFrom(method.getReturnType())
          && Arrays.equals(method.getParameterTypes(), new Class<?>[] {String.class})
          && method.trySetAccessible()) {
        return method;
      }
    }
    return null;
  }

  private static ValueConverter ofEnum(Class<?> type) {
    Map<String, Object> exact = new LinkedHashMap<>();
    for (Object constant : type.getEnumConstants()) {
      exact.put(((Enum<?>) constant).name(), constant);
    }
    Function<String, @Nullable Object> parse =
        text -> {
          List<String> alike =
              exact.keySet().stream().filter(name -> CaseFolding.same(name, text)).toList();
          return exact.get(alike.size() == 1 ? alike.get(0) : text);
        };
    return new ValueConverter(parse, 2, "one of " + String.join(", ", exact.keySet()));
  }

  private static ValueConverter whole(
      int width, long least, long most, Function<Long, Object> narrow) {
    Function<String, @Nullable Object> parse =
        text -> {
          Long number = ValueParsers.toLong(text);
          return number == null || number < least || number > most ? null : narrow.apply(number);
        };
    return new ValueConverter(parse, width, "a whole number from " + least + " to " + most);
  }

  private static ValueConverter zoned(Function<String, ?> parse, int width) {
    return lenient(
        parse, width, "a date and time such as 2024-05-31T13:45:00Z, with any + written as %2B");
  }

  /** Takes an exception for a mismatch, unless it is an HTTP answer that the converter chose. */
  private static ValueConverter lenient(Function<String, ?> parse, int width, String expected) {
    Function<String, @Nullable Object> quiet =
        text -> {
          try {
            return parse.apply(text);
          } catch (RuntimeException mismatch) {
            if (Exceptions.unwrap(mismatch) instanceof WebApplicationException answer) {
              throw answer;
            }
            return null;
          }
        };
    return new ValueConverter(quiet, width, expected);
  }

  private interface Maker {
    Object make(String text) throws ReflectiveOperationException;
  }

  private static ValueConverter reflective(Maker maker) {
    return lenient(
        text -> {
          try {
            return maker.make(text);
          } catch (ReflectiveOperationException e) {
            throw Exceptions.unwrap(e) instanceof WebApplicationException answer
                ? answer
                : new IllegalArgumentException(e);
          }
        },
        OWN,
        "valid");
  }
}
