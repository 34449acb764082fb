package dev.waypost.it.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ObjectAssert;

/** A response, with assertions that chain. A failed one shows the whole response. */
public final class Reply {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private final String request;
  private final int status;
  private final Map<String, List<String>> headers;
  private final byte[] body;

  Reply(String request, int status, Map<String, List<String>> headers, byte[] body) {
    this.request = request;
    this.status = status;
    this.headers = headers;
    this.body = body;
  }

  Reply withBody(byte[] bytes) {
    return new Reply(request, status, headers, bytes);
  }

  public int status() {
    return status;
  }

  /** Every header; names ignore case. */
  public Map<String, List<String>> headers() {
    return Collections.unmodifiableMap(headers);
  }

  /** The values of every line with this name. */
  public List<String> headers(String name) {
    return headers.getOrDefault(name, List.of());
  }

  /** A header's lines joined with ", ", or null. */
  public String header(String name) {
    return headers.containsKey(name) ? String.join(", ", headers.get(name)) : null;
  }

  public byte[] bytes() {
    return body.clone();
  }

  public String body() {
    return new String(body, UTF_8);
  }

  public JsonNode json() {
    return parse(body());
  }

  public Reply hasStatus(int expected) {
    check(status, "status").isEqualTo(expected);
    return this;
  }

  public Reply hasHeader(String name, String expected) {
    check(header(name), name).isEqualTo(expected);
    return this;
  }

  public Reply hasHeaderContaining(String name, String... parts) {
    assertThat(header(name)).as(() -> name + " of " + this).contains(parts);
    return this;
  }

  /** Asserts the items of a comma-separated header such as {@code Allow}, in any order. */
  public Reply hasHeaderItems(String name, String... expected) {
    assertThat(headers(name).stream().flatMap(line -> Arrays.stream(line.split("\\s*,\\s*"))))
        .as(() -> name + " of " + this)
        .containsExactlyInAnyOrder(expected);
    return this;
  }

  public Reply hasNoHeader(String name) {
    check(header(name), name).isNull();
    return this;
  }

  /** Asserts the media type, whatever its parameters. */
  public Reply hasContentType(String expected) {
    String type = header("Content-Type");
    check(type == null ? null : type.split(";")[0].trim(), "media type").isEqualTo(expected);
    return this;
  }

  public Reply hasBody(String expected) {
    check(body(), "body").isEqualTo(expected);
    return this;
  }

  public Reply hasBodyContaining(String... parts) {
    assertThat(body()).as(() -> "body of " + this).contains(parts);
    return this;
  }

  public Reply hasBodyWithout(String... parts) {
    assertThat(body()).as(() -> "body of " + this).doesNotContain(parts);
    return this;
  }

  /** Asserts the whole body as JSON, whatever its spacing and the order of its members. */
  public Reply hasJson(String expected) {
    check(json(), "JSON").isEqualTo(parse(expected));
    return this;
  }

  /** Asserts one value by JSON Pointer: {@code hasJson("/lines/0/quantity", 2)}. */
  public Reply hasJson(String pointer, Object expected) {
    check(json().at(pointer), pointer).isEqualTo(parse(JSON.valueToTree(expected).toString()));
    return this;
  }

  /** Asserts RFC 9457 problem details of this status, whose {@code detail} holds the parts. */
  public Reply isProblem(int expectedStatus, String... detailParts) {
    hasStatus(expectedStatus)
        .hasContentType("application/problem+json")
        .hasJson("/status", expectedStatus);
    for (String part : detailParts) {
      assertThat(json().path("detail").asText()).as(() -> "detail of " + this).contains(part);
    }
    return this;
  }

  @Override
  public String toString() {
    String text = body();
    return "%s on %s -> %d %s%n%s"
        .formatted(
            request,
            Host.current(),
            status,
            headers,
            text.substring(0, Math.min(text.length(), 2000)));
  }

  private ObjectAssert<Object> check(Object actual, String what) {
    return new ObjectAssert<>(actual).as(() -> what + " of " + this);
  }

  private JsonNode parse(String text) {
    try {
      return JSON.readTree(text);
    } catch (JsonProcessingException e) {
      throw new AssertionError("Not JSON: " + text + "\nin " + this, e);
    }
  }
}
