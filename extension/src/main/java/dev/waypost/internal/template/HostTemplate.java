package dev.waypost.internal.template;

import java.util.Map;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A template for a host name, such as {@code {tenant:alpha}.shop.example}.
 *
 * @param labels the name as a path template, with a segment for each label
 * @param port -1 for any
 */
public record HostTemplate(String text, ParsedTemplate labels, int port) {
  private static final Pattern END = Pattern.compile("\\.?(?::([0-9]{1,5}))?$");
  private static final Pattern ORIGIN =
      Pattern.compile("^(?:([a-zA-Z][\\w+.-]*:)?//[^/]*?(:[0-9]+)?(?=/|$))?");
  private static final String EXAMPLE =
      "Write it as in {tenant}.shop.example or admin.example:8443, with no scheme or path.";

  /** Throws a {@link TemplateSyntaxException} at the first mistake. */
  public static HostTemplate parse(String text, ConstraintRegistry constraints) {
    MatchResult end = END.matcher(text).results().findFirst().orElseThrow();
    String name = text.substring(0, end.start());
    int port = end.group(1) == null ? -1 : Integer.parseInt(end.group(1));
    if (name.isEmpty() || name.startsWith(".") || name.endsWith(".") || port > 0xFFFF) {
      throw new TemplateSyntaxException(text, 0, "This is no host name and port.", EXAMPLE);
    }
    String path = asPath(name, text);
    ParsedTemplate labels;
    try {
      labels = ParsedTemplate.parse(path, Map.of(), constraints);
    } catch (TemplateSyntaxException e) {
      throw new TemplateSyntaxException(
          text, e.position(), e.problem(), e.fix().replace("slashes", "dots"));
    }
    for (ParameterPart parameter : labels.parameters()) {
      if (parameter.optional()
          || parameter.catchAll()
          || parameter.defaultValue() != null
          || !parameter.name().matches("\\w[\\w-]*")
          || CaseFolding.indexOf(TemplateExpander.SELECTORS, parameter.name()) >= 0) {
        throw new TemplateSyntaxException(
            text,
            text.indexOf(parameter.name()),
            "A host's value is one required label, and chooses no area, controller or action.",
            "Give it a plain name and constraints alone, and open a group for each form of the host.");
      }
    }
    return new HostTemplate(text, labels, port);
  }

  /** Turns the dots outside parameters into slashes, so that positions stay as they are. */
  private static String asPath(String name, String text) {
    StringBuilder path = new StringBuilder(name);
    int depth = 0;
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c == '{' || c == '}') {
        depth += c == '{' ? 1 : -1;
      } else if (depth == 0 && c == '.') {
        path.setCharAt(i, '/');
      } else if (depth == 0 && c != '-' && !RequestHost.isLabel(String.valueOf(c))) {
        throw new TemplateSyntaxException(
            text, i, "A host name holds only ASCII letters, digits, hyphens and dots.", EXAMPLE);
      }
    }
    return path.toString();
  }

  /** Negative if {@code a} is tried first: any host before none, then as paths are, then a port. */
  public static int compare(@Nullable HostTemplate a, @Nullable HostTemplate b) {
    if (a == null || b == null) {
      return Boolean.compare(a == null, b == null);
    }
    int byName = TemplatePrecedence.compare(a.labels, b.labels);
    return byName != 0 ? byName : Integer.compare(b.port, a.port);
  }

  /** The values of a host whatever the constraints say, or null if it has another form or port. */
  public @Nullable String @Nullable [] unchecked(RequestHost host) {
    RequestPath sent = host.labels();
    return sent == null || (port >= 0 && port != host.port()) ? null : labels.unchecked(sent);
  }

  /**
   * The name with these values. Each stays inside its label, so the name stays in the domain.
   *
   * @throws ExpansionException if a value is missing or is no label
   */
  public String expand(Map<String, String> values) {
    for (String name : labels.names()) {
      if (!RequestHost.isLabel(values.getOrDefault(name, ""))) {
        throw new ExpansionException(
            "No link to `%s`: `%s` needs one value of up to 63 ASCII letters, digits and inner hyphens."
                .formatted(text, name));
      }
    }
    return print(name -> values.getOrDefault(name, ""));
  }

  /** The name with names alone in its braces. */
  public String clean() {
    return print(name -> "{" + name + "}");
  }

  private String print(UnaryOperator<String> value) {
    StringJoiner name = new StringJoiner(".");
    for (TemplateSegment label : labels.segments()) {
      name.add(
          label.parts().stream()
              .map(
                  part ->
                      part instanceof ParameterPart parameter
                          ? value.apply(parameter.name())
                          : CaseFolding.fold(((LiteralPart) part).text()))
              .collect(Collectors.joining()));
    }
    return name.toString();
  }

  /** A URL or path moved to a host of this template. It keeps its scheme, and any free port. */
  public String move(String url, String name) {
    return ORIGIN
        .matcher(url)
        .replaceFirst("$1//" + Matcher.quoteReplacement(name) + (port < 0 ? "$2" : ":" + port));
  }

  /** A text that is equal for templates that take the same hosts. */
  public String shape() {
    return labels.shape() + ":" + port;
  }

  @Override
  public String toString() {
    return text;
  }
}
