package dev.waypost.internal.request;

import dev.waypost.When;
import dev.waypost.internal.template.RequestPath;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What routing reads of a request, be it a real one, a link being checked or a question. */
public abstract class RouteRequest implements When.Request {
  private final String method;
  private final RequestPath path;
  private final QueryString query;
  private List<String> decidingHeaders = List.of();

  protected RouteRequest(String method, RequestPath path, QueryString query) {
    this.method = method;
    this.path = path;
    this.query = query;
  }

  @Override
  public final String method() {
    return method;
  }

  public final RequestPath path() {
    return path;
  }

  public final QueryString query() {
    return query;
  }

  @Override
  public final List<String> query(String name) {
    return query.values(name);
  }

  /** Notes that another value of a header might have led to another answer. */
  public final void decidedBy(String header) {
    if (!decidingHeaders.contains(header)) {
      decidingHeaders = Stream.concat(decidingHeaders.stream(), Stream.of(header)).toList();
    }
  }

  /** The names for {@code Vary}. */
  public final List<String> decidingHeaders() {
    return decidingHeaders;
  }

  /** The fields of the body, if it is a form. Asking for them reads it. */
  public @Nullable QueryString form() {
    return null;
  }

  /** The media type of the body, if one is stated. */
  public @Nullable MediaType contentType() {
    return null;
  }

  /** The acceptable media types, most wanted first. */
  public List<MediaType> acceptable() {
    return List.of(MediaType.WILDCARD_TYPE);
  }

  /**
   * The answer when the host has found a header malformed; it names those that routing can read.
   */
  public final Problem malformedHeader() {
    Problem unknown = Problem.of(400, "A request header is malformed.");
    try {
      contentType();
      acceptable();
      return unknown;
    } catch (WebApplicationException e) {
      return Problem.from(e).orElse(unknown);
    }
  }
}
