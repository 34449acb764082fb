package dev.waypost.internal.template;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParsedTemplateTest {
  static ParsedTemplate parse(String text) {
    return ParsedTemplate.parse(text, Map.of(), ConstraintRegistry.builtIn());
  }

  @Test
  void describesItsNames() {
    ParsedTemplate template =
        ParsedTemplate.parse(
            "~/o/{Id:UUID}/{a}.{b=x}/{**c}",
            Map.of("z", "1", "ID", "2"),
            ConstraintRegistry.builtIn());
    assertThat(template.names()).containsExactly("Id", "a", "b", "c", "z");
    assertThat(IntStream.range(0, 5).map(template::segmentOf)).containsExactly(1, 2, 2, 3, -1);
    assertThat(template.indexOf("ID")).isZero();
    assertThat(template.indexOf("y")).isEqualTo(-1);
    assertThat(template.defaults()).isEqualTo(Map.of("Id", "2", "b", "x", "z", "1"));
    assertThat(template.parameters().get(0).rules().get(0).name()).isEqualTo("guid");
    assertThat(template.clean()).isEqualTo("/o/{Id}/{a}.{b}/{c}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a/{x}            | /A/{y=1}/         | true
          {x:int:min(1)}   | {y:MIN(01):int?}  | true
          {x:uuid}         | {x:guid:guid}     | true
          {x:length(3)}    | {x:length(3,3)}   | true
          {x:oneof(a,b)}   | {x:oneof(B, a)}   | true
          {*x}             | {**y}             | true
          {x}              | {*x}              | false
          {x}              | {{_}}             | false
          {x:regex(a)}     | {x:regex(A)}      | false
          {x:min(1)}       | {x:min(2)}        | false
          {x}-{y}          | {x}.{y}           | false
          """)
  void shapesAreEqualOnlyForConflicts(String a, String b, boolean conflict) {
    assertThat(parse(a).shape().equals(parse(b).shape())).isEqualTo(conflict);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ""                 | ""                         | true  | /
          Shop/{id}          | /Shop/%41b                 | true  | /Shop/%41b
          Shop/{id}          | /sh%6Fp;a=1/X;b/           | false | /Shop;a=1/X;b
          Shop               | /Shop/;s=1                 | true  | /Shop;s=1
          {controller}/{id?} | /ORDERS;v                  | true  | /orders;v
          Café/{*rest}       | /caf%c3%a9/A;b//c/         | false | /Caf%C3%A9/A;b//c/
          f/{*rest}          | /f/                        | true  | /f
          {a}X('{b}')        | /%f0%9d%84%9eéx(%27%c3%a9');m | false | /%f0%9d%84%9eéX('%c3%a9');m
          {controller}.{e?}  | /Orders                    | true  | /orders
          """)
  void respellsAPath(String text, String raw, boolean exact, String canonical) {
    RequestPath path = RequestPath.of(raw);
    assertThat(parse(text).match(path, null)).isNotNull();
    assertThat(parse(text).exactCase(path)).isEqualTo(exact);
    assertThat(parse(text).canonical(path, Map.of("Controller", "orders"))).isEqualTo(canonical);
  }

  @Test
  void explainsOnlyARefusalByARule() {
    ParsedTemplate template = parse("a/{id:int:min(1)}");
    assertThat(template.whyNot(RequestPath.of("/a/0"), null)).isEqualTo("`min(1)` refused 0");
    assertThat(template.whyNot(RequestPath.of("/a/1"), null)).isNull();
    assertThat(template.whyNot(RequestPath.of("/b/0"), null)).isNull();
  }

  @Test
  void aCustomCheckSeesItsArgumentsAndScope() {
    List<String> calls = new ArrayList<>();
    ConstraintRegistry constraints =
        ConstraintRegistry.builtIn()
            .with(
                "isIn",
                arguments ->
                    (value, scope) -> {
                      calls.add(
                          scope.parameter()
                              + " "
                              + scope.values()
                              + " "
                              + scope.link()
                              + " "
                              + scope.request());
                      return arguments.contains(value);
                    });
    ParsedTemplate template = ParsedTemplate.parse("{a:ISIN(x, y)?}/{b=2}", Map.of(), constraints);
    assertThat(template.match(RequestPath.of("/y"), "r1")).containsExactly("y", "2");
    assertThat(template.expand(Map.of("a", "x"), Map.of(), "r2")).isEqualTo("/x");
    String[] values = template.match(RequestPath.of("/"), "r3");
    assertThat(template.accepts(0, "z", values, "r4")).isFalse();
    assertThat(values).containsExactly(null, "2");
    assertThat(calls)
        .containsExactly("a {a=y, b=2} false r1", "a {a=x, b=2} true r2", "a {a=z, b=2} false r4");
    assertThat(constraints.has("isin")).isTrue();
    assertThat(ConstraintRegistry.builtIn().has("isin")).isFalse();
  }

  @Test
  void whatACustomCheckThrowsReachesTheCaller() {
    RuntimeException outage = new IllegalStateException();
    ConstraintRegistry constraints =
        ConstraintRegistry.builtIn()
            .with(
                "known",
                arguments ->
                    (value, scope) -> {
                      throw outage;
                    });
    assertThatThrownBy(
            () ->
                ParsedTemplate.parse("{a:known}", Map.of(), constraints)
                    .match(RequestPath.of("/x"), null))
        .isSameAs(outage);
  }

  @Test
  void aRegexThatBacktracksWithoutEndIsStopped() {
    ParsedTemplate template = parse("{v:regex((.*a){{12}})}");
    String value = "a".repeat(60) + "b";
    assertThatThrownBy(() -> template.match(RequestPath.of(value), null))
        .isInstanceOf(CostlyValueException.class);
    assertThatThrownBy(() -> template.expand(Map.of("v", value), Map.of(), null))
        .isInstanceOf(ExpansionException.class);
    assertThat(parse("{v:regex([a-z]+)}").match(RequestPath.of("a".repeat(8192)), null))
        .isNotNull();
  }

  @Test
  void aRegexThatOverflowsTheStackIsStopped() {
    ParsedTemplate template = parse("{v:regex((a|b)*)?}");
    assertThatThrownBy(() -> template.accepts(0, "ab".repeat(200_000), new String[1], null))
        .isInstanceOf(CostlyValueException.class);
  }
}
