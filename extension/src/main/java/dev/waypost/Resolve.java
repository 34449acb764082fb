package dev.waypost;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks the method that loads the entity which a route value names.
 *
 * <pre>{@code
 * @Resolve("orderId")
 * public Optional<Order> load(@Resolved Customer customer, int orderId) {
 *   return customer.order(orderId);
 * }
 * }</pre>
 *
 * <p>It runs once a request, after the role check and after its parents' resolvers, for every
 * endpoint of the class and its children that has the value. Empty or {@code null} is a 404.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Resolve {
  /** The name of the route value. */
  String value();
}
