package dev.waypost.internal.template;

import java.util.List;
import java.util.Objects;

/** The constraints that every template may use. */
final class BuiltInConstraints {
  /** Stands for every constraint of the application's own in {@link #NARROWEST_FIRST}. */
  static final String CUSTOM = "";

  /** The order that breaks a tie between routes of equal rank. */
  static final List<String> NARROWEST_FIRST =
      List.of(
          "oneof",
          CUSTOM,
          "bool",
          "guid",
          "date",
          "datetime",
          "range",
          "int",
          "long",
          "min",
          "max",
          "decimal",
          "float",
          "double",
          "regex",
          "alpha",
          "file",
          "length",
          "maxlength",
          "minlength",
          "nonfile",
          "required");

  private BuiltInConstraints() {}

  static ConstraintCheck create(String name, List<String> arguments) {
    return switch (name) {
      case "min" -> between(numbers(arguments, 1, "min(1)")[0], Long.MAX_VALUE);
      case "max" -> between(Long.MIN_VALUE, numbers(arguments, 1, "max(99)")[0]);
      case "range" -> {
        long[] bounds = numbers(arguments, 2, "range(1,99)");
        yield between(bounds[0], bounds[1]);
      }
      case "minlength" -> length(numbers(arguments, 1, "minlength(2)")[0], Long.MAX_VALUE);
      case "maxlength" -> length(0, numbers(arguments, 1, "maxlength(20)")[0]);
      case "length" -> {
        long[] bounds =
            numbers(arguments, arguments.size() == 2 ? 2 : 1, "length(8) or length(2,20)");
        yield length(bounds[0], bounds[bounds.length - 1]);
      }
      case "regex" -> {
        require(arguments.size() == 1, "Give it an expression, as in regex([a-z]+).");
        yield new RegexCheck(arguments.get(0));
      }
      case "oneof" -> oneOf(arguments);
      default -> {
        require(arguments.isEmpty(), "Write " + name + " without arguments.");
        yield plain(name);
      }
    };
  }

  private static ValueCheck plain(String name) {
    return switch (name) {
      case "int" -> value -> ValueParsers.toInt(value) != null;
      case "long" -> value -> ValueParsers.toLong(value) != null;
      case "bool" -> value -> ValueParsers.toBool(value) != null;
      case "decimal" ->
          value -> ValueParsers.exponentMark(value) < 0 && ValueParsers.toDecimal(value) != null;
      case "double" -> value -> ValueParsers.toDouble(value) != null;
      case "float" -> value -> ValueParsers.toFloat(value) != null;
      case "guid" -> value -> ValueParsers.toUuid(value) != null;
      case "date" -> value -> ValueParsers.toDate(value) != null;
      case "datetime" -> ValueParsers::isDateTime;
      case "alpha" -> BuiltInConstraints::isAlpha;
      case "required" -> value -> !value.isEmpty();
      case "file" -> BuiltInConstraints::isFile;
      case "nonfile" -> value -> !isFile(value);
      default -> throw new IllegalStateException("Not a built-in constraint: " + name);
    };
  }

  private static ValueCheck between(long min, long max) {
    require(min <= max, "Put the lower bound first.");
    return value -> {
      Long number = ValueParsers.toLong(value);
      return number != null && number >= min && number <= max;
    };
  }

  private static ValueCheck length(long min, long max) {
    require(min >= 0 && max >= 0, "Use a length of zero or more.");
    require(min <= max, "Put the lower bound first.");
    return value -> value.length() >= min && value.length() <= max;
  }

  private static ValueCheck oneOf(List<String> allowed) {
    require(
        !allowed.isEmpty() && !allowed.contains(""),
        "List the allowed values, as in oneof(red,green).");
    return value -> CaseFolding.indexOf(allowed, value) >= 0;
  }

  private static boolean isAlpha(String value) {
    for (int i = 0; i < value.length(); i++) {
      char c = CaseFolding.fold(value.charAt(i));
      if (c < 'a' || c > 'z') {
        return false;
      }
    }
    return true;
  }

  /** Whether, after the last slash, some period is followed by another kind of character. */
  private static boolean isFile(String value) {
    int period = value.indexOf('.', value.lastIndexOf('/') + 1);
    for (int i = period + 1; period >= 0 && i < value.length(); i++) {
      if (value.charAt(i) != '.') {
        return true;
      }
    }
    return false;
  }

  private static long[] numbers(List<String> arguments, int count, String example) {
    long[] numbers =
        arguments.stream()
            .map(ValueParsers::toLong)
            .filter(Objects::nonNull)
            .mapToLong(Long::longValue)
            .toArray();
    require(
        arguments.size() == count && numbers.length == count,
        "Use whole numbers, as in " + example + ".");
    return numbers;
  }

  private static void require(boolean condition, String fix) {
    if (!condition) {
      throw new IllegalArgumentException(fix);
    }
  }
}
