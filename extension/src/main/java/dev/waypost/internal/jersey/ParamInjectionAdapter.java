package dev.waypost.internal.jersey;

import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.binding.ArgumentReader;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.pipeline.DefaultExchange;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.CookieParam;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.MatrixParam;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.glassfish.hk2.api.Injectee;
import org.glassfish.hk2.api.InjectionResolver;
import org.glassfish.hk2.api.ServiceHandle;
import org.glassfish.hk2.utilities.reflection.ParameterizedTypeImpl;
import org.glassfish.jersey.server.ContainerRequest;
import org.jspecify.annotations.Nullable;

/**
 * Stands in front of Jersey's injection of one {@code @…Param} annotation. In a request for an
 * endpoint of ours, the fields of resources and beans get their values as parameters do.
 */
final class ParamInjectionAdapter implements InjectionResolver<Annotation> {
  /** The request property that holds the binder while a bean is made for a resolver or locator. */
  static final String BINDER = "dev.waypost.binder";

  private record InjectedPoint(Class<?> owner, AnnotatedElement element, Type type) {}

  private final JerseyHost host;
  private final InjectionResolver<?> jerseys;
  private final Map<InjectedPoint, MethodArgument> known = new ConcurrentHashMap<>();

  private ParamInjectionAdapter(JerseyHost host, InjectionResolver<?> jerseys) {
    this.host = host;
    this.jerseys = jerseys;
  }

  static void register(JerseyHost host) {
    Hk2Bindings services = new Hk2Bindings(host.injection());
    for (Class<?> annotation :
        List.of(
            PathParam.class,
            QueryParam.class,
            HeaderParam.class,
            CookieParam.class,
            MatrixParam.class,
            FormParam.class,
            BeanParam.class)) {
      services.<InjectionResolver<?>>decorate(
          new ParameterizedTypeImpl(InjectionResolver.class, annotation),
          1,
          jerseys -> new ParamInjectionAdapter(host, jerseys));
    }
  }

  @Override
  public @Nullable Object resolve(Injectee injectee, ServiceHandle<?> root) {
    ContainerRequest request = host.request();
    DefaultExchange exchange = request == null ? null : JerseyHost.exchangeIfAny(request);
    if (request == null || exchange == null || injectee.getParent() == null) {
      return jerseys.resolve(injectee, root);
    }
    ArgumentBinder binder = request.getProperty(BINDER) instanceof ArgumentBinder set ? set : null;
    MethodArgument argument =
        binder != null || isOurs(exchange.routing().match(), injectee) ? argument(injectee) : null;
    if (argument == null || argument.byHost()) {
      return jerseys.resolve(injectee, root);
    }
    return (binder == null ? soFar(exchange.routing().actionBinder(), request) : binder)
        .value(argument, new JerseyRequestValues(host, request));
  }

  /** What lies behind a locator that has no routes of ours is plain, and stays Jersey's. */
  private static boolean isOurs(RoutingResult.@Nullable Match match, Injectee injectee) {
    return match != null
        && (!match.endpoint().target().locator()
            || injectee.getInjecteeClass().isAssignableFrom(match.endpoint().resourceClass()));
  }

  /** Where a name repeats, a resource gets the last value before its locator was called. */
  private static ArgumentBinder soFar(ArgumentBinder whole, ContainerRequest request) {
    if (!whole.repeatsAName()) {
      return whole;
    }
    Map<String, String> values = new HashMap<>(whole.route());
    request.getUriInfo().getPathParameters().forEach((name, all) -> values.put(name, all.get(0)));
    return new ArgumentBinder(whole.endpoint(), values, whole.query(), List.of());
  }

  private MethodArgument argument(Injectee injectee) {
    AnnotatedElement element =
        injectee.getParent() instanceof Constructor<?> constructor
            ? constructor.getParameters()[injectee.getPosition()]
            : injectee.getParent();
    // Its mistakes were reported at deployment, when the class was read for its endpoints.
    return known.computeIfAbsent(
        new InjectedPoint(injectee.getInjecteeClass(), element, injectee.getRequiredType()),
        point ->
            new ArgumentReader(host.instances(), new DeploymentErrors())
                .injected(point.owner(), point.element(), point.type()));
  }

  @Override
  public boolean isConstructorParameterIndicator() {
    return jerseys.isConstructorParameterIndicator();
  }

  @Override
  public boolean isMethodParameterIndicator() {
    return jerseys.isMethodParameterIndicator();
  }
}
