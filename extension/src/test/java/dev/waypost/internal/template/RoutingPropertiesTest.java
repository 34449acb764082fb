package dev.waypost.internal.template;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;

class RoutingPropertiesTest {
  @Provide
  Arbitrary<List<RouteTrie.RankedRoute<Integer>>> routes() {
    Arbitrary<String> template =
        Combinators.combine(
                Arbitraries.of(
                        "a",
                        "B",
                        "1",
                        "é",
                        "{#}",
                        "{#?}",
                        "{#=1}",
                        "{#:int}",
                        "{#:long?}",
                        "{#:alpha}",
                        "a{#}",
                        "{#}.{#x?}")
                    .list()
                    .ofMaxSize(3),
                Arbitraries.of("", "", "", "{*rest}", "{**rest:int}"))
            .as(
                (segments, end) ->
                    IntStream.range(0, segments.size())
                        .mapToObj(i -> segments.get(i).replace("#", "p" + i) + "/")
                        .collect(Collectors.joining("", "", end)));
    return Combinators.combine(
            template.list().ofMinSize(1).ofMaxSize(25),
            Arbitraries.integers().between(0, 1).list().ofSize(25))
        .as(
            (texts, orders) ->
                IntStream.range(0, texts.size())
                    .mapToObj(
                        i ->
                            new RouteTrie.RankedRoute<>(
                                ParsedTemplateTest.parse(texts.get(i)), orders.get(i), i))
                    .toList());
  }

  @Provide
  Arbitrary<RequestPath> paths() {
    return Arbitraries.of(
            "a", "A", "b", "1", "%31", "%C3%89", "a1", "a.b", "a;m=1", "3000000000", "")
        .list()
        .ofMaxSize(4)
        .map(segments -> RequestPath.of("/" + String.join("/", segments)));
  }

  @Property(seed = "1", tries = 2000)
  void theTrieAgreesWithTryingEveryTemplate(
      @ForAll("routes") List<RouteTrie.RankedRoute<Integer>> routes,
      @ForAll("paths") RequestPath path) {
    List<Integer> naive =
        routes.stream()
            .filter(route -> route.template().match(path, null) != null)
            .sorted(
                Comparator.<RouteTrie.RankedRoute<Integer>>comparingLong(
                        RouteTrie.RankedRoute::order)
                    .thenComparing(RouteTrie.RankedRoute::template, TemplatePrecedence::compare))
            .map(RouteTrie.RankedRoute::target)
            .toList();
    assertThat(
            RouteTrie.of(routes).candidates(path).stream()
                .filter(found -> found.bind(path, null) != null)
                .map(RouteTrie.Candidate::target))
        .containsExactlyElementsOf(naive);
    assertThat(RouteTrie.of(routes).candidates(path))
        .allSatisfy(
            found ->
                assertThat(found.bind(path, null)).isEqualTo(found.template().match(path, null)));
    Statistics.collect(naive.size() > 1);
    Statistics.coverage(share -> share.check(true).percentage(p -> p > 15));
  }

  @Property(seed = "2", tries = 1000)
  void theOrderOfRegistrationNeverMatters(
      @ForAll("routes") List<RouteTrie.RankedRoute<Integer>> routes,
      @ForAll("paths") RequestPath path,
      @ForAll long shuffle) {
    List<RouteTrie.RankedRoute<Integer>> shuffled = new ArrayList<>(routes);
    Collections.shuffle(shuffled, new Random(shuffle));
    assertThat(tiers(shuffled, path)).isEqualTo(tiers(routes, path));
  }

  /** Routes of one tier conflict, so their order among themselves is left out. */
  private static List<Set<Integer>> tiers(
      List<RouteTrie.RankedRoute<Integer>> routes, RequestPath path) {
    Map<Integer, Set<Integer>> tiers = new LinkedHashMap<>();
    for (RouteTrie.Candidate<Integer> found : RouteTrie.of(routes).candidates(path)) {
      tiers.computeIfAbsent(found.tier(), tier -> new HashSet<>()).add(found.target());
    }
    return List.copyOf(tiers.values());
  }

  @Provide
  Arbitrary<String> texts() {
    Arbitrary<String> piece =
        Arbitraries.oneOf(
            Arbitraries.of(
                ".", "..", "/", "\\", "%", "%2F", ";", "-", "?", "#", "+", " ", "x", "X", "')"),
            Arbitraries.integers().between(0, Character.MAX_CODE_POINT).map(Character::toString),
            Arbitraries.integers().between(0xD7F0, 0xD810).map(Character::toString),
            Arbitraries.strings().ascii().ofMinLength(1).ofMaxLength(3));
    return piece.list().ofMinSize(1).ofMaxSize(3).map(pieces -> String.join("", pieces));
  }

  @Provide
  Arbitrary<ParsedTemplate> templates() {
    return Arbitraries.of(
            "{a}/{b}",
            "{a=x}/{b=x}",
            "{a}/{*b}",
            "{a}/{**b}",
            "{a}-{b}",
            "{a}.{b?}",
            "x{a}/é('{b}')")
        .map(ParsedTemplateTest::parse);
  }

  @Property(seed = "3", tries = 5000)
  void aLinkRoutesBackOrIsRefused(
      @ForAll("templates") ParsedTemplate template,
      @ForAll("texts") String a,
      @ForAll("texts") String b,
      @ForAll("texts") String query) {
    URI link;
    try {
      link = URI.create(template.expand(Map.of("a", a, "b", b, "q", query), Map.of(), null));
    } catch (ExpansionException refused) {
      Statistics.collect("refused");
      assertThat(a + " " + b + " " + query)
          .as("plain values always make a link")
          .containsPattern("[-.xX'\\x00\\p{Cs}]");
      return;
    }
    Statistics.collect("built");
    Statistics.coverage(share -> share.check("built").percentage(p -> p > 20));
    assertThat(link.getRawAuthority()).isNull();
    assertThat(template.match(RequestPath.of(link.getRawPath()), null)).containsExactly(a, b);
    assertThat(URLDecoder.decode(link.getRawQuery(), StandardCharsets.UTF_8))
        .isEqualTo("q=" + query);
  }
}
