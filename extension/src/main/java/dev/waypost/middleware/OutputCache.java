package dev.waypost.middleware;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waypost.internal.support.AroundScope;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Placement;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.SecurityContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/**
 * Keeps 200 answers to GET and HEAD, and serves them again without running the method. Guards,
 * request filters and other middleware still run each time.
 *
 * <pre>{@code
 * app.group("catalog", catalog -> catalog.add(Products.class).use(OutputCache.of(Duration.ofMinutes(1))));
 * }</pre>
 *
 * <p>An answer is reused only for the same endpoint, URL, caller, {@code Authorization}, {@code
 * Cookie}, {@code Accept}, {@code Accept-Encoding} and headers that it names in {@code Vary}. A
 * write to the same path drops it, as does a new version in {@link ConditionalRequests#tag}. Needs
 * {@code com.github.ben-manes.caffeine:caffeine}.
 */
@Placement(afterAuthorization = true, innermost = true)
public final class OutputCache implements Middleware {
  private static final String KEY_PREFIX = "waypost.output.v1:";
  private static final long DEFAULT_BYTES = 64L * 1024 * 1024;
  private static final List<String> KEYED_HEADERS =
      List.of(
          HttpHeaders.AUTHORIZATION,
          HttpHeaders.COOKIE,
          HttpHeaders.ACCEPT,
          HttpHeaders.ACCEPT_ENCODING);

  private final Duration lifetime;
  private final CacheStore store;
  private final List<Function<Exchange, @Nullable String>> distinctions;

  private OutputCache(
      Duration lifetime,
      CacheStore store,
      List<Function<Exchange, @Nullable String>> distinctions) {
    this.lifetime = lifetime;
    this.store = store;
    this.distinctions = distinctions;
  }

  /** Keeps answers of up to 1 MiB for so long, in up to 64 MiB of this process. */
  public static OutputCache of(Duration lifetime) {
    MiddlewareSettings.caffeine(OutputCache.class);
    MiddlewareSettings.positive("An output cache's lifetime", lifetime);
    return new OutputCache(
        lifetime, new CacheStore.CaffeineStore(DEFAULT_BYTES, lifetime), List.of());
  }

  /** Keeps answers in this process, in up to so many bytes. */
  public OutputCache maxBytes(long maxBytes) {
    MiddlewareSettings.positive("An output cache's size", maxBytes);
    if (store instanceof CacheStore.JCacheStore) {
      throw new IllegalArgumentException("Set the size of a shared output cache in its JCache.");
    }
    return new OutputCache(
        lifetime, new CacheStore.CaffeineStore(maxBytes, lifetime), distinctions);
  }

  /** Keeps answers in a JCache instead. Bound its size, and let its entries expire. */
  public OutputCache sharedThrough(Cache<String, byte[]> cache) {
    if (store instanceof CacheStore.CaffeineStore local && local.maxBytes != DEFAULT_BYTES) {
      ErrorLog.LOGGER.warning(
          "maxBytes does not bound a shared output cache. Set the size in its JCache.");
    }
    return new OutputCache(
        lifetime, new CacheStore.JCacheStore(Objects.requireNonNull(cache, "cache")), distinctions);
  }

  /** Keeps answers apart by something else that they depend on, such as a tenant. */
  public OutputCache varyBy(Function<Exchange, @Nullable String> distinction) {
    List<Function<Exchange, @Nullable String>> all = new ArrayList<>(distinctions);
    all.add(distinction);
    return new OutputCache(lifetime, store, all);
  }

  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    ContainerRequestContext request = exchange.request();
    Endpoint endpoint = exchange.endpoint().orElse(null);
    if (endpoint != null && request.getUriInfo().getMatchedResources().isEmpty()) {
      throw new IllegalStateException(
          "An OutputCache ran before authorization. Add it with use(...), or put"
              + " @Placement(afterAuthorization = true) on the middleware that wraps it.");
    }
    if (endpoint != null && HeaderSyntax.isWrite(request)) {
      String resource = resourceKey(request);
      // Not before an outer transaction has committed, or a read could put the old state back.
      AroundScope outer = exchange.context(AroundScope.class);
      return next.proceed()
          .whenComplete((done, failure) -> outer.afterwards(() -> store.remove(resource)));
    }
    if (endpoint == null || !isCacheable(request)) {
      return next.proceed();
    }
    return new CacheLookup(exchange, store, requestKey(exchange, endpoint), lifetime).serve(next);
  }

  /** A body is no part of the key, so it must not shape an answer that others get. */
  private static boolean isCacheable(ContainerRequestContext request) {
    String length = request.getHeaderString(HttpHeaders.CONTENT_LENGTH);
    return HeaderSyntax.isRead(request)
        && request.getHeaderString("Range") == null
        && request.getHeaderString("Transfer-Encoding") == null
        && (length == null || length.equals("0"));
  }

  private String requestKey(Exchange exchange, Endpoint endpoint) {
    ContainerRequestContext request = exchange.request();
    List<@Nullable String> parts = new ArrayList<>();
    parts.add(generation(resourceKey(request)));
    parts.add(endpoint.resourceClass().getName());
    parts.add(endpoint.method().toString());
    parts.add(request.getUriInfo().getRequestUri().toString());
    KEYED_HEADERS.forEach(name -> parts.add(request.getHeaderString(name)));
    distinctions.forEach(distinction -> parts.add(distinction.apply(exchange)));
    // A body may go out only under the version that it was made for.
    exchange.get(ResourceVersion.TAGGED).ifPresent(parts::add);
    exchange
        .identity()
        .ifPresent(
            caller -> {
              // A filter may have changed the caller since authorization chose one.
              SecurityContext security = request.getSecurityContext();
              parts.add(security.getAuthenticationScheme());
              parts.add(Identity.from(security).map(Identity::getName).orElse(null));
              parts.add(caller.getName());
              parts.add(Digests.of(caller.roles().stream().sorted().toList()));
              new TreeMap<>(caller.claims())
                  .forEach((name, value) -> parts.addAll(List.of(name, value.toString())));
            });
    return KEY_PREFIX + Digests.of(parts);
  }

  /** A random part of all of a resource's keys. Removing it drops every caller's copy at once. */
  private String generation(String resourceKey) {
    byte[] generation = store.get(resourceKey);
    if (generation == null) {
      generation = UUID.randomUUID().toString().getBytes(UTF_8);
      store.put(resourceKey, generation);
    }
    return new String(generation, UTF_8);
  }

  /** The path in any spelling, since the routes that read and write it may differ. */
  private static String resourceKey(ContainerRequestContext request) {
    List<String> segments =
        request.getUriInfo().getPathSegments().stream()
            .map(segment -> segment.getPath().toLowerCase(Locale.ROOT))
            .filter(segment -> !segment.isEmpty())
            .toList();
    return KEY_PREFIX + "resource:" + Digests.of(segments);
  }
}
