package dev.waypost.benchmarks;

import dev.waypost.Route;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URL;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.glassfish.jersey.grizzly2.httpserver.GrizzlyHttpServerFactory;

/** An application served on a loopback port by a JVM of its own. */
public final class Server implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final String PREBOOT =
      "set configs.config.server-config.network-config.network-listeners.network-listener"
          + ".http-listener.address="
          + LOOPBACK
          + "\n";

  private static final String APPLICATION =
      """
      package application;
      @jakarta.ws.rs.ApplicationPath("/")
      public class R0 extends jakarta.ws.rs.core.Application {}
      """;

  /** Makes the resources CDI beans in both WARs, as Waypost's annotations would in one only. */
  private static final String BEANS =
      "<beans xmlns='https://jakarta.ee/xml/ns/jakartaee' version='4.0' bean-discovery-mode='all'/>";

  private final Process process;
  private final Thread stopper;
  private final Path log;
  private final String readyLine;
  private final int port;

  private Server(List<String> command, Path log, String readyLine, int port) throws IOException {
    this.process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    this.stopper = new Thread(process::destroyForcibly);
    this.log = log;
    this.readyLine = readyLine;
    this.port = port;
    Runtime.getRuntime().addShutdownHook(stopper);
  }

  static Server grizzly(Lab lab, App app) throws IOException {
    lab.classes(app);
    int port = freePort();
    List<String> command = lab.command(Server.class, app);
    command.add(String.valueOf(port));
    return new Server(command, lab.file("grizzly-" + app.style().word() + ".log"), "Serving", port);
  }

  /** The JVM that runs Grizzly. */
  public static void main(String[] arguments) throws InterruptedException {
    App app = new App(Style.valueOf(arguments[1]), Integer.parseInt(arguments[2]));
    URI uri = URI.create("http://" + LOOPBACK + ":" + arguments[3] + "/");
    Lab.decode(arguments[0])
        .assemble(app)
        .start(config -> GrizzlyHttpServerFactory.createHttpServer(uri, config));
    System.out.println("Serving " + uri);
    Thread.currentThread().join();
  }

  static Server payara(Lab lab, App app, String jar) throws IOException {
    String name = "payara-" + app.style().word();
    Path war = lab.file(name + ".war");
    writeWar(lab, app, war);
    Path preboot = Files.writeString(lab.file("preboot.txt"), PREBOOT);
    int port = freePort();
    List<String> command = Lab.java();
    command.add("-Djava.io.tmpdir=" + Files.createDirectories(lab.file("tmp")));
    command.add("-Dh2.bindAddress=" + LOOPBACK);
    // With --nocluster as well, Payara would start Hazelcast on every interface.
    command.addAll(List.of("-jar", jar, "--nohazelcast", "--disablephonehome"));
    command.addAll(List.of("--prebootcommandfile", preboot.toString()));
    command.addAll(List.of("--port", String.valueOf(port)));
    command.addAll(List.of("--deploy", war.toString(), "--contextroot", "/"));
    return new Server(command, lab.file(name + ".log"), " ready in ", port);
  }

  private static void writeWar(Lab lab, App app, Path war) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(war))) {
      for (Path root : List.of(lab.classes(app), lab.compile(List.of(APPLICATION)))) {
        try (Stream<Path> files = Files.walk(root)) {
          for (Path file : files.filter(Files::isRegularFile).toList()) {
            zip.putNextEntry(
                new ZipEntry("WEB-INF/classes/" + root.toUri().relativize(file.toUri())));
            Files.copy(file, zip);
          }
        }
      }
      zip.putNextEntry(new ZipEntry("WEB-INF/beans.xml"));
      zip.write(BEANS.getBytes(StandardCharsets.UTF_8));
      if (app.style().hasJar()) {
        URL jar = Route.class.getProtectionDomain().getCodeSource().getLocation();
        zip.putNextEntry(new ZipEntry("WEB-INF/lib/waypost.jar"));
        Files.copy(Path.of(URI.create(jar.toString())), zip);
      }
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  String url() {
    return "http://" + LOOPBACK + ":" + port;
  }

  /** Waits until the server is up, and checks its answers. */
  void check(List<Call> calls) throws IOException, InterruptedException {
    long began = System.nanoTime();
    while (!Files.readString(log, StandardCharsets.ISO_8859_1).contains(readyLine)) {
      if (process.waitFor(200, TimeUnit.MILLISECONDS)
          || System.nanoTime() - began > PATIENCE.toNanos()) {
        throw new IllegalStateException("The server did not start; see " + log);
      }
    }
    HttpClient client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    for (Call call : calls) {
      HttpRequest request =
          HttpRequest.newBuilder(URI.create(url() + call.path()))
              .method(call.verb(), HttpRequest.BodyPublishers.noBody())
              .timeout(PATIENCE)
              .build();
      HttpResponse<String> response = client.send(request, HttpResponse.BodyHandlers.ofString());
      call.check(response.statusCode(), response.body());
    }
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, 10, TimeUnit.SECONDS).join();
    process.destroyForcibly();
    Runtime.getRuntime().removeShutdownHook(stopper);
  }
}
