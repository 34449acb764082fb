package dev.waypost.middleware;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waypost.internal.support.CacheHints;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Next;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.logging.Level;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One request's visit to the output cache: replays a stored answer, or stores the new one. */
final class CacheLookup {
  private static final int MAX_BODY_BYTES = 1024 * 1024;
  private static final Pattern FORBIDDING = Pattern.compile("(?i)(no-store|no-cache|private)\\b.*");
  private static final Pattern MAX_AGE =
      Pattern.compile("(?i)(?:max-age|s-maxage)\\b(?:=\"?0*([0-9]+)\"?|.*)");

  /** Set afresh for each answer, or about one connection (RFC 9111, section 3.1). */
  private static final List<String> NOT_STORED =
      List.of(
          HttpHeaders.VARY,
          HttpHeaders.CONTENT_LENGTH,
          HttpHeaders.DATE,
          "Connection",
          "Keep-Alive",
          "Transfer-Encoding",
          "Upgrade");

  /** What writers and interceptors may set after the middleware has unwound. */
  private static final List<String> DESCRIBING_BYTES =
      List.of(HttpHeaders.CONTENT_TYPE, HttpHeaders.CONTENT_ENCODING);

  /** True of the stored body alone, whoever set them and whatever they would be today. */
  private static final List<String> VALIDATORS =
      List.of(HttpHeaders.ETAG, HttpHeaders.LAST_MODIFIED);

  private final Exchange exchange;
  private final CacheStore store;
  private final String key;
  private final Duration lifetime;

  /** As they stood on entry, whatever inner middleware makes of them. */
  private final Map<String, List<String>> requestHeaders;

  CacheLookup(Exchange exchange, CacheStore store, String key, Duration lifetime) {
    this.exchange = exchange;
    this.store = store;
    this.key = key;
    this.lifetime = lifetime;
    this.requestHeaders = copy(exchange.request().getHeaders());
  }

  /** Under the key lie the names in Vary; under the key with those headers' values, the answer. */
  CompletionStage<Void> serve(Next next) {
    byte[] names = store.get(key);
    List<String> vary = names == null ? List.of() : HeaderSyntax.items(new String(names, UTF_8));
    byte[] bytes = names == null ? null : store.get(variantKey(vary));
    CachedAnswer answer = bytes == null ? null : CachedAnswer.from(bytes);
    if (answer != null && System.currentTimeMillis() < answer.expiresAt) {
      return replay(answer, vary);
    }
    Map<String, List<String>> outer = copy(exchange.responseHeaders());
    VALIDATORS.forEach(outer::remove);
    return next.proceed().thenRun(() -> capture(outer));
  }

  private CompletionStage<Void> replay(CachedAnswer answer, List<String> vary) {
    Response.ResponseBuilder builder = Response.ok(answer.body);
    answer.headers.forEach((name, values) -> values.forEach(value -> builder.header(name, value)));
    return exchange
        .respond(builder.build())
        .thenRun(
            () -> {
              ContainerResponseContext response = exchange.response();
              MultivaluedMap<String, Object> headers = response.getHeaders();
              if (response.getEntity() != answer.body) {
                return;
              }
              answer.headers.forEach(
                  (name, stored) -> dropRepeats(headers.getOrDefault(name, List.of()), stored));
              for (String name : VALIDATORS) {
                restore(name, answer, headers);
              }
              HeaderSyntax.vary(headers, vary);
              headers.putSingle(
                  "Age", Math.max(0, System.currentTimeMillis() - answer.storedAt) / 1000);
              // The method, which might have evaluated the conditions itself, does not run.
              if (exchange.get(ConditionalRequests.EVALUATING).isEmpty()
                  && VALIDATORS.stream().anyMatch(headers::containsKey)) {
                ConditionalRequests.evaluate(exchange, new Preconditions(exchange.request()));
              }
              // The stored bytes have been through the interceptors; a second pass, gzip say, is
              // discarded.
              ResponseBody.rewrite(
                  exchange,
                  Integer.MAX_VALUE,
                  written -> {
                    if (response.getEntity() != answer.body) {
                      return written;
                    }
                    for (String name : DESCRIBING_BYTES) {
                      restore(name, answer, headers);
                    }
                    return answer.body;
                  });
            });
  }

  private static void restore(
      String name, CachedAnswer answer, MultivaluedMap<String, Object> headers) {
    headers.remove(name);
    answer.headers.getOrDefault(name, List.of()).forEach(value -> headers.add(name, value));
  }

