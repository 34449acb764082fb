package dev.waypost.internal.routing;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a template with less than its author wrote: for display, and to find conflicts. */
final class Shapes {
  private static final Set<String> NUMERIC =
      Set.of("min", "max", "range", "length", "minlength", "maxlength");

  private Shapes() {}

  static String clean(List<Segment> segments) {
    return write(segments, text -> text, Parameter::name);
  }

  static String shape(List<Segment> segments) {
    return write(segments, Case::fold, Shapes::anonymous);
  }

  private static String write(
      List<Segment> segments,
      Function<String, String> literals,
      Function<Parameter, String> parameters) {
    StringBuilder out = new StringBuilder();
    for (Segment segment : segments) {
      out.append('/');
      for (Part part : segment.parts()) {
        if (part instanceof Literal literal) {
          out.append(escaped(literals.apply(literal.text())));
        } else if (part instanceof Parameter parameter) {
          out.append('{').append(escaped(parameters.apply(parameter))).append('}');
        }
      }
    }
    return out.isEmpty() ? "/" : out.toString();
  }

  private static String anonymous(Parameter parameter) {
    return parameter.rules().stream()
        .map(rule -> ":" + Case.fold(rule.name()) + arguments(rule))
        .distinct()
        .sorted()
        .collect(Collectors.joining("", parameter.catchAll() ? "*" : "_", ""));
  }

  /** One spelling for arguments that mean the same: 01 and 1, (3,3) and (3), (a,b) and (B,a). */
  private static String arguments(Rule rule) {
    Stream<String> arguments = rule.arguments().stream();
    if (rule.builtIn() && rule.name().equals("oneof")) {
      arguments = arguments.map(Case::fold).distinct().sorted();
    } else if (rule.builtIn() && NUMERIC.contains(rule.name())) {
      arguments = arguments.map(number -> Long.toString(Long.parseLong(number))).distinct();
    }
    return rule.arguments().isEmpty() ? "" : arguments.collect(Collectors.joining(",", "(", ")"));
  }

  private static String escaped(String text) {
    return text.replace("{", "{{").replace("}", "}}");
  }
}
