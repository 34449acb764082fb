package dev.waypost.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpansionTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ""                  |              |             | /
          {a}/{b}/{c=3}       | B=x          | a=1 b=2 c=9 | /1/x
          {a}/{b}/{c=3}       | b=X          | a=1 b=x c=9 | /1/X/9
          {a}/{b?}            | b=           | a=1 b=2     | /1
          {a=1}/{b?}          |              | b=2 z=9     | /1/2
          {a?}/{b?}           |              | b=2         | /
          {a}/{b=2}/{c=3}     | a=5          | a=1 b=8 c=9 | /5
          {a}/{b=2}           | a=1 b=       | b=9         | /1
          {a=x y}/{b=2}       | b=5          |             | /x%20y/5
          {a:int:range(1,9)}  | a=4 Sort=Up  | z=9         | /4?Sort=Up
          ~/shop              |              |             | /shop
          v{a}-{b}            | b=3          | a=1 b=2     | /v1-3
          {a}.{b?}            |              | a=1 b=2     | /1.2
          {a=1}.{b=2}.{c?}    |              |             | /1.2
          x/.{ext?}           | ext=a        |             | /x/.a
          {a=1}/{b=2}         | a=1 b=2      |             | /
          {tag=new}           | tag=New      |             | /New
          {controller=Home}   | controller=home |          | /
          {controller=Home}/{a} | controller=home a=1 |    | /home/1
          {name}.{ext?}       | name=a       |             | /a
          {name}.{ext?}       | name=a.b ext=c |           | /a.b.c
          x/.{ext?}           |              |             | /x
          Items('{key}')      | key=O'x      |             | /Items('O%27x')
          a b;/{v}            | v=é/;?#%+    |             | /a%20b%3B/%C3%A9%2F%3B%3F%23%25%2B
          f/{*p}              | p=a/b        |             | /f/a%2Fb
          f/{**p}             | p=/a//b/     |             | /f//a//b/
          f                   | q=a&b=c z=   |             | /f?q=a%26b%3Dc
          """)
  void valuesMakeALink(String template, String values, String ambient, String link) {
    assertThat(RouteTemplate.parse(template).expand(pairs(values), pairs(ambient))).isEqualTo(link);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {a}/{b}       | a=1       | `b` needs a value.
          {a?}/{b?}     | b=1       | `a` needs a value.
          {a?}/end      |           | `a` needs a value.
          {a}-{b}       | a= b=1    | `a` needs a value.
          {a}           | a=1 A=2   | `a` takes one value and was given several.
          {a:min(1)}    | a=0       | `min(1)` refused "0" for `a`.
          {a}-{b}       | a=1 b=2-3 | /1-2-3 would not match back to the same values.
          {a}.{b?}      | a=x.y     | /x.y would not match back to the same values.
          {**a}         | a=/host   | it would start with `//`, which names another host.
          {a}           | a=..      | a request for it would be refused. The path has a dot segment.
          {*a}          | a=x/../y  | a request for it would be refused. The path has a dot segment.
          """)
  void aFailureSaysWhy(String template, String values, String reason) {
    assertThatThrownBy(() -> RouteTemplate.parse(template).expand(pairs(values), Map.of()))
        .isInstanceOf(LinkException.class)
        .hasMessage("No link to `" + template + "`: " + reason);
  }

  @Test
  void textThatNoRequestCouldCarryIsRefused() {
    for (String value :
        List.of("a\0", String.valueOf((char) 0xD800), "é".repeat(2000), "a/".repeat(300))) {
      assertThatThrownBy(() -> RouteTemplate.parse("{**v}").expand(Map.of("v", value), Map.of()))
          .isInstanceOf(LinkException.class);
    }
  }

  @Test
  void aRefusedValueCannotForgeALogLine() {
    assertThatThrownBy(() -> RouteTemplate.parse("{v:int}").expand(Map.of("v", "a\nb"), Map.of()))
        .hasMessageContaining("\"a?b\"");
  }

  @Test
  void aDefaultWithNoParameterMustAgree() {
    RouteTemplate template = RouteTemplate.parse("blog", Map.of("kind", "Post"));
    assertThat(template.expand(Map.of("KIND", "post"), Map.of("kind", "other"))).isEqualTo("/blog");
    assertThatThrownBy(() -> template.expand(Map.of("kind", "page"), Map.of()))
        .hasMessageEndingWith("`kind` is always \"Post\" here, not \"page\".");
  }

  @Test
  void anEmptyDefaultCanOnlyBeLeftOffTheEnd() {
    RouteTemplate template = RouteTemplate.parse("s/{a}/{b}", Map.of("a", "", "b", ""));
    assertThat(template.expand(Map.of("a", 1), Map.of())).isEqualTo("/s/1");
    assertThatThrownBy(() -> template.expand(Map.of("b", 1), Map.of()))
        .isInstanceOf(LinkException.class);
  }

  @Test
  void javaValuesAreWrittenAsTheyAreRead() {
    Map<String, Object> values = new LinkedHashMap<>();
    values.put("price", new BigDecimal("1E+3"));
    values.put("page", null);
    values.put("day", List.of(DayOfWeek.MONDAY, DayOfWeek.FRIDAY));
    values.put("n", new int[] {1, 2});
    values.put("on", Optional.of(LocalDate.of(2024, 1, 2)));
    values.put("off", Optional.empty());
    assertThat(RouteTemplate.parse("{price:decimal}/{page?}").expand(values, Map.of("page", 3)))
        .isEqualTo("/1000?day=MONDAY&day=FRIDAY&n=1&n=2&on=2024-01-02");
  }

  private static Map<String, String> pairs(String text) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String pair : text == null ? new String[0] : text.split(" ", -1)) {
      pairs.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
    }
    return pairs;
  }
}
