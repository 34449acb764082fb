package dev.waypost.internal.jersey;

import dev.waypost.internal.authorization.SchemeDecorator;
import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethodIndex;
import dev.waypost.internal.deploy.DeploymentInput;
import dev.waypost.internal.deploy.EndpointTableBuilder;
import dev.waypost.internal.deploy.SecurityConstraintCheck;
import dev.waypost.internal.endpoint.EndpointTable;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.explain.RouteLog;
import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.pipeline.DefaultExchange;
import dev.waypost.internal.pipeline.RequestPipeline;
import dev.waypost.internal.pipeline.RuntimeHost;
import dev.waypost.internal.request.QueryString;
import dev.waypost.internal.servlet.ServletHost;
import dev.waypost.internal.support.Lazy;
import dev.waypost.internal.support.OptionalLibraries;
import dev.waypost.pipeline.Exchange;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.Response;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.internal.util.Producer;
import org.glassfish.jersey.process.internal.RequestScope;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.ExtendedResourceContext;
import org.glassfish.jersey.server.internal.monitoring.EmptyRequestEventBuilder;
import org.glassfish.jersey.server.internal.process.RequestProcessingContext;
import org.glassfish.jersey.server.internal.process.RequestProcessingContextReference;
import org.glassfish.jersey.server.internal.routing.UriRoutingContext;
import org.glassfish.jersey.server.model.ResourceModel;
import org.glassfish.jersey.server.spi.RequestScopedInitializer;
import org.jspecify.annotations.Nullable;

/** One Jersey application: its table, and what its requests need from Jersey. */
final class JerseyHost implements RuntimeHost {
  /**
   * Holds a request's exchange. Any filter can remove a property, while the initializer is no part
   * of JAX-RS, belongs to one request even across a servlet's forward, and is read by Jersey only
   * once.
   */
  private record ExchangeHolder(
      DefaultExchange exchange, @Nullable RequestScopedInitializer original)
      implements RequestScopedInitializer {
    @Override
    public void initialize(InjectionManager injection) {
      if (original != null) {
        original.initialize(injection);
      }
    }
  }

  private final InjectionManager injection;
  private final Configuration configuration;
  private final @Nullable ServletHost web;
  private final DeploymentErrors mistakes = new DeploymentErrors();
  private final HandlerMethodIndex members = new HandlerMethodIndex();
  private final Lazy<JerseyReflection> reflection = new Lazy<>(JerseyReflection::new);
  private final ApplicationClasses applicationClasses;
  private final JerseyComponentFactory instances;
  private final ProblemResponder errors;
  private final EndpointDispatchStage dispatchStage;
  private final PlainResourceReader plain = new PlainResourceReader(this);
  private final RequestScope scope;
  private final Supplier<RequestProcessingContextReference> processing;
  private final Map<MethodArgument, Optional<Function<ContainerRequest, ?>>> jerseyValues =
      new ConcurrentHashMap<>();
  private volatile EndpointTableBuilder.@Nullable Result built;
  private @Nullable RuntimeException failure;
  private boolean building;

  JerseyHost(InjectionManager injection, Configuration configuration) {
    this.injection = injection;
    this.configuration =
        injection.getInstance(Configuration.class) instanceof Application whole
            ? (Configuration) whole
            : configuration;
    this.web = OptionalLibraries.SERVLET_API ? ServletHost.find(this::service) : null;
    this.scope = injection.getInstance(RequestScope.class);
    this.processing =
        new Hk2Bindings(injection).perRequest(RequestProcessingContextReference.class);
    this.applicationClasses = new ApplicationClasses(this.configuration, web, mistakes);
    this.instances = new JerseyComponentFactory(this, injection);
    this.errors = new ProblemResponder(this);
    this.dispatchStage = new EndpointDispatchStage(this);
  }

  /** Whether a provider is the runtime's, as opposed to the application's. */
  static boolean isJerseys(Object provider) {
    return provider.getClass().getName().startsWith("org.glassfish.jersey.");
  }

  InjectionManager injection() {
    return injection;
  }

  Configuration configuration() {
    return configuration;
  }

  ApplicationClasses applicationClasses() {
    return applicationClasses;
  }

  JerseyComponentFactory instances() {
    return instances;
  }

  HandlerMethodIndex members() {
    return members;
  }

  JerseyReflection reflection() {
    return reflection.get();
  }

  ProblemResponder errors() {
    return errors;
  }

  EndpointDispatchStage dispatchStage() {
    return dispatchStage;
  }

  PlainResourceReader plain() {
    return plain;
  }

  @Override
  public EndpointTable table() {
    return built().table();
  }

  /**
   * Built when Jersey first asks for a part of ours: its model is final then, and deployment is not
   * over.
   */
  EndpointTableBuilder.Result built() {
    EndpointTableBuilder.Result result = built;
    return result != null ? result : build();
  }

