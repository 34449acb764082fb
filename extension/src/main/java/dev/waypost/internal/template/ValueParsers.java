package dev.waypost.internal.template;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parsers for what a person would write in ASCII. The JDK's own also take digits of other scripts,
 * {@code 1f}, {@code NaN} or {@code 1-1-1-1-1}. Each returns null for text that it does not take.
 */
public final class ValueParsers {
  private static final int MAX_NUMBER_LENGTH = 400;
  private static final int MAX_DECIMAL_EXPONENT = 100;
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(?:\\d++(?:\\.\\d*+)?+|\\.\\d++)(?:[eE][+-]?+\\d{1,4}+)?+");
  private static final Pattern TIME =
      Pattern.compile("[Tt]\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?(?:[Zz]|[+-]\\d\\d:\\d\\d)?");

  private ValueParsers() {}

  /** An optional sign and digits, within 32 bits. */
  public static @Nullable Integer toInt(String text) {
    Long value = toLong(text);
    if (value == null || value < Integer.MIN_VALUE || value > Integer.MAX_VALUE) {
      return null;
    }
    return value.intValue();
  }

  /** An optional sign and digits, within 64 bits. */
  public static @Nullable Long toLong(String text) {
    boolean negative = text.startsWith("-");
    int start = negative || text.startsWith("+") ? 1 : 0;
    if (start == text.length()) {
      return null;
    }
    long negated = 0; // The negative range is the larger one.
    for (int i = start; i < text.length(); i++) {
      int digit = text.charAt(i) - '0';
      if (digit < 0 || digit > 9 || negated < (Long.MIN_VALUE + digit) / 10) {
        return null;
      }
      negated = negated * 10 - digit;
    }
    if (!negative && negated == Long.MIN_VALUE) {
      return null;
    }
    return negative ? negated : -negated;
  }

  /** {@code true} or {@code false}, in any case. */
  public static @Nullable Boolean toBool(String text) {
    if (CaseFolding.same(text, "true")) {
      return true;
    }
    return CaseFolding.same(text, "false") ? Boolean.FALSE : null;
  }

  /** A number of at most 400 characters, whose exponent, if it has one, is within 100 of zero. */
  public static @Nullable BigDecimal toDecimal(String text) {
    if (!isNumber(text)) {
      return null;
    }
    int mark = exponentMark(text);
    int exponent = mark < 0 ? 0 : Integer.parseInt(text, mark + 1, text.length(), 10);
    return exponent < -MAX_DECIMAL_EXPONENT || exponent > MAX_DECIMAL_EXPONENT
        ? null
        : new BigDecimal(text);
  }

  /** A number that is finite as a double. */
  public static @Nullable Double toDouble(String text) {
    double value = isNumber(text) ? Double.parseDouble(text) : Double.NaN;
    return Double.isFinite(value) ? value : null;
  }

  /** A number that is finite as a float. */
  public static @Nullable Float toFloat(String text) {
    float value = isNumber(text) ? Float.parseFloat(text) : Float.NaN;
    return Float.isFinite(value) ? value : null;
  }

  /** 32 hexadecimal digits: bare, or grouped 8-4-4-4-12 and then perhaps in braces or brackets. */
  public static @Nullable UUID toUuid(String text) {
    boolean wrapped =
        text.length() == 38
            && ((text.startsWith("{") && text.endsWith("}"))
                || (text.startsWith("(") && text.endsWith(")")));
    String body = wrapped ? text.substring(1, 37) : text;
    boolean grouped = body.length() == 36;
    if (!grouped && body.length() != 32) {
      return null;
    }
    long high = 0;
    long low = 0;
    for (int i = 0; i < body.length(); i++) {
      char c = body.charAt(i);
      boolean hyphen = grouped && (i == 8 || i == 13 || i == 18 || i == 23);
      if (hyphen ? c != '-' : !HexFormat.isHexDigit(c)) {
        return null;
      }
      if (!hyphen) {
        high = high << 4 | low >>> 60;
        low = low << 4 | HexFormat.fromHexDigit(c);
      }
    }
    return new UUID(high, low);
  }

  /** A day that exists, written {@code 2026-02-28}. */
  public static @Nullable LocalDate toDate(String text) {
    if (text.length() != 10 || text.charAt(4) != '-' || text.charAt(7) != '-') {
      return null;
    }
    int year = digits(text, 0, 4);
    int month = digits(text, 5, 7);
    int day = digits(text, 8, 10);
    if (year < 0 || month < 1 || month > 12 || !YearMonth.of(year, month).isValidDay(day)) {
      return null;
    }
    return LocalDate.of(year, month, day);
  }

  /** A date, perhaps with a time, which perhaps has an offset. */
  static boolean isDateTime(String text) {
    if (text.length() < 10 || toDate(text.substring(0, 10)) == null) {
      return false;
    }
    if (text.length() == 10) {
      return true;
    }
    if (!TIME.matcher(text).region(10, text.length()).matches()) {
      return false;
    }
    try {
      return DateTimeFormatter.ISO_TIME.parse(text.substring(11)) != null;
    } catch (DateTimeException outOfRange) {
      return false;
    }
  }

  static int exponentMark(String number) {
    return Math.max(number.indexOf('e'), number.indexOf('E'));
  }

  private static boolean isNumber(String text) {
    return text.length() <= MAX_NUMBER_LENGTH && NUMBER.matcher(text).matches();
  }

  private static int digits(String text, int start, int end) {
    int value = 0;
    for (int i = start; i < end; i++) {
      int digit = text.charAt(i) - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = value * 10 + digit;
    }
    return value;
  }
}
