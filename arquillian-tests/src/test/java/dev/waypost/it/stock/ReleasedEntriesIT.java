package dev.waypost.it.stock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.Route;
import dev.waypost.WaypostFeature;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.OnHosts;
import dev.waypost.middleware.OutputCache;
import dev.waypost.middleware.RateLimit;
import dev.waypost.pipeline.Middleware;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import javax.cache.Cache;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.MutableEntry;
import org.junit.jupiter.api.Test;

/**
 * Machines that run different releases share one JCache. The entries in {@code
 * released-jcache.properties} were written by commit 3719453, running this class's {@link #setup}:
 * one request to {@code /cached/token} and two to {@code /limited/token}.
 */
@OnHosts(Host.GRIZZLY)
class ReleasedEntriesIT extends HttpSuite {
  private static final Duration CENTURY = Duration.ofDays(36_500);

  @Route("token")
  public static class Tokens {
    @GET
    @Produces("text/plain")
    public Response get() {
      return Response.ok(System.getProperty("token.writer", "this build")).tag("7").build();
    }
  }

  static WaypostSetup setup(Map<String, byte[]> entries) {
    Cache<String, byte[]> jcache = jcache(entries);
    return app -> {
      app.use(
          Middleware.before(
              exchange -> {
                URI base = URI.create("https://shop.example/");
                exchange
                    .request()
                    .setRequestUri(
                        base, base.resolve(exchange.request().getUriInfo().getPath(false)));
              }));
      app.group(
          "limited",
          group ->
              group.add(Tokens.class).use(RateLimit.of(3, CENTURY).sharedThrough(jcache, "api")));
      app.group(
          "cached",
          group -> group.add(Tokens.class).use(OutputCache.of(CENTURY).sharedThrough(jcache)));
    };
  }

  /** As much of a JCache as the output cache and Bucket4j call. */
  @SuppressWarnings("unchecked")
  private static Cache<String, byte[]> jcache(Map<String, byte[]> entries) {
    return proxy(
        Cache.class,
        (self, method, arguments) ->
            switch (method.getName()) {
              case "get" -> entries.get(arguments[0]);
              case "put" -> entries.put((String) arguments[0], (byte[]) arguments[1]);
              case "invoke" ->
                  ((EntryProcessor<String, byte[], ?>) arguments[1])
                      .process(entry(entries, (String) arguments[0]));
              case "getCacheManager" -> null;
              default -> throw new UnsupportedOperationException(method.getName());
            });
  }

  @SuppressWarnings("unchecked")
  private static MutableEntry<String, byte[]> entry(Map<String, byte[]> entries, String key) {
    return proxy(
        MutableEntry.class,
        (self, method, arguments) ->
            switch (method.getName()) {
              case "exists" -> entries.containsKey(key);
              case "getValue" -> entries.get(key);
              case "setValue" -> entries.put(key, (byte[]) arguments[0]);
              default -> throw new UnsupportedOperationException(method.getName());
            });
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  @Test
  void aLocalSizeThatSharingOverrulesIsReported() {
    Cache<String, byte[]> jcache = jcache(new TreeMap<>());
    OutputCache.of(CENTURY).maxBytes(1000).sharedThrough(jcache);
    RateLimit.of(1, CENTURY).maxClients(10).sharedThrough(jcache, "api");
    assertThat(logOfThisTest()).contains("maxBytes does not bound", "maxClients does not bound");
  }

  @Test
  void aKeyThatPerCallerReplacesIsReported() {
    RateLimit.of(1, CENTURY).perCaller().per(exchange -> "tenant");
    assertThat(logOfThisTest()).doesNotContain("replaces the key");
    RateLimit.of(1, CENTURY).per(exchange -> "tenant").perCaller();
    assertThat(logOfThisTest()).contains("replaces the key");
  }

  @Test
  void theReleasesAnswerIsServedAndItsBucketGoesOnCounting() throws IOException {
    Properties released = new Properties();
    try (InputStream in = getClass().getResourceAsStream("/released-jcache.properties")) {
      released.load(in);
    }
    Map<String, byte[]> entries = new TreeMap<>();
    released.forEach(
        (key, value) -> entries.put((String) key, Base64.getDecoder().decode((String) value)));
    Deployment today =
        deploy(App.of().embedded(config -> config.register(WaypostFeature.of(setup(entries)))));

    today
        .get("/cached/token")
        .hasBody("the release")
        .hasHeader("ETag", "\"7\"")
        .hasContentType("text/plain");
    today.get("/limited/token").hasBody("this build");
    today.get("/limited/token").isProblem(429);
    assertThat(entries).hasSameSizeAs(released);
  }
}
