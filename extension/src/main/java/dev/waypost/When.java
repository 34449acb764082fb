package dev.waypost;

import dev.waypost.pipeline.Identity;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.Optional;

/**
 * Adds a condition to an action's match. Of two actions that fit, the one with more conditions
 * wins.
 *
 * <pre>{@code
 * @When(query = "action", is = "refund")   public Response postRefund(int id) { ... }
 * @When(header = "X-Requested-With")       public Fragment getPart(int id) { ... }
 * @When(condition = SignedIn.class)        public Page getDashboard() { ... }
 *
 * public class SignedIn implements When.Condition {
 *   public boolean test(When.Request request) { return request.caller().isPresent(); }
 * }
 * }</pre>
 *
 * <p>A condition chooses an action; it does not protect one. Guards do that.
 */
@Documented
@Repeatable(When.List.class)
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface When {
  /** A header that must be present. */
  String header() default "";

  /** A query value that must be present. */
  String query() default "";

  /** What the header or query value must be, ignoring case; by default anything. */
  String is() default "";

  /** A condition of your own, which the container creates once. */
  Class<? extends Condition> condition() default Condition.class;

  /** Decides whether a request is for an action. It runs before authorization. */
  @FunctionalInterface
  interface Condition {
    /** Whether the action may be chosen. */
    boolean test(Request request);
  }

  /** What a {@link Condition} can ask about a request. */
  interface Request {
    /** The HTTP method. */
    String method();

    /** A header's values. */
    java.util.List<String> headers(String name);

    /** The decoded query values of a name, ignoring its case. */
    java.util.List<String> query(String name);

    /** The caller by the default scheme; empty for missing or bad credentials. */
    Optional<Identity> caller();

    /** The caller by a named scheme; empty for missing or bad credentials. */
    Optional<Identity> caller(String scheme);
  }

  /** Holds repeated conditions; the compiler writes it. */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.TYPE, ElementType.METHOD})
  @interface List {
    /** The conditions, all of which must hold. */
    When[] value();
  }
}