  /**
   * Response filters have run again: what they added now replaces what they added the first time.
   */
  private static void dropRepeats(List<Object> values, List<String> stored) {
    int added = values.size() - stored.size();
    if (added > 0 && values.subList(0, stored.size()).equals(stored)) {
      values.subList(Math.max(0, stored.size() - added), stored.size()).clear();
    }
  }

  private void capture(Map<String, List<String>> outer) {
    ContainerResponseContext response = exchange.response();
    if (response.getStatus() != 200) {
      return;
    }
    Map<String, List<String>> headers = copy(response.getStringHeaders());
    outer.forEach(
        (name, values) -> values.forEach(headers.getOrDefault(name, new ArrayList<>())::remove));
    HeaderSyntax.items(response.getHeaderString("Connection")).forEach(headers::remove);
    NOT_STORED.forEach(headers::remove);
    Object entity = response.getEntity();
    ResponseBody.rewrite(
        exchange,
        MAX_BODY_BYTES,
        body -> {
          // Outer middleware that replaced the entity would do so again on a replay.
          if (response.getEntity() == entity && !headers.containsKey(HttpHeaders.SET_COOKIE)) {
            keep(response, headers, body);
          }
          return body;
        });
  }

  private void keep(
      ContainerResponseContext response, Map<String, List<String>> headers, byte[] body) {
    List<String> vary = HeaderSyntax.items(response.getHeaderString(HttpHeaders.VARY));
    long millis = lifetimeMillis(response);
    if (millis <= 0
        || vary.contains("*")
        || response.getHeaders().containsKey(HttpHeaders.SET_COOKIE)
        || hostSetsCookie()) {
      return;
    }
    for (String name : DESCRIBING_BYTES) {
      headers.put(name, List.copyOf(response.getStringHeaders().getOrDefault(name, List.of())));
    }
    long now = System.currentTimeMillis();
    store.put(variantKey(vary), new CachedAnswer(now, now + millis, headers, body).toBytes());
    store.put(key, String.join(",", vary).getBytes(UTF_8));
  }

  /** A malformed age or date means that the answer has already expired. */
  private long lifetimeMillis(ContainerResponseContext response) {
    long millis = lifetime.toMillis();
    String expires = response.getHeaderString(HttpHeaders.EXPIRES);
    for (String directive :
        HeaderSyntax.items(response.getHeaderString(HttpHeaders.CACHE_CONTROL))) {
      Matcher maxAge = MAX_AGE.matcher(directive);
      boolean ours =
          directive.equals("no-cache") && exchange.get(CacheHints.NO_CACHE_ADDED).isPresent();
      if (!ours && FORBIDDING.matcher(directive).matches()) {
        return 0;
      } else if (maxAge.matches()) {
        String seconds = Objects.requireNonNullElse(maxAge.group(1), "0");
        millis = seconds.length() > 9 ? millis : Math.min(millis, Long.parseLong(seconds) * 1000);
        expires = null;
      }
    }
    if (expires == null) {
      return millis;
    }
    Instant end = HeaderSyntax.date(expires);
    return end == null ? 0 : Math.min(millis, end.toEpochMilli() - System.currentTimeMillis());
  }

  /** A new HTTP session's cookie is on the servlet response, where JAX-RS does not see it. */
  private boolean hostSetsCookie() {
    try {
      return exchange.context(HttpServletResponse.class).containsHeader(HttpHeaders.SET_COOKIE);
    } catch (IllegalStateException | NoClassDefFoundError noServletHost) {
      return false;
    } catch (RuntimeException e) {
      ErrorLog.LOGGER.log(Level.WARNING, "Not cached: the servlet response cannot be read.", e);
      return true;
    }
  }

  private String variantKey(List<String> vary) {
    List<@Nullable String> parts = new ArrayList<>();
    for (String name : vary) {
      List<String> values = requestHeaders.get(name);
      parts.add(name);
      parts.add(values == null ? null : String.join(",", values));
    }
    return key + ":" + Digests.of(parts);
  }

  private static Map<String, List<String>> copy(MultivaluedMap<String, ?> headers) {
    Map<String, List<String>> copy = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers.forEach(
        (name, values) ->
            copy.put(
                name,
                values.stream()
                    .map(String::valueOf)
                    .collect(Collectors.toCollection(ArrayList::new))));
    return copy;
  }
}
