package dev.waypost.internal.template;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Compares how a matching path is spelled with how its template was declared. */
final class PathSpelling {
  private PathSpelling() {}

  static boolean isExact(List<TemplateSegment> segments, RequestPath path) {
    for (int i = 0; i < Math.min(segments.size(), path.size()); i++) {
      TemplateSegment segment = segments.get(i);
      String literal = segment.literal();
      if (literal != null
          ? !path.segment(i).equals(literal)
          : segment.complex() && !isExact(segment, path.segment(i))) {
        return false;
      }
    }
    return true;
  }

  private static boolean isExact(TemplateSegment segment, String text) {
    int[] cuts = segment.split(text);
    for (int i = 0; cuts != null && i < cuts.length - 1; i++) {
      if (segment.parts().get(i) instanceof LiteralPart literal
          && !text.startsWith(literal.text(), cuts[i])) {
        return false;
      }
    }
    return cuts != null;
  }

  static String canonical(
      List<TemplateSegment> segments, RequestPath path, Map<String, String> spellings) {
    String[] raw = path.raw().substring(RequestPath.firstStart(path.raw())).split("/", -1);
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < path.size(); i++) {
      TemplateSegment segment = segments.get(i);
      ParameterPart whole = segment.parameter();
      if (whole != null && whole.catchAll()) {
        String spelling = spelling(whole, spellings);
        return out
            + (spelling == null
                ? path.rawFrom(i)
                : "/" + PercentEncoding.encode(spelling, PercentEncoding.VALUE + "/"));
      }
      out.append('/');
      redirect(segment, path.segment(i), raw[i], spellings, out);
    }
    // Matrix parameters after a trailing slash move to the segment that is now the last.
    return (out.isEmpty() ? "/" : out.toString())
        + (raw.length > path.size() ? raw[path.size()] : "");
  }

  private static void redirect(
      TemplateSegment segment,
      String text,
      String raw,
      Map<String, String> spellings,
      StringBuilder out) {
    int[] cuts = Objects.requireNonNull(segment.split(text), "The path does not match");
    for (int i = 0; i < cuts.length - 1; i++) {
      TemplatePart part = segment.parts().get(i);
      if (part instanceof LiteralPart literal) {
        out.append(PercentEncoding.encode(literal.text(), PercentEncoding.LITERAL));
      } else if (part instanceof ParameterPart parameter) {
        String spelling = spelling(parameter, spellings);
        if (spelling != null) {
          out.append(PercentEncoding.encode(spelling, PercentEncoding.VALUE));
        } else {
          out.append(
              raw,
              PercentEncoding.rawOffset(raw, cuts[i]),
              PercentEncoding.rawOffset(raw, cuts[i + 1]));
        }
      }
    }
    out.append(raw, PercentEncoding.rawOffset(raw, text.length()), raw.length());
  }

  private static @Nullable String spelling(ParameterPart parameter, Map<String, String> spellings) {
    for (Map.Entry<String, String> entry : spellings.entrySet()) {
      if (CaseFolding.same(entry.getKey(), parameter.name())) {
        return entry.getValue();
      }
    }
    return null;
  }
}
