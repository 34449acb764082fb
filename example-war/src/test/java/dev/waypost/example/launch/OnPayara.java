package dev.waypost.example.launch;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Serves the shop's WAR on Payara Micro: {@code mvn -q -Prun-payara}. */
public final class OnPayara {
  private static final String LOOPBACK_ONLY =
      "set configs.config.server-config.network-config.network-listeners.network-listener"
          + ".http-listener.address=127.0.0.1\n";

  private OnPayara() {}

  /** Takes the port, Payara Micro's JAR and the WAR as its arguments. */
  public static void main(String[] args) throws IOException, InterruptedException {
    String port = args[0];
    Path war = Path.of(args[2]);
    Path preboot = Files.writeString(war.resolveSibling("preboot.txt"), LOOPBACK_ONLY);
    Process payara =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dshop.development=true",
                // The default data source would otherwise listen on every interface.
                "-Dh2.bindAddress=127.0.0.1",
                "-jar",
                args[1],
                "--nohazelcast",
                "--disablephonehome",
                "--prebootcommandfile",
                preboot.toString(),
                "--port",
                port,
                "--deploy",
                war.toString(),
                "--contextroot",
                "/")
            .redirectErrorStream(true)
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(payara::destroy));

    boolean ready = false;
    try (BufferedReader log = payara.inputReader()) {
      for (String line = log.readLine(); line != null; line = log.readLine()) {
        if (!line.isBlank()) {
          System.out.println(line);
        }
        if (!ready && line.contains(" ready in ")) {
          ready = true;
          Banner.print("Payara Micro", Integer.parseInt(port));
        }
      }
    }
    if (!ready) {
      throw new IllegalStateException("Payara Micro ended with status " + payara.waitFor());
    }
  }
}
