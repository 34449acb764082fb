package dev.waypost.it.openapi;

import dev.waypost.Controller;
import dev.waypost.Route;
import dev.waypost.security.Authorize;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.sdk.metrics.data.MetricData;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.data.SpanData;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.Suspended;
import java.util.Collection;
import java.util.stream.Collectors;
import org.glassfish.jersey.server.ManagedAsync;

/** An application that shows what its in-memory exporters have received. */
public final class Traced {
  static final InMemorySpanExporter SPANS = InMemorySpanExporter.create();
  private static final AttributeKey<String> ROUTE = AttributeKey.stringKey("http.route");

  private Traced() {}

  private static String currentTrace() {
    return Span.current().getSpanContext().getTraceId();
  }

  /** A line for each time series of the request duration: its route, method and count. */
  static String durations(Collection<MetricData> metrics) {
    return metrics.stream()
        .filter(metric -> metric.getName().equals("http.server.request.duration"))
        .flatMap(metric -> metric.getHistogramData().getPoints().stream())
        .map(
            point ->
                point.getAttributes().get(AttributeKey.stringKey("http.request.method"))
                    + " "
                    + point.getAttributes().get(ROUTE)
                    + " x"
                    + point.getCount()
                    + "\n")
        .collect(Collectors.joining());
  }

  @Route("orders")
  public static class Orders {
    @GET
    @Route("{id:int:min(1)}")
    @Route("~/purchases/{id:int}")
    public String get(int id) {
      return currentTrace();
    }

    @DELETE
    @Route("{id:int}")
    @Authorize
    public void remove(int id) {}

    @GET
    @Route("{id:int}/later")
    @ManagedAsync
    public void later(int id, @Suspended AsyncResponse response) {
      response.resume(currentTrace());
    }

    @GET
    @Route("{id:int}/broken")
    public String broken(int id) {
      throw new IllegalStateException("broken on purpose");
    }

    @GET
    @Route("{id:int}/counted")
    public String counted(int id) {
      return "";
    }

    @Route("{id:int}/lines")
    public Lines lines(int id) {
      return new Lines();
    }
  }

  public static class Lines {
    @GET
    @Path("{line: \\d+}")
    public String get() {
      return "";
    }
  }

  @Controller
  public static class ProductsController {
    public String get(int id) {
      return "";
    }
  }

  @Path("/spans")
  public static class Spans {
    /** The server spans of a trace, each as its name, route and status. */
    @GET
    @Path("/{trace}")
    public String get(@PathParam("trace") String trace) {
      StringBuilder lines = new StringBuilder();
      for (SpanData span : SPANS.getFinishedSpanItems()) {
        if (span.getTraceId().equals(trace) && span.getKind().name().equals("SERVER")) {
          lines.append(
              span.getName()
                  + " | "
                  + span.getAttributes().get(ROUTE)
                  + " | "
                  + span.getStatus().getStatusCode());
        }
      }
      return lines.toString();
    }
  }
}
