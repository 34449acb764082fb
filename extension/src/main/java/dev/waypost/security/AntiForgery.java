package dev.waypost.security;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.waypost.internal.support.SchemeCookies;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.Form;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Refuses, with a 403, a request that changes state and may have been sent by another site's page.
 * The request must carry a {@link #token} that fits the browser's cookie. Instances are immutable.
 *
 * <pre>{@code
 * @GET public String form(@Context Exchange exchange) {
 *   return "<form method=post>" + AntiForgery.create().hiddenField(exchange) + "...</form>";
 * }
 *
 * @POST @Use(AntiForgery.class)
 * public Response send(@FormParam("text") String text) { ... }
 * }</pre>
 *
 * <p>{@link CookieScheme} runs this check by itself for its callers. Add it as middleware for forms
 * that come before sign-in, and for other credentials that browsers send unasked, such as Basic. It
 * needs no library, no key and no state on the server.
 *
 * <p>Each {@link CookieScheme#cookieName} has a secret of its own, which its sign-in and sign-out
 * replace; {@link #create} shares that of the default name. A check takes a token that fits its own
 * secret, the default one, or that of a cookie which one of the application's schemes {@linkplain
 * AuthenticationScheme#describe describes}. So a form need not know which instance will check it.
 */
public final class AntiForgery implements Middleware {
  /** The form field that carries the token. */
  public static final String FIELD = "_csrf";

  /** The header that carries the token, for scripts. */
  public static final String HEADER = "X-CSRF-Token";

  /** Ends the cookie's name, which starts as that of its scheme's cookie. */
  static final String SUFFIX = "-csrf";

  /** Where Jersey leaves a form whose body a servlet filter has used up. */
  private static final String PARSED_FORM = "jersey.config.server.representation.decoded.form";

  private static final String DEFAULT_NAME = "waypost";
  private static final int SECRET_BYTES = 32;
  private static final int SEARCHED_BYTES = 256 * 1024;
  private static final String VERSION = "v1.";
  private static final Set<String> SAFE = Set.of("GET", "HEAD", "OPTIONS", "TRACE");
  private static final Exchange.Key<Map<BrowserCookie, byte[]>> ISSUED =
      Exchange.Key.named("anti-forgery secrets");

  // A token needs no escaping and is worthless unless right, so finding it takes no full parser.
  private static final Pattern IN_FORM = Pattern.compile("(?:^|&)" + FIELD + "=([^&]*)");
  private static final Pattern IN_MULTIPART =
      Pattern.compile("; ?name=\"?" + FIELD + "\"?(?:\r\n[^\r\n]{1,200}){0,4}\r\n\r\n([^\r]*)");

  private final SecureRandom random = new SecureRandom();
  private final BrowserCookie session;
  private final BrowserCookie cookie;

  /** The same as {@link #create}, for the container to call. */
  public AntiForgery() {
    this(new BrowserCookie(DEFAULT_NAME, true));
  }

  AntiForgery(BrowserCookie session) {
    this.session = session;
    this.cookie = session.sibling(SUFFIX);
  }

  /** Makes the check. */
  public static AntiForgery create() {
    return new AntiForgery();
  }

  /** Lets the cookie travel without TLS, where anyone on the way can read and replace it. */
  public AntiForgery overPlainHttp() {
    return new AntiForgery(new BrowserCookie(session.name(), false));
  }

  /**
   * A token for this browser, which gets the cookie if it has none. Each call gives other text, so
   * that a compressed page does not betray it, and all stay valid until sign-in or sign-out.
   */
  public String token(Exchange exchange) {
    byte[] secret =
        exchange
            .get(ISSUED)
            .map(issued -> issued.get(cookie))
            .or(() -> sent(exchange))
            .orElseGet(() -> renew(exchange));
    byte[] token = new byte[2 * SECRET_BYTES];
    random.nextBytes(token);
    for (int i = 0; i < SECRET_BYTES; i++) {
      token[SECRET_BYTES + i] = (byte) (token[i] ^ secret[i]);
    }
    BrowserRedirects.forbidCaching(exchange);
    return encoded(token);
  }

  /** An HTML {@code input} with a {@link #token}. Put it first in the form. */
  public String hiddenField(Exchange exchange) {
    return "<input type=\"hidden\" name=\"" + FIELD + "\" value=\"" + token(exchange) + "\">";
  }

  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    Optional<Problem> refusal = refusal(exchange);
    return refusal.isPresent() ? exchange.respond(refusal.get().toResponse()) : next.proceed();
  }

  /** Gives the browser a new secret, which ends the tokens made so far. */
  byte[] renew(Exchange exchange) {
    byte[] secret = new byte[SECRET_BYTES];
    random.nextBytes(secret);
    Map<BrowserCookie, byte[]> issued = exchange.get(ISSUED).orElseGet(HashMap::new);
    issued.put(cookie, secret);
    exchange.put(ISSUED, issued);
    cookie.write(exchange, encoded(secret), null);
    return secret;
  }

  Optional<Problem> refusal(Exchange exchange) {
    ContainerRequestContext request = exchange.request();
    if (SAFE.contains(request.getMethod())) {
      return Optional.empty();
    }
    Optional<String> token;
    try {
      String header = request.getHeaderString(HEADER);
      token = header != null ? Optional.of(header) : inBody(request);
    } catch (IOException e) {
      return Optional.of(Problem.of(400, "The form could not be read to its end."));
    }
    if (token.isEmpty()) {
      return Optional.of(
          Problem.of(
              403,
              "The anti-forgery token is missing. Send it in the header %s, or in the field %s within the form's first %d KiB."
                  .formatted(HEADER, FIELD, SEARCHED_BYTES / 1024)));
    }
    return fits(token.get(), exchange)
        ? Optional.empty()
        : Optional.of(
            Problem.of(403, "The anti-forgery token does not fit the cookie. Reload the page."));
  }

  private boolean fits(String text, Exchange exchange) {
    Optional<byte[]> token = decoded(text, 2 * SECRET_BYTES);
    if (token.isEmpty()) {
      return false;
    }
    byte[] unmasked = Arrays.copyOf(token.get(), SECRET_BYTES);
    for (int i = 0; i < SECRET_BYTES; i++) {
      unmasked[i] = (byte) (unmasked[i] ^ token.get()[SECRET_BYTES + i]);
    }
    String prefix = new BrowserCookie("", cookie.secure()).fullName();
    Map<String, String> sent = BrowserCookie.all(exchange);
    // No sign-in here would replace a secret under any other name.
    return Stream.concat(
            Stream.of(session.fullName(), prefix + DEFAULT_NAME),
            exchange.context(SchemeCookies.class).names().stream())
        .filter(name -> name.startsWith(prefix))
        .flatMap(name -> decoded(sent.getOrDefault(name + SUFFIX, ""), SECRET_BYTES).stream())
        .anyMatch(secret -> MessageDigest.isEqual(unmasked, secret));
  }

  private Optional<byte[]> sent(Exchange exchange) {
    return cookie.read(exchange).flatMap(value -> decoded(value, SECRET_BYTES));
  }

  /** Looks at the start of a form, and puts it back for the resource. */
  private static Optional<String> inBody(ContainerRequestContext request) throws IOException {
    String type =
        String.valueOf(request.getHeaderString(HttpHeaders.CONTENT_TYPE)).toLowerCase(Locale.ROOT);
    boolean multipart = type.startsWith("multipart/form-data");
    if (!multipart && !type.startsWith("application/x-www-form-urlencoded")) {
      return Optional.empty();
    }
    InputStream body = request.getEntityStream();
    byte[] start = body.readNBytes(SEARCHED_BYTES);
    request.setEntityStream(new SequenceInputStream(new ByteArrayInputStream(start), body));
    if (start.length == 0 && request.getProperty(PARSED_FORM) instanceof Form form) {
      return Optional.ofNullable(form.asMap().getFirst(FIELD));
    }
    Matcher field = (multipart ? IN_MULTIPART : IN_FORM).matcher(new String(start, ISO_8859_1));
    return field.find() ? Optional.of(field.group(1)) : Optional.empty();
  }

  private static String encoded(byte[] bytes) {
    return VERSION + Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  private static Optional<byte[]> decoded(String text, int length) {
    try {
      return Optional.of(text)
          .filter(all -> all.startsWith(VERSION))
          .map(all -> Base64.getUrlDecoder().decode(all.substring(VERSION.length())))
          .filter(bytes -> bytes.length == length);
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
