package dev.waypost.benchmarks;

import dev.waypost.Routes;
import jakarta.ws.rs.core.SecurityContext;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.security.Principal;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.glassfish.jersey.internal.MapPropertiesDelegate;
import org.glassfish.jersey.server.ApplicationHandler;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.ContainerResponse;
import org.glassfish.jersey.server.spi.ContainerResponseWriter;

/** Sends requests through Jersey's {@link ApplicationHandler}, with no socket. */
final class InProcess {
  /**
   * The calls after which JDK 17 generates a method's reflective accessor. A sample of requests
   * passes it before timing. A sweep of a large table stays below it: the class loaders of 10,000
   * accessors would lengthen every collection, for all contenders.
   */
  static final int INFLATION_THRESHOLD = 60;

  private static final Caller USER = new Caller("user");

  private final ApplicationHandler handler;

  InProcess(ApplicationHandler handler) {
    this.handler = handler;
  }

  boolean hasWaypost() {
    return handler.getInjectionManager().getInstance(Routes.class) != null;
  }

  /** The work of sending these requests, whose answers are checked first. */
  Work work(List<Call> calls) {
    int passes = calls.size() > 1_000 ? 1 : INFLATION_THRESHOLD + 1;
    for (int i = 0; i < passes; i++) {
      calls.forEach(this::check);
    }
    return new Work(calls, (call, sink) -> sink.consume(send(call, USER)));
  }

  void check(Call call) {
    checkAs(USER.role(), call);
  }

  void checkAs(String role, Call call) {
    Reply reply = send(call, new Caller(role));
    call.check(reply.status, reply.body.toString(StandardCharsets.UTF_8));
  }

  private Reply send(Call call, Caller caller) {
    ContainerRequest request =
        new ContainerRequest(
            Call.BASE,
            call.uri(),
            call.verb(),
            caller,
            new MapPropertiesDelegate(),
            handler.getConfiguration());
    Reply reply = new Reply();
    request.setWriter(reply);
    handler.handle(request);
    return reply;
  }

  private record Caller(String role) implements SecurityContext, Principal {
    @Override
    public String getName() {
      return "caller";
    }

    @Override
    public Principal getUserPrincipal() {
      return this;
    }

    @Override
    public boolean isUserInRole(String name) {
      return role.equals(name);
    }

    @Override
    public boolean isSecure() {
      return false;
    }

    @Override
    public String getAuthenticationScheme() {
      return BASIC_AUTH;
    }
  }

  private static final class Reply implements ContainerResponseWriter {
    final ByteArrayOutputStream body = new ByteArrayOutputStream();
    int status;

    @Override
    public OutputStream writeResponseStatusAndHeaders(long length, ContainerResponse response) {
      status = response.getStatus();
      return body;
    }

    @Override
    public boolean suspend(long timeOut, TimeUnit unit, TimeoutHandler handler) {
      throw new IllegalStateException("A measured request must end on its own thread.");
    }

    @Override
    public void setSuspendTimeout(long timeOut, TimeUnit unit) {
      throw new IllegalStateException("The request is not suspended.");
    }

    @Override
    public void commit() {
      // The body is already in memory.
    }

    @Override
    public void failure(Throwable error) {
      throw new IllegalStateException("A request failed.", error);
    }

    @Override
    public boolean enableResponseBuffering() {
      // Jersey's 8 KB buffer would add the same cost to each contender, and dilute every ratio.
      return false;
    }
  }
}
