package dev.waypost;

import java.io.Serializable;
import java.net.URI;
import java.util.Map;

/**
 * Builds URIs that route back to their endpoint. Get it by {@code @Context} or {@code @Inject}.
 *
 * <pre>{@code
 * links.to("order", Map.of("id", 5));                        // by route name
 * links.toAction("products", "get", Map.of("id", 5));        // by controller and action
 * links.to(Orders::get, Map.of("id", 5, "expand", "lines")); // by method; .../5?expand=lines
 * }</pre>
 *
 * <p>Inside a request, its route values fill the gaps and its base URI starts the link. {@link
 * AppBuilder#baseUri} replaces that base; outside a request and without it, a link is a path from
 * the server's root. Every method throws {@link dev.waypost.routing.LinkException}, with the
 * reason, rather than give a link that would reach something else.
 *
 * <p>As a parameter, or in a field of a per-request resource or a request-scoped bean, it stays
 * with its request on any thread, even after the answer; so do {@link Routes} and the exchange. In
 * a singleton or an EJB it knows only the request that the calling thread is serving.
 */
public interface Links {
  /** Links to a named route. Values that the template does not use form the query. */
  URI to(String routeName, Map<String, ?> values);

  /** Links to a method with no parameters. */
  <C> URI to(Method0<C> method, Map<String, ?> values);

  /** Links to a method with one parameter. */
  <C, P> URI to(Method1<C, P> method, Map<String, ?> values);

  /** Links to a method with two parameters. */
  <C, P, Q> URI to(Method2<C, P, Q> method, Map<String, ?> values);

  /** Links to a method with three parameters. */
  <C, P, Q, R> URI to(Method3<C, P, Q, R> method, Map<String, ?> values);

  /** Links to a method with four parameters. For more, use {@link #toAction}. */
  <C, P, Q, R, S> URI to(Method4<C, P, Q, R, S> method, Map<String, ?> values);

  /** Links to an action by its names. The value {@code area} chooses an area; empty means none. */
  URI toAction(String controller, String action, Map<String, ?> values);

  /** A method reference such as {@code Orders::list}. */
  @FunctionalInterface
  interface Method0<C> extends Serializable {
    /** Gives the reference its shape; never called. */
    void call(C resource) throws Exception;
  }

  /** A reference to a method with one parameter. */
  @FunctionalInterface
  interface Method1<C, P> extends Serializable {
    /** Gives the reference its shape; never called. */
    void call(C resource, P first) throws Exception;
  }

  /** A reference to a method with two parameters. */
  @FunctionalInterface
  interface Method2<C, P, Q> extends Serializable {
    /** Gives the reference its shape; never called. */
    void call(C resource, P first, Q second) throws Exception;
  }

  /** A reference to a method with three parameters. */
  @FunctionalInterface
  interface Method3<C, P, Q, R> extends Serializable {
    /** Gives the reference its shape; never called. */
    void call(C resource, P first, Q second, R third) throws Exception;
  }

  /** A reference to a method with four parameters. */
  @FunctionalInterface
  interface Method4<C, P, Q, R, S> extends Serializable {
    /** Gives the reference its shape; never called. */
    void call(C resource, P first, Q second, R third, S fourth) throws Exception;
  }
}
