package dev.waypost.security;

import dev.waypost.pipeline.Exchange;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Carries what a sign-in needs, through any node, until it comes back from the provider.
 *
 * <p>In version 2 all of it travels encrypted in the {@code state}, with a random mark that the
 * browser keeps in one small cookie. Any number of tabs share that cookie, and an attempt counts
 * only in the browser that has its mark. Version 1, which is only read, has a random state and a
 * cookie named for it.
 */
final class PendingSignIns {
  private static final Duration LIFETIME = Duration.ofMinutes(15);

  /** How long a state still tells where its browser was going. */
  private static final Duration READABLE = Duration.ofDays(30);

  private static final String VERSION = "v2.";
  private static final Pattern MARK = Pattern.compile("v2\\.[-_0-9A-Za-z]{43}");
  private static final Pattern STATE_V1 = Pattern.compile("[-_0-9A-Za-z]{43}");

  /** Starts a second try's state. It is in the clear, so a node with another key cannot loop. */
  private static final String RETRY = "again.";

  /** Where a sign-in should end, and what it asks of the provider beyond the usual. */
  record Intent(String returnTo, Map<String, String> parameters) {}

  /** One sign-in. The nonce is random, and so is the verifier, which is that of PKCE. */
  record Attempt(String nonce, String verifier, Intent intent) {}

  /** An attempt on its way out, with the {@code Set-Cookie} value that ties it to the browser. */
  record Departure(Attempt attempt, String state, String cookie) {}

  /**
   * What a callback's state says.
   *
   * @param attempt empty if the state cannot be read
   * @param live whether this browser began the attempt, and lately
   * @param mayRestart false if the attempt was itself a restart, a short while ago
   */
  record Arrival(Optional<Attempt> attempt, boolean live, boolean mayRestart) {}

  private final SecureRandom random = new SecureRandom();
  private final CookieCipher cipher;
  private final BrowserCookie cookie;
  private final String purpose;

  PendingSignIns(SessionCookie session, String purpose) {
    this.cipher = session.cipher();
    this.cookie = session.cookie().sibling("-oidc");
    this.purpose = purpose;
  }

  Departure begin(Exchange exchange, Intent intent, boolean retry) {
    Attempt attempt = new Attempt(random(), random(), intent);
    String mark =
        cookie.read(exchange).filter(MARK.asMatchPredicate()).orElseGet(() -> VERSION + random());
    Map<String, Object> content =
        Map.ofEntries(
            Map.entry("nonce", attempt.nonce()),
            Map.entry("verifier", attempt.verifier()),
            Map.entry("returnTo", intent.returnTo()),
            Map.entry("parameters", intent.parameters()),
            Map.entry("mark", mark),
            Map.entry("until", Instant.now().plus(LIFETIME).getEpochSecond()));
    String state = (retry ? RETRY : "") + cipher.close(purpose + " state", READABLE, content);
    return new Departure(attempt, state, cookie.header(mark, LIFETIME));
  }

  Arrival arrive(Exchange exchange, String state) {
    if (STATE_V1.matcher(state).matches()) {
      BrowserCookie own = cookie.sibling("-" + state);
      Optional<String> stored = own.read(exchange);
      stored.ifPresent(found -> own.remove(exchange));
      Optional<Attempt> attempt =
          stored
              .flatMap(text -> cipher.open(purpose + " " + state, text))
              .map(PendingSignIns::read);
      return new Arrival(attempt, attempt.isPresent(), true);
    }
    boolean retry = state.startsWith(RETRY);
    Map<String, Object> content =
        cipher.open(purpose + " state", state.substring(retry ? RETRY.length() : 0)).orElse(null);
    if (content == null) {
      return new Arrival(Optional.empty(), false, !retry);
    }
    boolean recent =
        content.get("until") instanceof Number end
            && Instant.now().getEpochSecond() < end.longValue();
    boolean marked =
        cookie.read(exchange).filter(mark -> mark.equals(content.get("mark"))).isPresent();
    return new Arrival(Optional.of(read(content)), recent && marked, !retry || !recent);
  }

  /** Has the browser forget its mark, which ends every attempt that it has begun. */
  void end(Exchange exchange) {
    cookie.remove(exchange);
  }

  private static Attempt read(Map<String, Object> content) {
    Map<String, String> parameters = new HashMap<>();
    if (content.get("parameters") instanceof Map<?, ?> stored) {
      stored.forEach((name, value) -> parameters.put(String.valueOf(name), String.valueOf(value)));
    }
    return new Attempt(
        String.valueOf(content.get("nonce")),
        String.valueOf(content.get("verifier")),
        new Intent(String.valueOf(content.get("returnTo")), parameters));
  }

  private String random() {
    byte[] bytes = new byte[32];
    random.nextBytes(bytes);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }
}
