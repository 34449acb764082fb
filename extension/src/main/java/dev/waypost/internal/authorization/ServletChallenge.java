package dev.waypost.internal.authorization;

import static jakarta.ws.rs.core.HttpHeaders.WWW_AUTHENTICATE;

import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.support.PublicRoot;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.pipeline.Exchange;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.logging.Level;

/**
 * Has the host's mechanism answer a 401 in its own way. Payara's writes to the real response, past
 * any wrapper, and commits it. So this comes last, and hands over the finished headers first.
 */
record ServletChallenge(HttpServletRequest request, HttpServletResponse servlet, URI address)
    implements Consumer<ContainerResponseContext> {

  /** These describe our body, which the host may replace. */
  private static final Set<String> OF_THE_BODY =
      Set.of("content-type", "content-length", "content-encoding", "etag");

  static Consumer<ContainerResponseContext> of(Exchange exchange) {
    return new ServletChallenge(
        exchange.context(HttpServletRequest.class),
        exchange.context(HttpServletResponse.class),
        PublicRoot.of(exchange).requestUri());
  }

  @Override
  public void accept(ContainerResponseContext response) {
    if (response.getStatus() != 401) {
      return; // Middleware or an exception mapper has answered otherwise.
    }
    List<Object> challenges = response.getHeaders().get(WWW_AUTHENTICATE);
    boolean fallback = challenges != null && challenges.remove(ContainerScheme.FALLBACK_CHALLENGE);
    handOverHeaders(response);
    List<String> before = List.copyOf(servlet.getHeaders(WWW_AUTHENTICATE));
    authenticate();

    if (servlet.isCommitted() || servlet.containsHeader(HttpHeaders.LOCATION)) {
      response.setStatus(servlet.getStatus());
      response.setEntity(null);
      response.getHeaders().clear();
    } else if (fallback && before.containsAll(servlet.getHeaders(WWW_AUTHENTICATE))) {
      servlet.addHeader(WWW_AUTHENTICATE, ContainerScheme.FALLBACK_CHALLENGE);
    }
  }

  private void handOverHeaders(ContainerResponseContext response) {
    for (String name : new ArrayList<>(response.getHeaders().keySet())) {
      if (!OF_THE_BODY.contains(CaseFolding.fold(name))) {
        response
            .getStringHeaders()
            .getOrDefault(name, List.of())
            .forEach(value -> servlet.addHeader(name, value));
        response.getHeaders().remove(name);
      }
    }
  }

  private void authenticate() {
    try {
      // Payara finishes a form sign-in only here. The session now has the caller, so ask again.
      if (request.authenticate(servlet)
          && HttpServletRequest.FORM_AUTH.equals(request.getAuthType())) {
        servlet.setStatus(HttpServletResponse.SC_TEMPORARY_REDIRECT);
        servlet.setHeader(HttpHeaders.LOCATION, address.toASCIIString());
      }
    } catch (IOException | ServletException e) {
      ErrorLog.LOGGER.log(Level.FINE, "The host gave no challenge of its own.", e);
    }
  }
}
