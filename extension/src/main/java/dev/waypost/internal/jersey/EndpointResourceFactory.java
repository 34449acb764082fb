package dev.waypost.internal.jersey;

import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.ActionMethod;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.RouteEndpoint;
import jakarta.ws.rs.Encoded;
import jakarta.ws.rs.NameBinding;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.sse.SseEventSink;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.glassfish.jersey.server.ManagedAsync;
import org.glassfish.jersey.server.model.Invocable;
import org.glassfish.jersey.server.model.Parameter;
import org.glassfish.jersey.server.model.Resource;
import org.glassfish.jersey.server.model.ResourceMethod;

/** Describes our endpoints to Jersey as ordinary resource methods. */
final class EndpointResourceFactory {
  private final JerseyHost host;

  /** The real methods of those invocables that show Jersey's validator a stand-in. */
  private final Map<Invocable, Method> disguised = new ConcurrentHashMap<>();

  EndpointResourceFactory(JerseyHost host) {
    this.host = host;
  }

  Resource of(RouteEndpoint endpoint) {
    ActionMethod action = endpoint.target();
    Resource.Builder resource = Resource.builder().name(action.member().owner().getName());
    if (action.locator()) {
      add(resource.addMethod(), action);
    }
    endpoint.httpMethods().forEach(verb -> add(resource.addMethod(verb), action));
    return resource.build();
  }

  Resource mend(Resource resource, ActionMethod action) {
    Predicate<ResourceMethod> isOurs =
        method -> method.getInvocable().getDefinitionMethod().equals(action.member().method());
    List<ResourceMethod> methods = resource.getAllMethods();
    if (methods.stream().noneMatch(isOurs)) {
      return resource;
    }
    Resource.Builder mended = Resource.builder().name(action.member().owner().getName());
    for (ResourceMethod method : methods) {
      if (isOurs.test(method)) {
        disguised.remove(method.getInvocable());
        add(
            mended
                .addMethod()
                .httpMethod(method.getHttpMethod())
                .routingResponseType(method.getInvocable().getRoutingResponseType()),
            action);
      } else if (!PlainResourceReader.isAutomatic(method)) {
        mended.addMethod(method);
      }
    }
    resource.getChildResources().forEach(mended::addChildResource);
    return mended.build();
  }

  private void add(ResourceMethod.Builder builder, ActionMethod action) {
    HandlerMethod member = action.member();
    Method method = member.method();
    Object instance = host.instances().registered(member.owner());
    if (instance == null) {
      builder.handledBy(member.owner(), method);
    } else {
      builder.handledBy(instance, method);
    }
    builder.handlingMethod(method).consumes(action.consumes()).produces(action.produces());
    Stream.<AnnotatedElement>concat(
            HandlerMethod.lineage(member.owner()).stream(), member.declarations().stream())
        .flatMap(element -> Stream.of(element.getDeclaredAnnotations()))
        .map(Annotation::annotationType)
        .distinct()
        .filter(type -> type.isAnnotationPresent(NameBinding.class))
        .forEach(type -> builder.nameBindings(List.of(type)));
    if (member.onMethod(ManagedAsync.class).isPresent()) {
      builder.managedAsync();
    }
    for (MethodArgument argument : action.arguments()) {
      if (argument.annotations().stream().anyMatch(Suspended.class::isInstance)) {
        builder.suspended(0, TimeUnit.MILLISECONDS);
      } else if (argument.rawType() == SseEventSink.class) {
        builder.sse();
      }
    }
    Invocable invocable = builder.build().getInvocable();
    boolean encoded = member.onMethodOrClass(Encoded.class).isPresent();
    host.reflection()
        .setParameters(
            invocable,
            action.arguments().stream()
                .<Parameter>map(argument -> ArgumentProvider.parameter(argument, encoded))
                .toList());
    if (!action.locator() && ResourceIntrospector.statedVerbs(member).size() > 1) {
      // Jersey's validator refuses a method with two verbs, and nothing else in Jersey minds.
      host.reflection()
          .setHandlingMethod(
              invocable,
              EndpointDispatchStage.method(
                  Object.class, method.getReturnType() == void.class ? "notify" : "toString"));
      disguised.put(invocable, method);
    }
  }

  void validated(Invocable invocable) {
    Method real = disguised.remove(invocable);
    if (real != null) {
      host.reflection().setHandlingMethod(invocable, real);
    }
  }
}
