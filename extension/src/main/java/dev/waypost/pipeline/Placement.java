package dev.waypost.pipeline;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Says where a {@link Middleware} class belongs, whatever the order in which it is added.
 *
 * <pre>{@code
 * @Placement(after = RequestId.class)
 * public class Audit implements Middleware { ... }
 * }</pre>
 *
 * <p>The order holds among global middleware, and among the scoped middleware of each endpoint. A
 * cycle stops deployment.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Placement {
  /** Middleware that must be entered later than this one, if the application uses it. */
  Class<? extends Middleware>[] before() default {};

  /** Middleware that must be entered earlier than this one, if the application uses it. */
  Class<? extends Middleware>[] after() default {};

  /**
   * Whether it is entered after all other middleware, except one that asks to come {@link #after}
   * it. It is for a part that may answer in the method's place, and so must not skip a check.
   */
  boolean innermost() default false;

  /** Whether it runs only for authorized callers of an endpoint, even when added globally. */
  boolean afterAuthorization() default false;

  /**
   * Whether it is entered between the role check and the resolvers, wherever it is added, as a
   * transaction must be. No policy has been asked by then, so it should not answer with anything
   * that one guards.
   */
  boolean beforeResolvers() default false;

  /**
   * Whether it runs as global middleware even when added to a group: for every request under the
   * group's prefix, refused and unmatched ones too. Added to a convention route, it runs there for
   * that route's requests and their CORS preflights. {@link Use} cannot place it so, and gets a
   * warning.
   */
  boolean beforeRouting() default false;
}
