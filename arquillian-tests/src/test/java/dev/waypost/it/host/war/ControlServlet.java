package dev.waypost.it.host.war;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * Runs inside the Payara that the tests started, to deploy their WARs and hand over the log. The
 * path is the command, and the body holds one argument a line.
 */
@WebServlet(urlPatterns = "/*", loadOnStartup = 1)
public class ControlServlet extends HttpServlet {
  /** The name of a header, and of the resource that holds the value which it must have. */
  public static final String TOKEN = "control-token";

  public static final int COMMAND_FAILED = 422;
  private static final long serialVersionUID = 1L;

  private transient LogTap log;
  private String token;

  @Override
  public void init() throws ServletException {
    try (InputStream in = ControlServlet.class.getResourceAsStream("/" + TOKEN)) {
      token = new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new ServletException(e);
    }
  }

  @Override
  protected synchronized void doPost(HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    if (!token.equals(request.getHeader(TOKEN))) {
      response.sendError(HttpServletResponse.SC_FORBIDDEN);
      return;
    }
    if (log == null) {
      // Not in init: Arquillian reads the console to learn that the server is up.
      log = LogTap.install();
    }
    String command = request.getPathInfo().substring(1);
    String[] arguments = request.getReader().lines().toArray(String[]::new);
    response.setContentType("text/plain;charset=UTF-8");
    switch (command) {
      case "log-length" -> response.getWriter().print(log.length());
      case "log" -> response.getWriter().print(log.from(Integer.parseInt(arguments[0])));
      case "deploy", "undeploy" -> {
        String failure = runApart(command, arguments);
        if (failure != null) {
          response.setStatus(COMMAND_FAILED);
          response.getWriter().print(failure);
        }
      }
      default -> response.sendError(HttpServletResponse.SC_NOT_FOUND);
    }
  }

  /** Uses a new thread, so that nothing of this request or this WAR is in the command's context. */
  private static String runApart(String command, String[] arguments) throws ServletException {
    FutureTask<String> task = new FutureTask<>(() -> run(command, arguments));
    Thread thread = new Thread(null, task, command, 0, false);
    thread.setContextClassLoader(ControlServlet.class.getClassLoader().getParent());
    thread.start();
    try {
      return task.get();
    } catch (ExecutionException | InterruptedException e) {
      throw new ServletException(e);
    }
  }

  /** Runs an asadmin command, by reflection since Payara's API is not on the test class path. */
  private static String run(String command, String[] arguments)
      throws ReflectiveOperationException {
    Class<?> runnerType = Class.forName("org.glassfish.embeddable.CommandRunner");
    Class<?> resultType = Class.forName("org.glassfish.embeddable.CommandResult");
    Object runner =
        Class.forName("org.glassfish.internal.api.Globals")
            .getMethod("get", Class.class)
            .invoke(null, runnerType);
    Object result =
        runnerType
            .getMethod("run", String.class, String[].class)
            .invoke(runner, command, arguments);
    if (!resultType.getMethod("getExitStatus").invoke(result).toString().equals("FAILURE")) {
      return null;
    }
    return LogTap.messages((Throwable) resultType.getMethod("getFailureCause").invoke(result))
        + resultType.getMethod("getOutput").invoke(result);
  }
}
