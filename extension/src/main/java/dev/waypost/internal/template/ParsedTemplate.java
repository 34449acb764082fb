package dev.waypost.internal.template;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A parsed route template. Immutable. Values travel as an array that is indexed like {@link
 * #names()}, where null means absent.
 */
public final class ParsedTemplate {
  private final String text;
  private final List<TemplateSegment> segments;
  private final List<ParameterPart> parameters;
  private final List<String> names;
  private final @Nullable String[] defaults;
  private final ValueExtractor extractor;

  private final boolean constrained;
  private final String shape;
  private final @Nullable HostTemplate host;

  private ParsedTemplate(
      String text,
      List<TemplateSegment> segments,
      Map<String, String> separateDefaults,
      @Nullable HostTemplate host) {
    this.text = text;
    this.host = host;
    this.segments = List.copyOf(segments);
    this.parameters = TemplateSegment.parameters(segments);
    List<String> all = new ArrayList<>();
    // Interned, like the literals that code asks for them by.
    parameters.forEach(parameter -> all.add(parameter.name().intern()));
    for (String name : host == null ? List.<String>of() : host.labels().names()) {
      if (CaseFolding.indexOf(all, name) >= 0 || separateDefaults.containsKey(name)) {
        throw new TemplateSyntaxException(
            text,
            Math.max(0, text.indexOf("{" + name)),
            "`" + name + "` is already a value of the host `" + host + "`.",
            "Rename one of the two.");
      }
      all.add(name);
    }
    for (String name : separateDefaults.keySet()) {
      if (CaseFolding.indexOf(all, name) < 0) {
        all.add(name);
      }
    }
    this.names = List.copyOf(all);
    this.defaults = new String[all.size()];
    for (int i = 0; i < defaults.length; i++) {
      defaults[i] =
          i < parameters.size()
              ? parameters.get(i).defaultValue()
              : separateDefaults.get(all.get(i));
    }
    this.extractor = new ValueExtractor(this.segments, defaults);
    this.constrained = parameters.stream().anyMatch(parameter -> !parameter.rules().isEmpty());
    this.shape = (host == null ? "" : host.shape()) + TemplateShapes.shape(segments);
  }

  /**
   * Parses a template. A default may be for a parameter, or be a value that every match has.
   *
   * @throws TemplateFault at the first mistake
   */
  public static ParsedTemplate parse(
      String text, Map<String, String> defaults, ConstraintRegistry constraints) {
    return parse(text, defaults, constraints, null);
  }

  /** Parses a template that matches only on some hosts, whose values are then among its own. */
  public static ParsedTemplate parse(
      String text,
      Map<String, String> defaults,
      ConstraintRegistry constraints,
      @Nullable HostTemplate host) {
    Map<String, String> separate =
        new TreeMap<>(Comparator.comparing((String name) -> CaseFolding.fold(name)));
    defaults.forEach(
        (name, value) -> {
          if (separate.put(name, Objects.requireNonNullElse(value, "")) != null) {
            throw new TemplateSyntaxException(
                text,
                0,
                "`" + CaseFolding.fold(name) + "` is given two defaults; names ignore case.",
                "Remove one of the two.");
          }
        });
    return new ParsedTemplate(
        text, new TemplateParser(text, separate, constraints).segments(), separate, host);
  }

  /**
   * Compares hosts, then segments from literal to catch-all, then length. Negative if {@code a}
   * wins.
   */
  public static int compareRank(ParsedTemplate a, ParsedTemplate b) {
    return TemplatePrecedence.compareRank(a, b);
  }

  /** The template as written. */
  public String text() {
    return text;
  }

  /** Null for a route that is on every host. */
  public @Nullable HostTemplate host() {
    return host;
  }

  /** The segments, left to right. */
  public List<TemplateSegment> segments() {
    return segments;
  }

  /** The parameters, left to right. */
  public List<ParameterPart> parameters() {
    return parameters;
  }

  /** The parameter of a name, in the path or the host; null if there is none. */
  public @Nullable ParameterPart parameter(String name) {
    int index = indexOf(name);
    if (index >= 0 && index < parameters.size()) {
      return parameters.get(index);
    }
    return host == null ? null : host.labels().parameter(name);
  }

  /** The inline and the separate defaults, with keys that ignore case. */
  public Map<String, String> defaults() {
    return toMap(defaults);
  }

  /** The parameters' names, then the host's, then those of the defaults that have no parameter. */
  public List<String> names() {
    return names;
  }

  /** The index of a name in {@link #names()}, ignoring case, or -1. */
  public int indexOf(String name) {
    return CaseFolding.indexOf(names, name);
  }

  /** The segment that holds a name, or -1 for a default that has no parameter. */
  public int segmentOf(int nameIndex) {
    return nameIndex < parameters.size() ? extractor.segmentOf(nameIndex) : -1;
  }

  /**
   * The decoded values with defaults filled in, or null if the path does not match.
   *
   * @throws BadPath if a regular expression spends its budget
   */
  public @Nullable String @Nullable [] match(RequestPath path, @Nullable Object request) {
    return checked(unchecked(path), path, request);
  }

  /** As {@link #match}, only for a candidate that a {@link RouteTrie} gave for this very path. */
  @Nullable String @Nullable [] bind(RequestPath path, @Nullable Object request) {
    return checked(extractor.extract(path), path, request);
  }

  private @Nullable String @Nullable [] checked(
      @Nullable String @Nullable [] values, RequestPath path, @Nullable Object request) {
    if (values != null && host != null && !addHostValues(host, values, path, request)) {
      return null;
    }
    if (values != null && constrained) {
      for (int i = 0; i < parameters.size(); i++) {
        if (refuser(i, values, false, request) != null) {
          return null;
        }
      }
    }
    return values;
  }

  /** Fills in the values of the request's host; false if the route is not on it. */
  private boolean addHostValues(
      HostTemplate wanted, @Nullable String[] values, RequestPath path, @Nullable Object request) {
    @Nullable String[] own = wanted.labels().checked(wanted.unchecked(path.host()), path, request);
    if (own != null) {
      System.arraycopy(own, 0, values, parameters.size(), own.length);
    }
    return own != null;
  }

  /** Whether a name's rules pass a value from elsewhere. They see it among the other values. */
  public boolean accepts(
      int nameIndex, @Nullable String value, @Nullable String[] values, @Nullable Object request) {
    if (nameIndex >= parameters.size()) {
      return true;
    }
    @Nullable String[] proposed = values.clone();
    proposed[nameIndex] = value;
    return refuser(nameIndex, proposed, false, request) == null;
  }

  /** Names the rule that refuses a path which otherwise fits; null in every other case. */
  public @Nullable String whyNot(RequestPath path, @Nullable Object request) {
    @Nullable String[] values = unchecked(path);
    if (values != null && host != null && !addHostValues(host, values, path, request)) {
      return "only on the host `" + host + "`";
    }
    for (int i = 0; values != null && i < parameters.size(); i++) {
      InlineConstraint rule = refuser(i, values, false, request);
      if (rule != null) {
        return "`" + rule + "` refused " + Objects.requireNonNullElse(values[i], "an absent value");
      }
    }
    return null;
  }

  /** An unmodifiable view of values, with keys as declared and look-ups that ignore case. */
  public Map<String, String> toMap(@Nullable String[] values) {
    return new RouteValueMap(names, values);
  }

  /** Whether a path that matches spells every literal as declared. */
  public boolean exactCase(RequestPath path) {
    return PathSpelling.isExact(segments, path);
  }

  /**
   * Respells a path that matches: literals as declared, the values named in {@code spellings} as
   * given there, the rest as sent, and no trailing slash outside a catch-all.
   */
  public String canonical(RequestPath path, Map<String, String> spellings) {
    return PathSpelling.canonical(segments, path, spellings);
  }

  /**
   * Builds the encoded path and query that match back to these values.
   *
   * @throws LinkFault if there is none
   */
  public String expand(Map<String, ?> values, Map<String, ?> ambient, @Nullable Object request) {
    return new TemplateExpander(this).write(values, ambient, request);
  }

  /** What a link would write for a value: no text for null or empty, several for a collection. */
  public static List<String> texts(@Nullable Object value) {
    return TemplateExpander.texts(value);
  }

  /** The template with names alone in its braces, such as {@code /orders/{id}}. */
  public String clean() {
    return TemplateShapes.clean(segments);
  }

  /** A text that is equal for two templates exactly when they conflict. */
  public String shape() {
    return shape;
  }

  @Override
  public String toString() {
    return text;
  }

  /** The fewest segments that a matching path has. */
  public int required() {
    return extractor.required();
  }

  /** The values that a path holds, whatever the rules say; null if its shape does not fit. */
  public @Nullable String @Nullable [] unchecked(RequestPath path) {
    return extractor.literalsFit(path) ? extractor.extract(path) : null;
  }

  /** The first rule that refuses a parameter's value, or null. */
  @Nullable InlineConstraint refuser(
      int index, @Nullable String[] values, boolean link, @Nullable Object request) {
    ParameterPart parameter = parameters.get(index);
    String value = values[index];
    for (int i = 0; i < parameter.rules().size(); i++) {
      InlineConstraint rule = parameter.rules().get(i);
      boolean passes;
      if (value == null) {
        // A catch-all that took nothing is no int, no file and so on; it is only a non-file.
        passes = parameter.optional() || rule.name().equals("nonfile");
      } else if (rule.check() instanceof ValueCheck check) {
        passes = check.accepts(value);
      } else {
        passes =
            rule.check().test(value, new RuleScope(parameter.name(), toMap(values), link, request));
      }
      if (!passes) {
        return rule;
      }
    }
    return null;
  }

  private record RuleScope(
      String parameter, Map<String, String> values, boolean link, @Nullable Object request)
      implements ConstraintContext {}
}
