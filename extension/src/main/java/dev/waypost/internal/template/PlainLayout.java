package dev.waypost.internal.template;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the values are in a template of literals and bare parameters. Many templates share one, so
 * it is in the processor's cache when they are not.
 *
 * @param segments a bit for each segment that is a parameter
 */
record PlainLayout(long segments, List<String> names) {
  /** Null if there is more to matching the template than cutting out segments. */
  static @Nullable PlainLayout of(ParsedTemplate template) {
    List<TemplateSegment> all = template.segments();
    if (template.host() != null
        || all.size() >= Long.SIZE
        || template.names().size() != template.parameters().size()) {
      return null;
    }
    long segments = 0;
    for (int i = 0; i < all.size(); i++) {
      TemplateSegment segment = all.get(i);
      ParameterPart parameter = segment.parameter();
      if (segment.complex()
          || segment.omittable()
          || (parameter != null && !parameter.rules().isEmpty())) {
        return null;
      }
      segments |= parameter == null ? 0 : 1L << i;
    }
    return new PlainLayout(segments, template.names());
  }

  /** The values of a path that a trie has found to fit. */
  @Nullable String @Nullable [] extract(RequestPath path) {
    if (path.fault() != null) {
      return null;
    }
    @Nullable String[] values = new String[Long.bitCount(segments)];
    long left = segments;
    for (int i = 0; i < values.length; i++) {
      values[i] = path.segment(Long.numberOfTrailingZeros(left));
      left &= left - 1;
    }
    return values;
  }
}
