package dev.waypost.internal.deploy;

import dev.waypost.Resolved;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.MiddlewareRegistration;
import dev.waypost.internal.endpoint.ResolverMethod;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.support.AsyncMethods;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.middleware.UnitOfWork;
import jakarta.ws.rs.Path;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the endpoints whose writes to a database would be lost. */
final class TransactionCheck {
  private static final Set<String> SAFE_METHODS = Set.of("GET", "HEAD", "OPTIONS", "TRACE");

  private TransactionCheck() {}

  static void check(AbstractEndpoint endpoint, DeploymentErrors mistakes) {
    if (SAFE_METHODS.containsAll(endpoint.httpMethods())) {
      return;
    }
    HandlerMethod member = endpoint.member();
    List<MiddlewareRegistration> early =
        endpoint.plan().beforeResolvers().stream().filter(step -> !misses(step, endpoint)).toList();
    // Where only a request tells whether a branch is taken, UnitOfWork refuses by itself.
    if (early.stream()
            .anyMatch(step -> step.middleware() instanceof UnitOfWork && covers(step, endpoint))
        && member.declarations().stream().anyMatch(AsyncMethods::isAsynchronous)) {
      mistakes.add(
          member,
          "UnitOfWork cannot commit an asynchronous write before its response: a transaction stays on the request's thread.",
          "Return the result itself, or put UnitOfWork only on the other methods.");
    }
    for (ResolverMethod resolver : endpoint.plan().resolvers()) {
      if (early.isEmpty() && isEntity(resolver.type()) && takes(member, resolver.type())) {
        mistakes.warn(
            member,
            resolver.member()
                + " loads its @Entity outside this method's transaction, so it arrives detached and changes to it are not saved.",
            "Add @Use(UnitOfWork.class). Without JTA, see the manual's page on databases.");
      }
    }
    if (!early.isEmpty() && isLocated(endpoint) && holdsEntity(member.owner())) {
      mistakes.warn(
          member,
          "Its class holds an @Entity, but a locator runs before the transaction begins, so changes to what it loads are not saved.",
          "Load the entity in a @Resolve method, and take it as @Resolved.");
    }
  }

  private static boolean isLocated(AbstractEndpoint endpoint) {
    return endpoint instanceof RouteEndpoint route
        ? !route.locatorPath().locators().isEmpty()
        : !endpoint.resourceClass().isAnnotationPresent(Path.class);
  }

  private static boolean holdsEntity(Class<?> resource) {
    return HandlerMethod.lineage(resource).stream()
        .flatMap(each -> Stream.of(each.getDeclaredFields()))
        .anyMatch(field -> field.getAnnotations().length == 0 && isEntity(field.getType()));
  }

  private static boolean covers(MiddlewareRegistration step, AbstractEndpoint endpoint) {
    String prefix = step.prefix();
    return step.branch() == null
        || (prefix != null
            && !prefix.contains("{")
            && literalStart(endpoint.template()).startsWith(literalStart("/" + prefix)));
  }

  private static boolean misses(MiddlewareRegistration step, AbstractEndpoint endpoint) {
    String branch = literalStart("/" + Objects.toString(step.prefix(), ""));
    String path = literalStart(endpoint.template());
    return !path.startsWith(branch)
        && !(branch.startsWith(path) && endpoint.template().contains("{"));
  }

  /** What every path of a template starts with, as the router compares it. */
  private static String literalStart(String template) {
    return CaseFolding.fold(template.replaceFirst("/?$", "/").replaceFirst("\\{.*", ""));
  }

  private static boolean isEntity(Class<?> type) {
    return HandlerMethod.lineage(type).stream()
        .flatMap(each -> Stream.of(each.getAnnotations()))
        .anyMatch(each -> each.annotationType().getName().equals("jakarta.persistence.Entity"));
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
}
