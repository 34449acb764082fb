package dev.waypost.fuzz;

import dev.waypost.internal.template.ConstraintRegistry;
import dev.waypost.internal.template.CostlyValueException;
import dev.waypost.internal.template.ExpansionException;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.RequestPath;
import dev.waypost.internal.template.RouteTrie;
import dev.waypost.internal.template.TemplateSyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A Jazzer target: any text is a template whose links route back, or a fault with a place. */
public final class TemplateFuzzer {
  private TemplateFuzzer() {}

  /** The first line is the template; the next ones are values for its names. */
  public static void fuzzerTestOneInput(byte[] input) {
    String[] lines = new String(input, StandardCharsets.UTF_8).split("\n", -1);
    ParsedTemplate template;
    try {
      template = ParsedTemplate.parse(lines[0], Map.of(), ConstraintRegistry.builtIn());
    } catch (TemplateSyntaxException fault) {
      require(fault.position() < lines[0].length(), "The caret is past the template");
      return;
    }
    Map<String, String> values = new HashMap<>();
    for (int i = 0; i < template.names().size(); i++) {
      values.put(template.names().get(i), i + 1 < lines.length ? lines[i + 1] : "1");
    }
    try {
      String link = template.expand(values, Map.of(), null);
      RequestPath path = RequestPath.of(link);
      RouteTrie<String> trie = RouteTrie.of(List.of(new RouteTrie.RankedRoute<>(template, 0, "")));
      require(trie.candidates(path).size() == 1, "The trie misses a link");
      require(template.match(path, null) != null, "A link does not match");
      require(template.canonical(path, Map.of()).equals(link), "A link is not canonical");
    } catch (ExpansionException | CostlyValueException refused) {
      require(refused.getMessage() != null, "A refusal gives no reason");
    }
  }

  static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new AssertionError(otherwise);
    }
  }
}
