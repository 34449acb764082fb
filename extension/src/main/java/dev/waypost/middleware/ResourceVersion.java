package dev.waypost.middleware;

import dev.waypost.pipeline.Exchange;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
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

  /** The versions that a read's answer will be tagged with, for the output cache's key. */
  static final Exchange.Key<String> TAGGED = Exchange.Key.named("tagged versions");

  static ResourceVersion of(Object value) {
    String text = value.toString();
    return new ResourceVersion(
        TAG_TEXT.matcher(text).matches() ? text : Digests.of(List.of(text)),
        value instanceof Instant time ? time.truncatedTo(ChronoUnit.SECONDS) : null);
  }

  /** A write may name the tag of any format. */
  static String withoutFormat(String tag) {
    int mark = tag.indexOf(';');
    return mark < 0 ? tag : tag.substring(0, mark) + '"';
  }

  String tag() {
    return '"' + text + '"';
  }

  /**
   * Adds the validators that an answer lacks. No two formats may share a strong tag (RFC 9110,
   * section 8.8.1), so all but uncompressed JSON get a suffix.
   */
  void describe(ContainerResponseContext response) {
    MediaType type = response.getMediaType();
    String coding = response.getHeaderString(HttpHeaders.CONTENT_ENCODING);
    String language = response.getHeaderString(HttpHeaders.CONTENT_LANGUAGE);
    String tag = tag();
    if (!MediaType.APPLICATION_JSON_TYPE.equals(type) || coding != null || language != null) {
      String format = Digests.of(Arrays.asList(String.valueOf(type), coding, language));
      tag = '"' + text + ';' + format.substring(0, 8) + '"';
    }
    if (!response.getHeaders().containsKey(HttpHeaders.ETAG)) {
      response.getHeaders().putSingle(HttpHeaders.ETAG, tag);
    }
    if (modified != null && !response.getHeaders().containsKey(HttpHeaders.LAST_MODIFIED)) {
      response.getHeaders().putSingle(HttpHeaders.LAST_MODIFIED, Date.from(modified));
    }
  }
}
