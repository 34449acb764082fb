package dev.waypost.internal.pipeline;

import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.model.Access;
import dev.waypost.internal.model.Log;
import dev.waypost.internal.model.Scheme;
import dev.waypost.pipeline.Identity;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.NotAuthorizedException;
import jakarta.ws.rs.ServiceUnavailableException;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides one request: authentication, roles and users, resolvers, then policies. */
record Authorizer(Passage passage, Access access) {
  private record Caller(Identity identity, Scheme scheme) {}

  /**
   * Null to let the request go on, or the answer that refuses it. Errors are thrown, for the
   * mappers.
   */
  @Nullable Response authorize(Binder binder) {
    if (access.open()) {
      identify();
      resolve(binder);
      return null;
    }
    // A plain resource that Jakarta alone guards answers as it does without Waypost.
    if (!access.containerOnly() || passage.match() != null) {
      passage.markPrivate();
    }
    if (access.denied()) {
      throw forbidden().toException();
    }
    List<Caller> admitted = new ArrayList<>(1);
    Caller refused = null;
    RuntimeException failure = null;
    for (Scheme scheme : access.schemes()) {
      try {
        Identity identity = passage.callers().by(scheme, access.defaultScheme()).orElse(null);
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
    resolve(binder);
    for (Caller caller : admitted) {
      if (!access.hasPolicies()
          || access.allows(
              passage.resolution().call(caller.identity, passage.request().getMethod(), binder))) {
        if (!caller.equals(admitted.get(0))) {
          choose(caller);
        }
        return null;
      }
    }
    return forbid(admitted.get(0));
  }

  private void identify() {
    for (Scheme scheme : access.schemes()) {
      Optional<Identity> identity = passage.callers().quietly(scheme, access.defaultScheme());
      if (identity.isPresent()) {
        choose(new Caller(identity.get(), scheme));
        return;
      }
    }
  }

  private void resolve(Binder binder) {
    if (!binder.endpoint().plan().resolvers().isEmpty()) {
      passage.resolution().run(binder, passage.host());
    }
  }

  private void choose(Caller caller) {
    passage.callers().choose(caller.identity, caller.scheme.name());
  }

  /** A 401 must say how to authenticate, even if the scheme's exception did not. */
  private RuntimeException withChallenge(RuntimeException failure, Scheme scheme) {
    if (failure instanceof NotAuthorizedException bad
        && !bad.getResponse().getHeaders().containsKey(HttpHeaders.WWW_AUTHENTICATE)) {
      challenges(scheme)
          .forEach(value -> passage.responseHeaders().add(HttpHeaders.WWW_AUTHENTICATE, value));
    }
    return failure;
  }

  /** The first scheme's challenge; if that is a 401, with those of the others. */
  private Response challenge() {
    Scheme first = access.schemes().get(0);
    Response answer = ask(first, () -> first.implementation().challenge(passage));
    if (answer.getStatus() == 401) {
      for (Scheme other : access.schemes().subList(1, access.schemes().size())) {
        challenges(other)
            .forEach(value -> passage.responseHeaders().add(HttpHeaders.WWW_AUTHENTICATE, value));
      }
    }
    return refusal(answer, "This request needs authentication.");
  }

  private List<String> challenges(Scheme scheme) {
    return ask(scheme, () -> scheme.implementation().challenge(passage))
        .getStringHeaders()
        .getOrDefault(HttpHeaders.WWW_AUTHENTICATE, List.of());
  }

  private Response forbid(Caller caller) {
    choose(caller);
    return refusal(
        ask(caller.scheme, () -> caller.scheme.implementation().forbid(passage)),
        forbidden().detail());
  }

  private static Problem forbidden() {
    return Problem.of(403, "The caller may not do this.");
  }

  private Response ask(Scheme scheme, Supplier<Response> answer) {
    try {
      return Objects.requireNonNull(answer.get(), "The scheme's answer is null.");
    } catch (NotAuthorizedException | ServiceUnavailableException e) {
      passage.refusedWith(e);
      throw e;
    } catch (RuntimeException e) {
      throw Log.unlessProblem("The scheme `" + scheme.name() + "` threw", e);
    }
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
