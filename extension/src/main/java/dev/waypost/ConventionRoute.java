package dev.waypost;

import dev.waypost.pipeline.ActionFilter;
import dev.waypost.pipeline.Middleware;
import dev.waypost.routing.RouteConstraint;
import dev.waypost.security.Guard;

/**
 * A route that finds its action by the values {@code area}, {@code controller} and {@code action}.
 *
 * <pre>{@code
 * app.route("blog", "blog/{slug}").defaults("controller", "Posts").defaults("action", "show");
 * app.route("api", "api/{controller}/{id:int?}").authorize(Guard.signedIn());
 * }</pre>
 */
public interface ConventionRoute {
  /** Gives a parameter a default, or the route a fixed value that is not in its template. */
  ConventionRoute defaults(String name, String value);

  /** Where the path names no action, takes the first of these that the controller has. */
  ConventionRoute defaultActions(String... names);

  /** Constrains a parameter of the template. */
  ConventionRoute constraint(String parameter, RouteConstraint constraint);

  /** Limits the route to some HTTP methods. */
  ConventionRoute methods(String... httpMethods);

  /** Adds middleware that runs for this route, after authorization. */
  ConventionRoute use(Middleware middleware);

  /** Adds middleware that the container creates. */
  ConventionRoute use(Class<? extends Middleware> middleware);

  /** Adds an action filter. */
  ConventionRoute filter(ActionFilter filter);

  /** Adds an action filter that the container creates. */
  ConventionRoute filter(Class<? extends ActionFilter> filter);

  /** Switches off an action filter that was added further out. */
  ConventionRoute without(Class<? extends ActionFilter> filter);

  /** Guards what the route reaches. Deployment stops if another route leaves it open. */
  ConventionRoute authorize(Guard guard);

  /** Lifts the guards of enclosing groups, and the fallback. */
  ConventionRoute allowAnonymous();
}
