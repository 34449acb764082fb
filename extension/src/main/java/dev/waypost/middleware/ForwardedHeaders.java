package dev.waypost.middleware;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Placement;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.HttpHeaders;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Takes the client's address and the public URL from a trusted proxy. Links, redirects and the
 * other stock parts then follow them. From any other peer the headers are ignored.
 *
 * <pre>{@code
 * app.use(ForwardedHeaders.xForwarded("10.0.0.0/8").host());
 * }</pre>
 *
 * <p>Choose the headers that your proxy writes, because it passes on the others as the client sent
 * them.
 */
@Placement(
    beforeRouting = true,
    before = {HttpsOnly.class, AllowList.class, RateLimit.class})
public final class ForwardedHeaders implements Middleware {
  private static final Pattern NODE =
      Pattern.compile("(?:\\[([^\\]]+)]|([^:]+))(?::(?:[0-9]{1,5}|_[\\w.-]+))?");
  private static final Pattern AUTHORITY =
      Pattern.compile("([\\w.-]{1,253}|\\[[0-9A-Fa-f:.]{2,45}])(:[0-9]{1,5})?");
  private static final Pattern PREFIX = Pattern.compile("(?=.{1,256}$)(/[\\w~-][\\w.~-]*)*/?");
  private static final Pattern PAIR =
      Pattern.compile("([^=]++)=(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|([^\"]++))");

  private final AddressRanges proxies;
  private final boolean standard;
  private final boolean host;
  private final boolean prefix;

  private ForwardedHeaders(AddressRanges proxies, boolean standard, boolean host, boolean prefix) {
    this.proxies = proxies;
    this.standard = standard;
    this.host = host;
    this.prefix = prefix;
  }

  /** Reads {@code for}, {@code proto} and {@code host} of RFC 7239's {@code Forwarded}. */
  public static ForwardedHeaders forwarded(String... proxyRanges) {
    return new ForwardedHeaders(new AddressRanges(proxyRanges), true, false, false);
  }

  /** Reads {@code X-Forwarded-For} and {@code X-Forwarded-Proto}. */
  public static ForwardedHeaders xForwarded(String... proxyRanges) {
    return new ForwardedHeaders(new AddressRanges(proxyRanges), false, false, false);
  }

  /** Also reads {@code X-Forwarded-Host}, which holds the port if that is not the usual one. */
  public ForwardedHeaders host() {
    return new ForwardedHeaders(proxies, standard, true, prefix);
  }

  /** Also reads {@code X-Forwarded-Prefix}, the start of the path that the proxy took off. */
  public ForwardedHeaders prefix() {
    return new ForwardedHeaders(proxies, standard, host, true);
  }

  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    if (exchange.clientAddress().filter(proxies::contains).isPresent()) {
      ContainerRequestContext request = exchange.request();
      Map<String, String> told = new HashMap<>();
      String hops = request.getHeaderString(standard ? "Forwarded" : "X-Forwarded-For");
      // Each proxy appends. What lies left of the first untrusted hop is the client's own text.
      for (String element : lastFirst(hops == null ? "" : hops, ',')) {
        Map<String, String> hop = standard ? pairs(element) : Map.of("for", element);
        told.putAll(hop);
        InetAddress client = node(hop.getOrDefault("for", "unknown"));
        exchange.setClientAddress(client);
        if (client.isAnyLocalAddress() || !proxies.contains(client)) {
          break;
        }
      }
      String named = host ? last(request, "X-Forwarded-Host") : null;
      relocate(
          request,
          standard ? told.get("proto") : last(request, "X-Forwarded-Proto"),
          named != null ? named : told.get("host"),
          prefix ? last(request, "X-Forwarded-Prefix") : null);
    }
    return next.proceed();
  }

  private static void relocate(
      ContainerRequestContext request,
      @Nullable String proto,
      @Nullable String host,
      @Nullable String prefix) {
    if (proto == null && host == null && prefix == null) {
      return;
    }
    URI base = request.getUriInfo().getBaseUri();
    URI target = request.getUriInfo().getRequestUri();
    String scheme = (proto == null ? base.getScheme() : proto).toLowerCase(Locale.ROOT);
    if (!scheme.equals("http") && !scheme.equals("https")) {
      throw malformed("protocol", scheme);
    }
    // The base URI may have gained the default port of the proxy's own protocol; Host has not.
    String authority =
        host != null
            ? host
            : Objects.requireNonNullElse(
                request.getHeaderString(HttpHeaders.HOST), base.getRawAuthority());
    if (!AUTHORITY.matcher(authority).matches()) {
      throw malformed("host", authority);
    }
    if (prefix != null && !PREFIX.matcher(prefix).matches()) {
      throw malformed("prefix", prefix);
    }
    String start =
        scheme + "://" + authority + (prefix == null ? "" : prefix.replaceFirst("/$", ""));
    String query = target.getRawQuery() == null ? "" : "?" + target.getRawQuery();
    try {
      request.setRequestUri(
          new URI(start + base.getRawPath()), new URI(start + target.getRawPath() + query));
    } catch (URISyntaxException e) {
      throw malformed("host", authority);
    }
  }

  /** Splits outside quotes, from the right, so that a client's stray quote cannot hide a hop. */
  private static List<String> lastFirst(String text, char separator) {
    List<String> items = new ArrayList<>();
    boolean quoted = false;
    int end = text.length();
    for (int at = end - 1; at >= -1; at--) {
      if (at < 0 || (!quoted && text.charAt(at) == separator)) {
        String item = text.substring(at + 1, end).strip();
        if (!item.isEmpty()) {
          items.add(item);
        }
        end = at;
      } else if (text.charAt(at) == '"') {
        // Inside a value, every quote but the opening one follows a backslash.
        quoted = !quoted || (at > 0 && text.charAt(at - 1) == '\\');
      }
    }
    return items;
  }

  private static Map<String, String> pairs(String element) {
    Map<String, String> pairs = new HashMap<>();
    for (String pair : lastFirst(element, ';')) {
      Matcher parts = PAIR.matcher(pair);
      if (!parts.matches() || !HeaderSyntax.isToken(parts.group(1))) {
        throw malformed("element", element);
      }
      String value =
          parts.group(2) == null ? parts.group(3) : parts.group(2).replaceAll("\\\\(.)", "$1");
      if (pairs.put(parts.group(1).toLowerCase(Locale.ROOT), value) != null) {
        throw malformed("element", element);
      }
    }
    return pairs;
  }

  /** A client that the proxy hides gets 0.0.0.0, so that it is never taken for the proxy. */
  private static InetAddress node(String text) {
    Matcher node = NODE.matcher(text);
    String address =
        node.matches() ? Objects.requireNonNullElse(node.group(1), node.group(2)) : text;
    boolean hidden = address.equalsIgnoreCase("unknown") || address.startsWith("_");
    return AddressRanges.address(hidden ? "0.0.0.0" : address)
        .orElseThrow(() -> malformed("address", text));
  }

  private static @Nullable String last(ContainerRequestContext request, String header) {
    List<String> values = HeaderSyntax.items(request.getHeaderString(header));
    return values.isEmpty() ? null : values.get(values.size() - 1);
  }

  private static WebApplicationException malformed(String what, String value) {
    return Problem.of(400, "The forwarded " + what + " \"" + value + "\" is malformed.")
        .toException();
  }
}
