package dev.waypost;

import dev.waypost.pipeline.ActionFilter;
import dev.waypost.pipeline.Middleware;
import dev.waypost.security.Guard;
import java.util.function.Consumer;

/**
 * Routes that share a prefix, guards, middleware, filters and a way to read versions.
 *
 * <pre>{@code
 * app.group("admin", admin -> {
 *   admin.add(UsersController.class).authorize(Guard.roles("admin"));
 *   admin.route("admin", "{controller}/{action=Index}/{id?}");
 * });
 * }</pre>
 */
public interface RouteGroup {
  /** Puts {@link Route} classes and controllers in this group; they are then reached only here. */
  RouteGroup add(Class<?>... classes);

  /** Adds the {@link Route} classes and controllers of packages and their subpackages. */
  RouteGroup scan(String... packages);

  /**
   * Declares a convention route under the prefix. It reaches this group's controllers, or those of
   * the enclosing group if this one has none.
   */
  ConventionRoute route(String name, String template);

  /**
   * Serves this group only on the hosts that fit a template, unless a nested group names its own.
   *
   * <pre>{@code
   * app.group("", shop -> shop.host("{tenant:alpha}.shop.example").add(Carts.class));
   * }</pre>
   *
   * <p>A parameter takes one label or part of one, and is a route value in lower case. Matching
   * ignores case and a final dot, and the port unless the template ends in one. Among routes of one
   * order, the narrower host wins before paths are compared, and any host wins over none. Plain
   * {@code @Path} resources stay on every host. A method that is guarded on a host and open by
   * another route stops deployment, unless that route's group says {@link #allowAnonymous}.
   */
  default RouteGroup host(String template) {
    throw new UnsupportedOperationException("This RouteGroup has no routes by host.");
  }

  /** Opens a nested group. The prefix is a template, and may be empty. */
  RouteGroup group(String prefix, Consumer<RouteGroup> content);

  /**
   * Maps the methods {@code list} and {@code create} to GET and POST of a collection, and {@code
   * show}, {@code update} and {@code delete} to GET, PUT or PATCH, and DELETE of an item.
   *
   * @param itemTemplate the item's template, such as {@code orders/{id:int}}; less its last segment
   *     it is the collection's
   */
  RouteGroup resource(String itemTemplate, Class<?> controller);

  /** Maps a resource, and a group under its item that inherits from the controller as a child. */
  RouteGroup resource(String itemTemplate, Class<?> controller, Consumer<RouteGroup> nested);

  /** Adds middleware that runs for this group's endpoints, after authorization. */
  RouteGroup use(Middleware middleware);

  /** Adds middleware that the container creates. */
  RouteGroup use(Class<? extends Middleware> middleware);

  /** Adds an action filter. */
  RouteGroup filter(ActionFilter filter);

  /** Adds an action filter that the container creates. */
  RouteGroup filter(Class<? extends ActionFilter> filter);

  /** Switches off an action filter that was added further out. */
  RouteGroup without(Class<? extends ActionFilter> filter);

  /** Guards every endpoint of the group. */
  RouteGroup authorize(Guard guard);

  /** Lifts the guards of enclosing groups, and the fallback. */
  RouteGroup allowAnonymous();

  /** Says where requests name their {@link ApiVersion}. */
  RouteGroup versioning(Versioning versioning);
}
