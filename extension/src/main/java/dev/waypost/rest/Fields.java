package dev.waypost.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waypost.middleware.ResponseBody;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Placement;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * Lets a GET choose members with {@code ?fields=id,name}: those of a JSON object, or of each object
 * in an array. Instances are immutable.
 *
 * <pre>{@code
 * app.group("catalog", catalog -> catalog.add(Products.class).use(Fields.of("id", "name", "price")));
 * }</pre>
 *
 * <p>It takes members away from the JSON that the application would have sent, so it never shows
 * one that is otherwise hidden. It needs JSON-P, which every Jakarta EE server has, or Jackson.
 */
@Placement(afterAuthorization = true)
public final class Fields implements Middleware {
  private final List<String> known;
  private final JsonPruner pruner;

  private Fields(List<String> known, JsonPruner pruner) {
    this.known = known;
    this.pruner = pruner;
  }

  /** Offers these members, named as in the JSON. A request for another is a 400 that lists them. */
  public static Fields of(String... names) {
    if (names.length == 0
        || Arrays.stream(names).anyMatch(name -> name.isBlank() || name.contains(","))) {
      throw new IllegalArgumentException(
          "Give each field by itself, as in Fields.of(\"id\", \"name\").");
    }
    return new Fields(List.of(names), JsonPruner.find());
  }

  /** The members that it offers, as the OpenAPI document lists them. */
  public List<String> names() {
    return known;
  }

  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    ContainerRequestContext request = exchange.request();
    boolean read =
        request.getMethod().equals(HttpMethod.GET) || request.getMethod().equals(HttpMethod.HEAD);
    String asked = read ? QueryValues.single(request.getUriInfo(), "fields") : null;
    if (asked == null) {
      return next.proceed();
    }
    Set<String> wanted = new HashSet<>();
    for (String name : asked.split(",", -1)) {
      if (!known.contains(name.strip())) {
        throw Problem.of(
                400,
                "There is no field \"" + name + "\". Choose from " + String.join(", ", known) + ".")
            .toException();
      }
      wanted.add(name.strip());
    }
    // Jersey's encoders run before the bytes reach us, and must leave them readable.
    request.getHeaders().putSingle(HttpHeaders.ACCEPT_ENCODING, "identity");
    return next.proceed()
        .thenCompose(
            done -> {
              ContainerResponseContext response = exchange.response();
              if (response.getStatus() != 200 || !response.hasEntity() || prune(exchange, wanted)) {
                return CompletableFuture.completedStage(null);
              }

              return exchange.respond(
                  Problem.of(406, "fields works only on JSON that is not streamed.").toResponse());
            });
  }

  private boolean prune(Exchange exchange, Set<String> wanted) {
    MediaType type = exchange.response().getMediaType();
    if (type == null
        || !(type.getSubtype().equalsIgnoreCase("json") || type.getSubtype().endsWith("+json"))) {
      return false;
    }

    return ResponseBody.rewrite(
        exchange,
        Integer.MAX_VALUE,
        json -> {
          Charset charset = charsetOf(json, type);
          return pruner.keep(wanted, new String(json, charset)).getBytes(charset);
        });
  }

  /** Jersey repeats the charset that the client asked for, but Jackson writes UTF-8 regardless. */
  private static Charset charsetOf(byte[] json, MediaType type) {
    String text = new String(json, UTF_8);
    return text.indexOf(0) < 0 && Arrays.equals(text.getBytes(UTF_8), json)
        ? UTF_8
        : Charset.forName(type.getParameters().getOrDefault(MediaType.CHARSET_PARAMETER, "UTF-8"));
  }
}
