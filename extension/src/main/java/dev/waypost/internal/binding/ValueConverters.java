package dev.waypost.internal.binding;

import static java.util.Map.entry;

import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.endpoint.ValueConverter;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.support.Exceptions;
import dev.waypost.internal.template.ValueParsers;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.ext.ParamConverter;
import java.io.UncheckedIOException;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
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
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The one table of conversions between text and values, for every source and for links. The JDK's
 * types are read strictly, and in no locale.
 */
public final class ValueConverters {
  /** The width of an application's own types: wider than any built-in one but text. */
  private static final int OWN = 50;

  private static final String ZONED =
      "a date and time such as 2024-05-31T13:45:00Z, with any + written as %2B";

  /** What a mistake in the code throws. Any other exception is a way to refuse a text. */
  private static final List<Class<?>> BUGS =
      List.of(
          NullPointerException.class,
          ClassCastException.class,
          IllegalStateException.class,
          UnsupportedOperationException.class,
          UncheckedIOException.class,
          Error.class);

  private static final Map<Class<?>, ValueConverter> BUILT_IN =
      Map.ofEntries(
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
          // Wider than the numbers, so that among overloads 1 is one of those.
          entry(Boolean.class, new ValueConverter(ValueConverters::toBoolean, 26, "true or false")),
          entry(
              Date.class,
              date(ValueConverters::toInstant, "a date such as 2024-05-31, or " + ZONED)),
          entry(Locale.class, locale(text -> text)),
          entry(
              Character.class,
              new ValueConverter(
                  text -> text.length() == 1 ? (Object) text.charAt(0) : null,
                  60,
                  "one character")),
          entry(String.class, ValueConverter.TEXT));

  /** HTTP has its own way to write these, which a header may use too. */
  private static final Map<Class<?>, ValueConverter> IN_HEADER =
      Map.of(
          Date.class,
          date(
              text ->
                  text.endsWith("GMT")
                      ? DateTimeFormatter.RFC_1123_DATE_TIME.parse(text, Instant::from)
                      : toInstant(text),
              "an HTTP date, or an ISO 8601 one"),
          Locale.class,
          locale(text -> text.split("[,;]", 2)[0].strip().replace("*", "und")));

  private ValueConverters() {}

  /** For the JDK's value types and for enums. */
  public static @Nullable ValueConverter builtIn(Class<?> type) {
    return type.isEnum() ? EnumConverters.of(type) : BUILT_IN.get(GenericTypes.boxed(type));
  }

  static @Nullable ValueConverter inHeader(Class<?> type) {
    return IN_HEADER.get(type);
  }

  @SuppressWarnings("unchecked") // Only values of the converter's type are formatted.
  static <T> ValueConverter of(ParamConverter<T> converter) {
    return new ValueConverter(
        guarded(converter.getClass(), converter::fromString),
        OWN,
        "valid",
        value -> converter.toString((T) value),
        null,
        List.of(),
        converter);
  }

  /** For a type with a static {@code valueOf} or {@code fromString}, as in JAX-RS. */
  static @Nullable ValueConverter byFactory(Class<?> type) {
    Method valueOf = factory(type, "valueOf");
    Method factory = valueOf == null ? factory(type, "fromString") : valueOf;
    if (factory == null) {
      return null;
    }
    boolean rollsOver = type.getPackageName().equals("java.sql");
    return reflective(
        type,
        text -> {
          Object value = factory.invoke(null, text);
          return rollsOver && !fields(text).equals(fields(String.valueOf(value))) ? null : value;
        });
  }

  /** A date or time without padding or fraction. JDBC's types would read 31 February as 3 March. */
  private static String fields(String text) {
    return text.strip().replaceAll("\\b0+(?=\\d)|\\..*", "");
  }

  /** For a type with a constructor that takes text, as in JAX-RS. */
  static @Nullable ValueConverter byConstructor(Class<?> type) {
    if (type.getName().startsWith("java.io.")) {
      return null; // To JAX-RS a File is the body, and a client must never get to name one.
    }
    for (Constructor<?> constructor : type.getConstructors()) {
      if (Arrays.equals(constructor.getParameterTypes(), new Class<?>[] {String.class})
          && constructor.trySetAccessible()) {
        return reflective(type, constructor::newInstance);
      }
    }
    return null;
  }

