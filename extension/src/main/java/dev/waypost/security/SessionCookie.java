package dev.waypost.security;

import dev.waypost.pipeline.Exchange;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/**
 * Where a browser keeps a sign-in: in one cookie, and what does not fit there in a second.
 *
 * @param persistent whether the cookie outlives the browser
 */
record SessionCookie(
    CookieCipher cipher, BrowserCookie cookie, Duration lifetime, boolean persistent) {
  /** Servers take 8 KiB of headers, which must also hold the address and the browser's own. */
  static final int MAX_BYTES = 5400;

  SessionCookie with(CookieCipher changed) {
    return new SessionCookie(changed, cookie, lifetime, persistent);
  }

  SessionCookie with(BrowserCookie changed) {
    return new SessionCookie(cipher, changed, lifetime, persistent);
  }

  /** Sends the content if it takes at most so many bytes, and says whether it did. */
  boolean write(Exchange exchange, Map<String, Object> content, int limit) {
    String sealed = cipher.close(cookie.name(), lifetime, content);
    if (sealed.length() > limit) {
      return false;
    }
    Duration kept = persistent ? lifetime : null;
    int end = Math.min(sealed.length(), cookie.capacity());
    cookie.write(exchange, sealed.substring(0, end), kept);
    if (end < sealed.length()) {
      overflow().write(exchange, sealed.substring(end), kept);
    } else {
      removeOverflow(exchange);
    }
    return true;
  }

  Optional<Map<String, Object>> read(Exchange exchange) {
    return cookie
        .read(exchange)
        .map(
            start ->
                start.length() == cookie.capacity()
                    ? start + overflow().read(exchange).orElse("")
                    : start)
        .flatMap(text -> cipher.open(cookie.name(), text));
  }

  void remove(Exchange exchange) {
    cookie.remove(exchange);
    removeOverflow(exchange);
  }

  private void removeOverflow(Exchange exchange) {
    overflow().read(exchange).ifPresent(stale -> overflow().remove(exchange));
  }

  private BrowserCookie overflow() {
    return cookie.sibling("-more");
  }
}
