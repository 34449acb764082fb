package dev.waypost.internal.declaration;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads {@code @Path} templates. */
public final class JaxRsPath {
  /** A parameter: its name, and a regular expression that may hold one level of braces. */
  private static final Pattern VARIABLE =
      Pattern.compile("\\{\\s*([\\w.-]+)\\s*(?::\\s*((?:[^{}]|\\{[^{}]*})*?)\\s*)?}");

  /** What follows the colon where it is meant as a constraint, a default or an optional mark. */
  private static final Pattern CONSTRAINT =
      Pattern.compile("(?s)[\\w-]*|[\\w-]+\\(.*|[\\w-]*[:=].*|[\\w-]*\\?");

  /** The escapes and character classes of a regular expression that cannot match a slash. */
  private static final Pattern NO_SLASH =
      Pattern.compile("\\\\[^SWD/]|\\[\\^[^\\]]*/[^\\]]*]|\\[[^\\]^/]*]");

  private static final Pattern OUTER_SLASHES = Pattern.compile("^/+|/+$");

  /** A segment whose text and parameters we read as JAX-RS does. Dots alone are not one. */
  private static final Pattern CERTAIN = Pattern.compile("(?!\\.+$)[\\w{}.,:@$!+=-]+");

  private JaxRsPath() {}

  /** A route's template with each JAX-RS pattern in it replaced by what matches the same paths. */
  public static String withConstraints(String template) {
    return template.indexOf(':') < 0
        ? template
        : VARIABLE
            .matcher(template)
            .replaceAll(variable -> Matcher.quoteReplacement(constrained(variable, template)));
  }

  private static String constrained(MatchResult variable, String template) {
    String regex = variable.group(2);
    if (regex == null || CONSTRAINT.matcher(regex).matches()) {
      return variable.group();
    }
    boolean rest =
        template.substring(variable.end()).matches("/?")
            && (variable.start() == 0 || template.charAt(variable.start() - 1) == '/')
            && NO_SLASH.matcher(regex).replaceAll("").matches(".*[./\\\\\\[].*");
    return parameter(variable.group(1), regex, rest);
  }

  private static String parameter(String name, String regex, boolean rest) {
    String rule =
        regex.isEmpty() ? "" : ":regex(" + regex.replace("{", "{{").replace("}", "}}") + ")";
    return rest
        ? "{**" + name + Map.of(".*", "", ".+", ":required").getOrDefault(regex, rule) + "}"
        : "{" + name + rule + "}";
  }

  /** Joins pieces into a path with a leading slash and no trailing one. */
  public static String join(String... pieces) {
    return Stream.of(pieces)
        .map(piece -> OUTER_SLASHES.matcher(piece).replaceAll(""))
        .filter(piece -> !piece.isEmpty())
        .collect(Collectors.joining("/", "/", ""));
  }

  /** The path with names alone in its braces. */
  public static String clean(String path) {
    return VARIABLE.matcher(path).replaceAll("{$1}");
  }

  /** The regular expressions of its parameters. */
  public static List<String> regexes(String path) {
    return VARIABLE
        .matcher(path)
        .results()
        .filter(variable -> variable.group(2) != null)
        .map(variable -> variable.group(2))
        .toList();
  }

  /** The same path as a Waypost template. A last segment that takes anything is a catch-all. */
  public static String toTemplate(String path) {
    String text = join(path).substring(1);
    StringBuilder out = new StringBuilder();
    Matcher variable = VARIABLE.matcher(text);
    int at = 0;
    while (variable.find()) {
      out.append(decode(text.substring(at, variable.start())));
      String regex = Objects.requireNonNullElse(variable.group(2), "");
      at = variable.end();
      boolean rest =
          at == text.length()
              && (variable.start() == 0 || text.charAt(variable.start() - 1) == '/')
              && (regex.equals(".*") || regex.equals(".+"));
      out.append(parameter(variable.group(1), regex, rest));
    }
    return out.append(decode(text.substring(at))).toString();
  }

  /**
   * A template that matches at least what the path does. From the first segment on whose reading is
   * not certain, it takes anything: a regular expression may span segments.
   */
  public static String toOutline(String path, boolean open) {
    StringJoiner outline = new StringJoiner("/");
    String marked =
        VARIABLE
            .matcher(join(path).substring(1))
            .replaceAll(variable -> variable.group(2) == null ? "{}" : "?");
    int count = 0;
    for (String segment : marked.isEmpty() ? new String[0] : marked.split("/", -1)) {
      if (!CERTAIN.matcher(segment).matches()) {
        return outline.add("{**rest}").toString();
      }
      outline.add(segment.contains("{") ? "{p" + count++ + "}" : segment);
    }
    return (open ? outline.add("{**rest}") : outline).toString();
  }

  private static String decode(String literal) {
    try {
      return URLDecoder.decode(literal.replace("+", "%2B"), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return literal;
    }
  }
}
