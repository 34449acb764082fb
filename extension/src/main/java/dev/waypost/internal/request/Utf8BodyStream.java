package dev.waypost.internal.request;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.MediaType;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/**
 * A body of text as UTF-8 with no byte-order mark, converted piece by piece as it is read. The mark
 * decides the charset, or else {@code Content-Type}. Bytes that are not of that charset are a 400.
 */
public final class Utf8BodyStream extends InputStream {
  public static final Problem UNKNOWN_CHARSET =
      Problem.of(415, "The charset in `Content-Type` is not known.");

  private final Charset charset;
  private final Reader text;
  private final char[] chars = new char[1024];
  private ByteArrayInputStream piece = new ByteArrayInputStream(new byte[0]);
  private long line = 1;

  public Utf8BodyStream(InputStream body, MediaType type) throws IOException {
    PushbackInputStream bytes = new PushbackInputStream(body, 3);
    byte[] start = bytes.readNBytes(3);
    String mark = new String(start, ISO_8859_1);
    if (mark.equals("\357\273\277")) {
      charset = UTF_8;
    } else {
      bytes.unread(start);
      charset =
          mark.startsWith("\376\377") || mark.startsWith("\377\376") ? UTF_16 : declared(type);
    }
    text = new InputStreamReader(bytes, charset.newDecoder());
  }

  private static Charset declared(MediaType type) {
    try {
      return Charset.forName(
          type.getParameters().getOrDefault(MediaType.CHARSET_PARAMETER, "UTF-8"));
    } catch (IllegalArgumentException e) {
      throw UNKNOWN_CHARSET.toException();
    }
  }

  /** The charset that the body came in. */
  Charset charset() {
    return charset;
  }

  @Override
  public int read() throws IOException {
    return fill() ? piece.read() : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    return length == 0 ? 0 : fill() ? piece.read(into, offset, length) : -1;
  }

  /** A decoder writes both halves of a surrogate pair or neither, so no piece splits one. */
  private boolean fill() throws IOException {
    try {
      int count = piece.available() > 0 ? 0 : text.read(chars);
      if (count > 0) {
        piece = new ByteArrayInputStream(new String(chars, 0, count).getBytes(UTF_8));
        countLines();
      }
      return count >= 0;
    } catch (CharacterCodingException e) {
      countLines(); // The reader has written what came before the bad bytes.
      throw Problem.of(
              400,
              "The body is not valid "
                  + charset.name()
                  + " at line "
                  + line
                  + ". Send it in that charset, or name its own in `Content-Type`.")
          .toException();
    }
  }

  /** Clears the line breaks that it counts, so that none is counted twice. */
  private void countLines() {
    for (int i = 0; i < chars.length; i++) {
      if (chars[i] == '\n') {
        line++;
        chars[i] = ' ';
      }
    }
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
