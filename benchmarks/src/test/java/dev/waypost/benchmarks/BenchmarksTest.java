package dev.waypost.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Shows that the instrument works. It asserts nothing about speed. */
class BenchmarksTest {
  @TempDir Path out;

  @Test
  void aSmokeRunChecksTimesAndReportsEachKindOfContender() throws Exception {
    String report =
        Main.run(
            new Options(
                "match",
                "request",
                "pipeline",
                "unused",
                "shapes",
                "input",
                "--out",
                out.toString(),
                "--only",
                ".*-(203|404|80|800|100|400)|attributes|overloads",
                "--",
                "-f",
                "0",
                "-wi",
                "0",
                "-i",
                "2",
                "-r",
                "2ms"));

    assertThat(report)
        .containsPattern("203 routes: speed against Quarkus .* ≥ 4.00 . (met|..missed)")
        .contains("203 routes: speed against Jersey", "against five filter pairs", "The JAR unused")
        .contains("A 404", "Convention overloads", "Ten times the characters in a segment")
        .doesNotContain("2,030", "NaN");
    assertThat(out.resolve("report.md")).content(StandardCharsets.UTF_8).isEqualTo(report);
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(out.resolve("performance.svg").toFile())
                .getElementsByTagName("circle")
                .getLength())
        .isEqualTo(5);
  }

  @Test
  void aContenderWithAWrongAnswerIsNotTimed() {
    Entry asked = new Entry(1, "GET", "/users/{name}");
    PathMatcher other = PathMatcher.waypost(List.of(new Entry(2, "GET", "/users/{name}")));

    assertThatThrownBy(() -> other.work(List.of(asked.call())))
        .hasMessage("GET /users/value101 answered 200 `2 value101`, not 200 `1 value101`.");
  }

  @Test
  void theGeneratedRoutesAreAsManyAsAUsualApiHas() {
    RouteSet routes = RouteSet.of("");

    assertThat(routes.prefixed(RouteSet.USUAL + 1)).isTrue();
    assertThat(routes.table(RouteSet.USUAL))
        .extracting(entry -> entry.verb() + entry.template())
        .doesNotHaveDuplicates()
        .contains("GET/status", "GET/units/{code}");
  }

  @Test
  void aRouteFileIsRepeatedUnderPrefixes() throws IOException {
    Path file = Files.writeString(out.resolve("routes.tsv"), "GET\t/a\nPUT\t/a/{id}\n");

    assertThat(RouteSet.of(file.toString()).table(4))
        .extracting(Entry::template)
        .containsExactly("/p0/a", "/p0/a/{id}", "/p1/a", "/p1/a/{id}");
  }

  @Test
  void aRouteThatThePeersSpellDifferentlyIsRefused() throws IOException {
    Path file = Files.writeString(out.resolve("routes.tsv"), "GET\t/a/{*rest}\n");

    assertThatThrownBy(() -> RouteSet.of(file.toString())).hasMessageContaining("/a/{*rest}");
  }

  @Test
  void aRatioIsJudgedRoundByRound() {
    assertThat(unusedVerdict(101, 202, 303)).isEqualTo("met");
    assertThat(unusedVerdict(101, 202, 330)).isEqualTo("met, within noise");
    assertThat(unusedVerdict(206, 412, 618)).isEqualTo("**missed** by 100.0%");
  }

  private static String unusedVerdict(double... times) {
    Figures figures = new Figures();
    for (int i = 0; i < times.length; i++) {
      figures.add("jersey-203", "", "ns", 100.0 * (i + 1));
      figures.add("unused-203", "", "ns", times[i]);
    }
    return Targets.of(figures).get(0).verdict();
  }
}
