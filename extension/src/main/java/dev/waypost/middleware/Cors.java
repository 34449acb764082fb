package dev.waypost.middleware;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Placement;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Lets pages of other origins call the application, as the Fetch standard describes.
 *
 * <pre>{@code
 * app.group("api", api -> api.use(
 *     Cors.origins("https://shop.example").methods("PUT", "DELETE").headers("Authorization")));
 * }</pre>
 *
 * <p>On a group it covers every request under the prefix, so a preflight needs no credentials and a
 * 401 can be read. Where policies nest, the innermost alone decides. CORS limits what a page may
 * read; it does not stop a form from being posted.
 *
 * <p>It runs ahead of the allow-list, the limits and {@code ?format=}, so a page can read their
 * refusals. A preflight passes through later global middleware and routing before its answer is
 * replaced, so a rate limit on the application counts it.
 */
@Placement(
    beforeRouting = true,
    before = {AllowList.class, RateLimit.class, BodyLimit.class})
public final class Cors implements Middleware {
  private static final Exchange.Key<Cors> INNERMOST = Exchange.Key.named("CORS policy");
  private static final String ALLOW_ORIGIN = "Access-Control-Allow-Origin";
  private static final String ALLOW_CREDENTIALS = "Access-Control-Allow-Credentials";
  private static final String EXPOSE_HEADERS = "Access-Control-Expose-Headers";
  private static final String REQUEST_METHOD = "Access-Control-Request-Method";
  private static final String REQUEST_HEADERS = "Access-Control-Request-Headers";
  private static final String ORIGIN = "Origin";
  private static final String ANY = "*";
  private static final List<String> SAFELISTED_METHODS = List.of("GET", "HEAD", "POST");
  private static final Pattern SERIALIZED_ORIGIN =
      Pattern.compile(
          "(?!http://.*:80$|https://.*:443$)[a-z][a-z0-9+.-]*://([a-z0-9._-]+|\\[[0-9a-f:]+])(:[0-9]{1,5})?");

  private static final Pattern SUBDOMAINS =
      Pattern.compile("://\\*(?=\\.[^.]+\\.[^.]|\\.localhost(:|$))");

  @SuppressWarnings("UnnecessaryLambda") // Its identity marks the policy that answers with "*".
  private static final Predicate<String> ALL_ORIGINS = origin -> true;

  private final Predicate<String> origins;
  private final List<String> methods;
  private final List<String> headers;
  private final List<String> exposed;
  private final boolean credentials;
  private final long maxAgeSeconds;

  private Cors(
      Predicate<String> origins,
      List<String> methods,
      List<String> headers,
      List<String> exposed,
      boolean credentials,
      long maxAgeSeconds) {
    this.origins = origins;
    this.methods = methods;
    this.headers = headers;
    this.exposed = exposed;
    this.credentials = credentials;
    this.maxAgeSeconds = maxAgeSeconds;
  }

  /**
   * Allows GET, HEAD and POST from these origins, such as {@code https://shop.example}. The pattern
   * {@code https://*.shop.example} covers the subdomains at any depth, and not the domain itself.
   * With none, it closes a group that an outer policy would open.
   */
  public static Cors origins(String... origins) {
    for (String origin : origins) {
      if (!SERIALIZED_ORIGIN.matcher(SUBDOMAINS.matcher(origin).replaceFirst("://any")).matches()) {
        throw new IllegalArgumentException(
            "No browser sends the origin \""
                + origin
                + "\". Write it like https://shop.example or https://*.shop.example: in lower case,"
                + " with no path or default port. To allow all, use Cors.anyOrigin().");
      }
    }
    List<String> patterns = List.of(origins);
    return allowing(
        origin -> patterns.stream().anyMatch(each -> HeaderSyntax.fitsDomain(each, origin)));
  }

  /**
   * Allows GET, HEAD and POST from the origins that pass a test, such as a look-up of tenants. It
   * is asked only about well-formed origins, and so never about {@code null}.
   */
  public static Cors originsMatching(Predicate<String> test) {
    Objects.requireNonNull(test, "test");
    return allowing(origin -> SERIALIZED_ORIGIN.matcher(origin).matches() && test.test(origin));
  }

  /** Allows GET, HEAD and POST from every origin, without cookies. */
  public static Cors anyOrigin() {
    return allowing(ALL_ORIGINS);
  }

  private static Cors allowing(Predicate<String> origins) {
    return new Cors(origins, SAFELISTED_METHODS, List.of(), List.of(), false, 600);
  }

