package dev.waypost.internal.jersey;

import dev.waypost.Routes;
import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.binding.Violations;
import dev.waypost.internal.match.Search;
import dev.waypost.internal.match.Trace;
import dev.waypost.internal.model.Log;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.pipeline.Passage;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.glassfish.jersey.server.ContainerResponse;
import org.glassfish.jersey.server.ExtendedUriInfo;
import org.glassfish.jersey.server.ParamException;
import org.glassfish.jersey.server.ServerProperties;
import org.glassfish.jersey.spi.ExceptionMappers;
import org.jspecify.annotations.Nullable;

/**
 * Gives our errors their problem details, once the application's exception mappers have declined.
 */
final class Errors {
  private static final String FORWARD_ON_404 = "jersey.config.servlet.filter.forwardOn404";

  private final JerseyHost host;
  private volatile @Nullable Boolean anyOwnMapper;

  Errors(JerseyHost host) {
    this.host = host;
  }

  /** Ends a request that routing has refused. */
  void refuse(Passage passage, Problem refusal) {
    if (refusal.status() == 404 && forwardsNotFound()) {
      return;
    }
    Problem problem = withNearMisses(passage, refusal);
    Boolean mappers = anyOwnMapper;
    if (mappers == null) {
      mappers =
          host.injection().<Object>getAllInstances(ExceptionMapper.class).stream()
              .anyMatch(Errors::isOwn);
      anyOwnMapper = mappers;
    }
    if (mappers) {
      throw problem.toException();
    }
    passage.request().abortWith(problem.toResponse());
  }

  boolean hasOwnMapperFor(Throwable exception) {
    return isOwn(host.context(ExceptionMappers.class).findMapping(exception));
  }

  private static boolean isOwn(@Nullable Object mapper) {
    return mapper != null && !(mapper instanceof FallbackMapper) && !JerseyHost.isJerseys(mapper);
  }

  /** The answer that Jersey would give for an exception, or null if it would have none. */
  @Nullable Response responseFor(Throwable exception) {
    if (exception instanceof WebApplicationException answer && answer.getResponse().hasEntity()) {
      return answer.getResponse();
    }
    ExceptionMapper<Throwable> mapper = host.context(ExceptionMappers.class).findMapping(exception);
    if (mapper != null && isOwn(mapper)) {
      return Objects.requireNonNullElseGet(
          mapper.toResponse(exception), () -> Response.noContent().build());
    }
    return exception instanceof WebApplicationException answer
        ? Problem.from(answer).map(Problem::toResponse).orElseGet(answer::getResponse)
        : null;
  }

  /** Fills in a response that an exception led to, if it is ours and nobody has given it a body. */
  void complete(Passage passage, ContainerResponse response) {
    ExtendedUriInfo uriInfo = response.getRequestContext().getUriInfo();
    Throwable exception = uriInfo.getMappedThrowable();
    int status = response.getStatus();
    if (response.hasEntity()
        || status < 400
        || status > 599
        || (exception != null && hasOwnMapperFor(exception))) {
      return;
    }
    Problem problem =
        exception == null
            ? withoutException(passage, status)
            : forException(passage, exception, status, uriInfo);
    if (problem != null) {
      Response details = problem.toResponse();
      response.setStatus(problem.status());
      response.setEntity(details.getEntity(), new Annotation[0], details.getMediaType());
    }
  }

  /** Jersey's own answer to a malformed header, or to a mapper that threw. */
  private static @Nullable Problem withoutException(Passage passage, int status) {
    if (passage.match() == null) {
      return null;
    }
    return status == 400 ? passage.routeRequest().malformedHeader() : general(status);
  }

  private @Nullable Problem forException(
      Passage passage, Throwable exception, int status, ExtendedUriInfo uriInfo) {
    Problem carried = Problem.from(exception).orElse(null);
    if (carried != null) {
      return carried;
    }
    if (passage.owns(exception)) {
      return describe(exception, status, passage);
    }
    boolean unmatched =
        status == 404
            && uriInfo.getMatchedResources().isEmpty()
            && exception instanceof NotFoundException;
    return unmatched && !host.table().endpoints().isEmpty() && !forwardsNotFound()
        ? withNearMisses(passage, Search.NO_ROUTE)
        : null;
  }

  private static Problem describe(Throwable exception, int status, Passage passage) {
    if (exception instanceof ParamException bad) {
      return Binder.invalidValue(bad.getParameterName(), "must be valid");
    }
    if (status == 400
        && Member.lineage(exception.getClass()).stream()
            .anyMatch(
                type -> type.getName().equals("jakarta.validation.ConstraintViolationException"))) {
      return Violations.describe(exception, passage.binder());
    }
    // An exception's own message is for the log: it may say anything.
    return status == 500 ? Log.reported(exception) : general(status);
  }

  private static Problem general(int status) {
    return Problem.of(
        status,
        switch (status) {
          case 401 -> "The credentials are not valid.";
          case 404 -> "Nothing was found at this URL.";
          case 406 -> "The answer has no form that `Accept` allows.";
          case 415 -> "The body cannot be read in its `Content-Type`.";
          case 503 -> "The service is not available now.";
          default ->
              status < 500 ? "The request was refused." : "The request failed on the server.";
        });
  }

  /** In a servlet filter, Jersey can hand a 404 with no body on to the rest of the WAR. */
  private boolean forwardsNotFound() {
    return ServerProperties.getValue(
        host.configuration().getProperties(), FORWARD_ON_404, false, Boolean.class);
  }

  private Problem withNearMisses(Passage passage, Problem problem) {
    if (!host.table().settings().development()
        || (problem.status() != 404 && problem.status() != 405)) {
      return problem;
    }
    List<Map<String, String>> misses = new ArrayList<>();
    for (Routes.NearMiss miss : Trace.of(host.table(), passage.routeRequest()).misses()) {
      misses.add(
          new TreeMap<>(Map.of("endpoint", miss.endpoint().toString(), "reason", miss.reason())));
    }
    return problem.with("nearMisses", misses);
  }
}
