package dev.waypost.routing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConstraintsTest {
  /** Passes the value as a default, which can be any text, even one that no path may hold. */
  static boolean accepts(String constraint, String value) {
    String template = "{v:" + constraint.replace("{", "{{").replace("}", "}}") + "}";
    return RouteTemplate.parse(template, Map.of("v", value)).match("/").isPresent();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          int            | 0 +7 007 -2147483648 2147483647 | - + 2147483648 -2147483649 1.0 1e3 0x1 ٣ 1_0 1,000 --1
          LONG           | 9223372036854775807 -9223372036854775808 | 9223372036854775808 -9223372036854775809 99999999999999999999 1L
          bool           | true FALSE tRuE | 1 yes falſe
          decimal        | 1 -1.50 .5 5. 12345678901234567890.12345678901234567890 | . 1e3 1,5 1.2.3 NaN ١.٥
          double         | 1 -1.5E+300 1e-5 | 1e309 NaN Infinity 1d 1f 0x1p3 1e e1
          float          | 3.14 3e38 | 4e38 1f
          guid           | 0f8fad5b-d9cb-469f-a165-70867728950e 0F8FAD5BD9CB469FA16570867728950E {0f8fad5b-d9cb-469f-a165-70867728950e} (0f8fad5b-d9cb-469f-a165-70867728950e) | 1-1-1-1-1 0f8fad5bd-9cb-469f-a165-70867728950e {0f8fad5b-d9cb-469f-a165-70867728950e) 0g8fad5bd9cb469fa16570867728950e
          uuid           | 0f8fad5b-d9cb-469f-a165-70867728950e | 12
          date           | 2024-02-29 0001-01-01 | 2023-02-29 2024-2-9 2024-13-01 2024-01-00 2024-01-xx 12/25/2009 2024-01-01T10:00
          datetime       | 2024-02-29 2024-02-29T23:59 2024-02-29T23:59:59.123Z 2024-02-29t10:00:00+05:30 | 2024-02-30T10:00 2024-02-29T24:30 2024-02-29T 2024-02-29T10:00+25:00 11:45
          alpha          | abc XYZ | a1 é a-b @ [
          length(2)      | ab | a abc
          length( 2, 3 ) | ab abc | a abcd
          minlength(2)   | ab abc | a
          maxlength(2)   | a ab | abc
          min(-1)        | -1 9223372036854775807 | -2 x 1.5
          max(5)         | 5 -9 | 6 x
          range(1,3)     | 1 3 | 0 4
          regex([a-c]{2}) | ab | abc xab AB
          oneof(red, Green) | RED green | blue re red,green
          file           | a.txt .git a/b.c a.b. | a a. ... a.b/ a.b/c
          nonfile        | a a. a.b/c | a.txt
          """)
  void takesTheFirstValuesAndRefusesTheOthers(String constraint, String taken, String refused) {
    assertThat(taken.split(" ", -1)).allMatch(value -> accepts(constraint, value));
    assertThat(refused.split(" ", -1)).noneMatch(value -> accepts(constraint, value));
  }

  @ParameterizedTest
  @ValueSource(strings = {"int", "long", "decimal", "double", "float", "min(0)", "regex(^1$)"})
  void whiteSpaceIsNoPartOfANumber(String constraint) {
    assertThat(accepts(constraint, "1")).isTrue();
    assertThat(List.of("", " 1", "1 ", "1\n")).noneMatch(value -> accepts(constraint, value));
  }

  @Test
  void requiredRefusesAnEmptyDefault() {
    assertThat(accepts("required", "x")).isTrue();
    assertThat(accepts("required", "")).isFalse();
  }

  @Test
  void aLambdaIsAlsoAskedThroughTheContextMethod() {
    RouteConstraint constraint = "a"::equals;
    assertThat(constraint.matches("a", null)).isTrue();
    assertThat(constraint.matches("b", null)).isFalse();
  }
}
