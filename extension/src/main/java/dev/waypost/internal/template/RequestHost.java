package dev.waypost.internal.template;

import java.net.URI;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The host that a request was sent to.
 *
 * @param labels the name's labels in lower case, as the segments of a path; null for a name that no
 *     template can match
 * @param port -1 if it is not known
 */
public record RequestHost(@Nullable RequestPath labels, int port) {
  /** For a request that names no host. */
  public static final RequestHost NONE = new RequestHost(null, -1);

  private static final Pattern LABEL = Pattern.compile("(?!-)[a-zA-Z0-9-]{1,63}(?<!-)");
  private static final int MAX_LENGTH = 253;

  public static RequestHost of(URI uri) {
    int usual = "https".equalsIgnoreCase(uri.getScheme()) ? 443 : 80;
    return of(
        Objects.requireNonNullElse(uri.getHost(), ""), uri.getPort() < 0 ? usual : uri.getPort());
  }

  public static RequestHost of(String name, int port) {
    String bare = name.endsWith(".") ? name.substring(0, name.length() - 1) : name;
    boolean valid =
        bare.length() <= MAX_LENGTH
            && Stream.of(bare.split("\\.", -1)).allMatch(RequestHost::isLabel);
    return new RequestHost(
        valid ? RequestPath.of(CaseFolding.fold(bare).replace('.', '/')) : null, port);
  }

  /** Empty for a name that no template can match. */
  public String name() {
    return labels == null ? "" : labels.raw().replace('/', '.');
  }

  static boolean isLabel(String text) {
    return LABEL.matcher(text).matches();
  }
}
