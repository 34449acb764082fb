package dev.waypost.security;

import dev.waypost.pipeline.Identity;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A caller as the JSON members of a cookie. Changing them needs a new version in {@link
 * CookieCipher}.
 *
 * <p>Version 2 moves the roles to the attachment, deflated: the number of those that are UUIDs and
 * 16 bytes for each, then the number of the others and each as text. Nothing else is compressed, so
 * a cookie's length does not tell how well text that an outsider chose matches a secret.
 */
final class StoredIdentity {
  private static final Pattern CANONICAL_UUID =
      Pattern.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}");

  private StoredIdentity() {}

  static Map<String, Object> write(Identity caller) {
    caller
        .claims()
        .forEach(
            (claim, value) -> {
              if (!isJson(value)) {
                throw new IllegalArgumentException(
                    "The claim `"
                        + claim
                        + "` cannot be kept in a cookie."
                        + " Use text, numbers, booleans, and lists and maps of those.");
              }
            });
    return Map.of(
        "sub", caller.getName(), "roles", List.copyOf(caller.roles()), "claims", caller.claims());
  }

  /** The members of version 2. */
  static Map<String, Object> writePacked(Identity caller) {
    Map<String, Object> content = new HashMap<>(write(caller));
    content.remove("roles");
    content.put(CookieCipher.ATTACHMENT, packed(caller.roles()));
    return content;
  }

  static Optional<Identity> read(Map<String, Object> content) {
    Object listed =
        content.get(CookieCipher.ATTACHMENT) instanceof byte[] bytes
            ? unpacked(bytes)
            : content.get("roles");
    if (content.get("sub") instanceof String name
        && listed instanceof List<?> roles
        && content.get("claims") instanceof Map<?, ?> stored) {
      Map<String, Object> claims = new HashMap<>();
      stored.forEach((claim, value) -> claims.put(String.valueOf(claim), value));
      String[] names = roles.stream().map(String::valueOf).toArray(String[]::new);
      return Optional.of(Identity.of(name, names).withClaims(claims));
    }
    return Optional.empty();
  }

  private static byte[] packed(Set<String> roles) {
    List<String> ids = roles.stream().filter(CANONICAL_UUID.asMatchPredicate()).toList();
    Set<String> names = new TreeSet<>(roles);
    ids.forEach(names::remove);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(new DeflaterOutputStream(bytes))) {
      out.writeInt(ids.size());
      for (String id : ids) {
        UUID value = UUID.fromString(id);
        out.writeLong(value.getMostSignificantBits());
        out.writeLong(value.getLeastSignificantBits());
      }
      out.writeInt(names.size());
      for (String name : names) {
        out.writeUTF(name);
      }
    } catch (IOException e) {
      throw new IllegalArgumentException("A role is too long for a cookie.", e);
    }
    return bytes.toByteArray();
  }

  /** Reads only what has been decrypted, and so what {@link #packed} wrote. */
  private static List<String> unpacked(byte[] bytes) {
    List<String> roles = new ArrayList<>();
    try (InputStream inflated = new InflaterInputStream(new ByteArrayInputStream(bytes))) {
      DataInputStream in = new DataInputStream(new ByteArrayInputStream(inflated.readAllBytes()));
      for (int left = in.readInt(); left > 0; left--) {
        roles.add(new UUID(in.readLong(), in.readLong()).toString());
      }
      for (int left = in.readInt(); left > 0; left--) {
        roles.add(in.readUTF());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return roles;
  }

  private static boolean isJson(@Nullable Object value) {
    if (value instanceof List<?> items) {
      return items.stream().allMatch(StoredIdentity::isJson);
    }
    if (value instanceof Map<?, ?> members) {
      return members.entrySet().stream()
          .allMatch(member -> member.getKey() instanceof String && isJson(member.getValue()));
    }
    return value == null
        || value instanceof String
        || value instanceof Boolean
        || (value instanceof Number number && Double.isFinite(number.doubleValue()));
  }
}
