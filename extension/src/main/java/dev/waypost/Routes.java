package dev.waypost;

import dev.waypost.pipeline.Endpoint;
import dev.waypost.pipeline.Identity;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Answers questions about the application's routes. Get it by {@code @Context} or {@code @Inject}.
 *
 * <pre>{@code
 * boolean showAdminLink = routes.allows("GET", "/admin/users", exchange.identity().orElse(null));
 * System.out.println(routes.explain("GET", "/orders/0", null));
 * }</pre>
 *
 * <p>A URL is a path from the application's root, with or without a query, or an absolute URI from
 * {@link Links} or on the {@linkplain RouteGroup#host host} of a route. A path is on the current
 * request's host. No action and no middleware runs; constraints, conditions, resolvers and policies
 * do. The caller is taken to have come by a scheme that the endpoint accepts.
 */
public interface Routes {
  /** Every endpoint, plain {@code @Path} methods and locators too, sorted by template. */
  List<Endpoint> endpoints();

  /**
   * Whether a request would reach an endpoint and pass its guards. It is false behind a
   * sub-resource locator, where the endpoint is not known until the locator runs.
   *
   * @param caller {@code null} for nobody
   */
  boolean allows(String method, String url, @Nullable Identity caller);

  /** Says what a request would get, and why. */
  Explanation explain(String method, String url, @Nullable Identity caller);

  /** What routing and authorization make of a request. Its {@code toString} is a short report. */
  interface Explanation {
    /** 200 if the action would be called, else the status of the refusal or redirect. */
    int status();

    /** The outcome in a sentence. */
    String reason();

    /** The endpoint that wins, with its guard and middleware. */
    Optional<Endpoint> endpoint();

    /** The winner's route values. */
    Map<String, String> routeValues();

    /** The routes that nearly matched, best first. */
    List<NearMiss> nearMisses();
  }

  /** A route that nearly matched. */
  interface NearMiss {
    /** The endpoint that was passed over. */
    Endpoint endpoint();

    /** Why, such as {@code POST only}. */
    String reason();
  }
}
