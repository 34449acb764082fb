package dev.waypost.it.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** What a real SDK records of {@link Traced}, whoever starts the spans. */
abstract class TelemetrySuite extends HttpSuite {
  private final AtomicInteger traces = new AtomicInteger();

  @Override
  protected App app() {
    return super.app().add(Traced.class);
  }

  /** Spans and metrics are exported after the answer has gone. */
  final String await(String path, String part) {
    String body = get(path).hasStatus(200).body();
    for (int i = 0; i < 400 && !body.contains(part); i++) {
      LockSupport.parkNanos(25_000_000);
      body = get(path).body();
    }
    assertThat(body).contains(part);
    return body;
  }

  final String newTrace() {
    return "%032x".formatted(traces.incrementAndGet());
  }

  final Reply send(String verb, String path, String trace) {
    return request(verb, path).header("traceparent", "00-" + trace + "-00000000000000ab-01").send();
  }

  final String spanOf(String verb, String path, int status) {
    String trace = newTrace();
    send(verb, path, trace).hasStatus(status);
    return await("/spans/" + trace, "|");
  }

  final String named(String verb, String template) {
    String route = base().getPath() + template;
    return verb + " " + route + " | " + route + " | ";
  }

  final void countsRequestsByTemplate() {
    for (int id = 1; id <= 3; id++) {
      get("/orders/" + id + "/counted").hasStatus(200);
    }
    await("/durations", "GET " + base().getPath() + "/orders/{id}/counted x3");
  }

  @Test
  void theSpanAndItsRouteAreTheCleanTemplate() {
    assertThat(spanOf("GET", "/ORDERS/5", 200)).isEqualTo(named("GET", "/orders/{id}") + "UNSET");
  }

  @Test
  void oneMethodIsNamedForEachRouteAndVerbThatReachesIt() {
    assertThat(spanOf("GET", "/orders/5", 200)).startsWith(named("GET", "/orders/{id}"));
    assertThat(spanOf("GET", "/purchases/5", 200)).startsWith(named("GET", "/purchases/{id}"));
    assertThat(spanOf("HEAD", "/orders/5", 200)).startsWith(named("HEAD", "/orders/{id}"));
  }

  @Test
  void aConventionRouteHasItsControllerFilledIn() {
    assertThat(spanOf("GET", "/Products/5", 200)).startsWith(named("GET", "/products/{id}"));
  }

  @Test
  void aSubResourceAddsItsPath() {
    assertThat(spanOf("GET", "/orders/5/lines/2", 200))
        .startsWith(named("GET", "/orders/{id}/lines/{line}"));
  }

  @Test
  void refusedAndFailedRequestsAreNamedToo() {
    assertThat(spanOf("DELETE", "/orders/5", 401)).startsWith(named("DELETE", "/orders/{id}"));
    assertThat(spanOf("GET", "/orders/5/broken", 500))
        .isEqualTo(named("GET", "/orders/{id}/broken") + "ERROR");
  }

  @Test
  void aPlainResourceIsNamedByItsPath() {
    assertThat(spanOf("GET", "/spans/none", 200)).startsWith(named("GET", "/spans/{trace}"));
  }

  @Test
  void theMethodRunsInTheCallersTrace() {
    String trace = newTrace();
    send("GET", "/orders/5", trace).hasBody(trace);
  }
}
