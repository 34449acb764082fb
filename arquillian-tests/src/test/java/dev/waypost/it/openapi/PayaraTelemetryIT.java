package dev.waypost.it.openapi;

import dev.waypost.it.host.App;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Trait;
import io.opentelemetry.sdk.autoconfigure.spi.ConfigProperties;
import io.opentelemetry.sdk.autoconfigure.spi.metrics.ConfigurableMetricExporterProvider;
import io.opentelemetry.sdk.autoconfigure.spi.traces.ConfigurableSpanExporterProvider;
import io.opentelemetry.sdk.metrics.export.MetricExporter;
import io.opentelemetry.sdk.testing.exporter.InMemoryMetricExporter;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.junit.jupiter.api.Test;

/**
 * Payara's own spans and metrics. Every exporter is named, as the default one calls a collector.
 */
@Needs(Trait.MICROPROFILE)
class PayaraTelemetryIT extends TelemetrySuite {
  public static class SpansInMemory implements ConfigurableSpanExporterProvider {
    @Override
    public SpanExporter createExporter(ConfigProperties config) {
      return Traced.SPANS;
    }

    @Override
    public String getName() {
      return "memory";
    }
  }

  public static class MetricsInMemory implements ConfigurableMetricExporterProvider {
    static final InMemoryMetricExporter METRICS = InMemoryMetricExporter.create();

    @Override
    public MetricExporter createExporter(ConfigProperties config) {
      return METRICS;
    }

    @Override
    public String getName() {
      return "memory";
    }
  }

  @Path("durations")
  public static class Durations {
    @GET
    public String get() {
      return Traced.durations(MetricsInMemory.METRICS.getFinishedMetricItems());
    }
  }

  @Override
  protected App app() {
    String services = "META-INF/services/";
    return super.app()
        .libraries("opentelemetry-sdk-testing")
        .resource(
            services + ConfigurableSpanExporterProvider.class.getName(),
            SpansInMemory.class.getName())
        .resource(
            services + ConfigurableMetricExporterProvider.class.getName(),
            MetricsInMemory.class.getName())
        .resource(
            "META-INF/microprofile-config.properties",
            """
            otel.sdk.disabled=false
            otel.traces.exporter=memory
            otel.logs.exporter=none
            otel.metrics.exporter=%s
            otel.bsp.schedule.delay=20
            otel.metric.export.interval=200
            """
                .formatted(host() == Host.PAYARA7 ? "memory" : "none"));
  }

  /** MicroProfile Telemetry has no metrics before Payara 7. */
  @Test
  @OnHosts(Host.PAYARA7)
  void durationsAreCountedByTemplate() {
    countsRequestsByTemplate();
  }
}
