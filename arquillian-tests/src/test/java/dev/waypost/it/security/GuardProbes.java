package dev.waypost.it.security;

import dev.waypost.AppBuilder;
import dev.waypost.pipeline.Middleware;
import jakarta.annotation.Priority;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.ext.Provider;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/**
 * What every {@link GuardTree} is deployed with: policies, and filters that change a request when
 * its headers ask them to. The header {@code X-Seen} of the answer tells what ran, with which
 * values.
 */
public final class GuardProbes {
  /** Requests come one at a time. This is no request property, since the filters clear those. */
  private static final List<String> SEEN = new CopyOnWriteArrayList<>();

  /** The places at which a request can be changed, in the order that it passes them. */
  enum Stage {
    MIDDLEWARE,
    EARLY_PRE_MATCHING,
    LATE_PRE_MATCHING,
    FIRST,
    AUTHENTICATION,
    AUTHORIZATION,
    USER,
    LAST;

    boolean isBeforeRouting() {
      return compareTo(FIRST) < 0;
    }

    boolean isBeforeAuthorization() {
      return compareTo(AUTHORIZATION) < 0;
    }
  }

  private GuardProbes() {}

  public static void install(AppBuilder app) {
    HeaderScheme.install(app);
    for (String user : GuardModel.USERS) {
      app.policy(user, call -> !call.caller().getName().equals(user));
    }
    for (String name : GuardModel.NAMES) {
      app.policy(
          name,
          call -> {
            String value = String.valueOf(call.routeValues().get(name));
            SEEN.add("policy " + name + "=" + value);
            return !value.endsWith("" + GuardModel.USERS.indexOf(call.caller().getName()));
          });
    }
  }

  /** Asks for the endpoint first, so that there is an answer which a rewrite must outdate. */
  public static Middleware middleware() {
    return Middleware.before(
        exchange -> {
          exchange.endpoint();
          change(Stage.MIDDLEWARE, exchange.request(), exchange::rewrite);
        });
  }

  public static <T> Optional<T> resolved(T entity, String value) {
    SEEN.add("resolver " + entity.getClass().getSimpleName() + "=" + value);
    return value.endsWith(GuardModel.MISSING) ? Optional.empty() : Optional.of(entity);
  }

  public static String ran(String call) {
    SEEN.add(call);
    return call;
  }

  public static <T> T proxy(Class<T> type, T target) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> method.invoke(target, arguments)));
  }

  private static void change(Stage stage, ContainerRequestContext request, Consumer<String> path) {
    if (stage.name().equals(request.getHeaderString("X-Rewrite-At"))) {
      path.accept(request.getHeaderString("X-Path"));
      request.setMethod(request.getHeaderString("X-Method"));
    }
    if (stage.name().equals(request.getHeaderString("X-Caller-At"))) {
      request.getHeaders().putSingle("X-user", request.getHeaderString("X-Caller"));
    }
    if (stage.name().equals(request.getHeaderString("X-Clear-At"))) {
      List.copyOf(request.getPropertyNames()).forEach(request::removeProperty);
    }
  }

  public abstract static class ChangingFilter implements ContainerRequestFilter {
    private final Stage stage;

    ChangingFilter(Stage stage) {
      this.stage = stage;
    }

    @Override
    public void filter(ContainerRequestContext request) {
      if (stage == Stage.EARLY_PRE_MATCHING) {
        SEEN.clear();
      }
      URI base = request.getUriInfo().getBaseUri();
      change(stage, request, path -> request.setRequestUri(URI.create(base + path)));
    }
  }

  @Provider
  @PreMatching
  @Priority(1)
  public static class EarlyPreMatchingFilter extends ChangingFilter {
    public EarlyPreMatchingFilter() {
      super(Stage.EARLY_PRE_MATCHING);
    }
  }

  @Provider
  @PreMatching
  @Priority(Integer.MAX_VALUE - 1)
  public static class LatePreMatchingFilter extends ChangingFilter {
    public LatePreMatchingFilter() {
      super(Stage.LATE_PRE_MATCHING);
    }
  }

  @Provider
  @Priority(1)
  public static class FirstFilter extends ChangingFilter {
    public FirstFilter() {
      super(Stage.FIRST);
    }
  }

  @Provider
  @Priority(Priorities.AUTHENTICATION)
  public static class AtAuthenticationFilter extends ChangingFilter {
    public AtAuthenticationFilter() {
      super(Stage.AUTHENTICATION);
    }
  }

  @Provider
  @Priority(Priorities.AUTHORIZATION)
  public static class AtAuthorizationFilter extends ChangingFilter {
    public AtAuthorizationFilter() {
      super(Stage.AUTHORIZATION);
    }
  }

  @Provider
  @Priority(Priorities.USER)
  public static class AtUserFilter extends ChangingFilter {
    public AtUserFilter() {
      super(Stage.USER);
    }
  }

  @Provider
  @Priority(Integer.MAX_VALUE)
  public static class LastFilter extends ChangingFilter {
    public LastFilter() {
      super(Stage.LAST);
    }
  }

  @Provider
  public static class ReportingFilter implements ContainerResponseFilter {
    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) {
      SEEN.forEach(sight -> response.getHeaders().add("X-Seen", sight));
    }
  }
}
