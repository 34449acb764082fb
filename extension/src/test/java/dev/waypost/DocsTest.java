package dev.waypost;

import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds the manual to the code. Each Java block of a page must stand uncut in one source file of
 * the tests or the example, apart from white space and {@code static}. A block that has imports
 * must have those that it needs of that file's, and no others.
 */
class DocsTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```java\\R(.*?)^ *```");
  private static final Pattern LINK = Pattern.compile("]\\((?![a-z]+:)([^)#\\s]+)[^)\\s]*\\)");
  private static final Pattern SECTION_LINK = Pattern.compile("]\\(([^):#\\s]*)#([^)\\s]+)\\)");
  private static final Pattern IMPORT = Pattern.compile("(?m)^import [\\w. ]+\\.(\\w+);$");
  private static final List<Source> SOURCES =
      Stream.of(
              "extension/src/test",
              "testing/src/test",
              "arquillian-tests/src",
              "example-war/src",
              "benchmarks/src")
          .flatMap(directory -> files(directory, ".java").stream())
          .map(file -> Source.of(text(file)))
          .toList();

  static Stream<Path> pages() {
    return Stream.of("README.md", "CONTRIBUTING.md", "docs")
        .flatMap(place -> files(place, ".md").stream());
  }

  /** The tutorial is left out because {@code scripts/check-install} compiles and runs its files. */
  static Stream<Path> pagesWithExcerpts() {
    return pages().filter(page -> !page.endsWith("tutorial.md"));
  }

  @ParameterizedTest
  @MethodSource("pagesWithExcerpts")
  void everyJavaBlockIsTestedCode(Path page) {
    assertThat(BLOCK.matcher(text(page)).results().map(block -> block.group(1)))
        .filteredOn(block -> SOURCES.stream().noneMatch(source -> source.holds(block)))
        .as("Java in %s that no test holds", page)
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsToAFile(Path page) {
    String prose = text(page).replaceAll("(?s)```.*?```|`[^`]*`", "");
    assertThat(LINK.matcher(prose).results().map(link -> page.resolveSibling(link.group(1))))
        .allMatch(Files::exists, "exists");
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkToASectionFindsItsHeading(Path page) {
    for (MatchResult link : SECTION_LINK.matcher(text(page)).results().toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(anchors(target)).as("%s in %s", link.group(), page).contains(link.group(2));
    }
  }

  @Test
  void aSampleMustImportExactlyWhatItUses() {
    Source source = Source.of("import a.B;\nimport a.C;\nimport a.D;\nclass E extends B<C> {}");
    String code = "class E extends B<C> {}";
    assertThat(source.holds("import a.B;\nimport a.C;\n" + code)).isTrue();
    assertThat(source.holds("import a.B;\n" + code)).isFalse();
    assertThat(source.holds("import a.B;\nimport other.C;\n" + code)).isFalse();
    assertThat(source.holds("import a.B;\nimport a.C;\nimport a.D;\n" + code)).isFalse();
  }

  /** A source file: its bare code, and its import lines with the name that each brings. */
  private record Source(String code, Map<String, String> imports) {
    static Source of(String text) {
      return new Source(
          bare(IMPORT.matcher(text).replaceAll("")),
          IMPORT
              .matcher(text)
              .results()
              .collect(toMap(MatchResult::group, line -> line.group(1), (first, same) -> first)));
    }

    boolean holds(String block) {
      String body = IMPORT.matcher(block).replaceAll("");
      return code.contains(bare(body))
          && (body.equals(block) || of(block).imports.keySet().equals(importsFor(body)));
    }

    private Set<String> importsFor(String body) {
      String names = body.replaceAll("\"[^\"\\n]*\"|//.*|\\.\\w+", " ");
      List<String> used = List.of(names.split("\\W+"));
      return imports.keySet().stream()
          .filter(line -> used.contains(imports.get(line)))
          .collect(toSet());
    }
  }

  /** Tests nest their applications' classes, which makes them static, and set some apart. */
  private static String bare(String code) {
    return code.replaceAll("\\bstatic (?=(final |abstract )?class )|@Apart\\b", "")
        .replaceAll("\\s+", "");
  }

  private static List<String> anchors(Path page) {
    return text(page)
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(
            line -> line.toLowerCase(Locale.ROOT).replaceAll("^#+ |[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  private static List<Path> files(String place, String suffix) {
    Path start = ROOT.resolve(place);
    if (!Files.exists(start)) {
      return List.of();
    }
    try (Stream<Path> all = Files.walk(start)) {
      return all.filter(file -> file.toString().endsWith(suffix)).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
