package dev.waypost.internal.template;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Divides a template into segments and parts. One instance serves one call. */
final class TemplateParser {
  private final String text;
  private final Map<String, String> defaults;
  private final ConstraintRegistry constraints;
  private final Set<String> seen = new HashSet<>();
  private int at;

  TemplateParser(String text, Map<String, String> defaults, ConstraintRegistry constraints) {
    this.text = text;
    this.defaults = defaults;
    this.constraints = constraints;
  }

  List<TemplateSegment> segments() {
    if (text.startsWith("~") && !text.startsWith("~/")) {
      throw fault(
          0, "A template may start with `~` only as `~/`.", "Add the slash, or remove the `~`.");
    }
    at = text.startsWith("~/") ? 2 : RequestPath.firstStart(text);
    List<TemplateSegment> segments = new ArrayList<>();
    while (at < text.length()) {
      int start = at;
      if (segments.size() == RequestPath.MAX_SEGMENTS) {
        throw fault(
            start,
            "No path may have more than " + RequestPath.MAX_SEGMENTS + " segments.",
            "Shorten the template.");
      }
      TemplateSegment segment = segment();
      segments.add(segment);
      at++;
      if (segment.catchAll() && at < text.length()) {
        throw fault(
            start,
            "A catch-all must be the last segment.",
            "Remove what follows it, or remove its `*`.");
      }
    }
    return segments;
  }

  private TemplateSegment segment() {
    int first = at;
    List<TemplatePart> parts = new ArrayList<>();
    List<Integer> starts = new ArrayList<>();
    while (at < text.length() && text.charAt(at) != '/') {
      starts.add(at);
      parts.add(atSingle('{') ? parameter() : literal());
    }
    if (parts.isEmpty()) {
      throw fault(at, "A segment is empty.", "Remove one of the slashes.");
    }
    for (int i = 0; parts.size() > 1 && i < parts.size(); i++) {
      if (parts.get(i) instanceof ParameterPart parameter) {
        checkPlace(parameter, parts, i, starts.get(i));
      }
    }
    TemplateSegment segment = new TemplateSegment(parts);
    String literal = segment.literal();
    if (literal != null && PathDecoder.hasDotSegment(literal)) {
      throw fault(
          first,
          "A path with a dot segment is always refused.",
          "Write the path without `.` or `..`.");
    }
    return segment;
  }

  private void checkPlace(
      ParameterPart parameter, List<TemplatePart> parts, int index, int position) {
    if (parameter.catchAll()) {
      throw fault(
          position, "A catch-all cannot share its segment.", "Give it a segment of its own.");
    }
    if (index > 0 && parts.get(index - 1) instanceof ParameterPart) {
      throw fault(
          position,
          "Two parameters stand side by side.",
          "Put a slash or other text between them.");
    }
    if (parameter.optional() && index < parts.size() - 1) {
      throw fault(
          position,
          "An optional parameter must end its segment.",
          "Remove what follows it, or remove its `?`.");
    }
    if (parameter.optional() && !parts.get(index - 1).equals(new LiteralPart("."))) {
      throw fault(
          position,
          "An optional parameter that shares its segment must follow a lone period.",
          "Write it as in {name}.{ext?}, or give it a segment of its own.");
    }
  }

  private LiteralPart literal() {
    StringBuilder literal = new StringBuilder();
    while (at < text.length() && text.charAt(at) != '/' && !atSingle('{')) {
      int point = text.codePointAt(at);
      if (atSingle('}')) {
        throw fault(
            at, "This `}` closes nothing.", "Remove it, or write `}}` for a literal brace.");
      }
      if (point == '?') {
        throw fault(
            at,
            "A template cannot hold a query.",
            "Remove it and take query values as method parameters.");
      }
      if (point == 0 || Character.getType(point) == Character.SURROGATE) {
        throw fault(at, "No path may hold this character.", "Remove it.");
      }
      literal.appendCodePoint(point);
      at += point == '{' || point == '}' ? 2 : Character.charCount(point);
    }
    return new LiteralPart(literal.toString());
  }

  private ParameterPart parameter() {
    int open = at++;
    while (!atSingle('}')) {
      if (at == text.length()) {
        throw fault(
            open,
            "This `{` is never closed.",
            "Close it with one `}`; a doubled brace is a literal one.");
      }
      if (atSingle('{')) {
        throw fault(
            at,
            "A parameter holds a single `{`.",
            "Double each brace inside a parameter, as in regex(\\d{{3}}).");
      }
      at += text.charAt(at) == '{' || text.charAt(at) == '}' ? 2 : 1;
    }
    ParameterPart parameter =
        new ParameterParser(text, open + 1, at++, constraints).parse(defaults);
    if (!seen.add(CaseFolding.fold(parameter.name()))) {
      throw fault(
          open,
          "The name `" + parameter.name() + "` is used twice; names ignore case.",
          "Rename one of the two.");
    }
    return parameter;
  }

  /** Whether a brace that is not doubled comes next. */
  private boolean atSingle(char brace) {
    return at < text.length()
        && text.charAt(at) == brace
        && (at + 1 == text.length() || text.charAt(at + 1) != brace);
  }

  private TemplateSyntaxException fault(int position, String problem, String fix) {
    return new TemplateSyntaxException(text, position, problem, fix);
  }
}
