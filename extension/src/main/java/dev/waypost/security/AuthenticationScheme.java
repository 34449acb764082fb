package dev.waypost.security;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import jakarta.ws.rs.core.Response;
import java.util.Map;
import java.util.Optional;

/**
 * One way to learn who is calling.
 *
 * <pre>{@code
 * public class KeyScheme implements AuthenticationScheme {
 *   public Optional<Identity> authenticate(Exchange exchange) {
 *     String key = exchange.request().getHeaderString("X-Key");
 *     if (key == null) {
 *       return Optional.empty();
 *     }
 *     return Optional.of(keys.owner(key).orElseThrow(() -> new NotAuthorizedException("Key")));
 *   }
 *
 *   public Response challenge(Exchange exchange) {
 *     return Response.status(401).header("WWW-Authenticate", "Key").build();
 *   }
 * }
 * }</pre>
 *
 * <p>One instance serves all requests at once, and is asked at most once in each.
 */
public interface AuthenticationScheme {
  /**
   * Reads the request's credentials. Any exception but the two below, or one from {@link
   * dev.waypost.pipeline.Problem#toException}, is logged and becomes a 500.
   *
   * @return empty if the request has none for this scheme
   * @throws jakarta.ws.rs.NotAuthorizedException for bad credentials: a 401, and no caller on an
   *     open endpoint
   * @throws jakarta.ws.rs.ServiceUnavailableException if they cannot be checked now: a 503
   */
  Optional<Identity> authenticate(Exchange exchange);

  /** The answer to a request with no caller. An error with no entity gets problem details. */
  Response challenge(Exchange exchange);

  /** The answer to a caller of this scheme who may not; by default a 403. */
  default Response forbid(Exchange exchange) {
    return Response.status(Response.Status.FORBIDDEN).build();
  }

  /**
   * The fields of this scheme's Security Scheme Object in an OpenAPI document, such as {@code
   * Map.of("type", "apiKey", "in", "header", "name", "X-Key")}. If there are none, the document
   * says that the scheme reads {@code Authorization}.
   */
  default Map<String, String> describe() {
    return Map.of();
  }
}
