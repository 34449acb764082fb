package dev.waypost.internal.jersey;

import dev.waypost.internal.servlet.ServletHost;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.regex.Pattern;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.jspecify.annotations.Nullable;

/** Asks the host for the current request's peer, which JAX-RS does not tell. */
final class ClientAddressFinder {
  private static final String GRIZZLY_REQUEST = "org.glassfish.grizzly.http.server.Request";

  /** Only what cannot be a host name, so that no look-up is ever made. */
  private static final Pattern LITERAL =
      Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|[\\p{XDigit}.]*:[\\p{XDigit}:.]*");

  private ClientAddressFinder() {}

  static Optional<InetAddress> find(@Nullable ServletHost web, InjectionManager injection) {
    try {
      String text = web != null ? web.clientAddress() : fromGrizzly(injection);
      String bare = text == null ? "" : text.replaceAll("%.*|[\\[\\]]", "");
      return LITERAL.matcher(bare).matches()
          ? Optional.of(InetAddress.getByName(bare))
          : Optional.empty();
    } catch (ReflectiveOperationException | UnknownHostException notTold) {
      return Optional.empty();
    }
  }

  private static @Nullable String fromGrizzly(InjectionManager injection)
      throws ReflectiveOperationException {
    Class<?> type = Class.forName(GRIZZLY_REQUEST);
    Object request = injection.getInstance(type);
    return request == null ? null : (String) type.getMethod("getRemoteAddr").invoke(request);
  }
}
