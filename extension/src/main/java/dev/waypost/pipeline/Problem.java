package dev.waypost.pipeline;

import jakarta.ws.rs.BadRequestException;
import jakarta.ws.rs.ClientErrorException;
import jakarta.ws.rs.ForbiddenException;
import jakarta.ws.rs.InternalServerErrorException;
import jakarta.ws.rs.NotAcceptableException;
import jakarta.ws.rs.NotAllowedException;
import jakarta.ws.rs.NotAuthorizedException;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.NotSupportedException;
import jakarta.ws.rs.ServerErrorException;
import jakarta.ws.rs.ServiceUnavailableException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An error answer in the form of RFC 9457, {@code application/problem+json}. Instances are
 * immutable.
 *
 * <pre>{@code
 * throw Problem.of(409, "The order has been shipped.").with("orderId", 5).toException();
 * }</pre>
 */
public final class Problem {
  /** The media type of a problem. */
  public static final String MEDIA_TYPE = "application/problem+json";

  /** The registered phrases that {@link Response.Status} lacks. */
  private static final Map<Integer, String> PHRASES =
      Map.of(
          421,
          "Misdirected Request",
          422,
          "Unprocessable Content",
          423,
          "Locked",
          424,
          "Failed Dependency",
          425,
          "Too Early",
          426,
          "Upgrade Required",
          506,
          "Variant Also Negotiates",
          507,
          "Insufficient Storage",
          508,
          "Loop Detected",
          510,
          "Not Extended");

  private final int status;
  private final String detail;
  private final Map<String, Object> members;
  private final List<Map.Entry<String, String>> headers;

  private Problem(
      int status,
      String detail,
      Map<String, Object> members,
      List<Map.Entry<String, String>> headers) {
    this.status = status;
    this.detail = detail;
    this.members = members;
    this.headers = headers;
  }

  /** A problem with a status from 400 to 599, and a sentence that any client may read. */
  public static Problem of(int status, String detail) {
    if (status < 400 || status > 599) {
      throw new IllegalArgumentException(
          "A problem's status is from 400 to 599, not " + status + ".");
    }
    return new Problem(status, detail, Map.of(), List.of());
  }

  /** The problem that an exception from {@link #toException} stands for. */
  public static Optional<Problem> from(Throwable exception) {
    return exception.getCause() instanceof Cause cause
        ? Optional.of(cause.problem)
        : Optional.empty();
  }

  /**
   * Adds a member, or replaces {@code type} or {@code title}. Numbers, booleans, lists and maps
   * keep their form; anything else is written as text.
   */
  public Problem with(String member, Object value) {
    Map<String, Object> all = new LinkedHashMap<>(members);
    all.put(member, value);
    return new Problem(status, detail, all, headers);
  }

  /** Adds a header to the answer. */
  public Problem header(String name, String value) {
    List<Map.Entry<String, String>> all = new ArrayList<>(headers);
    all.add(Map.entry(name, value));
    return new Problem(status, detail, members, all);
  }

  /** The HTTP status. */
  public int status() {
    return status;
  }

  /** The sentence for the client. */
  public String detail() {
    return detail;
  }

  /** The complete answer. */
  public Response toResponse() {
    Response.Status known = Response.Status.fromStatusCode(status);
    Map<String, Object> body = new LinkedHashMap<>();
    body.put("type", "about:blank");
    body.put(
        "title",
        known == null ? PHRASES.getOrDefault(status, "HTTP " + status) : known.getReasonPhrase());
    body.putAll(members);
    body.put("status", status);
    body.put("detail", detail);
    return head().type(ProblemJson.TYPE).entity(ProblemJson.write(body)).build();
  }

  /**
   * The JAX-RS exception of this status, such as {@link NotFoundException}. The application's
   * exception mappers get it first; if they decline, the answer is this problem.
   */
  public WebApplicationException toException() {
    Response head = head().build();
    Cause cause = new Cause(this);
    return switch (status) {
      case 400 -> new BadRequestException(detail, head, cause);
      case 401 -> new NotAuthorizedException(detail, head, cause);
      case 403 -> new ForbiddenException(detail, head, cause);
      case 404 -> new NotFoundException(detail, head, cause);
      case 406 -> new NotAcceptableException(detail, head, cause);
      case 415 -> new NotSupportedException(detail, head, cause);
      case 500 -> new InternalServerErrorException(detail, head, cause);
      case 503 -> new ServiceUnavailableException(detail, head, cause);
      default -> {
        if (status == 405 && head.getHeaders().containsKey(HttpHeaders.ALLOW)) {
          yield new NotAllowedException(detail, head, cause);
        }
        yield status < 500
            ? new ClientErrorException(detail, head, cause)
            : new ServerErrorException(detail, head, cause);
      }
    };
  }

  private Response.ResponseBuilder head() {
    Response.ResponseBuilder head = Response.status(status);
    headers.forEach(header -> head.header(header.getKey(), header.getValue()));
    return head;
  }

  /** Carries a problem past the exception mappers, which an exception with an entity would skip. */
  private static final class Cause extends Exception {
    private static final long serialVersionUID = 1;
    private final transient Problem problem;

    Cause(Problem problem) {
      super(problem.detail, null, false, false);
      this.problem = problem;
    }
  }
}
