package dev.waypost.internal.pipeline;

import dev.waypost.internal.model.Log;
import dev.waypost.internal.model.Scheme;
import dev.waypost.pipeline.Identity;
import jakarta.ws.rs.NotAuthorizedException;
import jakarta.ws.rs.ServiceUnavailableException;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.SecurityContext;
import java.security.Principal;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Who is calling one request, by each scheme that has been asked. */
final class Callers {
  private final Passage passage;

  /** An {@code Optional<Identity>}, or the exception that the scheme ended in. */
  private @Nullable Map<String, Object> answers;

  private @Nullable Identity given;
  private @Nullable Identity chosen;

  /** The security context that {@link #give} put on the request, and the host's that it hides. */
  private @Nullable SecurityContext ofGiven;

  private @Nullable SecurityContext ofHost;

  Callers(Passage passage) {
    this.passage = passage;
  }

  Optional<Identity> current() {
    return chosen != null
        ? Optional.of(chosen)
        : Identity.from(passage.request().getSecurityContext());
  }

  /** Takes middleware's word for who is calling. */
  void give(Identity identity) {
    SecurityContext before = passage.request().getSecurityContext();
    if (before != ofGiven) {
      ofHost = before;
    }
    given = identity;
    choose(identity, "middleware");
    ofGiven = passage.request().getSecurityContext();
  }

  /** Makes an identity the request's caller. The host's own keeps its security context. */
  void choose(Identity identity, String scheme) {
    ContainerRequestContext request = passage.request();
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
  Optional<Identity> by(Scheme scheme, boolean asDefault) {
    if (asDefault && given != null) {
      return Optional.of(given);
    }
    if (scheme.name().equals(Scheme.CONTAINER)) {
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
  Optional<Identity> quietly(Scheme scheme, boolean asDefault) {
    try {
      return by(scheme, asDefault);
    } catch (NotAuthorizedException bad) {
      return Optional.empty();
    }
  }

  /** The container reads the security context, where it must not find middleware's caller. */
  private Optional<Identity> askHost(Scheme container) {
    ContainerRequestContext request = passage.request();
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

  private Optional<Identity> ask(Scheme scheme) {
    try {
      return Objects.requireNonNull(
          scheme.implementation().authenticate(passage), "authenticate gave null");
    } catch (NotAuthorizedException | ServiceUnavailableException e) {
      passage.refusedWith(e);
      throw e;
    } catch (RuntimeException e) {
      throw Log.unlessProblem("The scheme `" + scheme.name() + "` threw", e);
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
