package dev.waypost.internal.jersey;

import dev.waypost.Routes;
import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.binding.ValidationProblems;
import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.explain.RoutingTrace;
import dev.waypost.internal.matching.EndpointMatcher;
import dev.waypost.internal.pipeline.DefaultExchange;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.support.Exceptions;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.ContainerResponse;
import org.glassfish.jersey.server.ExtendedUriInfo;
import org.glassfish.jersey.server.ParamException;
import org.glassfish.jersey.server.ServerProperties;
import org.glassfish.jersey.spi.ExceptionMappers;
import org.jspecify.annotations.Nullable;

/**
 * Gives our errors their problem details, once the application's exception mappers have declined.
 */
final class ProblemResponder {
  private static final String FORWARD_ON_404 = "jersey.config.servlet.filter.forwardOn404";

  private final JerseyHost host;
  private volatile @Nullable List<Class<?>> mappedTypes;

  ProblemResponder(JerseyHost host) {
    this.host = host;
  }

  /** Ends a request that routing has refused. */
  void refuse(DefaultExchange exchange, Problem refusal) {
    if (refusal.status() == 404 && forwardsNotFound()) {
      return;
    }
    Problem problem = withNearMisses(exchange, refusal);
    if (!mappedTypes().isEmpty()) {
      throw problem.toException();
    }
    exchange.request().abortWith(problem.toResponse());
  }

  /** The types of exception that the application's mappers take. */
  private List<Class<?>> mappedTypes() {
    List<Class<?>> types = mappedTypes;
    if (types == null) {
      Type taken = ExceptionMapper.class.getTypeParameters()[0];
      types =
          host.injection().<Object>getAllInstances(ExceptionMapper.class).stream()
              .filter(ProblemResponder::isOwn)
              .<Class<?>>map(
                  mapper -> GenericTypes.raw(GenericTypes.resolve(taken, mapper.getClass())))
              .toList();
      mappedTypes = types;
    }
    return types;
  }

  /** Takes off an exception's wrappers, as far as one that the application has a mapper for. */
  Throwable unwrap(Throwable exception) {
    Throwable cause = exception.getCause();
    return cause != null
            && Exceptions.isWrapper(exception.getClass())
            && mappedTypes().stream()
                .noneMatch(type -> Exceptions.isWrapper(type) && type.isInstance(exception))
        ? unwrap(cause)
        : exception;
  }

  boolean hasOwnMapperFor(Throwable exception) {
    return isOwn(host.context(ExceptionMappers.class).findMapping(exception));
  }

  private static boolean isOwn(@Nullable Object mapper) {
    return mapper != null && !MapperLookupAdapter.isOurs(mapper) && !JerseyHost.isJerseys(mapper);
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
  void complete(DefaultExchange exchange, ContainerResponse response) {
    ExtendedUriInfo uriInfo = response.getRequestContext().getUriInfo();
    Throwable mapped = uriInfo.getMappedThrowable();
    Throwable exception = mapped == null ? null : unwrap(mapped);
    int status = response.getStatus();
    if (response.hasEntity()
        || status < 400
        || status > 599
        || (exception != null && hasOwnMapperFor(exception))) {
      return;
    }
    Problem problem =
        exception == null
            ? withoutException(exchange, status)
            : forException(exchange, exception, status, uriInfo);
    if (problem != null) {
      Response details = problem.toResponse();
      response.setStatus(problem.status());
      response.setEntity(details.getEntity(), new Annotation[0], details.getMediaType());
    }
  }

  /** Jersey's own answer to a malformed header, or to a mapper that threw. */
  private static @Nullable Problem withoutException(DefaultExchange exchange, int status) {
    if (exchange.routing().match() == null) {
      return null;
    }
    return status == 400 ? exchange.routing().routeRequest().malformedHeader() : general(status);
  }

  private @Nullable Problem forException(
      DefaultExchange exchange, Throwable exception, int status, ExtendedUriInfo uriInfo) {
    Problem carried = Problem.from(exception).orElse(null);
    if (carried != null) {
      return carried;
    }
    if (exchange.owns(exception)) {
      return describe(exception, status, exchange);
    }
    boolean unmatched =
        status == 404
            && uriInfo.getMatchedResources().isEmpty()
            && exception instanceof NotFoundException;
    return unmatched && !host.table().endpoints().isEmpty() && !forwardsNotFound()
        ? withNearMisses(exchange, EndpointMatcher.NO_ROUTE)
        : null;
  }

  private static Problem describe(Throwable exception, int status, DefaultExchange exchange) {
    if (exception instanceof ParamException bad) {
      return ArgumentBinder.invalidValue(bad.getParameterName(), "must be valid");
    }
    if (status == 400
        && HandlerMethod.lineage(exception.getClass()).stream()
            .anyMatch(
                type -> type.getName().equals("jakarta.validation.ConstraintViolationException"))) {
      return ValidationProblems.describe(
          exception,
          exchange.routing().binder(),
          new JsonPropertyNames((ContainerRequest) exchange.request()));
    }
    // An exception's own message is for the log: it may say anything.
    return status == 500 ? ErrorLog.reported(exception) : general(status);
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

  private Problem withNearMisses(DefaultExchange exchange, Problem problem) {
    if (!host.table().settings().development()
        || (problem.status() != 404 && problem.status() != 405)) {
      return problem;
    }
    List<Map<String, String>> misses = new ArrayList<>();
    for (Routes.NearMiss miss :
        RoutingTrace.of(host.table(), exchange.routing().routeRequest()).misses()) {
      misses.add(
          new TreeMap<>(Map.of("endpoint", miss.endpoint().toString(), "reason", miss.reason())));
    }
    return problem.with("nearMisses", misses);
  }
}
