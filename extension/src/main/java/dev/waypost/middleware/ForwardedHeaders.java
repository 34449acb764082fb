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
import java.util.stream.Stream;

/**
 * Takes the client's address and the public URL from a trusted proxy. Links, redirects and the
 * other stock parts then follow them. From any other peer the headers are ignored.
 *
 * <pre>{@code
 * app.use(ForwardedHeaders.xForwarded("10.0.0.0/8"));
 * }</pre>
 *
 * <p>Choose the headers that your proxy writes, because it passes on the others as the client sent
 * them.
 *
 * <p>The client is the first hop from the right that is not a trusted proxy; a hidden one ({@code
 * unknown}, {@code _name}) becomes {@code 0.0.0.0}. Scheme, host and port come from that same hop:
 * behind two proxies, from the second value from the right, or from the only one. Prefixes are
 * joined from that hop on. So the outermost proxy must replace these headers, or else every proxy
 * must append to them. The servlet request and the host's own {@code SecurityContext} still
 * describe the connection from the proxy.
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

  private static final Pattern HOST_PATTERN =
      Pattern.compile("((\\*\\.)?[\\w-][\\w.-]*|\\[[0-9a-f:.]+])(:[0-9]{1,5})?");
  private static final Pattern PORT = Pattern.compile(":[0-9]*$");

  private final AddressRanges proxies;
  private final boolean standard;

  /** The endings of the {@code X-Forwarded-} headers to read. */
  private final List<String> chosen;

  private final List<String> served;

  private ForwardedHeaders(
      AddressRanges proxies, boolean standard, List<String> chosen, List<String> served) {
    this.proxies = proxies;
    this.standard = standard;
    this.chosen = chosen;
    this.served = served;
  }

  /** Reads {@code for}, {@code proto} and {@code host} of RFC 7239's {@code Forwarded}. */
  public static ForwardedHeaders forwarded(String... proxyRanges) {
    return new ForwardedHeaders(new AddressRanges(proxyRanges), true, List.of(), List.of());
  }

  /** Reads {@code X-Forwarded-For} and {@code X-Forwarded-Proto}. */
  public static ForwardedHeaders xForwarded(String... proxyRanges) {
    return xForwardedFor(proxyRanges).reading("proto");
  }

  /** Reads {@code X-Forwarded-For} alone, for a proxy that does not write the protocol. */
  public static ForwardedHeaders xForwardedFor(String... proxyRanges) {
    return new ForwardedHeaders(new AddressRanges(proxyRanges), false, List.of(), List.of());
  }

  /** Also reads {@code X-Forwarded-Host}, which holds the port if that is not the usual one. */
  public ForwardedHeaders host() {
    return reading("host");
  }

  /** Also reads {@code X-Forwarded-Port}, which replaces any port in the host. */
  public ForwardedHeaders port() {
    return reading("port");
  }

  /** Also reads {@code X-Forwarded-Prefix}, the start of the path that the proxy took off. */
  public ForwardedHeaders prefix() {
    return reading("prefix");
  }

  /**
   * Answers 400 to a request for any other host, from any peer, so that no made-up name gets into a
   * link. List the name that health checks use too.
   *
   * @param hosts such as {@code shop.example}, {@code *.shop.example} or {@code shop.example:8443};
   *     one without a port allows every port
   */
  public ForwardedHeaders allowHosts(String... hosts) {
    List<String> more = Stream.of(hosts).map(host -> host.toLowerCase(Locale.ROOT)).toList();
    if (more.isEmpty() || !more.stream().allMatch(HOST_PATTERN.asMatchPredicate())) {
      throw new IllegalArgumentException(
          "Give each host by itself, like shop.example or *.shop.example, not as " + more + ".");
    }
    return new ForwardedHeaders(
        proxies, standard, chosen, Stream.concat(served.stream(), more.stream()).toList());
  }

  private ForwardedHeaders reading(String part) {
    return new ForwardedHeaders(
        proxies, standard, Stream.concat(chosen.stream(), Stream.of(part)).toList(), served);
  }

  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    if (exchange.clientAddress().filter(proxies::contains).isPresent()) {
      relocate(exchange.request(), readClientHop(exchange));
    }
    if (!served.isEmpty()) {
      checkHost(exchange.request().getUriInfo().getRequestUri());
    }
    return next.proceed();
  }

  /** Sets the client's address, and gives what the proxy that met the client says of the URL. */
  private Map<String, String> readClientHop(Exchange exchange) {
    ContainerRequestContext request = exchange.request();
    Map<String, String> told = new HashMap<>();
    String hops = request.getHeaderString(standard ? "Forwarded" : "X-Forwarded-For");
    int depth = 0;
    // Each proxy appends. What lies left of the first untrusted hop is the client's own text.
    for (String element : lastFirst(hops == null ? "" : hops, ',')) {
      depth++;
      told.clear();
      told.putAll(standard ? pairs(element) : Map.of("for", element));
      InetAddress client = node(told.getOrDefault("for", "unknown"));
      exchange.setClientAddress(client);
      if (client.isAnyLocalAddress() || !proxies.contains(client)) {
        break;
      }
    }
    told.keySet().retainAll(List.of("proto", "host"));
    for (String part : chosen) {
      List<String> values = HeaderSyntax.items(request.getHeaderString("X-Forwarded-" + part));
      List<String> trusted =
          values.subList(Math.max(0, values.size() - Math.max(1, depth)), values.size());
      if (!trusted.isEmpty()) {
        told.put(part, part.equals("prefix") ? joinPrefixes(trusted) : trusted.get(0));
      }
    }
    return told;
  }

  private static String joinPrefixes(List<String> prefixes) {
    StringBuilder joined = new StringBuilder();
    for (String prefix : prefixes) {
      if (!PREFIX.matcher(prefix).matches()) {
        throw malformed("prefix", prefix);
      }
      joined.append(prefix.replaceFirst("/$", ""));
    }
    return joined.toString();
  }

  private static void relocate(ContainerRequestContext request, Map<String, String> told) {
    if (told.isEmpty()) {
      return;
    }
    URI base = request.getUriInfo().getBaseUri();
    URI target = request.getUriInfo().getRequestUri();
    String scheme = told.getOrDefault("proto", base.getScheme()).toLowerCase(Locale.ROOT);
    if (!scheme.equals("http") && !scheme.equals("https")) {
      throw malformed("protocol", scheme);
    }
    // The base URI may have gained the default port of the proxy's own protocol; Host has not.
    String authority =
        told.getOrDefault(
            "host",
            Objects.requireNonNullElse(
                request.getHeaderString(HttpHeaders.HOST), base.getRawAuthority()));
    if (!AUTHORITY.matcher(authority).matches()) {
      throw malformed("host", authority);
    }
    String port = told.get("port");
    if (port != null) {
      if (!port.matches("[1-9][0-9]{0,4}") || Integer.parseInt(port) > 65535) {
        throw malformed("port", port);
      }
      authority =
          PORT.matcher(authority).replaceFirst("")
              + (port.equals(defaultPort(scheme)) ? "" : ":" + port);
    }
    String start = scheme + "://" + authority + told.getOrDefault("prefix", "");
    String query = target.getRawQuery() == null ? "" : "?" + target.getRawQuery();
    try {
      request.setRequestUri(
          new URI(start + base.getRawPath()), new URI(start + target.getRawPath() + query));
    } catch (URISyntaxException e) {
      throw malformed("host", authority);
    }
  }

  private void checkHost(URI uri) {
    String authority = String.valueOf(uri.getRawAuthority()).toLowerCase(Locale.ROOT);
    String bare = PORT.matcher(authority).replaceFirst("");
    String host = bare.replaceFirst("\\.$", "");
    String port =
        bare.equals(authority)
            ? ":" + defaultPort(uri.getScheme())
            : authority.substring(bare.length());
    if (served.stream()
        .noneMatch(
            each ->
                HeaderSyntax.fitsDomain(each, host)
                    || HeaderSyntax.fitsDomain(each, host + port))) {
      throw Problem.of(400, "The host \"" + authority + "\" is not served here.").toException();
    }
  }

  private static String defaultPort(String scheme) {
    return scheme.equalsIgnoreCase("https") ? "443" : "80";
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

  private static WebApplicationException malformed(String what, String value) {
    return Problem.of(400, "The forwarded " + what + " \"" + value + "\" is malformed.")
        .toException();
  }
}
