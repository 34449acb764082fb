package dev.waypost.internal.endpoint;

import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.pipeline.Endpoint;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What our endpoints and plain ones have in common: a method and a plan. */
public abstract sealed class AbstractEndpoint implements Endpoint
    permits RouteEndpoint, PlainEndpoint {
  private final HandlerMethod member;
  private final EndpointPipeline plan;
  private final List<MiddlewareRegistration> global;

  AbstractEndpoint(
      HandlerMethod member, EndpointPipeline plan, List<MiddlewareRegistration> global) {
    this.member = member;
    this.plan = plan;
    this.global = global;
  }

  public final HandlerMethod member() {
    return member;
  }

  public final EndpointPipeline plan() {
    return plan;
  }

  /** Whether the query may not supply a value of this name. */
  public boolean routeOnly(String name) {
    return plan.resolves(name);
  }

  /** Whether the route value of this name picks the action, and so is nothing for it to take. */
  public boolean isChosenBy(String name) {
    return false;
  }

  /** Whether a request without this argument's value is not for the endpoint. */
  public boolean requires(MethodArgument argument) {
    return argument.source() == MethodArgument.Source.NAMED && !argument.optional();
  }

  @Override
  public final Class<?> resourceClass() {
    return member.owner();
  }

  @Override
  public final Method method() {
    return member.method();
  }

  @Override
  public String controller() {
    return HandlerMethod.controllerName(member.owner());
  }

  @Override
  public String action() {
    return member.actionName();
  }

  @Override
  public final boolean isOpen() {
    return plan.access().open();
  }

  @Override
  public final String guard() {
    return plan.access().toString();
  }

  @Override
  public final List<String> middleware() {
    return Stream.concat(global.stream(), plan.middleware().stream())
        .map(MiddlewareRegistration::name)
        .toList();
  }

  @Override
  public final <A extends Annotation> Optional<A> annotation(Class<A> type) {
    return member.onMethodOrClass(type);
  }

  /** The HTTP methods as one word; a star for a locator. */
  public final String verbs() {
    return httpMethods().isEmpty() ? "*" : String.join(",", new TreeSet<>(httpMethods()));
  }

  @Override
  public final String toString() {
    return verbs() + " " + pattern() + " -> " + member;
  }
}
