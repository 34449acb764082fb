package dev.waypost.pipeline;

import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import java.net.InetAddress;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/**
 * One request and its response. Middleware is handed it; a resource gets it by {@code @Context}.
 *
 * <pre>{@code
 * static final Exchange.Key<String> TENANT = Exchange.Key.named("tenant");
 *
 * app.use(Middleware.before(exchange -> {
 *   String tenant = exchange.request().getHeaderString("X-Tenant");
 *   if (tenant == null) {
 *     exchange.respond(Problem.of(400, "The header X-Tenant is missing.").toResponse());
 *   } else {
 *     exchange.put(TENANT, tenant);
 *   }
 * }));
 * }</pre>
 *
 * <p>An exchange may pass between threads, but is for one thread at a time.
 */
public interface Exchange {
  /** The request. Global middleware may change its method and URI on the way in. */
  ContainerRequestContext request();

  /**
   * The response, on the way out. After an exception that no mapper took, it is the 500.
   *
   * @throws IllegalStateException on the way in
   */
  ContainerResponseContext response();

  /** Whether the request is answered: {@link #respond} was called, or it is on the way out. */
  boolean hasResponse();

  /**
   * On the way out, the exception that has led to the response, whether or not it was mapped.
   * Middleware that holds a transaction rolls back if there is one.
   */
  default Optional<Throwable> exception() {
    return Optional.empty();
  }

  /**
   * Runs an {@link Around} as the middleware that was given {@code next}. {@link Around#invoke}
   * calls this, and an application need not.
   */
  default CompletionStage<Void> surround(Next next, Around body) {
    throw new UnsupportedOperationException("An Around needs the exchange that Waypost made.");
  }

  /** The response's headers. What is put here on the way in is sent with any answer. */
  MultivaluedMap<String, Object> responseHeaders();

  /**
   * Answers the request: on the way in instead of {@link Next#proceed}, on the way out in place of
   * the response so far. Headers put in {@link #responseHeaders} on the way in are kept.
   *
   * @return a stage that completes when {@link #response} is that answer
   */
  CompletionStage<Void> respond(Response response);

  /**
   * The endpoint that answers. Before routing, it is the one that would answer the request as it
   * now stands; behind a sub-resource locator that is not yet known.
   */
  Optional<Endpoint> endpoint();

  /** The decoded route values of {@link #endpoint}; empty without one. */
  Map<String, String> routeValues();

  /** What the nearest resolver that gives this type has loaded. */
  <T> Optional<T> resolved(Class<T> type);

  /** The caller: the one that authentication found, and until then the host's. */
  Optional<Identity> identity();

  /** Sets the caller, who stands in for the default scheme's wherever no guard names a scheme. */
  void setIdentity(Identity identity);

  /** The client's address, where the host tells it. */
  Optional<InetAddress> clientAddress();

  /** Replaces the client's address, as middleware does that trusts a proxy. */
  void setClientAddress(InetAddress address);

  /**
   * Changes the path that routing will see.
   *
   * @param rawPath percent-encoded, from the application's root; the query stays unless it has one
   * @throws IllegalStateException after routing
   */
  void rewrite(String rawPath);

  /**
   * Keeps the answer out of shared caches, as a guard does. Middleware that decides who may see an
   * answer calls this on the way in.
   *
   * <p>{@code private} joins the answer's {@code Cache-Control} as the headers are sent, unless
   * that says {@code public}, {@code s-maxage} or {@code no-store}. The output cache, which runs
   * behind the same checks, still keeps the answer.
   */
  default void markPrivate() {
    responseHeaders().add("Cache-Control", "private");
  }

  /** The value under a key. */
  <T> Optional<T> get(Key<T> key);

  /** Keeps a value for the rest of the request. */
  <T> void put(Key<T> key, T value);

  /** What {@code @Context} would inject for a type, such as {@code Links} or {@code Providers}. */
  <T> T context(Class<T> type);

  /**
   * Runs an action once after the last byte, or after the connection is lost. The latest one added
   * runs first. The host may already have recycled the request, so read what you need of it
   * beforehand.
   */
  void onCompleted(Runnable action);

  /** Names one piece of state. Keys are equal only to themselves, so keep each in a constant. */
  @SuppressWarnings("UnusedTypeParameter") // It types get and put.
  final class Key<T> {
    private final String name;

    private Key(String name) {
      this.name = name;
    }

    /** Makes a new key; the name is for reading in logs. */
    public static <T> Key<T> named(String name) {
      return new Key<>(name);
    }

    @Override
    public String toString() {
      return name;
    }
  }
}
