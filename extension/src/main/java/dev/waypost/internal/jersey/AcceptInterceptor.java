package dev.waypost.internal.jersey;

import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.pipeline.DefaultExchange;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.ext.WriterInterceptor;
import jakarta.ws.rs.ext.WriterInterceptorContext;
import java.io.IOException;
import java.util.List;
import org.glassfish.jersey.server.ContainerRequest;

/**
 * Where {@code Accept} has led to a media type that nothing writes, takes another that it allows,
 * or answers 406. It comes last, since filters and interceptors may still replace the entity.
 */
record AcceptInterceptor(JerseyHost host) implements WriterInterceptor {
  @Override
  public void aroundWriteTo(WriterInterceptorContext context) throws IOException {
    MediaType chosen = context.getMediaType();
    boolean usual =
        chosen == null
            || CharsetInterceptor.isJson(chosen)
            || context.getType() == String.class
            || context.getType() == byte[].class;
    ContainerRequest request = usual ? null : host.request();
    DefaultExchange exchange = request == null ? null : JerseyHost.exchangeIfAny(request);
    RoutingResult.Match match = exchange == null ? null : exchange.routing().match();
    if (request != null
        && match != null
        && !match.endpoint().target().locator()
        && !writes(request, context, chosen)) {
      List<MediaType> declared = match.endpoint().target().produces();
      negotiate(
          request,
          context,
          declared.isEmpty() ? List.of(MediaType.APPLICATION_JSON_TYPE) : declared);
    }
    context.proceed();
  }

  private static void negotiate(
      ContainerRequest request, WriterInterceptorContext context, List<MediaType> offered) {
    List<MediaType> accepted = request.getAcceptableMediaTypes();
    List<MediaType> writable =
        offered.stream().filter(type -> writes(request, context, type)).toList();
    if (writable.isEmpty()
        || accepted.stream()
            .noneMatch(
                type -> !type.isWildcardType() && type.isCompatible(context.getMediaType()))) {
      return; // The client is not to blame.
    }
    MediaType other =
        writable.stream()
            .filter(type -> accepted.stream().anyMatch(type::isCompatible))
            .findFirst()
            .orElseThrow(
                () ->
                    Problem.of(
                            406,
                            "The answer has no form that `Accept` allows. It can be "
                                + writable.get(0)
                                + ".")
                        .toException());
    context.setMediaType(other);
    context.getHeaders().putSingle(HttpHeaders.CONTENT_TYPE, other);
  }

  private static boolean writes(
      ContainerRequest request, WriterInterceptorContext context, MediaType type) {
    return request
            .getWorkers()
            .getMessageBodyWriter(
                context.getType(), context.getGenericType(), context.getAnnotations(), type)
        != null;
  }
}
