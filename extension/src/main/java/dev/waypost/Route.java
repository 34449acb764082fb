package dev.waypost;

import jakarta.enterprise.inject.Stereotype;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives a method a route template, or a class the prefix of its methods' templates.
 *
 * <pre>{@code
 * @Route("orders")
 * public class Orders {
 *   @GET @Route(value = "{id:int:min(1)}", name = "order")   // GET /orders/5
 *   public Order get(int id) { ... }
 * }
 *
 * @Route(parent = Orders.class, value = "{id:int}/lines")    // GET /orders/5/lines
 * public class Lines {
 *   @GET public List<Line> list(int id) { ... }
 * }
 * }</pre>
 *
 * <p>A class or method with no route of its own takes those of its nearest base class or interface.
 */
@Documented
@Stereotype
@Repeatable(Route.List.class)
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface Route {
  /**
   * The template. On a method, a leading {@code ~/} drops the class's prefix. So does a leading
   * {@code /}, with a warning, as it would not in a {@code @Path}.
   */
  String value() default "";

  /** The name that {@link Links} knows this route by, unique in the application. */
  String name() default "";

  /** Lower orders are tried first. A method that leaves it at 0 takes the order of its class. */
  int order() default 0;

  /** Whether it is tried only after all other routes, convention routes included. */
  boolean fallback() default false;

  /** On a class: the class whose prefix, guards, middleware, filters and resolvers it inherits. */
  Class<?> parent() default void.class;

  /** Holds repeated routes; the compiler writes it. */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.TYPE, ElementType.METHOD})
  @interface List {
    /** The routes. */
    Route[] value();
  }
}
