package dev.waypost.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TemplateMistakesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ~a               | 0  | A template may start with `~` only as `~/`.
          a//b             | 2  | A segment is empty.
          //a              | 1  | A segment is empty.
          a/../b           | 2  | A path with a dot segment is always refused.
          orders?x={x}     | 6  | A template cannot hold a query.
          a/b}             | 3  | This `}` closes nothing.
          {{a}             | 3  | This `}` closes nothing.
          a/{b             | 2  | This `{` is never closed.
          a/{              | 2  | This `{` is never closed.
          {a}}             | 0  | This `{` is never closed.
          {a:regex(b{2})}  | 10 | A parameter holds a single `{`.
          a/{}             | 3  | A parameter has no name.
          {**}             | 3  | A parameter has no name.
          {?}              | 1  | A parameter has no name.
          {:int}           | 1  | A parameter has no name.
          {a/b}            | 2  | A parameter's name cannot hold `/`.
          {***a}           | 3  | A parameter's name cannot hold `*`.
          {a*b}            | 2  | A parameter's name cannot hold `*`.
          {a{{b}           | 2  | A parameter's name cannot hold `{`.
          {a?:int}         | 2  | A parameter's name cannot hold `?`.
          {id : int}       | 3  | A parameter's name cannot hold white space.
          {id}/{ID}        | 5  | The name `ID` is used twice; names ignore case.
          {a}/{*A}         | 4  | The name `A` is used twice; names ignore case.
          {a}{b}           | 3  | Two parameters stand side by side.
          {*a}/b           | 0  | A catch-all must be the last segment.
          x{*a}            | 1  | A catch-all cannot share its segment.
          {*a?}            | 3  | A catch-all cannot be marked optional.
          {a=1?}           | 4  | `a` is optional and also has a default.
          {a?}.b           | 0  | An optional parameter must end its segment.
          {a}-{b?}         | 4  | An optional parameter that shares its segment must follow a lone period.
          {a}..{b?}        | 5  | An optional parameter that shares its segment must follow a lone period.
          {a}.{b?}.{c}     | 4  | An optional parameter must end its segment.
          {a:int:even}     | 7  | There is no constraint named `even`.
          {a:maxlenght(1)} | 3  | There is no constraint named `maxlenght`; did you mean `maxlength`?
          {a:min(1}        | 6  | This `(` is not closed at the end of its constraint.
          {a:min(1)x}      | 6  | This `(` is not closed at the end of its constraint.
          """)
  void namesTheMistakeAndItsPlace(String template, int position, String problem) {
    RouteTemplateException e =
        catchThrowableOfType(RouteTemplateException.class, () -> RouteTemplate.parse(template));
    assertThat(e.getMessage()).startsWith(problem + "\n");
    assertThat(e.position()).isEqualTo(position);
    assertThat(e.template()).isEqualTo(template);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          int(1)        | Write int without arguments.
          min           | Use whole numbers, as in min(1).
          max(1.5)      | Use whole numbers, as in max(99).
          range(1)      | Use whole numbers, as in range(1,99).
          range(2,1)    | Put the lower bound first.
          length(1,2,3) | Use whole numbers, as in length(8) or length(2,20).
          length(-1,2)  | Use a length of zero or more.
          length(9,2)   | Put the lower bound first.
          minlength(-1) | Use a length of zero or more.
          maxlength(-1) | Use a length of zero or more.
          oneof(a,,b)   | List the allowed values, as in oneof(red,green).
          regex()       | Give it an expression, as in regex([a-z]+).
          regex([a)     | Correct the expression: Unclosed character class.
          [0-9]+        | Write a regular expression as regex(...).
          """)
  void saysHowToWriteAConstraint(String constraint, String fix) {
    assertThatThrownBy(() -> RouteTemplate.parse("{v:" + constraint + "}"))
        .hasMessageEndingWith("\n       ^\n" + fix);
  }

  @Test
  void theMessageHasProblemTemplateCaretAndFix() {
    assertThatThrownBy(() -> RouteTemplate.parse("orders/{id:itn}"))
        .hasMessage(
            """
            There is no constraint named `itn`; did you mean `int`?
                orders/{id:itn}
                           ^
            Correct the name, or register the constraint.\
            """);
  }

  @Test
  void aSeparateDefaultMustNotContradictTheTemplate() {
    assertThatThrownBy(() -> RouteTemplate.parse("{a?}", Map.of("A", "1")))
        .hasMessageStartingWith("`a` is optional and also has a default.");
    assertThatThrownBy(() -> RouteTemplate.parse("{a=2}", Map.of("a", "1")))
        .hasMessageStartingWith("`a` has two different defaults.");
    assertThatThrownBy(() -> RouteTemplate.parse("{a}", Map.of("a", "1", "A", "2")))
        .hasMessageStartingWith("`a` is given two defaults");
    assertThat(RouteTemplate.parse("{a=1}", Map.of("a", "1")).match("/"))
        .contains(Map.of("a", "1"));
  }

  @Test
  void aTemplateThatNoPathCouldMatchIsRefused() {
    assertThatThrownBy(() -> RouteTemplate.parse("a/".repeat(257)))
        .hasMessageStartingWith("No path may have more than 256 segments.");
    assertThatThrownBy(() -> RouteTemplate.parse("a\0"))
        .hasMessageStartingWith("No path may hold this character.");
  }
}
