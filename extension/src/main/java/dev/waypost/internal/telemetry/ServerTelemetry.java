package dev.waypost.internal.telemetry;

import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.common.AttributesBuilder;
import io.opentelemetry.api.metrics.DoubleHistogram;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import jakarta.ws.rs.container.ContainerRequestContext;
import java.net.URI;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A span and a duration for each request, by OpenTelemetry's conventions for HTTP servers, on a
 * host that records none itself.
 */
public final class ServerTelemetry {
  /** The Jersey property that switches it on. */
  public static final String PROPERTY = "dev.waypost.openTelemetry";

  static final AttributeKey<String> ROUTE = AttributeKey.stringKey("http.route");

  private static final String SCOPE = "dev.waypost";
  private static final List<Double> BUCKETS =
      List.of(0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1.0, 2.5, 5.0, 7.5, 10.0);

  /** A client can send any word as a method, and each would be a time series of its own. */
  private static final Set<String> VERBS =
      Set.of("CONNECT", "DELETE", "GET", "HEAD", "OPTIONS", "PATCH", "POST", "PUT", "TRACE");

  private static final class HeaderGetter implements TextMapGetter<ContainerRequestContext> {
    @Override
    @SuppressWarnings("deprecation") // Older versions of the API, as on Payara, require it.
    public Iterable<String> keys(ContainerRequestContext request) {
      return request.getHeaders().keySet();
    }

    @Override
    public @Nullable String get(@Nullable ContainerRequestContext request, String name) {
      return request == null ? null : request.getHeaderString(name);
    }
  }

  private final HeaderGetter headers = new HeaderGetter();
  private final Tracer tracer;
  private final TextMapPropagator propagator;
  private final DoubleHistogram durations;

  /** Takes the property's value. */
  public ServerTelemetry(Object setting) {
    if (!(setting instanceof OpenTelemetry) && !setting.equals("global")) {
      throw new IllegalStateException(
          "The property "
              + PROPERTY
              + " is `"
              + setting
              + "`. Set it to an OpenTelemetry instance, or to `global`.");
    }
    OpenTelemetry telemetry =
        setting instanceof OpenTelemetry given ? given : GlobalOpenTelemetry.get();
    this.tracer = telemetry.getTracer(SCOPE);
    this.propagator = telemetry.getPropagators().getTextMapPropagator();
    this.durations =
        telemetry
            .getMeter(SCOPE)
            .histogramBuilder("http.server.request.duration")
            .setDescription("Duration of HTTP server requests.")
            .setUnit("s")
            .setExplicitBucketBoundariesAdvice(BUCKETS)
            .build();
  }

  static String spanName(String verb, @Nullable String route) {
    return (VERBS.contains(verb) ? verb : "HTTP") + (route == null ? "" : " " + route);
  }

  /** Null if something further out already traces the request. */
  public @Nullable Recording start(ContainerRequestContext request) {
    return Span.current().getSpanContext().isValid() ? null : new Recording(request);
  }

  /** One request. Its steps may run on different threads. */
  public final class Recording {
    private final long start = System.nanoTime();
    private final String verb;
    private final Attributes common;
    private final Span span;
    private final Context context;
    private volatile @Nullable String route;

    private Recording(ContainerRequestContext request) {
      URI uri = request.getUriInfo().getRequestUri();
      Context parent = propagator.extract(Context.current(), request, headers);
      this.verb = request.getMethod();
      this.common =
          Attributes.builder()
              .put("http.request.method", VERBS.contains(verb) ? verb : "_OTHER")
              .put("url.scheme", uri.getScheme())
              .build();
      this.span =
          tracer
              .spanBuilder(spanName(verb, null))
              .setParent(parent)
              .setSpanKind(SpanKind.SERVER)
              .setAllAttributes(common)
              .setAttribute("url.path", uri.getRawPath())
              .startSpan();
      this.context = parent.with(span);
    }

    /** Makes the span this thread's current one, until the same thread runs the result. */
    @SuppressWarnings("MustBeClosedChecker") // Jersey reports the end of a step in another call.
    public Runnable enter() {
      return context.makeCurrent()::close;
    }

    public void routed(String template) {
      route = template;
      span.updateName(spanName(verb, template)).setAttribute(ROUTE, template);
    }

    public void end(int status, @Nullable Throwable failure) {
      AttributesBuilder all = common.toBuilder().put("http.response.status_code", status);
      String template = route;
      if (template != null) {
        all.put(ROUTE, template);
      }
      if (status >= 500) {
        all.put(
            "error.type",
            failure == null ? Integer.toString(status) : failure.getClass().getName());
        span.setStatus(StatusCode.ERROR);
        if (failure != null) {
          span.recordException(failure);
        }
      }
      Attributes attributes = all.build();
      durations.record((System.nanoTime() - start) / 1e9, attributes, context);
      span.setAllAttributes(attributes).end();
    }
  }
}
