package dev.waypost.security;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.JWSKeySelector;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.ResourceRetriever;
import com.nimbusds.jose.util.health.HealthStatus;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;

/** An issuer's published keys: cached, and fetched again, at a limited rate, for an unknown one. */
final class SigningKeys implements JWKSource<SecurityContext> {
  private static final Duration KEPT = Duration.ofMinutes(5);

  private final JWKSource<SecurityContext> source;
  private volatile boolean lastFetchWorked;

  private SigningKeys(URL address, Duration timeout) {
    source =
        JWKSourceBuilder.<SecurityContext>create(address, retriever(timeout))
            .cache(KEPT.toMillis(), timeout.toMillis())
            .refreshAheadCache(false) // It would start a thread that nobody stops.
            .rateLimited(Remote.PAUSE.toMillis())
            .healthReporting(
                report -> {
                  lastFetchWorked = report.getHealthStatus() == HealthStatus.HEALTHY;
                  if (!lastFetchWorked) {
                    Remote.warn("No keys from " + address + ": " + report.getException());
                  }
                })
            .build();
  }

  /** Picks a token's key, if its algorithm is one of those pinned. */
  static JWSKeySelector<SecurityContext> selector(URI address, TokenRules rules) {
    try {
      return new JWSVerificationKeySelector<>(
          rules.algorithms().stream().map(JWSAlgorithm::parse).collect(Collectors.toSet()),
          new SigningKeys(address.toURL(), rules.timeout()));
    } catch (MalformedURLException e) {
      throw new IllegalArgumentException("The key set's address `" + address + "` is no URL.", e);
    }
  }

  static ResourceRetriever retriever(Duration timeout) {
    int millis = (int) timeout.toMillis();
    ResourceRetriever http = new DefaultResourceRetriever(millis, millis, Remote.MAX_BYTES);
    return url -> Remote.within(timeout, () -> http.retrieveResource(url));
  }

  @Override
  public List<JWK> get(JWKSelector selector, SecurityContext context) throws KeySourceException {
    try {
      return source.get(selector, context);
    } catch (RateLimitReachedException e) {
      if (lastFetchWorked) {
        return List.of(); // The keys are fresh, so the fault is the token's and not an outage.
      }
      throw e;
    }
  }
}
