package dev.waypost.internal.template;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a template's values out of a path, by a plan made once. Knows nothing of constraints. */
final class ValueExtractor {
  private final List<TemplateSegment> segments;
  private final @Nullable String[] defaults;

  /** For each parameter, the index of its segment. */
  private final int[] segmentOf;

  /** For each parameter, whether its segment is complex. */
  private final boolean[] shared;

  /** The index of the catch-all's segment, or -1. */
  private final int catchAll;

  private final int required;
  private final int allowed;

  ValueExtractor(List<TemplateSegment> segments, @Nullable String[] defaults) {
    this.segments = segments;
    this.defaults = defaults;
    int[] found = new int[defaults.length];
    int parameters = 0;
    for (int i = 0; i < segments.size(); i++) {
      for (TemplatePart part : segments.get(i).parts()) {
        if (part instanceof ParameterPart) {
          found[parameters++] = i;
        }
      }
    }
    this.segmentOf = Arrays.copyOf(found, parameters);
    this.shared = new boolean[segmentOf.length];
    for (int i = 0; i < shared.length; i++) {
      shared[i] = segments.get(segmentOf[i]).complex();
    }
    int count = segments.size();
    this.catchAll = count > 0 && segments.get(count - 1).catchAll() ? count - 1 : -1;
    this.allowed = catchAll < 0 ? count : Integer.MAX_VALUE;
    while (count > 0 && segments.get(count - 1).omittable()) {
      count--;
    }
    this.required = count;
  }

  int segmentOf(int parameter) {
    return segmentOf[parameter];
  }

  int required() {
    return required;
  }

  boolean literalsFit(RequestPath path) {
    for (int i = 0; i < Math.min(segments.size(), path.size()); i++) {
      String literal = segments.get(i).literal();
      if (literal != null && !path.segmentIs(i, literal)) {
        return false;
      }
    }
    return true;
  }

  /** The values, or null if the path does not fit. Literal segments are not compared. */
  @Nullable String @Nullable [] extract(RequestPath path) {
    if (path.fault() != null || path.size() < required || path.size() > allowed) {
      return null;
    }
    @Nullable String[] values = new String[defaults.length];
    for (int i = 0; i < values.length; i++) {
      int segment = i < segmentOf.length ? segmentOf[i] : Integer.MAX_VALUE;
      if (segment >= path.size()) {
        values[i] = defaults[i];
      } else if (segment == catchAll) {
        values[i] = path.rest(segment);
      } else if (path.length(segment) == 0) {
        return null;
      } else if (!shared[i]) {
        values[i] = path.segment(segment);
      } else if ((i == 0 || segmentOf[i - 1] != segment)
          && !divide(segments.get(segment), path.segment(segment), values, i)) {
        return null;
      }
    }
    return values;
  }

  /** Fills in all values of a complex segment, the first of them at {@code first}. */
  private static boolean divide(
      TemplateSegment segment, String text, @Nullable String[] values, int first) {
    int[] cuts = segment.split(text);
    if (cuts == null) {
      return false;
    }
    int next = first;
    for (int i = 0; i < cuts.length - 1; i++) {
      if (segment.parts().get(i) instanceof ParameterPart) {
        values[next++] = text.substring(cuts[i], cuts[i + 1]);
      }
    }
    return true;
  }
}