  private synchronized EndpointTableBuilder.Result build() {
    if (failure != null) {
      throw failure;
    }
    EndpointTableBuilder.Result result = built;
    if (result != null) {
      return result;
    }
    ResourceModel model = injection.getInstance(ExtendedResourceContext.class).getResourceModel();
    if (building || model == null) {
      throw new IllegalStateException(
          "Links and Routes cannot be used while the application is being deployed. Keep them, and call them later.");
    }
    building = true;
    try {
      SchemeDecorator decorator =
          Objects.requireNonNullElse(
              injection.getInstance(SchemeDecorator.class), (name, scheme) -> scheme);
      result =
          EndpointTableBuilder.build(
              new DeploymentInput(
                  applicationClasses.app(),
                  applicationClasses.classes(),
                  plain.methods(model),
                  instances,
                  instances,
                  members,
                  decorator,
                  web == null || applicationClasses.classes().isEmpty()
                      ? SecurityConstraintCheck.NONE
                      : web.rules()),
              mistakes);
    } catch (RuntimeException e) {
      failure = e;
      throw e;
    }
    built = result;
    RouteLog.log(result.table(), result.plainFactory().behindLocators());
    return result;
  }

  /** The request's exchange, or null if nothing of ours has seen the request. */
  static @Nullable DefaultExchange exchangeIfAny(ContainerRequestContext request) {
    return ((ContainerRequest) request).getRequestScopedInitializer()
            instanceof ExchangeHolder holder
        ? holder.exchange()
        : null;
  }

  DefaultExchange exchange(ContainerRequestContext request) {
    DefaultExchange exchange = exchangeIfAny(request);
    if (exchange == null) {
      exchange = new RequestPipeline(this, request).exchange();
      ContainerRequest jerseys = (ContainerRequest) request;
      jerseys.setRequestScopedInitializer(
          new ExchangeHolder(exchange, jerseys.getRequestScopedInitializer()));
    }
    return exchange;
  }

  /** Jersey's state of the request that this thread is serving. */
  RequestProcessingContext processing() {
    return processing.get().get();
  }

  /** The request that this thread is serving, or null. */
  @Nullable ContainerRequest request() {
    try {
      RequestProcessingContext context = processing();
      return context == null ? null : context.request();
    } catch (IllegalStateException outsideRequest) {
      return null;
    }
  }

  @Override
  public @Nullable DefaultExchange current() {
    ContainerRequest request = request();
    return request == null ? null : exchange(request);
  }

  @Override
  public <T> T context(Class<T> type) {
    Object service = type == Exchange.class ? current() : service(type);
    if (service == null) {
      throw new IllegalStateException("No " + type.getName() + " is available here.");
    }
    return type.cast(service);
  }

  private @Nullable Object service(Class<?> type) {
    return switch (type.getName()) {
      case "jakarta.servlet.http.HttpServletRequest", "jakarta.servlet.http.HttpServletResponse" ->
          ServletObjectFinder.find(injection, type);
      default -> injection.getInstance(type);
    };
  }

  @Override
  public Optional<InetAddress> clientAddress() {
    return ClientAddressFinder.find(web, injection);
  }

  @Override
  public @Nullable ArgumentBinder matchedPlain(
      ContainerRequestContext request, RoutingResult.@Nullable Match under, QueryString query) {
    return plain.matched(((ContainerRequest) request).getUriInfo(), under, query);
  }

  @Override
  public Object resource(Class<?> type, int depth) {
    ContainerRequest request = request();
    List<Object> matched = request == null ? List.of() : request.getUriInfo().getMatchedResources();
    int outer = 0;
    for (int i = matched.size() - 1; i >= 0; i--) {
      Object resource = matched.get(i);
      // Where a locator returns a class, Jersey may list it before its instance.
      if (!(resource instanceof Class) && outer++ == depth && resource.getClass() == type) {
        return resource;
      }
    }
    return !matched.isEmpty()
            && request != null
            && ((ResourceInfo) request.getUriInfo()).getResourceClass() == type
        ? matched.get(0)
        : instances.resource(type);
  }

  /** How Jersey would supply an argument, or null if it cannot. */
  @Nullable Function<ContainerRequest, ?> jerseyValue(MethodArgument argument) {
    return jerseyValues
        .computeIfAbsent(
            argument,
            key ->
                ArgumentProvider.fromJersey(
                    injection, ArgumentProvider.asJerseySees(argument, false)))
        .orElse(null);
  }

  @Override
  public @Nullable Object value(MethodArgument argument, ArgumentBinder binder) {
    return binder.value(argument, new JerseyRequestValues(this, null));
  }

  @Override
  public @Nullable Response mapped(Throwable exception) {
    return errors.responseFor(exception);
  }

  @Override
  public void watch(DefaultExchange exchange) {
    ContainerRequest request = (ContainerRequest) exchange.request();
    request.setWriter(new CompletionWriter(this, exchange, request.getResponseWriter()));
  }

  @Override
  public <T> T inScope(Supplier<T> work) {
    return request() != null ? work.get() : scope.runInScope((Producer<T>) work::get);
  }

  @Override
  public <T extends @Nullable Object> T inRequest(DefaultExchange exchange, Supplier<T> work) {
    ContainerRequest request = (ContainerRequest) exchange.request();
    if (request() == request) {
      return work.get();
    }
    // A fresh scope, as the request's own is not safe for two threads, and may have ended.
    Producer<T> scoped =
        () -> {
          processing
              .get()
              .set(
                  new RequestProcessingContext(
                      injection,
                      request,
                      (UriRoutingContext) request.getUriInfo(),
                      EmptyRequestEventBuilder.INSTANCE,
                      null));
          return work.get();
        };
    return scope.runInScope(scoped);
  }

  @Override
  public boolean mayShare(Class<?> resource) {
    return instances.mayShare(resource);
  }

  @Override
  public String rootPath() {
    return web == null ? "" : web.rootPath();
  }
}
