package dev.waypost;

import dev.waypost.pipeline.ActionFilter;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.routing.RouteConstraint;
import dev.waypost.security.AccessPolicy;
import dev.waypost.security.AuthenticationScheme;
import dev.waypost.security.Guard;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Collects what a {@link WaypostSetup} declares. It is the outermost {@link RouteGroup}, and its
 * guards and filters cover plain {@code @Path} resources too.
 *
 * <pre>{@code
 * app.use(Middleware.after(exchange -> exchange.response().getHeaders().add("X-Shop", "1")))
 *     .constraint("even", value -> value.matches("[0-9]*[02468]"))
 *     .scheme("key", KeyScheme.class)
 *     .defaultScheme("key")
 *     .fallback(Guard.signedIn());
 * }</pre>
 *
 * <p>The container creates whatever is given as a class, once, with injection.
 */
public interface AppBuilder extends RouteGroup {
  @Override
  AppBuilder add(Class<?>... classes);

  @Override
  AppBuilder scan(String... packages);

  @Override
  AppBuilder group(String prefix, Consumer<RouteGroup> content);

  @Override
  AppBuilder resource(String itemTemplate, Class<?> controller);

  @Override
  AppBuilder resource(String itemTemplate, Class<?> controller, Consumer<RouteGroup> nested);

  /**
   * Adds global middleware. It runs in the order of these calls, before routing, for every request.
   */
  @Override
  AppBuilder use(Middleware middleware);

  /** Adds global middleware that the container creates. */
  @Override
  AppBuilder use(Class<? extends Middleware> middleware);

  /** Adds global middleware for paths that start with a template, read as the router reads them. */
  AppBuilder use(String prefix, Middleware middleware);

  /** Adds global middleware, which the container creates, for paths that start with a template. */
  AppBuilder use(String prefix, Class<? extends Middleware> middleware);

  /** Adds global middleware for the requests that a predicate accepts. */
  AppBuilder useWhen(Predicate<Exchange> condition, Middleware middleware);

  /**
   * Adds global middleware, which the container creates, for the requests that a predicate accepts.
   */
  AppBuilder useWhen(Predicate<Exchange> condition, Class<? extends Middleware> middleware);

  @Override
  AppBuilder filter(ActionFilter filter);

  @Override
  AppBuilder filter(Class<? extends ActionFilter> filter);

  @Override
  AppBuilder authorize(Guard guard);

  @Override
  AppBuilder versioning(Versioning versioning);

  /** Names a constraint, for use as {@code {value:name}}. */
  AppBuilder constraint(String name, RouteConstraint constraint);

  /**
   * Names a constraint given as a class: a {@link RouteConstraint} that the container creates, or a
   * Bean Validation annotation for text whose members all have defaults, such as {@code Email}.
   */
  AppBuilder constraint(String name, Class<?> constraint);

  /**
   * Names a constraint with arguments, for use as {@code {value:name(a,b)}}. The factory runs at
   * deployment and throws {@link IllegalArgumentException} for arguments that it cannot use.
   */
  AppBuilder constraintFactory(String name, Function<List<String>, RouteConstraint> factory);

  /** Names an authentication scheme. */
  AppBuilder scheme(String name, AuthenticationScheme scheme);

  /** Names an authentication scheme that the container creates. */
  AppBuilder scheme(String name, Class<? extends AuthenticationScheme> scheme);

  /** Chooses the scheme of guards that name none. It is {@code container} until then. */
  AppBuilder defaultScheme(String name);

  /** Names a policy. */
  AppBuilder policy(String name, AccessPolicy policy);

  /** Names a policy that the container creates. */
  AppBuilder policy(String name, Class<? extends AccessPolicy> policy);

  /** Guards every endpoint, plain ones too, that says nothing about who may call it. */
  AppBuilder fallback(Guard guard);

  /** Chooses what a path in another letter case gets. */
  AppBuilder letterCase(LetterCase letterCase);

  /** Chooses how the names of controllers, actions and areas are spelled in URLs. */
  default AppBuilder urlNames(UrlNames names) {
    throw new UnsupportedOperationException("This AppBuilder has no naming styles.");
  }

  /** Sets the public address of the application's root, which all {@link Links} then start with. */
  AppBuilder baseUri(URI baseUri);

  /** Sets how long one middleware may wait, on the way in or out, before a 503. Default: 30 s. */
  AppBuilder middlewareTimeout(Duration timeout);

  /** Makes 404 and 405 answers list the routes that nearly matched. Never for production. */
  AppBuilder developmentMode(boolean on);
}
