package dev.waypost.middleware;

import dev.waypost.internal.support.AroundScope;
import dev.waypost.internal.support.CacheHints;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Placement;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sends {@code ETag}, and answers conditional requests with 304 or 412, as RFC 9110 describes.
 *
 * <pre>{@code
 * app.use(ConditionalRequests.create()
 *     .tag(Orders.class, exchange -> exchange.resolved(Order.class).map(Order::version)));
 * }</pre>
 *
 * <p>A 200 answer to GET or HEAD keeps the tag that its method gave it, else gets the one from
 * {@link #tag}, else a hash of its bytes. A write is checked against {@link #tag} before the method
 * runs; where there is none, a conditional write is refused with 412. An answer that gets a
 * validator from this part also gets {@code no-cache}, unless it states a lifetime.
 *
 * <p>Version 7 is the tag {@code "7"} for plain JSON. Another media type, coding or language, or a
 * header that chose the answer, adds a suffix after a semicolon, and a write may send any of them.
 * A hash is known only once the body is written, so outer middleware sees 200 where the client and
 * the access log get 304. Add this part once: an outer instance refuses a conditional write that
 * only an inner one could check.
 */
@Placement(
    afterAuthorization = true,
    after = {AllowList.class, RateLimit.class},
    before = OutputCache.class)
public final class ConditionalRequests implements Middleware {
  private static final int MAX_HASHED_BYTES = 1024 * 1024;
  private static final Set<String> REPLACING_METHODS = Set.of("PUT", "PATCH", "DELETE");

  /** Tells the output cache that the conditions of a read are taken care of. */
  static final Exchange.Key<Boolean> EVALUATING = Exchange.Key.named("evaluating preconditions");

  private final Map<Class<?>, Function<Exchange, Optional<?>>> versions;
  private final Set<Class<?>> excepted;
  private final boolean required;
  private final boolean weakAccepted;
  private final List<Class<?>> named;
  private final AtomicBoolean warned = new AtomicBoolean();

  private ConditionalRequests(
      Map<Class<?>, Function<Exchange, Optional<?>>> versions,
      Set<Class<?>> excepted,
      boolean required,
      boolean weakAccepted) {
    this.versions = versions;
    this.excepted = excepted;
    this.required = required;
    this.weakAccepted = weakAccepted;
    this.named =
        Stream.concat(versions.keySet().stream(), excepted.stream())
            .sorted(Comparator.comparing(Class::getName))
            .toList();
  }

  /** Tags bodies of up to 1 MiB with their hash. Streams and files are not hashed. */
  public static ConditionalRequests create() {
    return new ConditionalRequests(Map.of(), Set.of(), false, false);
  }

  /**
   * Says how to learn the current version of what a resource class and its subtypes serve.
   *
   * @param version gives a value whose text changes whenever the answer to GET does, or empty if
   *     the request names nothing that exists. An {@link Instant} also serves as {@code
   *     Last-Modified}. A {@code byte[]} counts by its content. A value whose text shows only an
   *     identity, as {@link Object#toString} does, is a logged 500.
   */
  public ConditionalRequests tag(Class<?> resourceClass, Function<Exchange, Optional<?>> version) {
    warnIfBoth(excepted.contains(resourceClass), resourceClass);
    Map<Class<?>, Function<Exchange, Optional<?>>> all = new HashMap<>(versions);
    all.put(resourceClass, version);
    return new ConditionalRequests(all, excepted, required, weakAccepted);
  }

  /**
   * Leaves a resource class and its subtypes alone, because their methods evaluate preconditions
   * themselves.
   */
  public ConditionalRequests except(Class<?> resourceClass) {
    warnIfBoth(versions.containsKey(resourceClass), resourceClass);
    Set<Class<?>> all = new HashSet<>(excepted);
    all.add(resourceClass);
    return new ConditionalRequests(versions, all, required, weakAccepted);
  }

  /**
   * Answers 428 to a PUT, PATCH or DELETE without {@code If-Match} of something with a {@link
   * #tag}.
   */
  public ConditionalRequests requireIfMatch() {
    return new ConditionalRequests(versions, excepted, true, weakAccepted);
  }

  /**
   * Takes {@code W/"7"} in {@code If-Match} for version 7, where RFC 9110 asks for a 412. A proxy
   * that compresses answers makes their tags weak, and clients send them back so. It covers only
   * classes with a {@link #tag}.
   */
  public ConditionalRequests acceptWeakTags() {
    return new ConditionalRequests(versions, excepted, required, true);
  }

  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    // Only in use is it known that no call of tag follows.
    if (required && excepted.containsAll(versions.keySet()) && !warned.getAndSet(true)) {
      ErrorLog.LOGGER.warning(
          "requireIfMatch() protects nothing, as it covers only classes with a tag. Add tag(...).");
    }
    ContainerRequestContext request = exchange.request();
    Class<?> resource =
        nearestNamed(exchange.endpoint().<Class<?>>map(Endpoint::resourceClass).orElse(Void.class));
    if (excepted.contains(resource)
        || !(HeaderSyntax.isRead(request) || HeaderSyntax.isWrite(request))) {
      return next.proceed();
    }
    Preconditions conditions = new Preconditions(request);
    Function<Exchange, Optional<?>> lookup = versions.get(resource);
    // Read first: an old tag on a new body costs a reload, but the reverse loses an update.
    ResourceVersion version =
        lookup == null ? null : lookup.apply(exchange).map(ResourceVersion::of).orElse(null);
    if (weakAccepted && lookup != null) {
      conditions.ignoreWeakness();
    }
    if (HeaderSyntax.isRead(request)) {
      exchange.put(EVALUATING, true);
      if (version != null) {
        exchange.put(
            ResourceVersion.TAGGED,
            exchange.get(ResourceVersion.TAGGED).orElse("") + version.tag());
      }
      return next.proceed().thenRun(() -> afterRead(exchange, conditions, version));
    }
    if (lookup == null && conditions.arePresent()) {
      throw uncheckable().toException();
    }
    checkWrite(request, conditions, version);
    if (lookup == null || version == null) {
      return next.proceed();
    }
    AroundScope outer = exchange.context(AroundScope.class);
    return next.proceed().thenRun(() -> outer.afterwards(() -> version.renew(exchange, lookup)));
  }

  private static void warnIfBoth(boolean both, Class<?> resourceClass) {
    if (both) {
      ErrorLog.LOGGER.warning(
          "ConditionalRequests has both tag and except for "
              + resourceClass.getName()
              + ", so the tag is never sent or checked. Remove one of them.");
    }
  }

  /** The class itself or its nearest supertype that has a setting. */
  private Class<?> nearestNamed(Class<?> resource) {
    Class<?> nearest = null;
    for (Class<?> type : named) {
      if (type.isAssignableFrom(resource) && (nearest == null || nearest.isAssignableFrom(type))) {
        nearest = type;
      }
    }
    return nearest == null ? resource : nearest;
  }

  private void checkWrite(
      ContainerRequestContext request,
      Preconditions conditions,
      @Nullable ResourceVersion version) {
    boolean exists = version != null;
    String tag = version == null ? null : version.tag();
    Instant modified = version == null ? null : version.modified();
    // The method may send a Last-Modified of its own, so ignoring the date could lose an update.
    if (conditions.needDate() && modified == null) {
      throw uncheckable().toException();
    }
    if (conditions.areStale(exists, tag, modified)
        || conditions.areCurrent(exists, tag, modified)) {
      throw conditions.failure(tag).toException();
    }
    if (required
        && exists
        && REPLACING_METHODS.contains(request.getMethod())
        && request.getHeaderString(HttpHeaders.IF_MATCH) == null) {
      throw Problem.of(428, "Send If-Match with the ETag that you last read.").toException();
    }
  }

  private static void afterRead(
      Exchange exchange, Preconditions conditions, @Nullable ResourceVersion version) {
    ContainerResponseContext response = exchange.response();
    int status = response.getStatus();
    if (status != 200 && status != 206) {
      return;
    }
    if (version != null) {
      version.describe(exchange);
      // A client may hold a tag that says nothing of what chose the answer.
      String tag = response.getHeaderString(HttpHeaders.ETAG);
      if (ResourceVersion.withoutFormat(tag).equals(version.tag())) {
        conditions.acceptAs(tag, version.tag(response, List.of()));
      }
    }
    if (status == 200
        && !response.getHeaders().containsKey(HttpHeaders.ETAG)
        && ResponseBody.rewrite(
            exchange,
            conditions.arePresent() ? Integer.MAX_VALUE : MAX_HASHED_BYTES,
            bytes -> decideOn(bytes, response, conditions))) {
      exchange.put(CacheHints.VALIDATOR_ADDED, true);
    } else {
      evaluate(exchange, conditions);
    }
  }

  /** Turns the answer to a read into a 412 or a 304, if its validators call for one. */
  static void evaluate(Exchange exchange, Preconditions conditions) {
    ContainerResponseContext response = exchange.response();
    if (isStale(response, conditions)) {
      exchange.respond(conditions.failure(response.getHeaderString(HttpHeaders.ETAG)).toResponse());
    } else {
      dropIfCurrent(response, conditions);
    }
  }

  /** A body that is too large for a tag is still subject to the conditions. */
  private static byte[] decideOn(
      byte[] body, ContainerResponseContext response, Preconditions conditions) {
    if (body.length <= MAX_HASHED_BYTES) {
      response.getHeaders().putSingle(HttpHeaders.ETAG, '"' + Digests.of(body) + '"');
    }
    if (isStale(response, conditions)) {
      throw conditions.failure(response.getHeaderString(HttpHeaders.ETAG)).toException();
    }
    return dropIfCurrent(response, conditions) ? new byte[0] : body;
  }

  private static boolean isStale(ContainerResponseContext response, Preconditions conditions) {
    return conditions.areStale(
        true, response.getHeaderString(HttpHeaders.ETAG), modified(response));
  }

  /** Makes the response a 304 if the client's copy is current. */
  private static boolean dropIfCurrent(
      ContainerResponseContext response, Preconditions conditions) {
    if (!conditions.areCurrent(
        true, response.getHeaderString(HttpHeaders.ETAG), modified(response))) {
      return false;
    }
    discard(response);
    response.setStatus(304);
    List.of(
            HttpHeaders.CONTENT_TYPE,
            HttpHeaders.CONTENT_LENGTH,
            HttpHeaders.CONTENT_ENCODING,
            "Content-Range")
        .forEach(response.getHeaders()::remove);
    return true;
  }

  private static void discard(ContainerResponseContext response) {
    if (response.getEntity() instanceof Closeable stream) {
      try {
        stream.close();
      } catch (IOException e) {
        ErrorLog.LOGGER.log(Level.WARNING, "An entity that was not sent could not be closed.", e);
      }
    }
    response.setEntity(null);
  }

  private static @Nullable Instant modified(ContainerResponseContext response) {
    return HeaderSyntax.date(response.getHeaderString(HttpHeaders.LAST_MODIFIED));
  }

  private static Problem uncheckable() {
    return Problem.of(
        412, "The precondition cannot be checked for this resource, so nothing was changed.");
  }
}
