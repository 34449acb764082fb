package dev.waypost;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Limits a class or method to some API versions. {@link Versioning} says where a request names one.
 *
 * <pre>{@code
 * @Route("orders") @ApiVersion({"1", "2"})
 * public class Orders {
 *   @GET @Route("summary") @ApiVersion("2")
 *   public Summary summary() { ... }
 * }
 * }</pre>
 *
 * <p>The nearest annotation counts: the method's, its class's, then a parent's.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface ApiVersion {
  /** The versions served. */
  String[] value();
}