  /** For a record of one component, which is read and written as that component is. */
  static ValueConverter wrapping(Class<?> type, ValueConverter inner) {
    Constructor<?> constructor = BeanReader.canonical(type);
    return new ValueConverter(
        guarded(
            type,
            text -> {
              Object component = inner.parse().apply(text);
              return component == null ? null : constructor.newInstance(component);
            }),
        OWN,
        inner.expected(),
        value -> component(value).map(inner.format()).orElse(""),
        Objects.requireNonNullElse(inner.writtenAs(), constructor.getParameterTypes()[0]),
        inner.choices(),
        null);
  }

  /** What a record of one component holds; empty for any other value. */
  public static Optional<Object> component(Object value) {
    RecordComponent[] components = value.getClass().getRecordComponents();
    return components == null || components.length != 1
        ? Optional.empty()
        : Optional.ofNullable(read(components[0].getAccessor(), value));
  }

  /** The value of a field or getter; null if it is closed to us. */
  static @Nullable Object read(AccessibleObject member, Object owner) {
    try {
      member.trySetAccessible();
      return member instanceof Field field ? field.get(owner) : ((Method) member).invoke(owner);
    } catch (ReflectiveOperationException closed) {
      return null;
    }
  }

  static @Nullable Method factory(Class<?> type, String name) {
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

  private static @Nullable Boolean toBoolean(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "on", "yes", "1" -> true;
      case "false", "off", "no", "0" -> false;
      default -> null;
    };
  }

  /** A day by itself starts at midnight in UTC. */
  private static Instant toInstant(String text) {
    LocalDate day = ValueParsers.toDate(text);
    return (day == null ? OffsetDateTime.parse(text) : day.atStartOfDay().atOffset(ZoneOffset.UTC))
        .toInstant();
  }

  @SuppressWarnings("JavaUtilDate") // The application chose the type.
  private static ValueConverter date(Function<String, Instant> parse, String expected) {
    return lenient(text -> Date.from(parse.apply(text)), 27, expected)
        .writing(value -> Instant.ofEpochMilli(((Date) value).getTime()).toString());
  }

  private static ValueConverter locale(UnaryOperator<String> tag) {
    return lenient(
            text ->
                text.isEmpty()
                    ? null
                    : new Locale.Builder()
                        .setLanguageTag(tag.apply(text).replace('_', '-'))
                        .build(),
            55,
            "a language tag such as fr-CA")
        .writing(value -> ((Locale) value).toLanguageTag());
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

  private static ValueConverter zoned(TextParser parse, int width) {
    return lenient(parse, width, ZONED);
  }

  private static ValueConverter lenient(TextParser parse, int width, String expected) {
    return new ValueConverter(guarded(ValueConverters.class, parse), width, expected);
  }

  /** A record's own {@code toString} is seldom what it reads, so its component is tried first. */
  private static ValueConverter reflective(Class<?> type, TextParser parser) {
    Function<String, @Nullable Object> parse = guarded(type, parser);
    return new ValueConverter(parse, OWN, "valid")
        .writing(
            value ->
                component(value)
                    .map(ValueConverter.TEXT.format())
                    .filter(text -> value.equals(parse.apply(text)))
                    .orElseGet(value::toString));
  }

  interface TextParser {
    @Nullable Object parse(String text) throws ReflectiveOperationException;
  }

  /** Gives null for a text that the parser refuses. */
  static Function<String, @Nullable Object> guarded(Class<?> owner, TextParser parser) {
    return text -> {
      try {
        return parser.parse(text);
      } catch (ReflectiveOperationException | RuntimeException e) {
        throwUnlessRefusal(owner, e);
        return null;
      }
    };
  }

  /** Passes on an HTTP answer that the application chose, and makes its bug a logged 500. */
  static void throwUnlessRefusal(Class<?> owner, Exception thrown) {
    Throwable cause = Exceptions.unwrap(thrown);
    if (cause instanceof WebApplicationException answer) {
      throw answer;
    }
    if (cause instanceof ReflectiveOperationException
        || BUGS.stream().anyMatch(bug -> bug.isInstance(cause))) {
      throw ErrorLog.failed("Converting a value failed in " + owner.getName(), cause);
    }
  }
}
