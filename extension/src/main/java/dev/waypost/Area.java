package dev.waypost;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Puts a controller in an area, so that only routes with that {@code area} value reach it.
 *
 * <pre>{@code
 * @Controller @Area("admin")   // with the route {area}/{controller}/{action}: /admin/users/list
 * public class UsersController { ... }
 * }</pre>
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Area {
  /** The area's name. */
  String value();
}
