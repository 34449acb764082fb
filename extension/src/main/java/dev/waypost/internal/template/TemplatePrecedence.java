package dev.waypost.internal.template;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Which of two templates is tried first. Nothing here depends on the order of registration. */
final class TemplatePrecedence {
  private TemplatePrecedence() {}

  static int compareRank(ParsedTemplate a, ParsedTemplate b) {
    int byHost = HostTemplate.compare(a.host(), b.host());
    if (byHost != 0) {
      return byHost;
    }
    int shared = Math.min(a.segments().size(), b.segments().size());
    for (int i = 0; i < shared; i++) {
      int difference = rank(a.segments().get(i)) - rank(b.segments().get(i));
      if (difference != 0) {
        return difference;
      }
    }
    return a.segments().size() - b.segments().size();
  }

  /** Rank, then the tie-break. Zero only for equal shapes. */
  static int compare(ParsedTemplate a, ParsedTemplate b) {
    int result = compareRank(a, b);
    for (int i = 0; result == 0 && i < a.segments().size(); i++) {
      if (hasBreadth(a.segments().get(i))) {
        result = Arrays.compare(breadth(a.segments().get(i)), breadth(b.segments().get(i)));
      }
    }
    return result != 0 ? result : a.shape().compareTo(b.shape());
  }

  private static int rank(TemplateSegment segment) {
    ParameterPart parameter = segment.parameter();
    if (parameter == null) {
      return segment.complex() ? 2 : 1;
    }
    return (parameter.catchAll() ? 4 : 2) + (parameter.rules().isEmpty() ? 1 : 0);
  }

  /** Whether others of a segment's rank can take more or less than it does. */
  private static boolean hasBreadth(TemplateSegment segment) {
    ParameterPart parameter = segment.parameter();
    return parameter == null ? segment.complex() : !parameter.rules().isEmpty();
  }

  /** A key that sorts lower the less a segment takes: more literal text, then narrower rules. */
  private static int[] breadth(TemplateSegment segment) {
    int literalLength = 0;
    IntStream.Builder rules = IntStream.builder();
    for (TemplatePart part : segment.parts()) {
      if (part instanceof LiteralPart literal) {
        literalLength += literal.text().length();
      } else if (part instanceof ParameterPart parameter) {
        parameter.rules().stream()
            .mapToInt(TemplatePrecedence::breadth)
            .distinct()
            .sorted()
            .forEach(rules);
        // Running out of rules is broader than any rule, so int:min(1) comes before int.
        rules.add(Integer.MAX_VALUE);
      }
    }
    return IntStream.concat(IntStream.of(-literalLength), rules.build()).toArray();
  }

  private static int breadth(InlineConstraint rule) {
    return BuiltInConstraints.NARROWEST_FIRST.indexOf(
        rule.builtIn() ? rule.name() : BuiltInConstraints.CUSTOM);
  }
}
