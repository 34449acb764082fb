package dev.waypost.middleware;

import dev.waypost.internal.support.ErrorLog;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/**
 * Turns every error into problem details: exceptions that no mapper took, and error responses with
 * no entity.
 *
 * <pre>{@code
 * app.use(ProblemDetails.create()
 *     .map(NoSuchElementException.class, 404)
 *     .map(OutOfStock.class, e -> Problem.of(409, "Too few are left.").with("left", e.left())));
 * }</pre>
 */
public final class ProblemDetails implements Middleware {
  private final Map<Class<?>, Function<Throwable, Problem>> mappings;

  private ProblemDetails(Map<Class<?>, Function<Throwable, Problem>> mappings) {
    this.mappings = mappings;
  }

  /** Logs each exception, and answers 500 with the log entry's {@code errorId}. */
  public static ProblemDetails create() {
    return new ProblemDetails(Map.of());
  }

  /**
   * Answers a type of exception with a status. Its message is not sent; from 500 up it is logged.
   */
  public ProblemDetails map(Class<? extends Throwable> type, int status) {
    Problem problem = plain(status);
    return map(type, exception -> problem);
  }

  /** Answers a type of exception with a problem. The mapping of the nearest superclass applies. */
  public <E extends Throwable> ProblemDetails map(
      Class<E> type, Function<? super E, Problem> problem) {
    if (WebApplicationException.class.isAssignableFrom(type)) {
      throw new IllegalArgumentException(
          type.getName()
              + " is a response by the time middleware sees it. Use an ExceptionMapper.");
    }
    Map<Class<?>, Function<Throwable, Problem>> all = new HashMap<>(mappings);
    all.put(type, exception -> problem.apply(type.cast(exception)));
    return new ProblemDetails(all);
  }

  @Override
  public CompletionStage<Void> invoke(Exchange exchange, Next next) {
    return next.proceed()
        .thenRun(() -> fillIn(exchange.response()))
        .exceptionally(
            failure -> {
              exchange.respond(problem(exchange, failure).toResponse());
              return null;
            });
  }

  private Problem problem(Exchange exchange, Throwable failure) {
    Throwable cause = failure;
    while (cause instanceof CompletionException && cause.getCause() != null) {
      cause = cause.getCause();
    }
    for (Class<?> type = cause.getClass(); type != null; type = type.getSuperclass()) {
      Function<Throwable, Problem> mapping = mappings.get(type);
      if (mapping != null) {
        Problem problem = mapping.apply(cause);
        return problem.status() < 500
            ? problem
            : problem.with("errorId", RequestId.logFailure(exchange, cause));
      }
    }
    return ErrorLog.serverError(RequestId.logFailure(exchange, cause));
  }

  private static void fillIn(ContainerResponseContext response) {
    if (response.getStatus() >= 400 && response.getStatus() <= 599 && !response.hasEntity()) {
      Response problem = plain(response.getStatus()).toResponse();
      response.getHeaders().remove(HttpHeaders.CONTENT_LENGTH);
      response.getHeaders().remove(HttpHeaders.CONTENT_ENCODING);
      response.setEntity(
          problem.getEntity(), response.getEntityAnnotations(), problem.getMediaType());
    }
  }

  private static Problem plain(int status) {
    Response.Status known = Response.Status.fromStatusCode(status);
    return Problem.of(
        status, known == null ? "The request failed." : known.getReasonPhrase() + ".");
  }
}
