package dev.waypost.middleware;

import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.HttpHeaders;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The conditional headers of one request, evaluated in the order of RFC 9110, section 13.2.2. */
final class Preconditions {
  private static final Pattern LISTED_TAG =
      Pattern.compile("[ \\t,]*+((?:W/)?\"[^\"]*+\")[ \\t]*+(?:,[ \\t,]*+|$)");
  private static final List<String> ANY = List.of("*");

  private final @Nullable List<String> match;
  private final @Nullable List<String> noneMatch;
  private final @Nullable Instant unmodifiedSince;
  private final @Nullable Instant modifiedSince;

  Preconditions(ContainerRequestContext request) {
    match = tags(request, HttpHeaders.IF_MATCH);
    noneMatch = tags(request, HttpHeaders.IF_NONE_MATCH);
    unmodifiedSince = HeaderSyntax.date(request.getHeaderString(HttpHeaders.IF_UNMODIFIED_SINCE));
    modifiedSince =
        HeaderSyntax.isRead(request)
            ? HeaderSyntax.date(request.getHeaderString(HttpHeaders.IF_MODIFIED_SINCE))
            : null;
  }

  boolean arePresent() {
    return match != null || noneMatch != null || unmodifiedSince != null || modifiedSince != null;
  }

  /** Has {@code If-Match} take another spelling of the current tag for the tag itself. */
  void acceptAs(String tag, String spelling) {
    if (match != null && match.contains(spelling)) {
      match.add(tag);
    }
  }

  /** Has {@code If-Match} compare tags as if none were weak. */
  void ignoreWeakness() {
    if (match != null && !match.equals(ANY)) {
      match.replaceAll(Preconditions::opaque);
    }
  }

  /** The 412. It names a weak tag as the cause, unless that is out of date as well. */
  Problem failure(@Nullable String tag) {
    if (match != null && tag != null && !match.contains(tag) && match.contains("W/" + tag)) {
      return Problem.of(
          412,
          "If-Match has the weak tag W/"
              + tag
              + ", and a weak tag never matches there."
              + " A proxy that compresses answers may have added the W/. Send "
              + tag
              + ".");
    }
    return Problem.of(412, "The resource is not in the state that the precondition names.");
  }

  /** Whether a write depends on a modification date. */
  boolean needDate() {
    return match == null && unmodifiedSince != null;
  }

  /** Whether {@code If-Match}, or else {@code If-Unmodified-Since}, is false. */
  boolean areStale(boolean exists, @Nullable String tag, @Nullable Instant modified) {
    if (match != null) {
      return match.equals(ANY)
          ? !exists
          : tag == null || tag.startsWith("W/") || !match.contains(tag);
    }
    return unmodifiedSince != null && modified != null && modified.isAfter(unmodifiedSince);
  }

  /** Whether {@code If-None-Match}, or else {@code If-Modified-Since}, is false. */
  boolean areCurrent(boolean exists, @Nullable String tag, @Nullable Instant modified) {
    if (noneMatch != null) {
      return noneMatch.equals(ANY)
          ? exists
          : tag != null
              && noneMatch.stream().map(Preconditions::opaque).anyMatch(opaque(tag)::equals);
    }
    return modifiedSince != null && modified != null && !modified.isAfter(modifiedSince);
  }

  private static String opaque(String tag) {
    return tag.startsWith("W/") ? tag.substring(2) : tag;
  }

  private static @Nullable List<String> tags(ContainerRequestContext request, String header) {
    String text = request.getHeaderString(header);
    if (text == null) {
      return null;
    }
    if (text.strip().equals("*")) {
      return ANY;
    }
    List<String> tags = new ArrayList<>();
    Matcher tag = LISTED_TAG.matcher(text);
    boolean read = HeaderSyntax.isRead(request);
    int at = 0;
    while (at < text.length()) {
      if (tag.region(at, text.length()).lookingAt()) {
        tags.add(read ? tag.group(1) : ResourceVersion.withoutFormat(tag.group(1)));
        at = tag.end();
      } else if (read) {
        // A browser echoes whatever a method gave as its ETag.
        int comma = text.indexOf(',', at);
        at = comma < 0 ? text.length() : comma + 1;
      } else {
        throw Problem.of(400, header + " must be * or a list of tags, each in double quotes.")
            .toException();
      }
    }
    // An unreadable If-None-Match stays, since it still overrules If-Modified-Since.
    return read && tags.isEmpty() && header.equals(HttpHeaders.IF_MATCH) ? null : tags;
  }
}
