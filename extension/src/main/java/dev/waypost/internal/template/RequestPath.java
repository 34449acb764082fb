package dev.waypost.internal.template;

import java.net.URI;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A request's path, split into segments and decoded. One trailing slash is no segment. A path with
 * a {@link #fault()} still has segments, so that the caller can tell whose request it refuses.
 */
public final class RequestPath {
  static final int MAX_LENGTH = 8192;
  static final int MAX_SEGMENTS = 256;

  /** For each ASCII character, whether it ends a segment or needs the decoder. */
  private static final boolean[] STOPS = new boolean[0x80];

  static {
    "/%;\\\0".chars().forEach(c -> STOPS[c] = true);
  }

  private final String raw;

  /** The decoded segments, one character apart. For most paths this is {@link #raw} itself. */
  private final String text;

  /** For segment i, its start in the text at 2i and its hash at 2i + 1; then the next start. */
  private final int[] marks;

  private final int size;
  private final @Nullable PathFault fault;

  /** The URI that the path is from, whose host is read only if a route asks for it. */
  private @Nullable URI uri;

  private @Nullable RequestHost host;

  RequestPath(String raw, String text, int[] marks, int size, @Nullable PathFault fault) {
    this.raw = raw;
    this.text = text;
    this.marks = marks;
    this.size = size;
    this.fault = fault;
  }

  /** Reads a path that is still percent-encoded and has no query. Never throws. */
  public static RequestPath of(String rawPath) {
    RequestPath plain = rawPath.length() <= MAX_LENGTH ? ofPlain(rawPath) : null;
    return plain != null ? plain : PathDecoder.decode(rawPath);
  }

  /** Reads a path that was sent to the host of a URI. */
  public static RequestPath of(String rawPath, URI uri) {
    RequestPath path = of(rawPath);
    path.uri = uri;
    return path;
  }

  /** Reads a path that was sent to a host. */
  public static RequestPath of(String rawPath, RequestHost host) {
    RequestPath path = of(rawPath);
    path.host = host;
    return path;
  }

  /**
   * Reads a path that came after an unusual spelling of the application's root, which is a fault.
   */
  public static RequestPath misrooted(String rawPath) {
    RequestPath path = of(rawPath);
    return new RequestPath(path.raw, path.text, path.marks, path.size, PathFault.MISROOTED);
  }

  /** Reads, in one pass, a path with nothing to decode, drop or refuse. Null for any other. */
  private static @Nullable RequestPath ofPlain(String raw) {
    int length = raw.length();
    int[] marks = new int[16];
    int size = 0;
    int at = firstStart(raw);
    marks[0] = at;
    while (at < length) {
      if (raw.charAt(at) == '.' || size == MAX_SEGMENTS) {
        return null;
      }
      int hash = 0;
      for (; at < length; at++) {
        char c = raw.charAt(at);
        if (c >= STOPS.length || STOPS[c]) {
          if (c != '/') {
            return null;
          }
          break;
        }
        hash = CaseFolding.hashAscii(hash, c);
      }
      if (2 * size + 2 == marks.length) {
        marks = Arrays.copyOf(marks, 2 * marks.length);
      }
      marks[2 * size + 1] = hash;
      marks[2 * ++size] = ++at;
    }
    return new RequestPath(raw, raw, marks, size, null);
  }

  static int firstStart(String raw) {
    return !raw.isEmpty() && raw.charAt(0) == '/' ? 1 : 0;
  }

  /** Why the path must be refused, in words that are safe to send to the client; or null. */
  public @Nullable String fault() {
    return fault == null ? null : fault.reason();
  }

  /** The status that goes with {@link #fault()}: 414 past a limit, else 400. */
  public int faultStatus() {
    return fault == PathFault.TOO_LONG || fault == PathFault.TOO_DEEP ? 414 : 400;
  }

  /** The host that the path was sent to. */
  public RequestHost host() {
    if (host == null) {
      host = uri == null ? RequestHost.NONE : RequestHost.of(uri);
    }
    return host;
  }

  /** The path as it was given. */
  public String raw() {
    return raw;
  }

  /** The number of segments. */
  public int size() {
    return size;
  }

  /** The path as sent from a segment on, starting with a slash; empty if there is no such one. */
  public String rawFrom(int segment) {
    if (segment >= size) {
      return "";
    }
    int start = firstStart(raw);
    for (int i = 0; i < segment; i++) {
      start = raw.indexOf('/', start) + 1;
    }
    return start == 0 ? "/" + raw : raw.substring(start - 1);
  }

  String segment(int index) {
    return text.substring(marks[2 * index], marks[2 * index + 2] - 1);
  }

  /** The decoded path from a segment on, with its trailing slash. */
  String rest(int index) {
    return text.substring(marks[2 * index]);
  }

  int length(int index) {
    return marks[2 * index + 2] - 1 - marks[2 * index];
  }

  /** The {@link CaseFolding#hash} of a segment. */
  int hash(int index) {
    return marks[2 * index + 1];
  }

  boolean segmentIs(int index, String literal) {
    int start = marks[2 * index];
    return length(index) == literal.length()
        && (text.startsWith(literal, start) || CaseFolding.occursAt(text, start, literal));
  }

  @Override
  public String toString() {
    return raw;
  }
}
