package dev.waypost.it.host;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;
import org.jboss.shrinkwrap.api.spec.WebArchive;

/** Starts full Payara Server or GlassFish, on a copy of its stock domain. */
final class StockDomain {
  private static final Duration START_LIMIT = Duration.ofMinutes(3);
  private static final Pattern FIXED_PORT =
      Pattern.compile("(?<=\")(3700|3820|3920|4848|7676|8181|8686)(?=\")|(?<=telnet.port=)6666");
  private static final String NO_BROKER =
      """
      <jms-service type="%s" default-jms-host="none">
        <jms-host name="none" host="%s" port="%s" lazy-init="%s"/>
      </jms-service>
      """;

  /** GlassFish's class loader fails when two of Weld's threads define one package at once. */
  private static final String SERIAL_WELD =
      "<jvm-options>-Dorg.jboss.weld.bootstrap.concurrentDeployment=false</jvm-options>";

  private StockDomain() {}

  /** Payara Server from {@code payara.home}, without its data grid, broker and phone-home. */
  static Server payara() throws Exception {
    return start(
        "payara.home",
        xml ->
            change(
                xml,
                "<hazelcast-config-specific-configuration>",
                "<phone-home-runtime-configuration enabled=\"false\"/>"
                    + NO_BROKER.formatted("DISABLED", Scratch.LOOPBACK, freePort(), false)
                    + "<hazelcast-config-specific-configuration enabled=\"false\">"));
  }

  /**
   * GlassFish from {@code glassfish.home}. Told that its broker is remote, it starts none. Its
   * default database, which would need a server of its own, is put in memory.
   */
  static Server glassFish() throws Exception {
    String broker = NO_BROKER.formatted("REMOTE", Scratch.LOOPBACK, freePort(), true);
    return start(
        "glassfish.home",
        stock -> {
          String xml = change(stock, "<http-service>", broker + "<http-service>");
          xml = change(xml, "derby.jdbc.ClientDataSource", "derby.jdbc.EmbeddedDataSource");
          xml = change(xml, "</java-config>", SERIAL_WELD + "</java-config>");
          return change(xml, "sun-appserv-samples", "memory:default");
        });
  }

  private static Server start(String homeProperty, UnaryOperator<String> settings)
      throws Exception {
    Path glassfish = Path.of(System.getProperty(homeProperty), "glassfish");
    return new PayaraServer(
        (directory, port, control) -> launch(glassfish, settings, directory, port, control));
  }

  private static AutoCloseable launch(
      Path glassfish, UnaryOperator<String> settings, Path directory, int port, WebArchive control)
      throws Exception {
    Path domain = directory.resolve("domain1");
    copy(glassfish.resolve("domains/domain1"), domain);
    Path config = domain.resolve("config/domain.xml");
    Files.writeString(config, settings.apply(confine(Files.readString(config), port)));
    Path autodeploy = Files.createDirectories(domain.resolve("autodeploy"));
    control.as(ZipExporter.class).exportTo(autodeploy.resolve("control.war").toFile());

    Path console = directory.resolve("console.log");
    Process asadmin =
        new ProcessBuilder(
                Jdks.current().resolve("bin/java").toString(),
                "-jar",
                glassfish.resolve("lib/client/appserver-cli.jar").toString(),
                "start-domain",
                "--verbose",
                "--domaindir",
                directory.toString(),
                "domain1")
            .redirectErrorStream(true)
            .redirectOutput(console.toFile())
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(asadmin)));

    Instant limit = Instant.now().plus(START_LIMIT);
    while (!Files.exists(autodeploy.resolve("control.war_deployed"))) {
      if (!asadmin.isAlive() || Instant.now().isAfter(limit)) {
        stop(asadmin);
        throw new IllegalStateException("The server did not come up; see " + console);
      }
      Thread.sleep(200);
    }
    return () -> stop(asadmin);
  }

  /** Puts every listener on a free loopback port. */
  private static String confine(String stock, int port) {
    String loopback = "address=\"" + Scratch.LOOPBACK + "\"";
    String flags =
        Stream.of((PayaraServer.JVM_FLAGS + PayaraMicro.FEWER_COLLECTIONS).split(" "))
            .map(flag -> "<jvm-options>" + flag + "</jvm-options>")
            .collect(Collectors.joining());
    String xml = FIXED_PORT.matcher(stock).replaceAll(fixed -> freePort());
    xml = change(xml, "port=\"8080\"", "port=\"" + port + "\"");
    xml = change(xml, "address=\"0.0.0.0\"", loopback);
    xml = change(xml, "<network-listener port", "<network-listener " + loopback + " port");
    xml = change(xml, "<jmx-connector ", "<jmx-connector enabled=\"false\" ");
    return change(xml, "<jvm-options>-Xmx512m</jvm-options>", flags);
  }

  private static String change(String xml, String from, String to) {
    if (!xml.contains(from)) {
      throw new IllegalStateException("This version's domain.xml has no " + from);
    }
    return xml.replace(from, to);
  }

  private static String freePort() {
    try {
      return String.valueOf(Scratch.freePort());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.toList()) {
        Files.copy(file, to.resolve(from.relativize(file)));
      }
    }
  }

  private static void stop(Process asadmin) {
    List<ProcessHandle> server = asadmin.descendants().toList();
    asadmin.destroyForcibly();
    server.forEach(ProcessHandle::destroyForcibly);
  }
}
