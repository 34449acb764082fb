package dev.waypost.it.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.Route;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Trait;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.metrics.SdkMeterProvider;
import io.opentelemetry.sdk.testing.exporter.InMemoryMetricReader;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Application;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Spans and metrics on hosts that record none themselves. */
@Needs(Trait.PLAIN_JERSEY)
class JerseyTelemetryIT extends TelemetrySuite {
  @ApplicationPath("api")
  public static class Api extends Application {
    static final InMemoryMetricReader METRICS = InMemoryMetricReader.create();

    private final OpenTelemetry openTelemetry =
        OpenTelemetrySdk.builder()
            .setPropagators(ContextPropagators.create(W3CTraceContextPropagator.getInstance()))
            .setTracerProvider(
                SdkTracerProvider.builder()
                    .addSpanProcessor(SimpleSpanProcessor.create(Traced.SPANS))
                    .build())
            .setMeterProvider(SdkMeterProvider.builder().registerMetricReader(METRICS).build())
            .build();

    @Override
    public Map<String, Object> getProperties() {
      return Map.of("dev.waypost.openTelemetry", openTelemetry);
    }
  }

  @Path("durations")
  public static class Durations {
    @GET
    public String get() {
      return Traced.durations(Api.METRICS.collectAllMetrics());
    }
  }

  @Apart
  @Route("bare")
  public static class Bare {
    @GET
    public String get() {
      return "bare";
    }
  }

  @Override
  protected App app() {
    return super.app().libraries(Libraries.openTelemetry());
  }

  @Test
  void durationsAreCountedByTemplate() {
    countsRequestsByTemplate();
  }

  @Test
  void whatAClientMakesUpIsNeitherNameNorRoute() {
    assertThat(spanOf("GET", "/no/such/thing/here", 404)).isEqualTo("GET | null | UNSET");
    assertThat(spanOf("BREW", "/orders/5", 405)).isEqualTo("HTTP | null | UNSET");
    assertThat(await("/durations", "_OTHER null")).doesNotContain("BREW", "such");
  }

  @Test
  void aMethodOnAnotherThreadRunsInTheTraceAndNoThreadKeepsIt() {
    for (int i = 0; i < 40; i++) {
      String trace = newTrace();
      send("GET", "/orders/5/later", trace).hasBody(trace);
      send("GET", "/nowhere/at/all/x", newTrace()).hasStatus(404);
      assertThat(await("/spans/" + trace, "|")).startsWith(named("GET", "/orders/{id}/later"));
    }
  }

  @Test
  @OnHosts(Host.GRIZZLY)
  void aValueThatIsNoOpenTelemetryStopsDeployment() {
    assertThat(deploymentFailure(App.of(Bare.class).property("dev.waypost.openTelemetry", true)))
        .contains("dev.waypost.openTelemetry is `true`", "`global`");
  }

  @Test
  @Needs({Trait.SERVLET, Trait.PLAIN_JERSEY})
  void theLibraryIsNeededOnlyWhenAskedFor() {
    deploy(App.of(Bare.class)).get("/bare").hasBody("bare");
    assertThat(
            deploymentFailure(App.of(Bare.class).property("dev.waypost.openTelemetry", "global")))
        .contains("io.opentelemetry:opentelemetry-api");
  }
}
