package dev.waypost.internal.template;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What stands between two slashes of a template. Literals and parameters alternate; a segment of
 * more than one part is called complex.
 *
 * @param parts at least one part
 */
public record TemplateSegment(List<TemplatePart> parts) {
  /** Copies the parts. */
  public TemplateSegment {
    parts = List.copyOf(parts);
  }

  boolean complex() {
    return parts.size() > 1;
  }

  /** The text, if the segment is one literal. */
  public @Nullable String literal() {
    return !complex() && parts.get(0) instanceof LiteralPart literal ? literal.text() : null;
  }

  /** The parameter, if the segment is nothing else. */
  public @Nullable ParameterPart parameter() {
    return !complex() && parts.get(0) instanceof ParameterPart parameter ? parameter : null;
  }

  public boolean catchAll() {
    ParameterPart parameter = parameter();
    return parameter != null && parameter.catchAll();
  }

  /** Whether a path may end before this segment. */
  public boolean omittable() {
    ParameterPart parameter = parameter();
    if (parameter == null) {
      return parts.size() == 2 && endsInOptional();
    }
    return parameter.optional() || parameter.catchAll() || parameter.defaultValue() != null;
  }

  /** Whether the segment has a final {@code .{name?}}, and something before it. */
  public boolean hasOptionalEnd() {
    return parts.size() > 2 && endsInOptional();
  }

  /** The segment less its optional end, if it has one. */
  public TemplateSegment withoutOptionalEnd() {
    return hasOptionalEnd() ? new TemplateSegment(parts.subList(0, parts.size() - 2)) : this;
  }

  boolean endsInOptional() {
    return parts.get(parts.size() - 1) instanceof ParameterPart last && last.optional();
  }

  /**
   * Divides decoded text among the parts. Part {@code i} runs from {@code cuts[i]} to {@code cuts[i
   * + 1]}; an absent optional and its period have no cuts. Returns null if the text does not fit.
   */
  int @Nullable [] split(String text) {
    int[] cuts = split(text, parts.size());
    if (cuts == null && hasOptionalEnd() && !text.endsWith(".")) {
      return split(text, parts.size() - 2);
    }
    return cuts;
  }

  /** Reads right to left and never goes back, so time is linear in the text. */
  private int @Nullable [] split(String text, int count) {
    int[] cuts = new int[count + 1];
    int end = text.length();
    cuts[count] = end;
    for (int i = count - 1; i >= 0; i--) {
      if (parts.get(i) instanceof LiteralPart literal) {
        int length = literal.text().length();
        boolean last = i == count - 1;
        int at = end - length - (last ? 0 : 1);
        while (at >= 0 && !CaseFolding.occursAt(text, at, literal.text())) {
          at = last ? -1 : at - 1;
        }
        if (at < 0) {
          return null;
        }
        cuts[i] = at;
        cuts[i + 1] = at + length;
        end = at;
      }
    }
    boolean startsWithValue = parts.get(0) instanceof ParameterPart;
    return startsWithValue == (end > 0) ? cuts : null;
  }

  /** The parameters of some segments, in order. */
  public static List<ParameterPart> parameters(List<TemplateSegment> segments) {
    List<ParameterPart> parameters = new ArrayList<>();
    for (TemplateSegment segment : segments) {
      for (TemplatePart part : segment.parts) {
        if (part instanceof ParameterPart parameter) {
          parameters.add(parameter);
        }
      }
    }
    return List.copyOf(parameters);
  }
}
