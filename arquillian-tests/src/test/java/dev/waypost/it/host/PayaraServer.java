package dev.waypost.it.host;

import dev.waypost.it.host.war.ControlServlet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import org.jboss.shrinkwrap.api.spec.WebArchive;

/** A running Payara of either kind, or GlassFish, driven through its {@link ControlServlet}. */
final class PayaraServer implements Server {
  /** Once it is used, the default data source would listen on every interface. */
  static final String JVM_FLAGS =
      "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xms512m -Xmx2g -Dh2.bindAddress="
          + Scratch.LOOPBACK;

  /** Starts Payara on the port with the control WAR deployed, and returns what stops it. */
  interface Launcher {
    AutoCloseable launch(Path directory, int port, WebArchive control) throws Exception;
  }

  private final Path directory = Scratch.directory();
  private final int port = Scratch.freePort();
  private final String token = UUID.randomUUID().toString();
  private final AutoCloseable process;

  PayaraServer(Launcher launcher) throws Exception {
    App control =
        App.of(ControlServlet.class)
            .withoutApplication()
            .withoutWaypost()
            .resource(ControlServlet.TOKEN, token);
    process = launcher.launch(directory, port, Wars.build(control, "control"));
  }

  @Override
  public Running deploy(App app, String name) throws IOException {
    Path war = Wars.write(app, name, directory);
    Reply reply = control("deploy", "--name=" + name, "--contextroot=" + name, war.toString());
    Files.delete(war);
    if (reply.status() == ControlServlet.COMMAND_FAILED) {
      throw new Refused(reply.body(), null);
    }
    reply.hasStatus(200);
    return new Running(port, () -> control("undeploy", name).hasStatus(200));
  }

  @Override
  public int logLength() {
    return Integer.parseInt(control("log-length").hasStatus(200).body());
  }

  @Override
  public String logFrom(int offset) {
    return control("log", String.valueOf(offset)).hasStatus(200).body();
  }

  @Override
  public void close() throws Exception {
    process.close();
  }

  private Reply control(String command, String... arguments) {
    return new Call(port, "POST", "/control/" + command)
        .header(ControlServlet.TOKEN, token)
        .body("text/plain;charset=UTF-8", String.join("\n", arguments))
        .timeout(Duration.ofMinutes(2))
        .send();
  }
}
