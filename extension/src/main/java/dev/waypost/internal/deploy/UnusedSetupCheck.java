package dev.waypost.internal.deploy;

import dev.waypost.internal.declaration.AnnotationFinder;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.ConventionTarget;
import dev.waypost.internal.endpoint.MiddlewareRegistration;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Placement;
import dev.waypost.pipeline.Use;
import dev.waypost.security.Authorize;
import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reports what a setup declares to no effect. Only a guard that is lost stops deployment. */
record UnusedSetupCheck(
    AppRecorder app,
    List<AbstractEndpoint> all,
    EndpointFactory endpoints,
    DeploymentErrors mistakes) {
  void check() {
    Set<GroupRecorder<?>> used = new HashSet<>();
    app.routes.forEach(route -> used.addAll(outwards(route.group)));
    for (GroupRecorder<?> group : app.groups) {
      if (!group.classes.isEmpty() || group.resource != null) {
        used.addAll(outwards(group.classes.isEmpty() ? group.outer : group));
      }
    }
    for (GroupRecorder<?> group : app.allGroups()) {
      String place = group == app ? DeploymentErrors.SETUP : "group `" + group.prefix + "`";
      if (group != app && !used.contains(group) && !ScopeMetadata.of(place, group).isEmpty()) {
        lost(
            place,
            !group.guards.isEmpty(),
            group.prefix,
            "The group has no endpoint, so its guards, middleware and filters apply to nothing.",
            "A group covers what is added to it, not the URLs under its prefix. Add classes or routes, or annotate the classes.");
      }
      if (group.versioning != null
          && all.stream().allMatch(endpoint -> endpoint.versions().isEmpty())) {
        mistakes.warn(
            place,
            "versioning(...) has no effect: no endpoint has a version.",
            "Add @ApiVersion, or remove the call.");
      }
      checkWithout(place, group.attachments(), group.outer, group.resource);
    }
    for (RouteRecorder route : app.routes) {
      checkWithout(route, route.attachments(), route.group, null);
      route.defaultActions.forEach(name -> checkDefaultAction(route, name));
    }
    if (!app.fallback.isEmpty() && !app.guards.isEmpty()) {
      mistakes.warn(
          DeploymentErrors.SETUP,
          "fallback(...) has no effect: app.authorize(...) gives every endpoint a guard.",
          "Keep one of the two.");
    }
    if (app.setupClass != null) {
      checkSetupClass(app.setupClass);
    }
    all.stream()
        .flatMap(endpoint -> endpoint.plan().middleware().stream())
        .distinct()
        .forEach(this::checkScoped);
    all.forEach(endpoint -> TransactionCheck.check(endpoint, mistakes));
  }

  private static List<GroupRecorder<?>> outwards(@Nullable GroupRecorder<?> group) {
    return Stream.<GroupRecorder<?>>iterate(group, Objects::nonNull, inner -> inner.outer).toList();
  }

  /** Stops deployment if a guard was meant for the prefix and an endpoint under it is open. */
  private void lost(Object place, boolean guards, String prefix, String problem, String fix) {
    Optional<AbstractEndpoint> open =
        all.stream()
            .filter(
                endpoint ->
                    guards
                        && endpoint.isOpen()
                        && outline(endpoint.template()).startsWith(outline(prefix)))
            .findFirst();
    if (open.isPresent()) {
      mistakes.add(place, problem + "\n    " + open.get() + " is open", fix);
    } else {
      mistakes.warn(place, problem, fix);
    }
  }

  private static String outline(String template) {
    return CaseFolding.fold(
        ("/" + template + "/").replaceAll("\\{[^/]*}", "{}").replaceAll("/+", "/"));
  }

  private void checkSetupClass(Class<?> type) {
    boolean guards =
        !AnnotationFinder.nearest(HandlerMethod.lineage(type), Authorize.class).isEmpty();
    if (guards || !AnnotationFinder.nearest(HandlerMethod.lineage(type), Use.class).isEmpty()) {
      lost(
          type,
          guards,
          "",
          "@Authorize and @Use have no effect on a setup.",
          "Call app.authorize(...) or app.use(...).");
    }
  }

  private void checkWithout(
      Object place,
      ScopeAttachments own,
      @Nullable GroupRecorder<?> outer,
      @Nullable Class<?> resource) {
    ScopeChain around = outer == null ? ScopeChain.NONE : endpoints.scopeChain(outer);
    for (Class<?> off : own.without) {
      if (Stream.concat(
              around.levels().stream(),
              Stream.<Class<?>>ofNullable(resource).map(endpoints.levels::of))
          .flatMap(level -> level.attachments().filters.stream())
          .noneMatch(filter -> off.isAssignableFrom(filter.type()))) {
        mistakes.warn(
            place,
            "without("
                + off.getSimpleName()
                + ") has no effect: no such filter is added further out.",
            "Remove it, or switch the filter off inside the scope that adds it.");
      }
    }
  }

  private void checkDefaultAction(RouteRecorder route, String name) {
    if (endpoints.all.stream()
        .filter(
            endpoint ->
                endpoint.place().name().equals(route.name)
                    && CaseFolding.same(endpoint.action(), name))
        .map(RouteEndpoint::route)
        .noneMatch(template -> ConventionValues.admits(template, ConventionTarget.ACTION, ""))) {
      mistakes.warn(
          route,
          "The default action `" + name + "` is never taken.",
          "Name an action that the route reaches, and let the path leave it out with {action?}.");
    }
  }

  /** Finds middleware that belongs before routing, also in a field of one that wraps it. */
  private void checkScoped(MiddlewareRegistration step) {
    Middleware outer = step.middleware();
    Stream.concat(
            Stream.of(outer),
            HandlerMethod.lineage(outer.getClass()).stream()
                .flatMap(type -> Stream.of(type.getDeclaredFields()))
                .filter(field -> Middleware.class.isAssignableFrom(field.getType()))
                .map(field -> valueOf(field, outer)))
        .map(part -> part instanceof Field field ? field.getType() : part.getClass())
        .filter(
            type ->
                HandlerMethod.onClass(type, Placement.class)
                    .filter(Placement::beforeRouting)
                    .isPresent())
        .findFirst()
        .ifPresent(
            type ->
                mistakes.warn(
                    "middleware " + step.name(),
                    type.getSimpleName()
                        + " belongs before routing. Here it runs after authorization, and misses preflights and refused requests.",
                    "Give it, unwrapped, to app.use(prefix, ...), a group or a route."));
  }

  /** The field itself where it shows no value, as in a proxy. */
  private static Object valueOf(Field field, Object holder) {
    try {
      return field.trySetAccessible()
          ? Objects.requireNonNullElse(field.get(holder), field)
          : field;
    } catch (IllegalAccessException e) {
      return field;
    }
  }
}
