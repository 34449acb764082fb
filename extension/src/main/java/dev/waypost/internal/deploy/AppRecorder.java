package dev.waypost.internal.deploy;

import dev.waypost.AppBuilder;
import dev.waypost.LetterCase;
import dev.waypost.UrlNames;
import dev.waypost.WaypostSetup;
import dev.waypost.internal.declaration.ComponentReference;
import dev.waypost.internal.endpoint.NamedScheme;
import dev.waypost.internal.pipeline.RouteBranch;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Placement;
import dev.waypost.routing.RouteConstraint;
import dev.waypost.security.AccessPolicy;
import dev.waypost.security.AuthenticationScheme;
import dev.waypost.security.Guard;
import dev.waypost.security.OpenIdConnectScheme;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything that a {@link WaypostSetup} declared. */
public final class AppRecorder extends GroupRecorder<AppBuilder> implements AppBuilder {
  /** The nested groups, each after the one that holds it. */
  public final List<GroupRecorder<?>> groups = new ArrayList<>();

  public final List<RouteRecorder> routes = new ArrayList<>();
  public final List<MiddlewareUse> global = new ArrayList<>();

  /** Each a {@link RouteConstraint} or a Bean Validation annotation. */
  public final List<Map.Entry<String, ComponentReference<Object>>> constraints = new ArrayList<>();

  public final List<Map.Entry<String, Function<List<String>, RouteConstraint>>> factories =
      new ArrayList<>();
  public final List<Map.Entry<String, ComponentReference<AuthenticationScheme>>> schemes =
      new ArrayList<>();
  public final List<Map.Entry<String, ComponentReference<AccessPolicy>>> policies =
      new ArrayList<>();
  public final List<Guard> fallback = new ArrayList<>();
  public String defaultScheme = NamedScheme.CONTAINER;
  public @Nullable LetterCase letterCase;
  public @Nullable UrlNames urlNames;
  public @Nullable URI baseUri;
  public Duration middlewareTimeout = Duration.ofSeconds(30);
  public boolean development;
  public @Nullable Class<?> setupClass;

  /** Each OpenID Connect callback, with the name of its scheme. */
  private final Map<String, String> callbacks = new HashMap<>();

  private AppRecorder() {
    super(null, "", null);
  }

  /** Runs the setup, if there is one. */
  public static AppRecorder record(@Nullable WaypostSetup setup) {
    AppRecorder app = new AppRecorder();
    if (setup != null) {
      app.setupClass = setup.getClass();
      setup.configure(app);
    }
    app.routes.forEach(app::moveBeforeRouting);
    app.closed().set(true);
    return app;
  }

  /** It goes last, so that it sees the path as other middleware has rewritten it. */
  private void moveBeforeRouting(RouteRecorder route) {
    for (MiddlewareUse usage : List.copyOf(route.attachments().middleware)) {
      if (usage.placement().filter(Placement::beforeRouting).isPresent()) {
        route.attachments().middleware.remove(usage);
        global.add(
            new MiddlewareUse(
                usage.middleware(),
                join(route.group.prefix, route.template),
                new RouteBranch(route.name)));
      }
    }
  }

  /** The application and its groups, outer ones first. */
  public List<GroupRecorder<?>> allGroups() {
    return Stream.<GroupRecorder<?>>concat(Stream.of(this), groups.stream()).toList();
  }

  @Override
  AppBuilder self() {
    return this;
  }

  @Override
  AppRecorder app() {
    return this;
  }

  @Override
  void attach(MiddlewareUse usage) {
    if (usage.beforeResolvers()
        || usage.placement().filter(Placement::afterAuthorization).isPresent()) {
      attachScoped(usage);
    } else {
      global.add(usage);
    }
  }

  @Override
  public AppBuilder use(String under, Middleware middleware) {
    return change(
        () -> attach(new MiddlewareUse(ComponentReference.of(middleware), join("", under), null)));
  }

