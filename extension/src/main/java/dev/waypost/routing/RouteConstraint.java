package dev.waypost.routing;

import java.util.List;
import java.util.Map;

/**
 * Decides whether a value may stand for a route parameter. A refusal drops the route, and matching
 * goes on with the next. One instance serves all requests at once.
 *
 * <pre>{@code
 * app.constraint("even", value -> value.matches("[0-9]*[02468]"));   // orders/{id:even}
 * }</pre>
 *
 * <p>Between templates of equal rank, the narrower constraint wins, in this order: oneof, your own,
 * bool, guid, date, datetime, range, int, long, min, max, decimal, float, double, regex, alpha,
 * file, length, maxlength, minlength, nonfile, required. Several are compared narrowest first.
 */
@FunctionalInterface
public interface RouteConstraint {
  /**
   * Checks a value by itself.
   *
   * @param value the decoded value, or the parameter's default
   * @return whether the route may have it
   */
  boolean matches(String value);

  /**
   * Checks a value in its context. This is the method that routing calls; override it to see more
   * than the value.
   *
   * @param value the decoded value, or the parameter's default
   * @param context the other values and the request; valid during this call only
   * @return whether the route may have it; by default, {@link #matches(String)}
   */
  default boolean matches(String value, Context context) {
    return matches(value);
  }

  /** What surrounds the value being checked, as in {@code context.values().get("country")}. */
  interface Context {
    /** {@return the name of the parameter being checked} */
    String parameter();

    /** {@return all values of the route, with keys that ignore case} */
    Map<String, String> values();

    /** {@return whether a link is being built, as opposed to a request being matched} */
    boolean isLink();

    /** {@return the HTTP method of the current request} */
    String method();

    /**
     * {@return the values of a request header, or an empty list}
     *
     * @param name the header's name, in any case
     */
    List<String> headers(String name);

    /**
     * {@return the decoded values of a query parameter, or an empty list}
     *
     * @param name the parameter's name
     */
    List<String> query(String name);
  }
}
