package dev.waypost.internal.jersey;

import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.binding.Query;
import dev.waypost.internal.build.Deployment;
import dev.waypost.internal.build.RouteLog;
import dev.waypost.internal.build.TableBuilder;
import dev.waypost.internal.build.WebRules;
import dev.waypost.internal.match.Outcome;
import dev.waypost.internal.model.Argument;
import dev.waypost.internal.model.Table;
import dev.waypost.internal.pipeline.Host;
import dev.waypost.internal.pipeline.Passage;
import dev.waypost.internal.pipeline.SchemeDecorator;
import dev.waypost.internal.read.Members;
import dev.waypost.internal.read.Mistakes;
import dev.waypost.internal.web.WebHost;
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
import org.glassfish.jersey.server.internal.process.RequestProcessingContext;
import org.glassfish.jersey.server.internal.process.RequestProcessingContextReference;
import org.glassfish.jersey.server.model.ResourceModel;
import org.glassfish.jersey.server.spi.RequestScopedInitializer;
import org.jspecify.annotations.Nullable;

/** One Jersey application: its table, and what its requests need from Jersey. */
final class JerseyHost implements Host {
  /**
   * Holds a request's passage. Any filter can remove a property, while the initializer is no part
   * of JAX-RS, belongs to one request even across a servlet's forward, and is read by Jersey only
   * once.
   */
  private record PassageHolder(Passage passage, @Nullable RequestScopedInitializer original)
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
  private final @Nullable WebHost web;
  private final Mistakes mistakes = new Mistakes();
  private final Members members = new Members();
  private final Internals internals = new Internals();
  private final Contents contents;
  private final Instances instances;
  private final Errors errors;
  private final PlainModel plain = new PlainModel(this);
  private final RequestScope scope;
  private final Map<Argument, Optional<Function<ContainerRequest, ?>>> jerseyValues =
      new ConcurrentHashMap<>();
  private volatile TableBuilder.@Nullable Result built;
  private @Nullable RuntimeException failure;
  private boolean building;

  JerseyHost(InjectionManager injection, Configuration configuration) {
    this.injection = injection;
    this.configuration =
        injection.getInstance(Configuration.class) instanceof Application whole
            ? (Configuration) whole
            : configuration;
    this.web =
        isPresent("jakarta.servlet.ServletContext")
            ? WebHost.find(type -> Objects.requireNonNullElse(service(type), Optional.empty()))
            : null;
    this.scope = injection.getInstance(RequestScope.class);
    this.contents = new Contents(this.configuration, web, mistakes);
    this.instances = new Instances(this, injection);
    this.errors = new Errors(this);
  }

  static boolean isPresent(String className) {
    try {
      Class.forName(className, false, JerseyHost.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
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

  Contents contents() {
    return contents;
  }

  Instances instances() {
    return instances;
  }

  Members members() {
    return members;
  }

  Internals internals() {
    return internals;
  }

  Errors errors() {
    return errors;
  }

  PlainModel plain() {
    return plain;
  }

  @Override
  public Table table() {
    return built().table();
  }

  /**
   * Built when Jersey first asks for a part of ours: its model is final then, and deployment is not
   * over.
   */
  TableBuilder.Result built() {
    TableBuilder.Result result = built;
    return result != null ? result : build();
  }

  private synchronized TableBuilder.Result build() {
    if (failure != null) {
      throw failure;
    }
    TableBuilder.Result result = built;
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
          TableBuilder.build(
              new Deployment(
                  contents.app(),
                  contents.classes(),
                  plain.methods(model),
                  instances,
                  members,
                  decorator,
                  web == null || contents.classes().isEmpty() ? WebRules.NONE : web.rules()),
              mistakes);
    } catch (RuntimeException e) {
      failure = e;
      throw e;
    }
    built = result;
    RouteLog.log(result);
    return result;
  }

  /** The request's passage, or null if nothing of ours has seen the request. */
  static @Nullable Passage passageIfAny(ContainerRequestContext request) {
    return ((ContainerRequest) request).getRequestScopedInitializer()
            instanceof PassageHolder holder
        ? holder.passage()
        : null;
  }

  Passage passage(ContainerRequestContext request) {
    Passage passage = passageIfAny(request);
    if (passage == null) {
      passage = new Passage(this, request);
      ContainerRequest jerseys = (ContainerRequest) request;
      jerseys.setRequestScopedInitializer(
          new PassageHolder(passage, jerseys.getRequestScopedInitializer()));
    }
    return passage;
  }

  /** The request that this thread is serving, or null. */
  @Nullable ContainerRequest request() {
    try {
      scope.referenceCurrent().release();
    } catch (IllegalStateException outsideRequest) {
      return null;
    }
    RequestProcessingContext context =
        injection.getInstance(RequestProcessingContextReference.class).get();
    return context == null ? null : context.request();
  }

  @Override
  public @Nullable Passage current() {
    ContainerRequest request = request();
    return request == null ? null : passage(request);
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
          ServletObjects.find(injection, type);
      default -> injection.getInstance(type);
    };
  }

  @Override
  public Optional<InetAddress> clientAddress() {
    return ClientAddresses.find(web, injection);
  }

  @Override
  public @Nullable Binder matchedPlain(
      ContainerRequestContext request, Outcome.@Nullable Match under, Query query) {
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
  @Nullable Function<ContainerRequest, ?> jerseyValue(Argument argument) {
    return jerseyValues
        .computeIfAbsent(
            argument,
            key ->
                ArgumentProvider.fromJersey(
                    injection, ArgumentProvider.asJerseySees(argument, false)))
        .orElse(null);
  }

  @Override
  public @Nullable Object value(Argument argument) {
    ContainerRequest request = request();
    if (request == null) {
      throw new IllegalStateException(
          "The parameter `" + argument.name() + "` needs a request, and there is none.");
    }
    return Objects.requireNonNull(jerseyValue(argument)).apply(request);
  }

  @Override
  public @Nullable Response mapped(Throwable exception) {
    return errors.responseFor(exception);
  }

  @Override
  public void watch(Passage passage) {
    ContainerRequest request = (ContainerRequest) passage.request();
    request.setWriter(new WatchingWriter(this, passage, request.getResponseWriter()));
  }

  @Override
  public <T> T inScope(Supplier<T> work) {
    return request() != null ? work.get() : scope.runInScope((Producer<T>) work::get);
  }

  @Override
  public String rootPath() {
    return web == null ? "" : web.rootPath();
  }
}