  @Override
  public AppBuilder use(String under, Class<? extends Middleware> middleware) {
    return change(
        () ->
            attach(
                new MiddlewareUse(ComponentReference.ofClass(middleware), join("", under), null)));
  }

  @Override
  public AppBuilder useWhen(Predicate<Exchange> condition, Middleware middleware) {
    return change(
        () ->
            attach(
                new MiddlewareUse(
                    ComponentReference.of(middleware), null, Objects.requireNonNull(condition))));
  }

  @Override
  public AppBuilder useWhen(Predicate<Exchange> condition, Class<? extends Middleware> middleware) {
    return change(
        () ->
            attach(
                new MiddlewareUse(
                    ComponentReference.ofClass(middleware),
                    null,
                    Objects.requireNonNull(condition))));
  }

  @Override
  public AppBuilder constraint(String name, RouteConstraint constraint) {
    return change(
        () -> constraints.add(Map.entry(name, ComponentReference.<Object>of(constraint))));
  }

  @Override
  public AppBuilder constraint(String name, Class<?> constraint) {
    return change(
        () -> constraints.add(Map.entry(name, ComponentReference.<Object>ofClass(constraint))));
  }

  @Override
  public AppBuilder constraintFactory(
      String name, Function<List<String>, RouteConstraint> factory) {
    return change(() -> factories.add(Map.entry(name, factory)));
  }

  @Override
  public AppBuilder scheme(String name, AuthenticationScheme scheme) {
    if (scheme instanceof OpenIdConnectScheme provider) {
      String other = callbacks.putIfAbsent(provider.callbackPath(), name);
      if (other != null) {
        throw new IllegalArgumentException(
            "The schemes `%s` and `%s` both answer %s. Give one of them another callbackPath."
                .formatted(other, name, provider.callbackPath()));
      }
    }
    if (scheme instanceof Middleware middleware) {
      use(middleware);
    }
    return change(() -> schemes.add(Map.entry(name, ComponentReference.of(scheme))));
  }

  @Override
  public AppBuilder scheme(String name, Class<? extends AuthenticationScheme> scheme) {
    if (Middleware.class.isAssignableFrom(scheme)) {
      use(scheme.asSubclass(Middleware.class));
    }
    return change(() -> schemes.add(Map.entry(name, ComponentReference.ofClass(scheme))));
  }

  @Override
  public AppBuilder defaultScheme(String name) {
    return change(() -> defaultScheme = Objects.requireNonNull(name));
  }

  @Override
  public AppBuilder policy(String name, AccessPolicy policy) {
    return change(() -> policies.add(Map.entry(name, ComponentReference.of(policy))));
  }

  @Override
  public AppBuilder policy(String name, Class<? extends AccessPolicy> policy) {
    return change(() -> policies.add(Map.entry(name, ComponentReference.ofClass(policy))));
  }

  @Override
  public AppBuilder fallback(Guard guard) {
    return change(() -> fallback.add(Objects.requireNonNull(guard)));
  }

  @Override
  public AppBuilder letterCase(LetterCase chosen) {
    return change(() -> letterCase = Objects.requireNonNull(chosen));
  }

  @Override
  public AppBuilder urlNames(UrlNames names) {
    return change(() -> urlNames = Objects.requireNonNull(names));
  }

  @Override
  public AppBuilder baseUri(URI base) {
    if (!base.isAbsolute()
        || base.isOpaque()
        || base.getRawQuery() != null
        || base.getRawFragment() != null) {
      throw new IllegalArgumentException(
          "The base URI "
              + base
              + " must be absolute and have no query, as in https://shop.example/api.");
    }
    return change(() -> baseUri = base);
  }

  @Override
  public AppBuilder middlewareTimeout(Duration timeout) {
    if (timeout.isNegative() || timeout.isZero()) {
      throw new IllegalArgumentException(
          "The middleware time-out must be positive, not " + timeout + ".");
    }
    return change(() -> middlewareTimeout = timeout);
  }

  @Override
  public AppBuilder developmentMode(boolean on) {
    return change(() -> development = on);
  }
}
