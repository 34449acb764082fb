package dev.waypost.security;

import dev.waypost.pipeline.Exchange;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Remembers, in the browser, what a sign-in needs when it comes back from the provider. Each has a
 * cookie named for its state, so that several tabs can sign in at once, through any node.
 */
final class PendingSignIns {
  private static final Duration LIFETIME = Duration.ofMinutes(15);
  private static final Pattern STATE = Pattern.compile("[-_0-9A-Za-z]{43}");

  /** Hosts refuse requests with more than 8 KiB of headers, so abandoned ones must not pile up. */
  private static final int MAX_OTHERS_BYTES = 2048;

  /** One sign-in. The first three are random; the verifier is that of PKCE. */
  record Attempt(String state, String nonce, String verifier, String returnTo) {}

  private final SecureRandom random = new SecureRandom();
  private final CookieCipher seal;
  private final BrowserCookie stem;
  private final String purpose;

  PendingSignIns(CookieCipher seal, BrowserCookie session, String purpose) {
    this.seal = seal;
    this.stem = new BrowserCookie(session.name() + "-oidc-", session.secure());
    this.purpose = purpose;
  }

  Attempt begin(String returnTo) {
    return new Attempt(random(), random(), random(), returnTo);
  }

  /** The {@code Set-Cookie} values that have the browser keep an attempt. */
  List<String> cookies(Exchange exchange, Attempt attempt) {
    Map<String, Object> content =
        Map.of(
            "nonce",
            attempt.nonce(),
            "verifier",
            attempt.verifier(),
            "returnTo",
            attempt.returnTo());
    String sealed = seal.close(purpose + " " + attempt.state(), LIFETIME, content);
    List<String> headers = removalsOfOldest(exchange);
    headers.add(cookie(attempt.state()).header(sealed, LIFETIME));
    return headers;
  }

  /** The attempt that this browser began with a state. The browser is told to forget it. */
  Optional<Attempt> end(Exchange exchange, String state) {
    Optional<String> stored =
        STATE.matcher(state).matches() ? cookie(state).read(exchange) : Optional.empty();
    stored.ifPresent(found -> cookie(state).remove(exchange));
    return stored
        .flatMap(text -> seal.open(purpose + " " + state, text))
        .map(
            content ->
                new Attempt(
                    state,
                    String.valueOf(content.get("nonce")),
                    String.valueOf(content.get("verifier")),
                    String.valueOf(content.get("returnTo"))));
  }

  /** Browsers list cookies oldest first. */
  private List<String> removalsOfOldest(Exchange exchange) {
    List<String> removals = new ArrayList<>();
    String prefix = stem.fullName();
    List<Map.Entry<String, String>> cookies = List.copyOf(BrowserCookie.all(exchange).entrySet());
    int bytes = 0;
    for (int i = cookies.size() - 1; i >= 0; i--) {
      String name = cookies.get(i).getKey();
      String state = name.startsWith(prefix) ? name.substring(prefix.length()) : "";
      if (STATE.matcher(state).matches()) {
        bytes += name.length() + cookies.get(i).getValue().length();
        if (bytes > MAX_OTHERS_BYTES) {
          removals.add(cookie(state).removal());
        }
      }
    }
    return removals;
  }

  private BrowserCookie cookie(String state) {
    return new BrowserCookie(stem.name() + state, stem.secure());
  }

  private String random() {
    byte[] bytes = new byte[32];
    random.nextBytes(bytes);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }
}
