package dev.waypost.security;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKMatcher;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.JWSKeySelector;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jose.util.Resource;
import com.nimbusds.jose.util.ResourceRetriever;
import com.nimbusds.jose.util.health.HealthStatus;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URI;
import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** An issuer's published keys: cached, and fetched again, at a limited rate, for an unknown one. */
final class SigningKeys implements JWKSource<SecurityContext> {
  private static final Duration KEPT = Duration.ofMinutes(5);
  private static final int MIN_RSA_BITS = 2048;

  private final JWKSource<SecurityContext> source;
  private volatile boolean lastFetchWorked;

  private SigningKeys(URI address, Duration timeout) throws MalformedURLException {
    ResourceRetriever retriever = url -> new Resource(readable(address, timeout), null);
    source =
        JWKSourceBuilder.<SecurityContext>create(address.toURL(), retriever)
            .cache(KEPT.toMillis(), timeout.toMillis())
            .refreshAheadCache(false) // It would start a thread that nobody stops.
            .rateLimited(ProviderOutage.PAUSE.toMillis())
            .healthReporting(
                report -> {
                  lastFetchWorked = report.getHealthStatus() == HealthStatus.HEALTHY;
                  if (!lastFetchWorked) {
                    ProviderOutage.warn("No keys from " + address + ": " + report.getException());
                  }
                })
            .build();
  }

  /** Picks a token's key, if its algorithm is one of those pinned. */
  static JWSKeySelector<SecurityContext> selector(URI address, TokenRules rules) {
    try {
      return new JWSVerificationKeySelector<>(
          rules.algorithms().stream().map(JWSAlgorithm::parse).collect(Collectors.toSet()),
          new SigningKeys(address, rules.timeout())) {
        /** A key id is enough: Nimbus would also ask the key for the token's thumbprint. */
        @Override
        protected JWKMatcher createJWKMatcher(JWSHeader header) {
          return super.createJWKMatcher(
              header.getKeyID() == null
                  ? header
                  : new JWSHeader.Builder(header.getAlgorithm()).keyID(header.getKeyID()).build());
        }
      };
    } catch (MalformedURLException e) {
      throw new IllegalArgumentException("The key set's address `" + address + "` is no URL.", e);
    }
  }

  /** The key set without the keys that cannot be parsed, which RFC 7517 says to ignore. */
  private static String readable(URI address, Duration timeout) throws IOException {
    try {
      Map<String, Object> set = JSONObjectUtils.parse(ProviderCall.get(address, timeout));
      List<Object> keys = JSONObjectUtils.getJSONArray(set, "keys");
      if (keys == null) {
        throw new IOException("it is no key set");
      }
      return JSONObjectUtils.toJSONString(
          Map.of("keys", keys.stream().filter(key -> parses(key, address)).toList()));
    } catch (ParseException e) {
      throw new IOException("it is no key set: " + e.getMessage(), e);
    }
  }

  @SuppressWarnings("unchecked") // The members of a JSON object have text for names.
  private static boolean parses(Object key, URI address) {
    if (!(key instanceof Map<?, ?> members)) {
      return false;
    }
    try {
      JWK.parse((Map<String, Object>) members);
      return true;
    } catch (ParseException | RuntimeException e) {
      if (!"enc".equals(members.get("use"))) {
        ProviderOutage.warn("Skipping the key " + members.get("kid") + " of " + address + ": " + e);
      }
      return false;
    }
  }

  /** RFC 7518 sets this floor, and Nimbus applies it only when it signs. */
  private static boolean strongEnough(JWK key) {
    return !(key instanceof RSAKey rsa) || rsa.size() >= MIN_RSA_BITS;
  }

  @Override
  public List<JWK> get(JWKSelector selector, SecurityContext context) throws KeySourceException {
    try {
      return source.get(selector, context).stream().filter(SigningKeys::strongEnough).toList();
    } catch (RateLimitReachedException e) {
      if (lastFetchWorked) {
        return List.of(); // The keys are fresh, so the fault is the token's and not an outage.
      }
      throw e;
    }
  }
}
