package dev.waypost.internal.template;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a template with less than its author wrote: for display, and to find conflicts. */
final class TemplateShapes {
  private static final Set<String> NUMERIC =
      Set.of("min", "max", "range", "length", "minlength", "maxlength");

  private TemplateShapes() {}

  static String clean(List<TemplateSegment> segments) {
    return write(segments, text -> text, ParameterPart::name);
  }

  static String shape(List<TemplateSegment> segments) {
    return write(segments, CaseFolding::fold, TemplateShapes::anonymous);
  }

  private static String write(
      List<TemplateSegment> segments,
      Function<String, String> literals,
      Function<ParameterPart, String> parameters) {
    StringBuilder out = new StringBuilder();
    for (TemplateSegment segment : segments) {
      out.append('/');
      for (TemplatePart part : segment.parts()) {
        if (part instanceof LiteralPart literal) {
          out.append(escaped(literals.apply(literal.text())));
        } else if (part instanceof ParameterPart parameter) {
          out.append('{').append(escaped(parameters.apply(parameter))).append('}');
        }
      }
    }
    return out.isEmpty() ? "/" : out.toString();
  }

  private static String anonymous(ParameterPart parameter) {
    return parameter.rules().stream()
        .map(rule -> ":" + CaseFolding.fold(rule.name()) + arguments(rule))
        .distinct()
        .sorted()
        .collect(Collectors.joining("", parameter.catchAll() ? "*" : "_", ""));
  }

  /** One spelling for arguments that mean the same: 01 and 1, (3,3) and (3), (a,b) and (B,a). */
  private static String arguments(InlineConstraint rule) {
    Stream<String> arguments = rule.arguments().stream();
    if (rule.builtIn() && rule.name().equals("oneof")) {
      arguments = arguments.map(CaseFolding::fold).distinct().sorted();
    } else if (rule.builtIn() && NUMERIC.contains(rule.name())) {
      arguments = arguments.map(number -> Long.toString(Long.parseLong(number))).distinct();
    }
    return rule.arguments().isEmpty() ? "" : arguments.collect(Collectors.joining(",", "(", ")"));
  }

  private static String escaped(String text) {
    return text.replace("{", "{{").replace("}", "}}");
  }
}
