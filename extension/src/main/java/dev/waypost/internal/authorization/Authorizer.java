package dev.waypost.internal.authorization;

import dev.waypost.internal.endpoint.AccessRule;
import dev.waypost.internal.endpoint.NamedScheme;
import dev.waypost.internal.endpoint.ScopePosition;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import dev.waypost.security.AccessPolicy;
import dev.waypost.security.AuthenticationScheme;
import jakarta.ws.rs.NotAuthorizedException;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether one request may go on. Each of its two checks gives null if so, or else the
 * answer that refuses it. Errors are thrown, for the mappers.
 */
public final class Authorizer {
  private record Caller(Identity identity, NamedScheme scheme) {}

  private final Exchange exchange;
  private final AuthenticationState authentication;
  private final AccessRule access;

  /** The callers, one a scheme, who have the roles and names that are asked for. */
  private final List<Caller> admitted = new ArrayList<>(0);

  public Authorizer(Exchange exchange, AuthenticationState authentication, AccessRule access) {
    this.exchange = exchange;
    this.authentication = authentication;
    this.access = access;
  }

  /** Authenticates the caller, and checks roles and users. */
  public @Nullable Response checkCaller() {
    if (access.open()) {
      identify();
      return null;
    }
    authentication.guard = access;
    if (access.denied()) {
      throw forbidden().toException();
    }

    Caller refused = null;
    RuntimeException failure = null;
    for (NamedScheme scheme : access.schemes()) {
      try {
        Identity identity = authentication.by(scheme, access.defaultScheme()).orElse(null);
        if (identity != null && access.admits(identity)) {
          admitted.add(new Caller(identity, scheme));
        } else if (identity != null && refused == null) {
          refused = new Caller(identity, scheme);
        }
      } catch (RuntimeException e) {
        failure = failure == null ? withChallenge(e, scheme) : failure;
      }
    }
    if (admitted.isEmpty()) {
      if (failure != null) {
        throw failure;
      }
      return refused == null ? challenge() : forbid(refused);
    }
    choose(admitted.get(0));
    return null;
  }

  /**
   * Asks the policies, once the caller has passed and the resolvers have run.
   *
   * @param calls the call as a policy sees it, for a caller and the scope that declared the policy
   */
  public @Nullable Response checkPolicies(
      Function<Identity, Function<ScopePosition, AccessPolicy.Call>> calls) {
    if (!access.hasPolicies()) {
      return null;
    }
    for (Caller caller : admitted) {
      if (access.allows(calls.apply(caller.identity))) {
        if (!caller.equals(admitted.get(0))) {
          choose(caller);
        }
        return null;
      }
    }
    return forbid(admitted.get(0));
  }

  private void identify() {
    if (access.schemes().size() == 1 && authentication.isOnRequest(access.schemes().get(0))) {
      return; // Whoever wants the caller reads it there; asking may be costly, or throw.
    }
    for (NamedScheme scheme : access.schemes()) {
      Optional<Identity> identity = authentication.quietly(scheme, access.defaultScheme());
      if (identity.isPresent()) {
        choose(new Caller(identity.get(), scheme));
        return;
      }
    }
  }

  private void choose(Caller caller) {
    authentication.choose(caller.identity, caller.scheme.name());
  }

  /** A 401 must say how to authenticate, even if the scheme's exception did not. */
  private RuntimeException withChallenge(RuntimeException failure, NamedScheme scheme) {
    if (failure instanceof NotAuthorizedException bad
        && !bad.getResponse().getHeaders().containsKey(HttpHeaders.WWW_AUTHENTICATE)) {
      challenges(scheme)
          .forEach(value -> exchange.responseHeaders().add(HttpHeaders.WWW_AUTHENTICATE, value));
    }
    return failure;
  }

  /** The first scheme's challenge; if that is a 401, with those of the others. */
  private Response challenge() {
    NamedScheme first = access.schemes().get(0);
    Response answer = authentication.ask(first, AuthenticationScheme::challenge);
    if (answer.getStatus() == 401) {
      for (NamedScheme other : access.schemes().subList(1, access.schemes().size())) {
        challenges(other)
            .forEach(value -> exchange.responseHeaders().add(HttpHeaders.WWW_AUTHENTICATE, value));
      }
    }
    return refusal(answer, "This request needs authentication.");
  }

  private List<String> challenges(NamedScheme scheme) {
    return authentication
        .ask(scheme, AuthenticationScheme::challenge)
        .getStringHeaders()
        .getOrDefault(HttpHeaders.WWW_AUTHENTICATE, List.of());
  }

  private Response forbid(Caller caller) {
    choose(caller);
    return refusal(
        authentication.ask(caller.scheme, AuthenticationScheme::forbid), forbidden().detail());
  }

  private static Problem forbidden() {
    return Problem.of(403, "The caller may not do this.");
  }

  private static Response refusal(Response answer, String detail) {
    if (answer.hasEntity() || answer.getStatus() < 400) {
      return answer;
    }
    Problem problem = Problem.of(answer.getStatus(), detail);
    for (Map.Entry<String, List<String>> header : answer.getStringHeaders().entrySet()) {
      for (String value : header.getValue()) {
        problem = problem.header(header.getKey(), value);
      }
    }
    throw problem.toException();
  }
}
