package dev.waypost.middleware;

import dev.waypost.internal.support.CacheHints;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.pipeline.Exchange;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The state of a resource, as the application names it.
 *
 * @param text fit to stand in an entity tag, with no semicolon
 * @param modified to the second, if the application's value is a time
 */
record ResourceVersion(String text, @Nullable Instant modified) {
  private static final Pattern TAG_TEXT = Pattern.compile("[!#-~&&[^;\\\\]]{1,128}");

  /** What {@link Object#toString} writes for an array or an object, within a longer text. */
  private static final Pattern IDENTITY =
      Pattern.compile("(\\[[ZBCSIJFD]|;|[.$][A-Z][\\w$]*+)@[0-9a-f]{1,8}(?=[\\]}),]|$)");

  /** These show in the answer's format, or change its headers alone. */
  private static final Set<String> NOT_CHOOSING = Set.of("accept", "accept-encoding", "origin");

  /** The versions that a read's answer will be tagged with, for the output cache's key. */
  static final Exchange.Key<String> TAGGED = Exchange.Key.named("tagged versions");

  static ResourceVersion of(Object value) {
    String text = textOf(value);
    return new ResourceVersion(
        TAG_TEXT.matcher(text).matches() ? text : Digests.of(List.of(text)),
        value instanceof Instant time ? time.truncatedTo(ChronoUnit.SECONDS) : null);
  }

  private static String textOf(Object value) {
    if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    }
    String text = value.toString();
    String stem = value.getClass().getName() + "@";
    // A class with a hashCode of its own shows its content even through Object's toString.
    if (text.startsWith(stem)
        ? text.equals(stem + Integer.toHexString(System.identityHashCode(value)))
        : !(value instanceof CharSequence) && IDENTITY.matcher(text).find()) {
      throw ErrorLog.failed(
          "A version cannot be a tag",
          new IllegalArgumentException(
              "The text of this "
                  + value.getClass().getTypeName()
                  + " shows an object's identity, not its content. Have the function of"
                  + " ConditionalRequests.tag give a number, a text, an Instant or a byte[]."));
    }
    return text;
  }

  /** A write may name the tag of any format. */
  static String withoutFormat(String tag) {
    int mark = tag.indexOf(';');
    return mark < 0 ? tag : tag.substring(0, mark) + '"';
  }

  String tag() {
    return '"' + text + '"';
  }

  /** Adds the validators that an answer lacks. */
  void describe(Exchange exchange) {
    MultivaluedMap<String, Object> headers = exchange.response().getHeaders();
    if (!headers.containsKey(HttpHeaders.ETAG)) {
      headers.putSingle(HttpHeaders.ETAG, tag(exchange.response(), choices(exchange)));
      exchange.put(CacheHints.VALIDATOR_ADDED, true);
    }
    if (modified != null && !headers.containsKey(HttpHeaders.LAST_MODIFIED)) {
      headers.putSingle(HttpHeaders.LAST_MODIFIED, Date.from(modified));
      exchange.put(CacheHints.VALIDATOR_ADDED, true);
    }
  }

  /**
   * Mends a write's answer that is still tagged with this version, as it is when the method has
   * read a {@code @Version} before the commit raised it. A resolved entity holds what this request
   * committed. Any other source might show a later write, so the tag is then dropped.
   */
  void renew(Exchange exchange, Function<Exchange, Optional<?>> lookup) {
    ContainerResponseContext response = exchange.response();
    String sent = response.getHeaderString(HttpHeaders.ETAG);
    if (response.getStatus() >= 300 || !tag().equals(sent)) {
      return;
    }
    String committed = lookup.apply(exchange).map(value -> of(value).tag()).orElse(null);
    if (!sent.equals(committed)) {
      response.getHeaders().remove(HttpHeaders.ETAG);
      if (committed != null && exchange.resolved(Object.class).isPresent()) {
        response.getHeaders().putSingle(HttpHeaders.ETAG, committed);
      }
    }
  }

  /**
   * No two representations may share a strong tag (RFC 9110, section 8.8.1), so all but
   * uncompressed JSON that nothing else chose get a suffix.
   */
  String tag(ContainerResponseContext response, List<String> choices) {
    MediaType type = response.getMediaType();
    String coding = response.getHeaderString(HttpHeaders.CONTENT_ENCODING);
    String language = response.getHeaderString(HttpHeaders.CONTENT_LANGUAGE);
    if (MediaType.APPLICATION_JSON_TYPE.equals(type)
        && coding == null
        && language == null
        && choices.isEmpty()) {
      return tag();
    }
    List<@Nullable String> format =
        new ArrayList<>(Arrays.asList(String.valueOf(type), coding, language));
    format.addAll(choices);
    return '"' + text + ';' + Digests.of(format).substring(0, 8) + '"';
  }

  /** What chose the answer besides its URL and format: routing, and the headers in {@code Vary}. */
  private static List<String> choices(Exchange exchange) {
    Set<String> choices = new TreeSet<>();
    exchange.get(CacheHints.VARIANT).ifPresent(choices::add);
    for (String header :
        HeaderSyntax.items(exchange.response().getHeaderString(HttpHeaders.VARY))) {
      String name = header.toLowerCase(Locale.ROOT);
      String value = exchange.request().getHeaderString(name);
      if (value != null && !NOT_CHOOSING.contains(name)) {
        choices.add(name + ":" + value);
      }
    }
    return List.copyOf(choices);
  }
}
