package dev.waypost;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names an action differently from its method.
 *
 * <pre>{@code
 * @POST @ActionName("edit")   // POST /products/edit/5
 * public Response save(int id, Product product) { ... }
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface ActionName {
  /** The name in URLs. */
  String value();
}
