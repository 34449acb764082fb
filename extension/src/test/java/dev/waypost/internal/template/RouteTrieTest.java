package dev.waypost.internal.template;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RouteTrieTest {
  private static RouteTrie<String> trie(List<String> templates) {
    return RouteTrie.of(
        templates.stream()
            .map(text -> new RouteTrie.RankedRoute<>(ParsedTemplateTest.parse(text), 0, text))
            .toList());
  }

  @Test
  void equalShapesShareATierAndKeepTheirOrder() {
    List<RouteTrie.Candidate<String>> found =
        trie(List.of("{*z}", "a/{y}", "{k}/{l}", "a/{x?}", "a/{n:int}", "b/{x}"))
            .candidates(RequestPath.of("/a/b"));
    assertThat(found)
        .extracting(RouteTrie.Candidate::target)
        .containsExactly("a/{n:int}", "a/{y}", "a/{x?}", "{k}/{l}", "{*z}");
    assertThat(found.get(1).tier()).isEqualTo(found.get(2).tier());
    assertThat(found.stream().map(RouteTrie.Candidate::tier).distinct()).hasSize(4);
  }

  @Test
  void aFaultyPathHasCandidatesButNoMatch() {
    RouteTrie<String> trie = trie(List.of("a/{x}/b", "f/{*rest}"));
    for (String raw :
        List.of("/a/../b", "/a/%zz/b", "/a/" + "x".repeat(9000) + "/b", "/f" + "/x".repeat(300))) {
      RequestPath path = RequestPath.of(raw);
      assertThat(trie.candidates(path)).hasSize(1);
      assertThat(trie.candidates(path).get(0).bind(path, null)).isNull();
    }
    assertThat(trie.candidates(RequestPath.of("/other/../b"))).isEmpty();
  }

  @Test
  void anyNumberOfSiblingsAreToldApartThoughTheirHashesAreEqual() {
    List<String> words = new ArrayList<>();
    for (int i = 64; i < 128; i++) {
      words.add(Integer.toBinaryString(i).replace("0", "an").replace("1", "c0"));
    }
    assertThat(words.stream().map(CaseFolding::hash).distinct()).hasSize(1);
    for (int declared = 0; declared < words.size(); declared++) {
      RouteTrie<String> trie = trie(words.subList(0, declared));
      for (int i = 0; i < words.size(); i++) {
        assertThat(trie.candidates(RequestPath.of("/" + words.get(i).replace('a', 'A'))))
            .extracting(RouteTrie.Candidate::target)
            .isEqualTo(i < declared ? List.of(words.get(i)) : List.of());
      }
    }
  }

  @Test
  void sizeIsLinearWhenRoutesRepeatUnderParameters() {
    List<String> templates = new ArrayList<>();
    for (int i = 0; i < 5000; i++) {
      for (String prefix : List.of("", "{lang}/", "{version}/{lang}/")) {
        templates.add(prefix + "area" + i + "/{id}/edit");
      }
    }
    RouteTrie<String> trie = trie(templates);
    assertThat(trie.nodeCount()).isEqualTo(3 + 3 * templates.size());
    assertThat(trie.candidates(RequestPath.of("/area1/area2/area4999/7/edit")))
        .extracting(RouteTrie.Candidate::target)
        .containsExactly("{version}/{lang}/area4999/{id}/edit");
  }
}
