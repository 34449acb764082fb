package dev.waypost.middleware;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A stored 200 answer, and its form as bytes. */
final class CachedAnswer {
  private static final byte VERSION = 1;

  final long storedAt;
  final long expiresAt;
  final Map<String, List<String>> headers;
  final byte[] body;

  CachedAnswer(long storedAt, long expiresAt, Map<String, List<String>> headers, byte[] body) {
    this.storedAt = storedAt;
    this.expiresAt = expiresAt;
    this.headers = headers;
    this.body = body;
  }

  byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(body.length + 256);
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(VERSION);
      out.writeLong(storedAt);
      out.writeLong(expiresAt);
      for (Map.Entry<String, List<String>> header : headers.entrySet()) {
        for (String value : header.getValue()) {
          out.writeUTF(header.getKey());
          out.writeUTF(value);
        }
      }
      out.writeUTF("");
      out.write(body);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Gives {@code null} for bytes of another version, or that are cut short. */
  static @Nullable CachedAnswer from(byte[] bytes) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      if (in.readByte() != VERSION) {
        return null;
      }
      long storedAt = in.readLong();
      long expiresAt = in.readLong();
      Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      for (String name = in.readUTF(); !name.isEmpty(); name = in.readUTF()) {
        headers.computeIfAbsent(name, key -> new ArrayList<>()).add(in.readUTF());
      }
      return new CachedAnswer(storedAt, expiresAt, headers, in.readAllBytes());
    } catch (IOException unreadable) {
      return null;
    }
  }
}
