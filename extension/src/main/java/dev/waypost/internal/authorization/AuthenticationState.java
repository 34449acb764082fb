package dev.waypost.internal.authorization;

import dev.waypost.internal.endpoint.AccessRule;
import dev.waypost.internal.endpoint.NamedScheme;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.support.Exceptions;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.security.AuthenticationScheme;
import jakarta.ws.rs.NotAuthorizedException;
import jakarta.ws.rs.ServiceUnavailableException;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.SecurityContext;
import java.security.Principal;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Who is calling one request, by each scheme that has been asked. */
public final class AuthenticationState {
  private final Exchange exchange;

  /** An {@code Optional<Identity>}, or the exception that the scheme ended in. */
  private @Nullable Map<String, Object> answers;

  private @Nullable Identity given;
  private @Nullable Identity chosen;

  /** The security context that {@link #give} put on the request, and the host's that it hides. */
  private @Nullable SecurityContext ofGiven;

  private @Nullable SecurityContext ofHost;

  private @Nullable Throwable refusal;

  /** The rule being enforced. Null for an open endpoint, and while a condition asks in routing. */
  @Nullable AccessRule guard;

  /** Has the host's own mechanism answer a 401, once all middleware is done with the response. */
  @Nullable Consumer<ContainerResponseContext> hostChallenge;

  public AuthenticationState(Exchange exchange) {
    this.exchange = exchange;
  }

  public Optional<Identity> current() {
    return chosen != null
        ? Optional.of(chosen)
        : Identity.from(exchange.request().getSecurityContext());
  }

  /** Takes middleware's word for who is calling. */
  public void give(Identity identity) {
    SecurityContext before = exchange.request().getSecurityContext();
    if (before != ofGiven) {
      ofHost = before;
    }
    given = identity;
    choose(identity, "middleware");
    ofGiven = exchange.request().getSecurityContext();
  }

  /** Whether a scheme would only repeat what {@link #current} reads from the security context. */
  boolean isOnRequest(NamedScheme scheme) {
    return given == null && scheme.name().equals(NamedScheme.CONTAINER);
  }

  /** Makes an identity the request's caller. The host's own keeps its security context. */
  void choose(Identity identity, String scheme) {
    ContainerRequestContext request = exchange.request();
    SecurityContext host = request.getSecurityContext();
    chosen = identity;
    if (!identity.equals(Identity.from(host).orElse(null))) {
      request.setSecurityContext(
          new CallerContext(
              identity,
              scheme,
              "https".equalsIgnoreCase(request.getUriInfo().getRequestUri().getScheme())));
    }
  }

  /** Throws the 401, 503 or 500 that the scheme ends in. */
  @SuppressWarnings("unchecked") // The map holds what its comment says.
  Optional<Identity> by(NamedScheme scheme, boolean asDefault) {
    if (asDefault && given != null) {
      return Optional.of(given);
    }
    if (scheme.name().equals(NamedScheme.CONTAINER)) {
      // Not remembered: a condition may ask before the application's filter has run.
      return askHost(scheme);
    }
    if (answers == null) {
      answers = new HashMap<>(4);
    }
    Object answer = answers.get(scheme.name());
    if (answer == null) {
      try {
        answer = ask(scheme);
      } catch (RuntimeException e) {
        answer = e;
      }
      answers.put(scheme.name(), answer);
    }
    if (answer instanceof RuntimeException failure) {
      throw failure;
    }
    return (Optional<Identity>) answer;
  }

  /** Where nothing is guarded, bad credentials are as good as none. */
  public Optional<Identity> quietly(NamedScheme scheme, boolean asDefault) {
    try {
      return by(scheme, asDefault);
    } catch (NotAuthorizedException bad) {
      return Optional.empty();
    }
  }

  /** The container reads the security context, where it must not find middleware's caller. */
  private Optional<Identity> askHost(NamedScheme container) {
    ContainerRequestContext request = exchange.request();
    SecurityContext current = request.getSecurityContext();
    if (ofGiven == null || current != ofGiven) {
      return ask(container);
    }
    request.setSecurityContext(ofHost);
    try {
      return ask(container);
    } finally {
      request.setSecurityContext(current);
    }
  }

  private Optional<Identity> ask(NamedScheme scheme) {
    return ask(scheme, AuthenticationScheme::authenticate);
  }

  /** Calls a scheme. What it throws, other than a 401, a 503 or a problem, is a logged 500. */
  <T> T ask(NamedScheme scheme, BiFunction<AuthenticationScheme, Exchange, T> question) {
    try {
      return Objects.requireNonNull(
          question.apply(scheme.implementation(), exchange), "The scheme's answer is null.");
    } catch (RuntimeException e) {
      Throwable thrown = Exceptions.unwrap(e);
      if (thrown instanceof NotAuthorizedException
          || thrown instanceof ServiceUnavailableException) {
        refusal = thrown;
        throw Exceptions.rethrow(thrown);
      }
      throw ErrorLog.unlessProblem("The scheme `" + scheme.name() + "` threw", e);
    }
  }

  /** Whether a scheme ended the request with this exception. */
  public boolean refusedWith(Throwable exception) {
    return exception == refusal;
  }

  /** Lets the host ask for credentials, if the {@code container} scheme has left that to it. */
  public void challengeThroughHost(ContainerResponseContext response) {
    if (hostChallenge != null) {
      hostChallenge.accept(response);
    }
  }

  private record CallerContext(Identity caller, String scheme, boolean isSecure)
      implements SecurityContext {
    @Override
    public Principal getUserPrincipal() {
      return caller;
    }

    @Override
    public boolean isUserInRole(String role) {
      return caller.hasRole(role);
    }

    @Override
    public String getAuthenticationScheme() {
      return scheme;
    }
  }
}
