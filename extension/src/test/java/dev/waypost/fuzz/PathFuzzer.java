package dev.waypost.fuzz;

import static dev.waypost.fuzz.TemplateFuzzer.require;

import dev.waypost.internal.template.ConstraintRegistry;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.RequestPath;
import dev.waypost.internal.template.RouteTrie;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A Jazzer target: any text is a path that decodes as the JDK would have it, or is refused. */
public final class PathFuzzer {
  private static final Pattern UNSAFE =
      Pattern.compile("(?:\\A|[/\\\\])\\.\\.?(?:\\z|[/\\\\;])|\\x00");
  private static final ParsedTemplate EVERYTHING = parse("{*all}");
  private static final List<ParsedTemplate> TEMPLATES =
      Stream.of(
              "a/{b?}",
              "é/{a}.{b?}/{**c}",
              "{a}-{b}x",
              "i/{v:int}",
              "d/{v:decimal}",
              "f/{v:double}",
              "g/{v:guid}",
              "t/{v:datetime}",
              "n/{*v:file}")
          .map(PathFuzzer::parse)
          .toList();
  private static final RouteTrie<String> TRIE =
      RouteTrie.of(
          TEMPLATES.stream()
              .map(template -> new RouteTrie.RankedRoute<>(template, 0, ""))
              .toList());

  private PathFuzzer() {}

  /** The input is the raw path. */
  public static void fuzzerTestOneInput(byte[] input) {
    String raw = new String(input, StandardCharsets.UTF_8);
    RequestPath path = RequestPath.of(raw);
    String[] all = EVERYTHING.match(path, null);
    require((all == null) == (path.fault() != null), "A catch-all takes exactly the sound paths");
    if (all != null) {
      String value = Objects.requireNonNullElse(all[0], "");
      String plain = raw.replaceFirst("^/", "").replaceAll(";[^/]*", "").replace("+", "%2B");
      require(value.equals(URLDecoder.decode(plain, StandardCharsets.UTF_8)), "Decoded wrongly");
      require(!UNSAFE.matcher(value).find(), "A dot segment or NUL got through");
    }
    List<ParsedTemplate> candidates =
        TRIE.candidates(path).stream().map(RouteTrie.Candidate::template).toList();
    for (ParsedTemplate template : TEMPLATES) {
      String[] values = template.match(path, null);
      if (values != null) {
        require(candidates.contains(template), "The trie misses a match");
        RequestPath canonical = RequestPath.of(template.canonical(path, Map.of()));
        require(
            canonical.faultStatus() == 414
                || Arrays.equals(values, template.match(canonical, null)),
            "Respelling changes the values");
      }
    }
  }

  private static ParsedTemplate parse(String text) {
    return ParsedTemplate.parse(text, Map.of(), ConstraintRegistry.builtIn());
  }
}
