package dev.waypost.pipeline;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Attaches middleware and action filters to a class, with its children, or to a method.
 *
 * <pre>{@code
 * @Route("orders") @Use({UnitOfWork.class, Retry.class})
 * public class Orders {
 *   @GET @Use(without = Retry.class)
 *   public List<Order> list() { ... }
 * }
 * }</pre>
 *
 * <p>It also works on plain resources, and on an annotation of your own.
 */
@Documented
@Repeatable(Use.List.class)
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface Use {
  /** {@link Middleware} and {@link ActionFilter} classes, outermost first, each created once. */
  Class<?>[] value() default {};

  /** Action filters, added further out, to switch off here. */
  Class<? extends ActionFilter>[] without() default {};

  /** Holds repeated uses; the compiler writes it. */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.TYPE, ElementType.METHOD})
  @interface List {
    /** The uses. */
    Use[] value();
  }
}
