package dev.waypost.it.host;

import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;

/** An application on the server. Requests go to its base path, as in {@code /app7/api}. */
public final class Deployment implements HttpCaller, AutoCloseable {
  private static final AtomicInteger COUNT = new AtomicInteger();

  private final Server server;
  private final int port;
  private final String name;
  private final String basePath;
  private final int logStart;

  /** Null once it has run, as it may hold the application's class loader. */
  private AutoCloseable undeploy;

  private Deployment(
      Server server, Server.Running running, String name, String basePath, int logStart) {
    this.server = server;
    this.port = running.port();
    this.undeploy = running.undeploy();
    this.name = name;
    this.basePath = basePath;
    this.logStart = logStart;
  }

  static Deployment start(Server server, App app) {
    String name = app.contextRoot != null ? app.contextRoot : "app" + COUNT.incrementAndGet();
    int logStart = server.logLength();
    try {
      return new Deployment(server, server.deploy(app, name), name, app.basePath(), logStart);
    } catch (Refused e) {
      throw new Refused(e.getMessage() + "\n" + server.logFrom(logStart), e.getCause());
    } catch (Exception e) {
      throw new IllegalStateException("Could not hand the application to " + Host.current(), e);
    }
  }

  @Override
  public URI base() {
    return at(basePath).base();
  }

  /** Calls under another path of the same WAR: a second application, a servlet, or "". */
  public HttpCaller at(String path) {
    URI base = URI.create("http://" + Scratch.LOOPBACK + ":" + port + "/" + name + App.tidy(path));
    return () -> base;
  }

  /** What the server has logged since this deployment began. */
  public String log() {
    return server.logFrom(logStart);
  }

  /** Undeploys the application. */
  @Override
  public void close() {
    try (AutoCloseable once = undeploy) {
      undeploy = null;
    } catch (Exception e) {
      throw new IllegalStateException("Could not undeploy " + name, e);
    }
  }
}
