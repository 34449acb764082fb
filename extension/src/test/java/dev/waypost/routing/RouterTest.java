package dev.waypost.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RouterTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /5          | 5 {a:int} {a} {*a:int} {*a}
          /a          | a a/{b?} a/{*b} {a}
          /a/b/c      | a/{x}/{y} a/{*x} {x}/b/c
          /a/b        | a/{**rest} {x}/{y:alpha} {x}/{y} {x}/{*y}
          /v1         | v1 v{a} {a} {*a:length(2)} {*a}
          /5          | {a:oneof(5)} {a:range(1,9)} {a:int:min(1)} {a:int} {a:long} {a:min(1)} {a:decimal} {a:float} {a:double} {a:regex(.)} {a:length(1)} {a:required}
          /true       | {a:bool} {a:regex(t.*)} {a:alpha} {a:minlength(1)}
          /2024-01-01 | {a:date} {a:datetime}
          /a.json     | {a}.json {a}.{b:alpha} {a}.{b} {a:file}
          /1/x        | {a:long}/x {a:int}/{b}
          /5          | {a:min(1)} {a:min(2)}
          """)
  void eachTemplateBeatsAllThatFollowIt(String path, String ranked) {
    List<String> templates = new ArrayList<>(List.of(ranked.split(" ", -1)));
    while (!templates.isEmpty()) {
      List<String> reversed = new ArrayList<>(templates);
      Collections.reverse(reversed);
      assertThat(winner(templates, path)).isEqualTo(templates.get(0));
      assertThat(winner(reversed, path)).isEqualTo(templates.remove(0));
    }
  }

  @Test
  void aDeadEndOrAFailedConstraintLeadsToTheNextRoute() {
    List<String> templates =
        List.of("users/self/feed", "users/{id:int}/media", "{kind}/{name}/media");
    assertThat(winner(templates, "/users/self/media")).isEqualTo("{kind}/{name}/media");
    assertThat(winner(templates, "/users/7/media")).isEqualTo("users/{id:int}/media");
    assertThat(winner(templates, "/users/7/feed")).isEqualTo("none");
  }

  @Test
  void literalsWithOneHashStayApart() {
    assertThat(winner(List.of("a@", "a`", "an", "bO"), "/a`")).isEqualTo("a`");
  }

  @Test
  void aLowerOrderBeatsABetterRank() {
    Router<String> router =
        Router.<String>builder()
            .add("GET", RouteTemplate.parse("a"), Integer.MAX_VALUE, "literal")
            .add("GET", RouteTemplate.parse("{*all}"), Integer.MIN_VALUE, "first")
            .build();
    assertThat(router.match("GET", "/a").orElseThrow()).hasToString("first {all=a}");
  }

  @Test
  void orderSettlesEqualTemplatesAndPassesOverRoutesThatDoNotMatch() {
    Router<String> router =
        Router.<String>builder()
            .add("GET", RouteTemplate.parse("{name}"), 2, "last")
            .add("GET", RouteTemplate.parse("{name}"), 1, "second")
            .add("GET", RouteTemplate.parse("{id:int}"), 0, "first")
            .build();
    assertThat(router.match("GET", "/7").map(RouteMatch::target)).contains("first");
    assertThat(router.match("GET", "/x").map(RouteMatch::target)).contains("second");
  }

  @Test
  void methodsAreExactAndHeadFallsBackToGet() {
    Router<String> router =
        Router.<String>builder()
            .add("GET", RouteTemplate.parse("{name}"), 0, "get")
            .add("HEAD", RouteTemplate.parse("{id:int}"), 0, "head")
            .build();
    assertThat(router.match("HEAD", "/7").map(RouteMatch::target)).contains("head");
    assertThat(router.match("HEAD", "/x").map(RouteMatch::target)).contains("get");
    assertThat(router.match("get", "/x")).isEmpty();
    assertThat(router.match("POST", "/x")).isEmpty();
  }

  @Test
  void aMalformedPathOrASpentBudgetMatchesNothing() {
    List<String> templates = List.of("{v:regex((.*a){{12}})}", "{*rest}");
    assertThat(winner(templates, "/b")).isEqualTo("{*rest}");
    assertThat(winner(templates, "/a/../b")).isEqualTo("none");
    assertThat(winner(templates, "/" + "a".repeat(60) + "b")).isEqualTo("none");
  }

  @Test
  void allConflictsAreReportedAtOnce() {
    Router.Builder<Integer> builder =
        Router.<Integer>builder()
            .add("GET", RouteTemplate.parse("p/{id}"), 0, 1)
            .add("GET", RouteTemplate.parse("P/{name?}"), 0, 2)
            .add("GET", RouteTemplate.parse("p/{later}"), 1, 3)
            .add("PUT", RouteTemplate.parse("p/{id}"), 0, 4)
            .add("PUT", RouteTemplate.parse("{*a}"), 0, 5)
            .add("PUT", RouteTemplate.parse("{**b}"), 0, 6);
    assertThatThrownBy(builder::build)
        .isInstanceOf(RouteConflictException.class)
        .hasMessage(
            """
            No request can tell these routes apart:
                GET p/{id} (1) and GET P/{name?} (2)
                PUT {*a} (5) and PUT {**b} (6)
            Remove one of each, or give it another template, constraint or order.\
            """);
  }

  private static String winner(List<String> templates, String path) {
    Router.Builder<String> builder = Router.builder();
    templates.forEach(text -> builder.add("GET", RouteTemplate.parse(text), 0, text));
    return builder.build().match("GET", path).map(RouteMatch::target).orElse("none");
  }
}
