package dev.waypost.security;

import dev.waypost.internal.support.OptionalLibraries;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks a scheme's settings, so that a mistake in them stops deployment. */
final class SchemeSettings {
  private static final Pattern TOKEN = Pattern.compile("[-!#$%&'*+.^_`|~0-9A-Za-z]+");
  private static final Pattern PATH = Pattern.compile("(/[-_~0-9A-Za-z][-._~0-9A-Za-z]*)+");
  private static final Set<String> LOOPBACK = Set.of("localhost", "127.0.0.1", "[::1]");

  private SchemeSettings() {}

  static void jose(Class<?> user) {
    OptionalLibraries.require(
        user, "com.nimbusds.jose.jwk.source.JWKSourceBuilder", "com.nimbusds:nimbus-jose-jwt");
  }

  /** Takes {@code null}, which is what an unset environment variable gives. */
  static String text(@Nullable String value, String what) {
    if (value == null || value.isBlank()) {
      throw new IllegalArgumentException("The " + what + " is missing, and has no default.");
    }
    return value;
  }

  /** The name of a header or a cookie. */
  static String token(String value, String what) {
    if (!TOKEN.matcher(text(value, what)).matches()) {
      throw new IllegalArgumentException(
          "The " + what + " `" + value + "` has a character that HTTP does not allow there.");
    }
    return value;
  }

  /** Browsers give some prefixes a meaning, and drop a cookie that does not live up to it. */
  static String cookieName(String value) {
    if (token(value, "cookie name").startsWith("__")
        || value.equals("waypost" + AntiForgery.SUFFIX)) {
      throw new IllegalArgumentException(
          "The cookie name `"
              + value
              + "` is reserved. Choose a plain one, such as `shop`; it gets its prefix by itself.");
    }
    return value;
  }

  /** A path from the application's root, with its leading slash. */
  static String path(String value, String what) {
    String path = text(value, what).startsWith("/") ? value : "/" + value;
    if (!PATH.matcher(path).matches()) {
      throw new IllegalArgumentException(
          "The " + what + " `" + value + "` must be a plain path, such as `account/sign-in`.");
    }
    return path;
  }

  /** An address that keys may come from and secrets may go to. */
  static URI secure(@Nullable URI address, boolean plainHttp, String what) {
    if (address == null
        || address.getHost() == null
        || !("https".equals(address.getScheme())
            || ("http".equals(address.getScheme())
                && (plainHttp || LOOPBACK.contains(address.getHost()))))) {
      throw new IllegalArgumentException(
          "The %s `%s` must be an https address, or http on localhost. On a network that you trust, ofPlainHttp allows http on any host."
              .formatted(what, address));
    }
    return address;
  }

  static URI issuer(URI address, boolean plainHttp) {
    if (secure(address, plainHttp, "issuer").getRawQuery() != null
        || address.getRawFragment() != null) {
      throw new IllegalArgumentException(
          "The issuer `" + address + "` must have no query or fragment.");
    }
    return address;
  }

  /** Entra ID's shared endpoints name their issuer with a placeholder, which no token has. */
  static String oneTenant(String issuer) {
    if (issuer.toLowerCase(Locale.ROOT).contains("{tenantid}")) {
      throw new IllegalArgumentException(
          "The issuer `%s` stands for every tenant. Register a scheme for each tenant that you accept, with its id in the issuer."
              .formatted(issuer));
    }
    return issuer;
  }

  static Duration between(Duration value, Duration least, Duration most, String what) {
    if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
      throw new IllegalArgumentException(
          "The " + what + " must be from " + least + " to " + most + ", not " + value + ".");
    }
    return value;
  }
}
