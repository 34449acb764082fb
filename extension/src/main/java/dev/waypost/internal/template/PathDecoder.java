package dev.waypost.internal.template;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads any path: splits it, drops matrix parameters, decodes once and notes the first fault. */
final class PathDecoder {
  private @Nullable PathFault fault;

  private PathDecoder() {}

  static RequestPath decode(String raw) {
    return new PathDecoder().read(raw);
  }

  private RequestPath read(String raw) {
    if (raw.length() > RequestPath.MAX_LENGTH) {
      fault = PathFault.TOO_LONG;
    }
    StringBuilder text = new StringBuilder();
    int[] marks = new int[16];
    int size = 0;
    int start = RequestPath.firstStart(raw);
    while (start <= raw.length()) {
      int slash = raw.indexOf('/', start);
      int end = slash < 0 ? raw.length() : slash;
      String segment =
          segment(raw.substring(start, start + Math.min(end - start, RequestPath.MAX_LENGTH)));
      if (slash < 0 && segment.isEmpty()) {
        break;
      }
      if (size == RequestPath.MAX_SEGMENTS) {
        fault = fault == PathFault.TOO_LONG ? fault : PathFault.TOO_DEEP;
        break;
      }
      if (2 * size + 2 == marks.length) {
        marks = Arrays.copyOf(marks, 2 * marks.length);
      }
      text.append(segment);
      marks[2 * size + 1] = CaseFolding.hash(segment);
      marks[2 * ++size] = text.length() + 1;
      if (slash >= 0) {
        text.append('/');
      }
      start = end + 1;
    }
    return new RequestPath(raw, text.toString(), marks, size, fault);
  }

  private String segment(String raw) {
    int matrix = raw.indexOf(';');
    if (matrix < 0) {
      return checked(raw);
    }
    // Matrix parameters take no part in matching, but the application may still read them.
    checked(raw.substring(matrix));
    return checked(raw.substring(0, matrix));
  }

  /** The decoded text, or the raw text if it cannot be decoded. */
  private String checked(String raw) {
    if (!PercentEncoding.escapesAreWhole(raw)) {
      note(PathFault.BAD_ESCAPE);
      return raw;
    }
    String decoded = PercentEncoding.decode(raw);
    if (decoded == null) {
      note(PathFault.BAD_UTF8);
      return raw;
    }
    if (decoded.indexOf(0) >= 0) {
      note(PathFault.NUL);
    } else if (hasDotSegment(decoded)) {
      note(PathFault.DOT_SEGMENT);
    }
    return decoded;
  }

  private void note(PathFault found) {
    if (fault == null) {
      fault = found;
    }
  }

  /** Whether a file system or another server could read a "." or ".." step in decoded text. */
  static boolean hasDotSegment(String text) {
    for (int at = text.indexOf('.'); at >= 0; at = text.indexOf('.', at + 1)) {
      if (at == 0 || text.charAt(at - 1) == '/' || text.charAt(at - 1) == '\\') {
        int end = text.startsWith("..", at) ? at + 2 : at + 1;
        if (end == text.length() || "/\\;".indexOf(text.charAt(end)) >= 0) {
          return true;
        }
      }
    }
    return false;
  }
}
