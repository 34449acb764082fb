package dev.waypost.middleware;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** SHA-256 as short text, for keys of a fixed size that show no credentials, and for tags. */
final class Digests {
  private Digests() {}

  static String of(byte[] bytes) {
    return text(sha256().digest(bytes));
  }

  /** Each part is preceded by its length, so no two lists give the same input. */
  static String of(List<? extends @Nullable String> parts) {
    MessageDigest digest = sha256();
    for (String part : parts) {
      digest.update((part == null ? "-" : part.length() + ":" + part).getBytes(UTF_8));
    }
    return text(digest.digest());
  }

  private static String text(byte[] hash) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(hash);
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256.", e);
    }
  }
}
