package dev.waypost.example;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waypost.pipeline.Identity;
import java.security.MessageDigest;
import java.util.Map;
import java.util.Optional;

/** Public demo passwords. A real shop keeps salted hashes, or uses an identity provider. */
final class DemoAccounts {
  private static final Map<String, String> PASSWORDS =
      Map.of("admin", "admin-demo", "library", "library-demo", "school", "school-demo");

  private DemoAccounts() {}

  static Optional<Identity> check(String user, String password) {
    String expected = PASSWORDS.get(user);
    if (expected == null
        || !MessageDigest.isEqual(password.getBytes(UTF_8), expected.getBytes(UTF_8))) {
      return Optional.empty();
    }
    return Optional.of(Identity.of(user, user.equals("admin") ? "admin" : "customer"));
  }
}
