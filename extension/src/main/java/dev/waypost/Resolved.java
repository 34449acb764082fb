package dev.waypost;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Hands a parameter what a {@link Resolve} method loaded.
 *
 * <pre>{@code
 * @GET @Route("{orderId:int}")
 * public Order get(@Resolved Order order) { return order; }
 * }</pre>
 *
 * <p>Declare an {@code Optional} where the route value may be absent.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
public @interface Resolved {
  /** The resolver's route value; needed only where two resolvers give the parameter's type. */
  String value() default "";
}
