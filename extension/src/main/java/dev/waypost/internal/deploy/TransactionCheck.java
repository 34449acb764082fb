package dev.waypost.internal.deploy;

import dev.waypost.Resolved;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.MiddlewareRegistration;
import dev.waypost.internal.endpoint.ResolverMethod;
import dev.waypost.middleware.UnitOfWork;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.sse.SseEventSink;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;

/** Finds the endpoints whose writes to a database would be lost. */
final class TransactionCheck {
  private static final Set<String> SAFE_METHODS = Set.of("GET", "HEAD", "OPTIONS", "TRACE");

  private TransactionCheck() {}

  static void check(AbstractEndpoint endpoint, DeploymentErrors mistakes) {
    refuseAsynchronousWrite(endpoint, mistakes);
    if (!writes(endpoint) || !endpoint.plan().beforeResolvers().isEmpty()) {
      return;
    }
    for (ResolverMethod resolver : endpoint.plan().resolvers()) {
      if (isEntity(resolver.type()) && takes(endpoint.member(), resolver.type())) {
        mistakes.warn(
            endpoint.member(),
            resolver.member()
                + " loads its @Entity outside this method's transaction, so it arrives detached and changes to it are not saved.",
            "Add @Use(UnitOfWork.class). Without JTA, see the manual's page on databases.");
      }
    }
  }

  /** Also for what a locator turns out to return, which deployment has not seen. */
  static <E extends AbstractEndpoint> E refuseAsynchronousWrite(
      E endpoint, DeploymentErrors mistakes) {
    for (MiddlewareRegistration step : endpoint.plan().beforeResolvers()) {
      if (step.middleware() instanceof UnitOfWork
          && writes(endpoint)
          && isAsynchronous(endpoint.member())) {
        mistakes.add(
            endpoint.member(),
            "UnitOfWork cannot commit an asynchronous write before its response: a transaction stays on the request's thread.",
            "Return the result itself, or put UnitOfWork only on the other methods.");
      }
    }
    return endpoint;
  }

  private static boolean writes(AbstractEndpoint endpoint) {
    return !SAFE_METHODS.containsAll(endpoint.httpMethods());
  }

  private static boolean isAsynchronous(HandlerMethod member) {
    return CompletionStage.class.isAssignableFrom(member.method().getReturnType())
        || Stream.of(member.method().getParameterTypes())
            .anyMatch(type -> type == AsyncResponse.class || type == SseEventSink.class)
        || member.declarations().stream()
            .anyMatch(method -> has(method, "org.glassfish.jersey.server.ManagedAsync"));
  }

  private static boolean isEntity(Class<?> type) {
    return HandlerMethod.lineage(type).stream()
        .anyMatch(each -> has(each, "jakarta.persistence.Entity"));
  }

  private static boolean takes(HandlerMethod member, Class<?> entity) {
    return member.declarations().stream()
        .flatMap(method -> Stream.of(method.getParameters()))
        .filter(parameter -> parameter.isAnnotationPresent(Resolved.class))
        .anyMatch(parameter -> loaded(parameter).isAssignableFrom(entity));
  }

  private static Class<?> loaded(Parameter parameter) {
    return parameter.getParameterizedType() instanceof ParameterizedType optional
            && optional.getActualTypeArguments()[0] instanceof Class<?> element
        ? element
        : parameter.getType();
  }

  private static boolean has(AnnotatedElement element, String annotation) {
    return Stream.of(element.getAnnotations())
        .anyMatch(each -> each.annotationType().getName().equals(annotation));
  }
}
