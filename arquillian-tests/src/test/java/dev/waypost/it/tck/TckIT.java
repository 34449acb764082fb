package dev.waypost.it.tck;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.it.host.App;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.tck.TckRun.Outcome;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Runs the server-side tests of the Jakarta REST TCK without Waypost, and then in each other {@link
 * Way}. {@code -Dtck.ways=unused,around} and {@code -Dtck.packages=ee.rs.get,spec.filter} choose
 * fewer. The output of the tests and of the server is kept in {@code target/tck}.
 */
@OnHosts(Host.PAYARA6)
@EnabledIfSystemProperty(named = "tck.lib", matches = ".+")
class TckIT extends HttpSuite {
  static final Path OUTPUT = Path.of("target", "tck");

  @Override
  protected App app() {
    return App.of(TckUsers.class).withoutApplication().withoutWaypost();
  }

  @BeforeAll
  void beforeTheServerStarts() throws IOException {
    TckRun.showToShrinkWrap();
  }

  @Test
  void everyTestEndsAsItDoesWithoutWaypost() throws IOException {
    List<Way> ways =
        listed("tck.ways", "unused,middleware,around").stream()
            .map(name -> Way.valueOf(name.toUpperCase(Locale.ROOT)))
            .filter(way -> way != Way.NONE)
            .toList();
    Files.createDirectories(OUTPUT);
    configure(base());

    Map<String, Outcome> expected = run(Way.NONE);
    assertThat(expected).as("the tests without Waypost").containsValue(Outcome.PASSED);
    List<String> differences = new ArrayList<>();
    for (Way way : ways) {
      Map<String, Outcome> actual = run(way);
      Stream.concat(expected.keySet().stream(), actual.keySet().stream())
          .distinct()
          .filter(test -> expected.get(test) != actual.get(test))
          .map(test -> way + ": " + test + ": " + actual.get(test) + ", not " + expected.get(test))
          .forEach(differences::add);
    }
    assertThat(differences).as("differences from no JAR; see %s", OUTPUT).isEmpty();
  }

  private static void configure(URI server) {
    Map.of(
            "webServerHost", server.getHost(),
            "webServerPort", String.valueOf(server.getPort()),
            "user", TckUsers.DIRECTOR,
            "password", TckUsers.DIRECTOR,
            "authuser", TckUsers.GUEST,
            "authpassword", TckUsers.GUEST,
            "porting.ts.url.class.1", "ee.jakarta.tck.ws.rs.lib.implementation.sun.common.SunRIURL")
        .forEach(System::setProperty);
  }

  private Map<String, Outcome> run(Way way) throws IOException {
    Instant start = Instant.now();
    int logStart = log().length();
    AtomicInteger wars = new AtomicInteger();
    TckContainer.deployer =
        war -> {
          wars.incrementAndGet();
          return deployForClass(way.addTo(war));
        };
    Map<String, Outcome> outcomes =
        TckRun.of(listed("tck.packages", ""), OUTPUT.resolve(way + ".log"));
    String log = log().substring(logStart);
    Files.writeString(OUTPUT.resolve(way + "-server.log"), log);

    long reached = log.lines().filter(line -> line.contains(IdleMiddleware.RAN)).count();
    System.out.printf(
        "TCK, %s: %d passed, %d failed, %d disabled by the TCK; %d WARs, middleware ran in %d; %d s%n",
        way,
        Collections.frequency(outcomes.values(), Outcome.PASSED),
        Collections.frequency(outcomes.values(), Outcome.FAILED),
        Collections.frequency(outcomes.values(), Outcome.DISABLED),
        wars.get(),
        reached,
        Duration.between(start, Instant.now()).toSeconds());
    outcomes.keySet().stream()
        .filter(test -> outcomes.get(test) == Outcome.FAILED)
        .forEach(test -> System.out.println("TCK, " + way + ": failed " + test));
    assertThat(reached > 0).as("middleware ran, in the way %s", way).isEqualTo(way.hasMiddleware());
    return outcomes;
  }

  private static List<String> listed(String property, String otherwise) {
    return List.of(System.getProperty(property, otherwise).split(","));
  }
}
