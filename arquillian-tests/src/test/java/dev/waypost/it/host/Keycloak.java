package dev.waypost.it.host;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The Keycloak in the folder that {@code keycloak.home} names, listening on 127.0.0.1 alone. */
public final class Keycloak implements AutoCloseable {
  private final String password = "admin";
  private final String address;
  private final Process process;

  /** Starts it, which takes about two minutes the first time in a folder. */
  public Keycloak() throws Exception {
    Path home = Path.of(System.getProperty("keycloak.home"));
    Path log = Path.of("target", "keycloak.log");
    int port = Scratch.freePort();
    address = "http://" + Scratch.LOOPBACK + ":" + port;
    ProcessBuilder command =
        new ProcessBuilder(
                "sh",
                home.resolve("bin/kc.sh").toString(),
                "start-dev",
                "--cache=local",
                "--http-host=" + Scratch.LOOPBACK,
                "--http-port=" + port,
                "--http-management-host=" + Scratch.LOOPBACK,
                "--http-management-port=" + Scratch.freePort())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    Path jdk =
        Jdks.atLeast21().orElseThrow(() -> new IOException("Keycloak needs JDK 21 or later."));
    command
        .environment()
        .putAll(
            Map.of(
                "JAVA_HOME", jdk.toString(),
                "JAVA_OPTS_APPEND", "-XX:TieredStopAtLevel=1",
                "KC_DEBUG", "false",
                "KC_BOOTSTRAP_ADMIN_USERNAME", "admin",
                "KC_BOOTSTRAP_ADMIN_PASSWORD", password));
    process = command.start();
    Instant end = Instant.now().plus(Duration.ofMinutes(5));
    while (!isUp(log)) {
      if (!process.isAlive() || Instant.now().isAfter(end)) {
        close();
        throw new IOException("Keycloak did not start:\n" + Files.readString(log));
      }
      Thread.sleep(500);
    }
  }

  /** It listens, and answers 503, while it still prepares its database. */
  private boolean isUp(Path log) throws IOException {
    return Files.readString(log).contains("Listening on")
        && call("GET", "/realms/master").send().status() == 200;
  }

  public String address() {
    return address;
  }

  /** A call to the admin API, for a path under {@code /admin/realms}. */
  public Call admin(String method, String path) {
    JsonNode tokens = tokens("master", "client_id=admin-cli&username=admin&password=" + password);
    return call(method, "/admin/realms" + path).bearer(tokens.path("access_token").asText());
  }

  /** The answer to a password grant with these form fields. */
  public JsonNode tokens(String realm, String fields) {
    return call("POST", "/realms/" + realm + "/protocol/openid-connect/token")
        .form("grant_type=password&" + fields)
        .send()
        .hasStatus(200)
        .json();
  }

  private Call call(String method, String path) {
    return Call.to(method, address + path).timeout(Duration.ofSeconds(90));
  }

  @Override
  public void close() throws InterruptedException {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroy();
    process.waitFor(20, TimeUnit.SECONDS);
    children.forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().waitFor();
  }
}
