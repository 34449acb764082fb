package dev.waypost;

import jakarta.enterprise.inject.Stereotype;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a class's public methods actions that convention routes reach.
 *
 * <pre>{@code
 * @Controller
 * public class ProductsController {
 *   public List<Product> getAll() { ... }   // GET /products
 *   public Product get(int id) { ... }      // GET /products/5
 * }
 * }</pre>
 */
@Documented
@Inherited
@Stereotype
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Controller {
  /** The name in URLs; by default the class's, less {@code Controller} or {@code Resource}. */
  String value() default "";
}
