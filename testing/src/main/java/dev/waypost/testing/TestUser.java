package dev.waypost.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.client.ClientRequestContext;
import jakarta.ws.rs.client.ClientRequestFilter;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A made-up caller, whom an application with {@link TestUsersFeature} believes. Instances are
 * immutable.
 *
 * <pre>{@code
 * target("orders").register(TestUser.of("u-17", "advisor")).request().get();  // a JAX-RS client
 * request.header(TestUser.HEADER, TestUser.of("u-17", "advisor").headerValue());   // any other
 * }</pre>
 */
public final class TestUser implements ClientRequestFilter {
  /** The request header that carries the user. */
  public static final String HEADER = "X-Test-User";

  private static final String CLAIM = "claim.";

  private final String header;

  private TestUser(String header) {
    this.header = header;
  }

  /** A user with a name and roles. */
  public static TestUser of(String name, String... roles) {
    if (name.isEmpty()) {
      throw new IllegalArgumentException("A user needs a name.");
    }
    TestUser user = new TestUser(field("name", name));
    for (String role : roles) {
      user = user.with("role", role);
    }
    return user;
  }

  /** The same user with a claim. */
  public TestUser withClaim(String name, String value) {
    return with(CLAIM + name, value);
  }

  /** The value for {@link #HEADER}, encoded like a form: {@code name=u-17&role=advisor}. */
  public String headerValue() {
    return header;
  }

  @Override
  public void filter(ClientRequestContext request) {
    request.getHeaders().putSingle(HEADER, header);
  }

  @Override
  public String toString() {
    return header;
  }

  /** Reads {@link #headerValue}; anything else is a 400. */
  static Identity read(String header) {
    List<String> names = new ArrayList<>();
    List<String> roles = new ArrayList<>();
    Map<String, String> claims = new HashMap<>();
    for (String field : header.split("&", -1)) {
      String[] parts = field.split("=", -1);
      if (parts.length != 2) {
        throw malformed();
      }
      String key = decoded(parts[0]);
      String value = decoded(parts[1]);
      if (key.equals("name")) {
        names.add(value);
      } else if (key.equals("role")) {
        roles.add(value);
      } else if (key.startsWith(CLAIM)) {
        claims.put(key.substring(CLAIM.length()), value);
      } else {
        throw malformed();
      }
    }
    if (names.size() != 1 || names.get(0).isEmpty()) {
      throw malformed();
    }
    return Identity.of(names.get(0), roles.toArray(String[]::new)).withClaims(claims);
  }

  private TestUser with(String key, String value) {
    return new TestUser(header + "&" + field(key, value));
  }

  private static String field(String key, String value) {
    return URLEncoder.encode(key, UTF_8) + "=" + URLEncoder.encode(value, UTF_8);
  }

  private static String decoded(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException e) {
      throw malformed();
    }
  }

  private static RuntimeException malformed() {
    return Problem.of(400, HEADER + " must look like name=u-17&role=advisor&claim.branch=north.")
        .toException();
  }
}
