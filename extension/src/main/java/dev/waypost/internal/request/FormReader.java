package dev.waypost.internal.request;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waypost.internal.template.PercentEncoding;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.Form;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Reads the fields of a body that is an HTML form. */
public final class FormReader {
  /** Where Jersey leaves a form whose body a servlet filter has used up. */
  private static final String PARSED_FORM = "jersey.config.server.representation.decoded.form";

  /** Routing reads before authorization, and before a scoped limit on the body. */
  private static final int MAX_ROUTED_MIB = 2;

  private FormReader() {}

  public static boolean isForm(ContainerRequestContext request) {
    return hasType(request, MediaType.APPLICATION_FORM_URLENCODED_TYPE)
        && !request.getMethod().equals(HttpMethod.GET);
  }

  public static boolean hasType(ContainerRequestContext request, MediaType wanted) {
    MediaType type = request.getMediaType();
    return type != null
        && type.getType().equalsIgnoreCase(wanted.getType())
        && type.getSubtype().equalsIgnoreCase(wanted.getSubtype());
  }

  /** For routing: reads the form, and puts it back. Null if there is none, or it is compressed. */
  public static @Nullable QueryString peek(ContainerRequestContext request) {
    if (!isForm(request) || request.getHeaders().containsKey(HttpHeaders.CONTENT_ENCODING)) {
      return null;
    }
    try {
      InputStream body = request.getEntityStream();
      byte[] start = body.readNBytes((MAX_ROUTED_MIB << 20) + 1);
      request.setEntityStream(new SequenceInputStream(new ByteArrayInputStream(start), body));
      if (start.length > MAX_ROUTED_MIB << 20) {
        throw Problem.of(413, "The form is larger than " + MAX_ROUTED_MIB + " MiB.").toException();
      }
      return parse(start, request);
    } catch (IOException e) {
      throw Problem.of(400, "The form could not be read to its end.").toException();
    }
  }

  /** The fields of a request that {@link #isForm}, whose body is these bytes. */
  public static QueryString parse(byte[] body, ContainerRequestContext request) throws IOException {
    if (body.length == 0 && request.getProperty(PARSED_FORM) instanceof Form form) {
      return fromServlet(form, request);
    }
    try (Utf8BodyStream text =
        new Utf8BodyStream(new ByteArrayInputStream(body), request.getMediaType())) {
      // White space in a value is escaped, so any at the end is that of a saved file.
      String raw = new String(text.readAllBytes(), UTF_8).stripTrailing();
      return QueryString.ofForm(
          raw, text.charset().name().contains("UTF") ? UTF_8 : text.charset());
    }
  }

  /** A servlet's parameters start with those of the query, which are no part of the form. */
  private static QueryString fromServlet(Form form, ContainerRequestContext request) {
    QueryString query = new QueryString(request.getUriInfo().getRequestUri().getRawQuery());
    boolean declared =
        request.getMediaType().getParameters().containsKey(MediaType.CHARSET_PARAMETER);
    StringJoiner raw = new StringJoiner("&");
    form.asMap()
        .forEach(
            (name, all) -> {
              List<String> values = new ArrayList<>();
              all.forEach(
                  value -> values.add(value == null ? "" : declared ? value : asUtf8(value)));
              query.exactValues(name).forEach(values::remove);
              String key = URLEncoder.encode(declared ? name : asUtf8(name), UTF_8);
              values.forEach(value -> raw.add(key + "=" + URLEncoder.encode(value, UTF_8)));
            });
    return QueryString.ofForm(raw.toString(), UTF_8);
  }

  /** Unless it is set up otherwise, a servlet container reads a browser's UTF-8 as ISO 8859-1. */
  private static String asUtf8(String text) {
    return ISO_8859_1.newEncoder().canEncode(text)
        ? Objects.requireNonNullElse(
            PercentEncoding.decode(URLEncoder.encode(text, ISO_8859_1).replace('+', ' ')), text)
        : text;
  }
}
