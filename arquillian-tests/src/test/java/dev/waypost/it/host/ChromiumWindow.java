package dev.waypost.it.host;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/** A Chromium window, driven by the few WebDriver commands that a form needs. */
public final class ChromiumWindow implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Process driver;
  private String address;

  ChromiumWindow(Path executable, List<String> flags) throws Exception {
    int port = Scratch.freePort();
    address = "http://" + Scratch.LOOPBACK + ":" + port;
    // The driver listens on loopback only, unless told otherwise.
    driver =
        new ProcessBuilder("chromedriver", "--port=" + port)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      await("the driver", () -> command("GET", "/status", null).path("ready").asBoolean());
      Map<String, Object> options = Map.of("binary", executable.toString(), "args", flags);
      Map<String, Object> wanted = Map.of("alwaysMatch", Map.of("goog:chromeOptions", options));
      JsonNode session = command("POST", "/session", Map.of("capabilities", wanted));
      address += "/session/" + session.path("sessionId").asText();
    } catch (Exception | AssertionError e) {
      stop();
      throw e;
    }
  }

  public ChromiumWindow go(String url) throws Exception {
    command("POST", "/url", Map.of("url", url));
    return this;
  }

  public ChromiumWindow back() throws Exception {
    command("POST", "/back", Map.of());
    return this;
  }

  public ChromiumWindow type(String selector, String text) throws Exception {
    command("POST", element(selector) + "/value", Map.of("text", text));
    return this;
  }

  public ChromiumWindow click(String selector) throws Exception {
    command("POST", element(selector) + "/click", Map.of());
    return this;
  }

  /** Drops a cookie of the page's host, as its expiry would. */
  public ChromiumWindow forget(String cookie) throws Exception {
    command("DELETE", "/cookie/" + cookie, null);
    return this;
  }

  /** Waits until the page's HTML holds this text. */
  public ChromiumWindow shows(String text) throws Exception {
    try {
      await(text, () -> command("GET", "/source", null).asText().contains(text));
    } catch (AssertionError e) {
      throw new AssertionError(
          e.getMessage() + " at " + url() + ":\n" + command("GET", "/source", null), e);
    }
    return this;
  }

  public String url() throws Exception {
    return command("GET", "/url", null).asText();
  }

  private String element(String selector) throws Exception {
    JsonNode found =
        command("POST", "/element", Map.of("using", "css selector", "value", selector));
    return "/element/" + found.elements().next().asText();
  }

  private JsonNode command(String method, String path, Object body)
      throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(address + path))
            .timeout(Duration.ofSeconds(90))
            .method(
                method,
                body == null
                    ? HttpRequest.BodyPublishers.noBody()
                    : HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(body)))
            .build();
    HttpResponse<String> answer = client.send(request, HttpResponse.BodyHandlers.ofString());
    if (answer.statusCode() != 200) {
      throw new IOException(method + " " + path + ": " + answer.body());
    }
    return JSON.readTree(answer.body()).path("value");
  }

  private static void await(String what, Callable<Boolean> condition) throws Exception {
    IOException last = null;
    for (Instant end = Instant.now().plusSeconds(15);
        Instant.now().isBefore(end);
        Thread.sleep(100)) {
      try {
        if (condition.call()) {
          return;
        }
      } catch (IOException notYet) {
        last = notYet;
      }
    }
    throw new AssertionError("Waited in vain for " + what, last);
  }

  @Override
  public void close() throws IOException, InterruptedException {
    try {
      command("DELETE", "", null);
    } finally {
      stop();
    }
  }

  private void stop() throws InterruptedException {
    driver.descendants().forEach(ProcessHandle::destroyForcibly);
    driver.destroyForcibly().waitFor();
  }
}
