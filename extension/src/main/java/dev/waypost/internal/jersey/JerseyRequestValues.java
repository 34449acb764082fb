package dev.waypost.internal.jersey;

import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.binding.RequestValues;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.MethodArgument.BindingOption;
import dev.waypost.internal.request.FormReader;
import dev.waypost.internal.request.QueryString;
import dev.waypost.internal.template.PercentEncoding;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Cookie;
import jakarta.ws.rs.core.GenericType;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.PathSegment;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.glassfish.hk2.api.MultiException;
import org.glassfish.jersey.server.ContainerRequest;
import org.jspecify.annotations.Nullable;

/**
 * What binding reads of one of Jersey's requests.
 *
 * @param given null for the request of the current thread, which is looked up only when needed
 */
record JerseyRequestValues(JerseyHost host, @Nullable ContainerRequest given)
    implements RequestValues {
  private static final String FORM = "dev.waypost.form";
  private static final Type TEXTS = new GenericType<List<String>>() {}.getType();

  private ContainerRequest request() {
    ContainerRequest request = given == null ? host.request() : given;
    if (request == null) {
      throw new IllegalStateException("A parameter needs a request, and there is none.");
    }
    return request;
  }

  @Override
  public List<String> texts(MethodArgument argument) {
    return switch (argument.source()) {
      case HEADER -> request().getHeaders().getOrDefault(argument.key(), List.of());
      case COOKIE ->
          Stream.ofNullable(request().getCookies().get(argument.key()))
              .map(Cookie::getValue)
              .filter(Objects::nonNull)
              .toList();
      case MATRIX -> matrix(argument);
      default -> field(argument);
    };
  }

  /** As in JAX-RS, those of the last segment. */
  private List<String> matrix(MethodArgument argument) {
    List<PathSegment> segments = request().getUriInfo().getPathSegments(false);
    return segments
        .get(segments.size() - 1)
        .getMatrixParameters()
        .getOrDefault(argument.key(), List.of())
        .stream()
        .map(raw -> argument.has(BindingOption.ENCODED) ? raw : decoded(raw, argument))
        .toList();
  }

  private static String decoded(String raw, MethodArgument argument) {
    String text = PercentEncoding.escapesAreWhole(raw) ? PercentEncoding.decode(raw) : null;
    if (text == null) {
      throw ArgumentBinder.invalid(argument.key(), "must be percent-encoded UTF-8");
    }
    return text;
  }

  private List<String> field(MethodArgument argument) {
    ContainerRequest request = request();
    QueryString form = form();
    if (form != null) {
      return ArgumentBinder.lookUp(argument, form);
    }
    if (FormReader.hasType(request, MediaType.MULTIPART_FORM_DATA_TYPE)) {
      Object part = Objects.requireNonNull(host.jerseyValue(argument.asText())).apply(request);
      return part == null ? List.of() : List.of(part.toString());
    }
    if (request.hasEntity()) {
      throw Problem.of(
              415, "The body must be a form: " + MediaType.APPLICATION_FORM_URLENCODED + ".")
          .toException();
    }
    return List.of();
  }

  /** Read through the application's interceptors, and left for whoever reads the body next. */
  @Override
  public @Nullable QueryString form() {
    ContainerRequest request = request();
    if (!FormReader.isForm(request)) {
      return null;
    }
    if (request.getProperty(FORM) instanceof QueryString read) {
      return read;
    }
    Object body =
        BodyReader.read(
            host,
            request,
            byte[].class,
            sent -> sent.bufferEntity() ? sent.readEntity(byte[].class) : new byte[0]);
    try {
      request.getEntityStream().reset();
      QueryString form =
          FormReader.parse(body instanceof byte[] bytes ? bytes : new byte[0], request);
      request.setProperty(FORM, form);
      return form;
    } catch (IOException e) {
      throw new UncheckedIOException(e); // The bytes are in memory.
    }
  }

  @Override
  public @Nullable List<String> list(MethodArgument argument) {
    ContainerRequest request = request();
    if (form() != null && startsAList(request.getEntityStream())) {
      throw Problem.of(415, "The body is a list, but `Content-Type` says that it is a form.")
          .toException();
    }
    if (FormReader.isForm(request)
        || FormReader.hasType(request, MediaType.MULTIPART_FORM_DATA_TYPE)
        || !request.hasEntity()) {
      return null;
    }
    // Jackson keeps a number's digits only in a String; JSON-B would find a list in any JSON.
    Object reader =
        request.getMediaType() == null
            ? null
            : request
                .getWorkers()
                .getMessageBodyReader(List.class, TEXTS, new Annotation[0], request.getMediaType());
    boolean lenient = reader != null && reader.getClass().getName().contains("JsonBinding");
    Object body =
        BodyReader.read(
            host,
            request,
            TEXTS,
            sent -> lenient ? sent.readEntity(Object.class) : sent.readEntity(List.class, TEXTS));
    if (body instanceof List<?> items
        && items.stream()
            .noneMatch(item -> item == null || item instanceof List || item instanceof Map)) {
      return items.stream().map(String::valueOf).toList();
    }
    throw ArgumentBinder.invalid(argument.key(), "must be a list of simple values");
  }

  /** Looks at the first byte of a form that has been buffered. */
  private static boolean startsAList(InputStream buffered) {
    try {
      int first = buffered.read();
      buffered.reset();
      return first == '[';
    } catch (IOException e) {
      throw new UncheckedIOException(e); // The bytes are in memory.
    }
  }

  @Override
  public @Nullable Object supplied(MethodArgument argument, ArgumentBinder binder) {
    ContainerRequest request = request();
    Object outer = request.getProperty(ParamInjectionAdapter.BINDER);
    request.setProperty(ParamInjectionAdapter.BINDER, binder);
    try {
      // Jersey keeps a bean for the whole request, whose levels may each have their own values.
      return argument.bean() != null && binder.repeatsAName()
          ? host.injection().createAndInitialize(argument.rawType())
          : Objects.requireNonNull(host.jerseyValue(argument)).apply(request);
    } catch (MultiException e) {
      throw e.getCause() instanceof WebApplicationException answer ? answer : e;
    } finally {
      request.setProperty(ParamInjectionAdapter.BINDER, outer);
    }
  }
}
