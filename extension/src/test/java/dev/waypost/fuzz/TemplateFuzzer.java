package dev.waypost.fuzz;

import dev.waypost.internal.routing.BadPath;
import dev.waypost.internal.routing.Constraints;
import dev.waypost.internal.routing.LinkFault;
import dev.waypost.internal.routing.RequestPath;
import dev.waypost.internal.routing.Template;
import dev.waypost.internal.routing.TemplateFault;
import dev.waypost.internal.routing.Trie;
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
    Template template;
    try {
      template = Template.parse(lines[0], Map.of(), Constraints.builtIn());
    } catch (TemplateFault fault) {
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
      Trie<String> trie = Trie.of(List.of(new Trie.Route<>(template, 0, "")));
      require(trie.candidates(path).size() == 1, "The trie misses a link");
      require(template.match(path, null) != null, "A link does not match");
      require(template.canonical(path, Map.of()).equals(link), "A link is not canonical");
    } catch (LinkFault | BadPath refused) {
      require(refused.getMessage() != null, "A refusal gives no reason");
    }
  }

  static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new AssertionError(otherwise);
    }
  }
}
