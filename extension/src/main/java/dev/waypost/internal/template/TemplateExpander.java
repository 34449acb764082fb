package dev.waypost.internal.template;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Builds one link, and matches it against its template before handing it out. */
final class TemplateExpander {
  /** These select code, ignoring case. Any other value is data, which must come back exactly. */
  static final List<String> SELECTORS = List.of("controller", "action", "area");

  private final ParsedTemplate template;
  private final @Nullable String[] chosen;

  TemplateExpander(ParsedTemplate template) {
    this.template = template;
    this.chosen = new String[template.names().size()];
  }

  String write(Map<String, ?> values, Map<String, ?> ambient, @Nullable Object request) {
    choose(byIndex(values), byIndex(ambient));
    checkRules(request);
    String path = path();
    checkWayBack(path);
    return path + query(values);
  }

  /** The values that the template names. Null is not given; empty is given as nothing. */
  private @Nullable String[] byIndex(Map<String, ?> values) {
    @Nullable String[] found = new String[chosen.length];
    for (Map.Entry<String, ?> entry : values.entrySet()) {
      int index = template.indexOf(entry.getKey());
      if (index >= 0) {
        List<String> texts = texts(entry.getValue());
        String text = texts.isEmpty() ? "" : texts.get(0);
        if (texts.size() > 1 || (found[index] != null && !text.equals(found[index]))) {
          throw fault(
              "`" + template.names().get(index) + "` takes one value and was given several");
        }
        found[index] = text;
      }
    }
    return found;
  }

  private void choose(@Nullable String[] explicit, @Nullable String[] ambient) {
    int count = template.parameters().size();
    boolean ambientCounts = true;
    for (int i = 0; i < count; i++) {
      ParameterPart parameter = template.parameters().get(i);
      String given = explicit[i];
      String current = ambientCounts ? ambient[i] : null;
      String fallback = parameter.defaultValue();
      String value = given != null ? given : current;
      if (value == null || value.isEmpty()) {
        value = fallback;
      }
      if (value == null && !parameter.optional() && !parameter.catchAll()) {
        throw missing(parameter);
      }
      if (value == null
          || (given != null && current != null && !CaseFolding.same(given, current))) {
        ambientCounts = false;
      }
      chosen[i] = value;
    }
    for (int i = count; i < chosen.length; i++) {
      String name = template.names().get(i);
      String given = explicit[i];
      // A name with no default is the host's, which the caller writes.
      String fixed = template.defaults().getOrDefault(name, Objects.requireNonNullElse(given, ""));
      if (given != null && !CaseFolding.same(given, fixed)) {
        throw fault("`" + name + "` is always " + quoted(fixed) + " here, not " + quoted(given));
      }
      chosen[i] = fixed;
    }
  }

  private void checkRules(@Nullable Object request) {
    for (int i = 0; i < template.parameters().size(); i++) {
      String name = template.names().get(i);
      InlineConstraint rule;
      try {
        rule = template.refuser(i, chosen, true, request);
      } catch (CostlyValueException e) {
        throw fault("`" + name + "` takes too many steps to check against its pattern");
      }
      if (rule != null) {
        throw fault(
            "`"
                + rule
                + "` refused "
                + quoted(Objects.requireNonNullElse(chosen[i], ""))
                + " for `"
                + name
                + "`");
      }
    }
  }

  private String path() {
    int count = template.segments().size();
    while (count > template.required() && saysNothing(template.segments().get(count - 1))) {
      ParameterPart dropped = last(template.segments().get(--count));
      chosen[template.indexOf(dropped.name())] = dropped.defaultValue();
    }
    StringBuilder out = new StringBuilder();
    for (TemplateSegment segment : template.segments().subList(0, count)) {
      out.append('/');
      boolean cut = segment.endsInOptional() && valueOf(last(segment)).isEmpty();
      for (TemplatePart part : (cut ? segment.withoutOptionalEnd() : segment).parts()) {
        if (part instanceof LiteralPart literal) {
          out.append(PercentEncoding.encode(literal.text(), PercentEncoding.LITERAL));
        } else if (part instanceof ParameterPart parameter) {
          String value = valueOf(parameter);
          if (value.isEmpty()) {
            throw missing(parameter);
          }
          out.append(
              encode(
                  value,
                  parameter.keepsSlashes() ? PercentEncoding.VALUE + "/" : PercentEncoding.VALUE));
        }
      }
    }
    return out.isEmpty() ? "/" : out.toString();
  }

  /** Whether a segment that may be left out is absent or at its default. */
  private boolean saysNothing(TemplateSegment segment) {
    ParameterPart parameter = last(segment);
    String fallback = Objects.requireNonNullElse(parameter.defaultValue(), "");
    return CaseFolding.indexOf(SELECTORS, parameter.name()) >= 0
        ? CaseFolding.same(valueOf(parameter), fallback)
        : valueOf(parameter).equals(fallback);
  }

  private static ParameterPart last(TemplateSegment segment) {
    return (ParameterPart) segment.parts().get(segment.parts().size() - 1);
  }

  private String valueOf(ParameterPart parameter) {
    return Objects.requireNonNullElse(chosen[template.indexOf(parameter.name())], "");
  }

  private void checkWayBack(String path) {
    if (path.startsWith("//")) {
      throw fault("it would start with `//`, which names another host");
    }
    RequestPath parsed = RequestPath.of(path);
    if (parsed.fault() != null) {
      throw new ExpansionException(
          prefix() + "a request for it would be refused. " + parsed.fault());
    }
    @Nullable String[] back = template.unchecked(parsed);
    int count = template.parameters().size();
    if (back == null || !Arrays.equals(back, 0, count, chosen, 0, count)) {
      throw fault(path + " would not match back to the same values");
    }
  }

  private String query(Map<String, ?> values) {
    StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
    for (Map.Entry<String, ?> entry : values.entrySet()) {
      if (template.indexOf(entry.getKey()) < 0) {
        for (String text : texts(entry.getValue())) {
          query.add(
              encode(entry.getKey(), PercentEncoding.VALUE)
                  + "="
                  + encode(text, PercentEncoding.VALUE));
        }
      }
    }
    return query.toString();
  }

  /** What a value says: nothing for null or empty, one text for each element of a list. */
  static List<String> texts(@Nullable Object value) {
    if (value == null) {
      return List.of();
    }
    if (value instanceof Optional<?> optional) {
      return texts(optional.orElse(null));
    }
    if (value instanceof Collection<?> elements) {
      return elements.stream().flatMap(element -> texts(element).stream()).toList();
    }
    if (value.getClass().isArray()) {
      return texts(
          IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList());
    }
    if (value instanceof Enum<?> constant) {
      return List.of(constant.name());
    }
    String text = value instanceof BigDecimal number ? number.toPlainString() : value.toString();
    return text.isEmpty() ? List.of() : List.of(text);
  }

  private String encode(String text, String kept) {
    if (!PercentEncoding.wellFormed(text)) {
      throw fault("a value holds half of a surrogate pair, which UTF-8 cannot encode");
    }
    return PercentEncoding.encode(text, kept);
  }

  /** A value for a message: cut short, and unable to start a new line of a log. */
  private static String quoted(String value) {
    String start = value.length() > 80 ? value.substring(0, 80) + "..." : value;
    return '"' + start.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?") + '"';
  }

  private ExpansionException missing(ParameterPart parameter) {
    return fault("`" + parameter.name() + "` needs a value");
  }

  private ExpansionException fault(String reason) {
    return new ExpansionException(prefix() + reason + ".");
  }

  private String prefix() {
    return "No link to `" + template.text() + "`: ";
  }
}
