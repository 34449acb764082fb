package dev.waypost.security;

import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Identity;
import java.util.Map;
import java.util.Optional;

/**
 * A named rule about who may call. It runs for a known caller, after the roles and the resolvers.
 *
 * <pre>{@code
 * app.policy("owner", call ->
 *     call.resolved(Order.class).filter(o -> o.owner().equals(call.caller().getName())).isPresent());
 * }</pre>
 *
 * <p>False is a 403, and an exception a 500.
 */
@FunctionalInterface
public interface AccessPolicy {
  /** Whether the call may go on. */
  boolean allows(Call call);

  /** The call to decide on: a real request, or a question put to {@code Routes}. */
  interface Call {
    /** The caller. */
    Identity caller();

    /** The HTTP method. */
    String method();

    /** The endpoint being called. */
    Endpoint endpoint();

    /** The decoded route values. */
    Map<String, String> routeValues();

    /** What the nearest resolver that gives this type has loaded. */
    <T> Optional<T> resolved(Class<T> type);
  }
}
