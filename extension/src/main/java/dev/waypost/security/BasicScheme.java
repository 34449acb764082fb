package dev.waypost.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * HTTP Basic authentication (RFC 7617), in UTF-8. The application checks the password.
 *
 * <pre>{@code
 * app.scheme("basic", BasicScheme.of("Shop", (user, password) -> accounts.check(user, password)));
 * }</pre>
 */
public final class BasicScheme implements AuthenticationScheme {
  private final String challenge;
  private final BiFunction<String, String, Optional<Identity>> check;

  private BasicScheme(String challenge, BiFunction<String, String, Optional<Identity>> check) {
    this.challenge = challenge;
    this.check = check;
  }

  /**
   * Makes the scheme.
   *
   * @param realm printable ASCII, which a browser may show when it asks
   * @param check gives the caller for a user name and password, or empty if they are wrong
   */
  public static BasicScheme of(String realm, BiFunction<String, String, Optional<Identity>> check) {
    if (SchemeSettings.text(realm, "realm").chars().anyMatch(c -> c < ' ' || c > '~')) {
      throw new IllegalArgumentException("The realm must be printable ASCII.");
    }
    return new BasicScheme(
        "Basic realm=" + CredentialHeaders.quoted(realm) + ", charset=\"UTF-8\"",
        Objects.requireNonNull(check));
  }

  @Override
  public Optional<Identity> authenticate(Exchange exchange) {
    return CredentialHeaders.authorization(exchange, "Basic").map(this::caller);
  }

  @Override
  public Map<String, String> describe() {
    return Map.of("type", "http", "scheme", "basic");
  }

  @Override
  public Response challenge(Exchange exchange) {
    return CredentialHeaders.unauthorized(challenge, "Send a user name and password.").toResponse();
  }

  private Identity caller(String encoded) {
    String pair;
    try {
      pair =
          UTF_8
              .newDecoder()
              .decode(ByteBuffer.wrap(Base64.getDecoder().decode(encoded)))
              .toString();
    } catch (IllegalArgumentException | CharacterCodingException e) {
      throw refusal("The credentials are not UTF-8 text in Base64.");
    }
    int colon = pair.indexOf(':');
    if (colon < 0 || pair.chars().anyMatch(Character::isISOControl)) {
      throw refusal("The credentials must be user:password, with no control character.");
    }
    return check
        .apply(pair.substring(0, colon), pair.substring(colon + 1))
        .orElseThrow(() -> refusal("The user name or password is wrong."));
  }

  private WebApplicationException refusal(String detail) {
    return CredentialHeaders.unauthorized(challenge, detail).toException();
  }
}
