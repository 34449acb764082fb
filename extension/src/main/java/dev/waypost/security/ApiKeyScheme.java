package dev.waypost.security;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.Response;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * A key in a request header, which the application checks. Instances are immutable.
 *
 * <pre>{@code
 * app.scheme("key", ApiKeyScheme.of(key -> keys.owner(key)).headerName("X-Shop-Key"));
 * }</pre>
 *
 * <p>A key is never read from the query, since addresses end up in logs.
 */
public final class ApiKeyScheme implements AuthenticationScheme {
  private final String header;
  private final Function<String, Optional<Identity>> check;

  private ApiKeyScheme(String header, Function<String, Optional<Identity>> check) {
    this.header = header;
    this.check = check;
  }

  /**
   * Makes the scheme.
   *
   * @param check gives the caller for a key, which is never empty, or empty if it is wrong
   */
  public static ApiKeyScheme of(Function<String, Optional<Identity>> check) {
    return new ApiKeyScheme("X-API-Key", Objects.requireNonNull(check));
  }

  /** Names the header. Default: {@code X-API-Key}. */
  public ApiKeyScheme headerName(String name) {
    return new ApiKeyScheme(SchemeSettings.token(name, "header name"), check);
  }

  @Override
  public Optional<Identity> authenticate(Exchange exchange) {
    return CredentialHeaders.header(exchange, header)
        .filter(key -> !key.isEmpty())
        .map(this::caller);
  }

  @Override
  public Map<String, String> describe() {
    return Map.of("type", "apiKey", "in", "header", "name", header);
  }

  @Override
  public Response challenge(Exchange exchange) {
    return refusal("Send a key in the header " + header + ".").toResponse();
  }

  private Identity caller(String key) {
    return check
        .apply(key)
        .orElseThrow(() -> refusal("The key in " + header + " is wrong.").toException());
  }

  private Problem refusal(String detail) {
    return CredentialHeaders.unauthorized("ApiKey header=\"" + header + "\"", detail);
  }
}
