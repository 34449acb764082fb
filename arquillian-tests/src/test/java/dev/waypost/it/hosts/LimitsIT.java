package dev.waypost.it.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Scratch;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import org.glassfish.grizzly.http.server.HttpServer;
import org.glassfish.jersey.grizzly2.httpserver.GrizzlyHttpServerFactory;
import org.glassfish.jersey.server.ResourceConfig;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Input past the limits is refused, and input at them is served. */
class LimitsIT extends HttpSuite {
  @Override
  protected App app() {
    return App.of(SmallServer.Inputs.class);
  }

  private static String segments(int count) {
    return "/path" + "/a".repeat(count - 1);
  }

  private static String values(int count) {
    return "/query?v=1" + "&v=1".repeat(count - 1);
  }

  @Test
  void segmentsAreLimited() {
    get(segments(256)).hasBody("509");
    get(segments(257)).isProblem(414, "256 segments");
  }

  @Test
  void queryValuesAreLimited() {
    get(values(1000)).hasBody("1000");
    get(values(1001)).isProblem(400, "1000 values");
  }

  @Test
  void regexStepsAreLimited() {
    get("/costly/aaaaab").hasBody("6");
    get("/costly/" + "a".repeat(2000)).isProblem(400, "too many steps");
  }

  @Test
  void anOverlongPathIsRefusedByTheHostOrByUs() {
    assertThat(get("/path/" + "a".repeat(9000)).status()).isIn(400, 414);
  }

  @Test
  @OnHosts({Host.GRIZZLY, Host.GRIZZLY4})
  void belowABasePathGrizzlyRefusesAnEncodedSlashUntilToldOtherwise() {
    HttpServer server =
        GrizzlyHttpServerFactory.createHttpServer(
            URI.create("http://127.0.0.1:0/api/"), new ResourceConfig(SmallServer.Inputs.class));
    try {
      String url =
          "http://127.0.0.1:"
              + server.getListeners().iterator().next().getPort()
              + "/api/path/a%2Fb";
      Call.to("GET", url).send().hasStatus(500);
      server.getHttpHandler().setAllowEncodedSlash(true);
      Call.to("GET", url).send().hasBody("3");
    } finally {
      server.shutdownNow();
    }
  }

  @Nested
  @OnHosts({Host.GRIZZLY, Host.GRIZZLY4})
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  class UnderASmallHeap {
    private static final int HUGE = 500_000;

    private Process process;
    private String root;

    @BeforeAll
    void start() throws IOException {
      process =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-Xmx48m",
                  "-XX:+ExitOnOutOfMemoryError",
                  "-XX:ActiveProcessorCount=2",
                  "-XX:TieredStopAtLevel=1",
                  "-cp",
                  System.getProperty("java.class.path"),
                  SmallServer.class.getName())
              .redirectError(Redirect.to(Path.of("target", "small-server.log").toFile()))
              .start();
      root =
          "http://" + Scratch.LOOPBACK + ":" + Integer.parseInt(process.inputReader().readLine());
    }

    @AfterAll
    void stop() throws InterruptedException {
      process.destroyForcibly().waitFor();
    }

    private Reply call(String target) {
      return Call.to("GET", root + target).timeout(Duration.ofSeconds(10)).send();
    }

    @Test
    void thePathHasALongestLength() {
      call("/path/" + "a".repeat(8000)).hasBody("8000");
      call("/path/" + "a".repeat(8192)).isProblem(414, "8192 characters");
    }

    @Test
    void hugeInputIsRefusedAgainAndAgain() {
      for (int i = 0; i < 10; i++) {
        call("/path/" + "a".repeat(HUGE)).isProblem(414);
        call("/path/" + "%C3%A9".repeat(HUGE / 6)).isProblem(414);
        call(segments(HUGE / 2)).isProblem(414);
        call(segments(4000)).isProblem(414, "segments");
        call(values(HUGE / 4)).isProblem(400, "1000 values");
        call("/costly/" + "a".repeat(8000)).isProblem(400, "too many steps");
        assertThat(call("/deep/" + "a".repeat(8000)).status()).isIn(400, 404);
      }
      call("/path/a").hasBody("1");
    }
  }
}