  /** Allows more methods. */
  public Cors methods(String... names) {
    String[] upper =
        Arrays.stream(names).map(name -> name.toUpperCase(Locale.ROOT)).toArray(String[]::new);
    return new Cors(origins, plus(methods, upper), headers, exposed, credentials, maxAgeSeconds);
  }

  /** Allows request headers. A JSON body needs {@code Content-Type}. */
  public Cors headers(String... names) {
    return new Cors(origins, methods, plus(headers, names), exposed, credentials, maxAgeSeconds);
  }

  /** Allows every request header, {@code Authorization} included. */
  public Cors anyHeader() {
    return new Cors(origins, methods, List.of(ANY), exposed, credentials, maxAgeSeconds);
  }

  /** Lets scripts read response headers, such as {@code Location}. */
  public Cors expose(String... names) {
    return new Cors(origins, methods, headers, plus(exposed, names), credentials, maxAgeSeconds);
  }

  /** Lets scripts read answers to requests that carried the user's cookies. */
  public Cors credentials() {
    if (origins == ALL_ORIGINS) {
      throw new IllegalArgumentException(
          "Credentials for any origin would let every site act as the user. List the sites with Cors.origins(...).");
    }
    return new Cors(origins, methods, headers, exposed, true, maxAgeSeconds);
  }

  /** Sets how long a browser may remember a preflight. Default: 10 minutes. */
  public Cors maxAge(Duration maxAge) {
    return new Cors(
        origins,
        methods,
        headers,
        exposed,
        credentials,
        MiddlewareSettings.seconds("The CORS maxAge", maxAge));
  }

  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    ContainerRequestContext request = exchange.request();
    MultivaluedMap<String, Object> answer = exchange.responseHeaders();
    exchange.put(INNERMOST, this);
    List.of(ALLOW_ORIGIN, ALLOW_CREDENTIALS, EXPOSE_HEADERS).forEach(answer::remove);
    HeaderSyntax.vary(answer, List.of(ORIGIN));

    String origin = request.getHeaderString(ORIGIN);
    String method = request.getHeaderString(REQUEST_METHOD);
    if (origin != null && method != null && request.getMethod().equals(HttpMethod.OPTIONS)) {
      HeaderSyntax.vary(answer, List.of(REQUEST_METHOD, REQUEST_HEADERS));
      List<String> asked = HeaderSyntax.items(request.getHeaderString(REQUEST_HEADERS));
      // Only the way out shows whether a policy lay further in.
      return next.proceed()
          .thenCompose(
              done ->
                  exchange.get(INNERMOST).orElseThrow() == this && !HttpsOnly.refused(exchange)
                      ? exchange.respond(preflight(origin, method, asked))
                      : CompletableFuture.completedStage(null));
    }
    if (origin != null && origins.test(origin)) {
      grant(origin).forEach(answer::putSingle);
      if (!exposed.isEmpty()) {
        answer.putSingle(EXPOSE_HEADERS, String.join(", ", exposed));
      }
    }
    return next.proceed();
  }

  private Response preflight(String origin, String method, List<String> asked) {
    if (!origins.test(origin)) {
      return refusal("origin " + origin);
    }
    if (!methods.contains(method)) {
      return refusal("method " + method);
    }
    // Named one by one, since a browser takes "*" literally for credentials and Authorization.
    List<String> allowed =
        headers.contains(ANY) ? asked.stream().filter(HeaderSyntax::isToken).toList() : headers;
    for (String header : asked) {
      if (allowed.stream().noneMatch(header::equalsIgnoreCase)) {
        return refusal("header " + header);
      }
    }
    Response.ResponseBuilder answer =
        Response.noContent()
            .header("Access-Control-Allow-Methods", String.join(", ", methods))
            .header("Access-Control-Max-Age", maxAgeSeconds);
    if (!allowed.isEmpty()) {
      answer.header("Access-Control-Allow-Headers", String.join(", ", allowed));
    }
    grant(origin).forEach(answer::header);
    return answer.build();
  }

  private Map<String, String> grant(String origin) {
    return credentials
        ? Map.of(ALLOW_ORIGIN, origin, ALLOW_CREDENTIALS, "true")
        : Map.of(ALLOW_ORIGIN, origins == ALL_ORIGINS ? ANY : origin);
  }

  private static Response refusal(String what) {
    return Problem.of(403, "The CORS policy does not allow the " + what + ".").toResponse();
  }

  private static List<String> plus(List<String> names, String[] more) {
    return Stream.concat(names.stream(), Arrays.stream(more).map(HeaderSyntax::name))
        .distinct()
        .toList();
  }
}
