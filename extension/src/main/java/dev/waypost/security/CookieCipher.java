package dev.waypost.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.DirectDecrypter;
import com.nimbusds.jose.crypto.DirectEncrypter;
import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jose.util.JSONObjectUtils;
import java.nio.ByteBuffer;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Encrypts what a browser keeps for us. The stored form is {@code v1.} and a compact JWE of a JSON
 * object, with {@code aud} for what it may be used as and {@code exp} for how long. In {@code v2.}
 * the object is followed by a zero byte and a binary attachment.
 */
final class CookieCipher {
  /** The member of the content that holds the attachment, a {@code byte[]}. */
  static final String ATTACHMENT = "attachment";

  private static final int KEY_BYTES = 32;
  private static final String PLAIN = "v1.";
  private static final String WITH_ATTACHMENT = "v2.";

  /** The one header of both versions, {@code {"enc":"A256GCM","alg":"dir"}}. No other is parsed. */
  private static final String HEADER = "eyJlbmMiOiJBMjU2R0NNIiwiYWxnIjoiZGlyIn0";

  /** The first encrypts, and all decrypt. */
  private final List<byte[]> keys;

  private CookieCipher(List<byte[]> keys) {
    this.keys = keys;
  }

  static CookieCipher of(String key) {
    return new CookieCipher(List.of(decoded(key)));
  }

  CookieCipher alsoOpening(String key) {
    List<byte[]> all = new ArrayList<>(keys);
    all.add(decoded(key));
    return new CookieCipher(List.copyOf(all));
  }

  private static byte[] decoded(String key) {
    String advice = "A cookie key is 32 random bytes in Base64, as from `openssl rand -base64 32`.";
    String text = SchemeSettings.text(key, "cookie key").strip();
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(advice); // The cause would quote part of the key.
    }
    if (bytes.length != KEY_BYTES) {
      throw new IllegalArgumentException(advice);
    }
    return bytes;
  }

  String close(String purpose, Duration lifetime, Map<String, Object> content) {
    Map<String, Object> all = new HashMap<>(content);
    all.put("aud", purpose);
    all.put("exp", Instant.now().plus(lifetime).getEpochSecond());
    byte[] attachment = (byte[]) all.remove(ATTACHMENT);
    Payload payload = new Payload(all);
    if (attachment != null) {
      byte[] json = payload.toBytes();
      ByteBuffer joined = ByteBuffer.allocate(json.length + 1 + attachment.length);
      payload = new Payload(joined.put(json).put((byte) 0).put(attachment).array());
    }
    try {
      JWEObject sealed = new JWEObject(JWEHeader.parse(new Base64URL(HEADER)), payload);
      sealed.encrypt(new DirectEncrypter(keys.get(0)));
      return (attachment == null ? PLAIN : WITH_ATTACHMENT) + sealed.serialize();
    } catch (JOSEException | ParseException e) {
      throw new IllegalStateException("The cookie could not be encrypted.", e);
    }
  }

  /** The content, if one of the keys sealed it for this purpose and it has not expired. */
  Optional<Map<String, Object>> open(String purpose, String stored) {
    String version = stored.startsWith(PLAIN) ? PLAIN : WITH_ATTACHMENT;
    if (!stored.startsWith(version + HEADER + "..")) {
      return Optional.empty();
    }
    long now = Instant.now().getEpochSecond();
    return keys.stream()
        .flatMap(key -> decrypted(stored.substring(version.length()), key).stream())
        .findFirst()
        .filter(content -> content.containsKey(ATTACHMENT) == version.equals(WITH_ATTACHMENT))
        .filter(content -> purpose.equals(content.get("aud")))
        .filter(content -> content.get("exp") instanceof Number end && now < end.longValue());
  }

  private static Optional<Map<String, Object>> decrypted(String compact, byte[] key) {
    try {
      JWEObject sealed = JWEObject.parse(compact);
      sealed.decrypt(new DirectDecrypter(key));
      byte[] bytes = sealed.getPayload().toBytes();
      int end = 0;
      while (end < bytes.length && bytes[end] != 0) {
        end++;
      }
      Map<String, Object> content =
          new HashMap<>(JSONObjectUtils.parse(new String(bytes, 0, end, UTF_8)));
      if (end < bytes.length) {
        content.put(ATTACHMENT, Arrays.copyOfRange(bytes, end + 1, bytes.length));
      }
      return Optional.of(content);
    } catch (JOSEException | ParseException e) {
      return Optional.empty();
    }
  }
}
