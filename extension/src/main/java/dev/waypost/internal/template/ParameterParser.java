package dev.waypost.internal.template;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Reads what stands between a parameter's braces: stars, name, constraints, default or mark. */
final class ParameterParser {
  private final String text;
  private final ConstraintRegistry constraints;
  private final boolean optional;

  /** The index of the closing brace, or of the question mark before it. */
  private final int end;

  private int at;

  ParameterParser(String text, int start, int close, ConstraintRegistry constraints) {
    this.text = text;
    this.constraints = constraints;
    this.optional = text.charAt(close - 1) == '?';
    this.end = optional ? close - 1 : close;
    this.at = start;
  }

  ParameterPart parse(Map<String, String> defaults) {
    boolean catchAll = skip('*');
    boolean keepsSlashes = skip('*');
    String name = name();
    List<InlineConstraint> rules = new ArrayList<>();
    while (skip(':')) {
      if (at < end && text.charAt(at) != ':' && text.charAt(at) != '=') {
        rules.add(rule());
      }
    }
    String inline = skip('=') ? unescaped(at, end) : null;
    String separate = defaults.get(name);
    if (inline != null && separate != null && !inline.equals(separate)) {
      throw fault(
          at, "`" + name + "` has two different defaults.", "Remove this one or the separate one.");
    }
    String defaultValue = inline != null ? inline : separate;
    if (optional && catchAll) {
      throw fault(
          end,
          "A catch-all cannot be marked optional.",
          "Remove the `?`: it may already take nothing.");
    }
    if (optional && defaultValue != null) {
      throw fault(
          end,
          "`" + name + "` is optional and also has a default.",
          "Remove the `?` or the default.");
    }
    return new ParameterPart(name, rules, optional, defaultValue, catchAll, keepsSlashes);
  }

  private String name() {
    int start = at;
    String name = until(":=");
    if (name.isEmpty()) {
      throw fault(start, "A parameter has no name.", "Name it, as in {id}.");
    }
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if ("/{}?*".indexOf(c) >= 0 || Character.isWhitespace(c)) {
        String what = Character.isWhitespace(c) ? "white space" : "`" + c + "`";
        throw fault(start + i, "A parameter's name cannot hold " + what + ".", "Remove it.");
      }
    }
    return name;
  }

  private InlineConstraint rule() {
    int start = at;
    String name = until(":=(").strip();
    String arguments = "";
    if (skip('(')) {
      int close = closingParenthesis();
      arguments = unescaped(at, close);
      at = close + 1;
    }
    InlineConstraint rule;
    try {
      rule = constraints.rule(name, arguments);
    } catch (IllegalArgumentException e) {
      String fix = Objects.requireNonNullElse(e.getMessage(), "Correct them.");
      throw fault(start, "The arguments of `" + name + "` are wrong.", fix);
    }
    if (rule == null) {
      throw unknown(name, start);
    }
    return rule;
  }

  private TemplateSyntaxException unknown(String name, int position) {
    String problem = "There is no constraint named `" + name + "`";
    Optional<String> meant = NameSuggestions.closest(name, constraints.names());
    if (meant.isPresent()) {
      return fault(
          position,
          problem + "; did you mean `" + meant.get() + "`?",
          "Correct the name, or register the constraint.");
    }
    boolean word = !name.isEmpty() && name.chars().allMatch(Character::isJavaIdentifierPart);
    return fault(
        position,
        problem + ".",
        word
            ? "Correct the name, or register the constraint."
            : "Write a regular expression as regex(...).");
  }

  /**
   * Finds the parenthesis that ends the arguments. It comes before a colon, an equals sign or the
   * end. An expression may hold such pairs itself, so the first that balances is taken, not
   * counting escapes and character classes; failing that, the last.
   */
  private int closingParenthesis() {
    int last = -1;
    int depth = 1;
    boolean inClass = false;
    boolean escaped = false;
    for (int i = at; i < end; i++) {
      char c = text.charAt(i);
      if (!escaped) {
        inClass = c == '[' || (inClass && c != ']');
        if (!inClass && (c == '(' || c == ')')) {
          depth += c == '(' ? 1 : -1;
        }
      }
      escaped = !escaped && c == '\\';
      if (c == ')' && (i + 1 == end || text.charAt(i + 1) == ':' || text.charAt(i + 1) == '=')) {
        if (depth <= 0) {
          return i;
        }
        last = i;
      }
    }
    if (last < 0) {
      throw fault(
          at - 1,
          "This `(` is not closed at the end of its constraint.",
          "End the constraint with `)`.");
    }
    return last;
  }

  private String until(String stops) {
    int start = at;
    while (at < end && stops.indexOf(text.charAt(at)) < 0) {
      at++;
    }
    return text.substring(start, at);
  }

  private boolean skip(char expected) {
    boolean found = at < end && text.charAt(at) == expected;
    if (found) {
      at++;
    }
    return found;
  }

  private String unescaped(int from, int to) {
    return text.substring(from, to).replace("{{", "{").replace("}}", "}");
  }

  private TemplateSyntaxException fault(int position, String problem, String fix) {
    return new TemplateSyntaxException(text, position, problem, fix);
  }
}
