package dev.waypost.internal.pipeline;

import dev.waypost.internal.endpoint.NamedScheme;
import dev.waypost.internal.request.FormReader;
import dev.waypost.internal.request.QueryString;
import dev.waypost.internal.request.RequestPathReader;
import dev.waypost.internal.request.RouteRequest;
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
final class HttpRouteRequest extends RouteRequest {
  private final DefaultExchange exchange;
  private final URI uri;
  private final URI base;
  private @Nullable QueryString form;

  HttpRouteRequest(DefaultExchange exchange, URI uri) {
    super(
        exchange.request().getMethod(),
        RequestPathReader.of(exchange.request()),
        new QueryString(uri.getRawQuery()));
    this.exchange = exchange;
    this.uri = uri;
    this.base = exchange.request().getUriInfo().getBaseUri();
  }

  /** Whether no filter or middleware has changed the method or the URI since. */
  boolean isCurrent() {
    ContainerRequestContext request = exchange.request();
    return uri.equals(request.getUriInfo().getRequestUri())
        && base.equals(request.getUriInfo().getBaseUri())
        && method().equals(request.getMethod());
  }

  @Override
  public List<String> headers(String name) {
    decidedBy(name);
    return List.copyOf(exchange.request().getHeaders().getOrDefault(name, List.of()));
  }

  @Override
  public @Nullable QueryString form() {
    if (form == null && contentType() != null) {
      form = FormReader.peek(exchange.request());
    }
    return form;
  }

  @Override
  public @Nullable MediaType contentType() {
    try {
      return exchange.request().getMediaType();
    } catch (ProcessingException e) {
      throw malformed(HttpHeaders.CONTENT_TYPE);
    }
  }

  @Override
  public List<MediaType> acceptable() {
    // Jersey parses the header anew at each call.
    List<String> sent = exchange.request().getHeaders().get(HttpHeaders.ACCEPT);
    if (sent == null || (sent.size() == 1 && sent.get(0).equals(MediaType.WILDCARD))) {
      return super.acceptable();
    }
    try {
      return exchange.request().getAcceptableMediaTypes();
    } catch (ProcessingException e) {
      throw malformed(HttpHeaders.ACCEPT);
    }
  }

  private static WebApplicationException malformed(String header) {
    return Problem.of(400, "The header `" + header + "` is malformed.").toException();
  }

  @Override
  public Optional<Identity> caller() {
    exchange.markPrivate();
    return exchange.authentication().quietly(exchange.table().defaultScheme(), true);
  }

  @Override
  public Optional<Identity> caller(String name) {
    NamedScheme scheme = exchange.table().schemes().get(name);
    if (scheme == null) {
      throw new IllegalArgumentException(
          "No scheme is named `"
              + name
              + "`; there are "
              + new TreeSet<>(exchange.table().schemes().keySet())
              + ".");
    }
    exchange.markPrivate();
    return exchange.authentication().quietly(scheme, false);
  }
}
