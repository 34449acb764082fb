package dev.waypost.internal.pipeline;

import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.File;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.util.ArrayList;

/** Changes a response that Jersey already holds. */
final class ResponseEditor {
  private ResponseEditor() {}

  /** Takes another response's status, entity and headers, and keeps the other headers. */
  static void overlay(ContainerResponseContext response, Response with) {
    response.setStatusInfo(with.getStatusInfo());
    response.setEntity(with.getEntity(), new Annotation[0], null);
    with.getHeaders()
        .forEach((name, values) -> response.getHeaders().put(name, new ArrayList<>(values)));
    ensureMediaType(response);
  }

  /** Jersey negotiates a type only for what a method returns. */
  static void ensureMediaType(ContainerResponseContext response) {
    Object entity = response.getEntity();
    if (entity != null && response.getMediaType() == null) {
      boolean binary =
          entity instanceof byte[]
              || entity instanceof InputStream
              || entity instanceof File
              || entity instanceof StreamingOutput;
      response
          .getHeaders()
          .putSingle(
              HttpHeaders.CONTENT_TYPE,
              entity instanceof String
                  ? MediaType.TEXT_PLAIN_TYPE.withCharset("UTF-8")
                  : binary
                      ? MediaType.APPLICATION_OCTET_STREAM_TYPE
                      : MediaType.APPLICATION_JSON_TYPE);
    }
  }
}
