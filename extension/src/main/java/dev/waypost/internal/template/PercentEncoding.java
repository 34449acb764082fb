package dev.waypost.internal.template;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Percent-encoding as UTF-8, strict in both directions. */
public final class PercentEncoding {
  /** Leaves what a path segment may hold, less the semicolon that starts matrix parameters. */
  public static final String LITERAL = "-._~!$&'()*+,=:@";

  /** Leaves only what means nothing in a path, a query or a quoted HTML attribute. */
  static final String VALUE = "-._~!$()*,@";

  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private PercentEncoding() {}

  /** Encodes all but ASCII letters, digits and {@code kept}. The text must be well formed. */
  public static String encode(String text, String kept) {
    StringBuilder out = new StringBuilder(text.length());
    for (byte b : text.getBytes(StandardCharsets.UTF_8)) {
      if (b > 0 && (Character.isLetterOrDigit(b) || kept.indexOf(b) >= 0)) {
        out.append((char) b);
      } else {
        HEX.toHexDigits(out.append('%'), b);
      }
    }
    return out.toString();
  }

  /** Whether every percent sign is followed by two hexadecimal digits. */
  public static boolean escapesAreWhole(String raw) {
    for (int at = raw.indexOf('%'); at >= 0; at = raw.indexOf('%', at + 3)) {
      if (at + 2 >= raw.length()
          || !HexFormat.isHexDigit(raw.charAt(at + 1))
          || !HexFormat.isHexDigit(raw.charAt(at + 2))) {
        return false;
      }
    }
    return true;
  }

  /** Decodes text whose escapes are whole. Returns null if it is not UTF-8. */
  public static @Nullable String decode(String raw) {
    return decode(raw, StandardCharsets.UTF_8);
  }

  /** The same for any charset that has ASCII in it. */
  public static @Nullable String decode(String raw, Charset charset) {
    if (!wellFormed(raw)) {
      return null;
    }
    if (raw.indexOf('%') < 0) {
      return raw;
    }
    byte[] bytes = raw.getBytes(charset);
    int length = 0;
    int at = 0;
    while (at < bytes.length) {
      byte b = bytes[at++];
      if (b == '%') {
        b = (byte) (HexFormat.fromHexDigit(bytes[at]) << 4 | HexFormat.fromHexDigit(bytes[at + 1]));
        at += 2;
      }
      bytes[length++] = b;
    }
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes, 0, length)).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }

  /** Where in valid raw text the decoded character at {@code index} starts. */
  static int rawOffset(String raw, int index) {
    int at = 0;
    int decoded = 0;
    while (decoded < index) {
      if (raw.charAt(at) == '%') {
        int lead = HexFormat.fromHexDigits(raw, at + 1, at + 3);
        int bytes = Math.max(1, Integer.numberOfLeadingZeros(~lead << 24));
        at += 3 * bytes;
        decoded += bytes == 4 ? 2 : 1;
      } else {
        at++;
        decoded++;
      }
    }
    return at;
  }

  /** Whether every surrogate is half of a pair. */
  static boolean wellFormed(String text) {
    int at = 0;
    while (at < text.length()) {
      int point = text.codePointAt(at);
      if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
        return false;
      }
      at += Character.charCount(point);
    }
    return true;
  }
}
