package dev.waypost.pipeline;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A method together with one route that reaches it.
 *
 * <pre>{@code
 * boolean audited = exchange.endpoint().flatMap(e -> e.annotation(Audited.class)).isPresent();
 * String route = exchange.endpoint().map(Endpoint::template).orElse("unmatched");
 * }</pre>
 */
public interface Endpoint {
  /** The resource class. */
  Class<?> resourceClass();

  /** The Java method. */
  Method method();

  /** The HTTP methods, without the automatic HEAD and OPTIONS; empty for a sub-resource locator. */
  Set<String> httpMethods();

  /** The path from the application's root with bare parameters, such as {@code /orders/{id}}. */
  String template();

  /**
   * The same with constraints, defaults and optional marks, such as {@code /orders/{id:int?}}. For
   * a route with a host, it starts with the host's template.
   */
  String pattern();

  /** The route's name. */
  Optional<String> name();

  /** The controller's name, such as {@code Products} for {@code ProductsController}. */
  String controller();

  /** The action's name. */
  String action();

  /** The API versions served; empty if it is unversioned. */
  List<String> versions();

  /** Whether no guard applies. */
  boolean isOpen();

  /** The guards in words, for people to read. */
  String guard();

  /** The names of the middleware that can run for it, outermost first, for people to read. */
  List<String> middleware();

  /**
   * The annotation on the method, else on one that it overrides, else on the class or a supertype.
   */
  <A extends Annotation> Optional<A> annotation(Class<A> type);
}
