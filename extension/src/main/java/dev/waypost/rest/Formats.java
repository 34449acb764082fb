package dev.waypost.rest;

import dev.waypost.middleware.Cors;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Placement;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.ProcessingException;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletionStage;

/**
 * Lets {@code ?format=xml} stand in for the {@code Accept} header. Instances are immutable.
 *
 * <pre>{@code
 * app.use(Formats.of("json", "application/json").and("xml", "application/xml"));
 * }</pre>
 *
 * <p>A format that is not listed, or that the endpoint does not produce, is a 406.
 */
@Placement(beforeRouting = true, after = Cors.class)
public final class Formats implements Middleware {
  private final Map<String, MediaType> types;

  private Formats(Map<String, MediaType> types) {
    this.types = types;
  }

  /** Offers one format. Its name ignores case. */
  public static Formats of(String name, String mediaType) {
    return new Formats(Map.of()).and(name, mediaType);
  }

  /** Offers another. */
  public Formats and(String name, String mediaType) {
    Map<String, MediaType> all = new LinkedHashMap<>(types);
    all.put(name.toLowerCase(Locale.ROOT), MediaType.valueOf(mediaType));
    return new Formats(all);
  }

  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    ContainerRequestContext request = exchange.request();
    String name = QueryValues.single(request.getUriInfo(), "format");
    if (name != null) {
      MediaType type = types.get(name.toLowerCase(Locale.ROOT));
      if (type == null) {
        throw Problem.of(
                406,
                "There is no format \""
                    + name
                    + "\". Choose from "
                    + String.join(", ", types.keySet())
                    + ".")
            .toException();
      }
      Map<String, String> parameters = new HashMap<>(preferredParameters(request));
      parameters.remove("q");
      parameters.putAll(type.getParameters());
      request
          .getHeaders()
          .putSingle(
              HttpHeaders.ACCEPT,
              new MediaType(type.getType(), type.getSubtype(), parameters).toString());
    }
    return next.proceed();
  }

  /** They are carried over, since one may name the API version. */
  private static Map<String, String> preferredParameters(ContainerRequestContext request) {
    try {
      List<MediaType> acceptable = request.getAcceptableMediaTypes();
      return acceptable.isEmpty() ? Map.of() : acceptable.get(0).getParameters();
    } catch (ProcessingException malformed) {
      throw Problem.of(400, "The Accept header is malformed.").toException();
    }
  }
}
