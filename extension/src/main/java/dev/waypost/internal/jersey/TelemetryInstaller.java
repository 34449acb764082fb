package dev.waypost.internal.jersey;

import dev.waypost.internal.declaration.JaxRsPath;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.pipeline.DefaultExchange;
import dev.waypost.internal.support.AroundScope;
import dev.waypost.internal.support.OptionalLibraries;
import dev.waypost.internal.telemetry.ServerTelemetry;
import dev.waypost.internal.telemetry.SpanNamer;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.FeatureContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.ContainerResponse;
import org.glassfish.jersey.server.internal.process.MappableException;
import org.glassfish.jersey.server.monitoring.ApplicationEvent;
import org.glassfish.jersey.server.monitoring.ApplicationEventListener;
import org.glassfish.jersey.server.monitoring.RequestEvent;
import org.glassfish.jersey.server.monitoring.RequestEventListener;
import org.jspecify.annotations.Nullable;

/** Connects requests to OpenTelemetry. Without that library, nothing is registered. */
final class TelemetryInstaller {
  private final JerseyHost host;
  private final Map<RouteEndpoint, String> templates = new ConcurrentHashMap<>();
  private volatile @Nullable String rootPath;

  private TelemetryInstaller(JerseyHost host) {
    this.host = host;
  }

  static void register(FeatureContext context, JerseyHost host, FilterRequirements requirements) {
    Object setting = context.getConfiguration().getProperty(ServerTelemetry.PROPERTY);
    if (OptionalLibraries.isPresent("io.opentelemetry.api.trace.Span")) {
      TelemetryInstaller telemetry = new TelemetryInstaller(host);
      context.register(new NamingFeature(telemetry, requirements, new SpanNamer()));
      if (setting != null) {
        context.register(new Recorder(telemetry, new ServerTelemetry(setting)));
      }
    } else if (setting != null) {
      throw new IllegalStateException(
          "The property "
              + ServerTelemetry.PROPERTY
              + " needs a library. Add io.opentelemetry:opentelemetry-api to the application.");
    }
  }

  private static RoutingResult.@Nullable Match match(ContainerRequestContext request) {
    DefaultExchange exchange = JerseyHost.exchangeIfAny(request);
    return exchange == null ? null : exchange.routing().match();
  }

  /** The matched template, from the server's root. */
  private String route(ContainerRequest request) {
    RoutingResult.Match match = match(request);
    String template;
    if (match != null && !match.endpoint().target().locator()) {
      template = templates.computeIfAbsent(match.endpoint(), RouteEndpoint::template);
    } else {
      List<String> pieces = new ArrayList<>();
      request.getUriInfo().getMatchedTemplates().forEach(one -> pieces.add(0, one.getTemplate()));
      template = JaxRsPath.clean(JaxRsPath.join(pieces.toArray(String[]::new)));
    }
    String root = rootPath;
    if (root == null) {
      root = host.rootPath();
      rootPath = root;
    }
    if (root.isEmpty()) { // Only a servlet container knows it outside a request.
      root = request.getBaseUri().getRawPath();
      root = root.endsWith("/") ? root.substring(0, root.length() - 1) : root;
    }
    return template.equals("/") && !root.isEmpty() ? root : root + template;
  }

  /** Names our routes for the host's instrumentation, before any guard can refuse the request. */
  private record NamingFeature(
      TelemetryInstaller telemetry, FilterRequirements requirements, SpanNamer names)
      implements DynamicFeature {
    @Override
    public void configure(ResourceInfo method, FeatureContext context) {
      if (requirements.isInUse()) {
        context.register(
            new Naming(telemetry, names, !SpanNamer.hasOwnName(method.getResourceMethod())), 1);
      }
    }
  }

  private record Naming(TelemetryInstaller telemetry, SpanNamer names, boolean rename)
      implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      if (names.wanted() && match(request) != null) {
        // By now Jersey shows a HEAD as a GET.
        String verb = telemetry.host.exchange(request).routing().routeRequest().method();
        names.set(verb, telemetry.route((ContainerRequest) request), rename);
      }
    }
  }

  private record Recorder(TelemetryInstaller telemetry, ServerTelemetry server)
      implements ApplicationEventListener {
    @Override
    public void onEvent(ApplicationEvent event) {
      // The application owns the SDK, and shuts it down.
    }

    @Override
    public @Nullable RequestEventListener onRequest(RequestEvent event) {
      ServerTelemetry.Recording recording = server.start(event.getContainerRequest());
      return recording == null ? null : new Steps(telemetry, recording);
    }
  }

  /**
   * Makes the span current for the way in, the method and the way out. Each of the three begins and
   * ends on one thread, though not always on the same one as the others.
   */
  private static final class Steps implements RequestEventListener {
    private final TelemetryInstaller telemetry;
    private final ServerTelemetry.Recording recording;
    private final Thread requestThread = Thread.currentThread();
    private @Nullable Runnable wayIn;
    private Runnable method = () -> {};
    private Runnable wayOut = () -> {};

    Steps(TelemetryInstaller telemetry, ServerTelemetry.Recording recording) {
      this.telemetry = telemetry;
      this.recording = recording;
      this.wayIn = recording.enter();
    }

    @Override
    public void onEvent(RequestEvent event) {
      switch (event.getType()) {
        case REQUEST_MATCHED -> recording.routed(telemetry.route(event.getContainerRequest()));
        case REQUEST_FILTERED, ON_EXCEPTION -> arrived(event);
        case RESOURCE_METHOD_START -> method = recording.enter();
        case RESOURCE_METHOD_FINISHED -> method.run();
        case RESP_FILTERS_START -> {
          arrived(event);
          wayOut = recording.enter();
        }
        case RESP_FILTERS_FINISHED -> wayOut.run();
        case FINISHED -> {
          arrived(event);
          ContainerResponse response = event.getContainerResponse();
          Throwable failure = event.getException();
          recording.end(
              response == null ? 500 : response.getStatus(),
              failure instanceof MappableException ? failure.getCause() : failure);
        }
        default -> {} // The others fall within one of the steps.
      }
    }

    /** An {@code around} may have opened a scope of its own inside ours, which must close first. */
    private void arrived(RequestEvent event) {
      if (wayIn != null && Thread.currentThread().equals(requestThread)) {
        DefaultExchange exchange = JerseyHost.exchangeIfAny(event.getContainerRequest());
        if (exchange == null) {
          wayIn.run();
        } else {
          exchange.context(AroundScope.class).whenLeft(wayIn);
        }
        wayIn = null;
      }
    }
  }
}
