package dev.waypost.internal.pipeline;

import dev.waypost.internal.binding.Query;
import dev.waypost.internal.match.RouteRequest;
import dev.waypost.internal.model.RequestPaths;
import dev.waypost.internal.model.Scheme;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.ProcessingException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A real request, as routing reads it. */
final class LiveRequest extends RouteRequest {
  private final Passage passage;
  private final URI uri;
  private final URI base;

  LiveRequest(Passage passage, URI uri) {
    super(
        passage.request().getMethod(),
        RequestPaths.of(passage.request()),
        new Query(uri.getRawQuery()));
    this.passage = passage;
    this.uri = uri;
    this.base = passage.request().getUriInfo().getBaseUri();
  }

  /** Whether no filter or middleware has changed the method or the URI since. */
  boolean isCurrent() {
    ContainerRequestContext request = passage.request();
    return uri.equals(request.getUriInfo().getRequestUri())
        && base.equals(request.getUriInfo().getBaseUri())
        && method().equals(request.getMethod());
  }

  @Override
  public List<String> headers(String name) {
    return List.copyOf(passage.request().getHeaders().getOrDefault(name, List.of()));
  }

  @Override
  protected @Nullable MediaType contentType() {
    try {
      return passage.request().getMediaType();
    } catch (ProcessingException e) {
      throw malformed(HttpHeaders.CONTENT_TYPE);
    }
  }

  @Override
  protected List<MediaType> acceptable() {
    // Jersey parses the header anew at each call.
    List<String> sent = passage.request().getHeaders().get(HttpHeaders.ACCEPT);
    if (sent == null || (sent.size() == 1 && sent.get(0).equals(MediaType.WILDCARD))) {
      return super.acceptable();
    }
    try {
      return passage.request().getAcceptableMediaTypes();
    } catch (ProcessingException e) {
      throw malformed(HttpHeaders.ACCEPT);
    }
  }

  private static WebApplicationException malformed(String header) {
    return Problem.of(400, "The header `" + header + "` is malformed.").toException();
  }

  @Override
  public Optional<Identity> caller() {
    return passage.callers().quietly(passage.table().defaultScheme(), true);
  }

  @Override
  public Optional<Identity> caller(String name) {
    Scheme scheme = passage.table().schemes().get(name);
    if (scheme == null) {
      throw new IllegalArgumentException(
          "No scheme is named `"
              + name
              + "`; there are "
              + new TreeSet<>(passage.table().schemes().keySet())
              + ".");
    }
    return passage.callers().quietly(scheme, false);
  }
}
