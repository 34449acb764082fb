package dev.waypost.internal.deploy;

import dev.waypost.ConventionRoute;
import dev.waypost.RouteGroup;
import dev.waypost.Versioning;
import dev.waypost.pipeline.Placement;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A group as declared.
 *
 * @param <S> what its calls return for chaining
 */
public abstract class GroupRecorder<S> extends ScopeRecorder<S> {
  /** Null for the application itself. */
  public final @Nullable GroupRecorder<?> outer;

  /** From the application's root. */
  public final String prefix;

  /** The controller whose item this group hangs under, if it was opened by {@code resource}. */
  public final @Nullable Class<?> resource;

  public final Set<Class<?>> classes = new LinkedHashSet<>();
  public final List<String> packages = new ArrayList<>();
  public @Nullable Versioning versioning;
  private @Nullable String host;

  GroupRecorder(@Nullable GroupRecorder<?> outer, String prefix, @Nullable Class<?> resource) {
    super(outer == null ? new AtomicBoolean() : outer.closed());
    this.outer = outer;
    this.prefix = outer == null ? "" : join(outer.prefix, prefix);
    this.resource = resource;
  }

  /** Joins templates with one slash between them, and none at either end. */
  public static String join(String prefix, String rest) {
    String tail = rest.substring(rest.startsWith("~/") ? 2 : rest.startsWith("/") ? 1 : 0);
    if (tail.length() > 1 && tail.endsWith("/") && !tail.endsWith("//")) {
      tail = tail.substring(0, tail.length() - 1);
    }
    return prefix.isEmpty() || tail.isEmpty() ? prefix + tail : prefix + "/" + tail;
  }

  AppRecorder app() {
    return Objects.requireNonNull(outer).app();
  }

  @Override
  void attach(MiddlewareUse usage) {
    if (usage.placement().filter(Placement::beforeRouting).isPresent()) {
      app().attach(new MiddlewareUse(usage.middleware(), prefix, null, this));
    } else {
      super.attach(usage);
    }
  }

  final void attachScoped(MiddlewareUse usage) {
    super.attach(usage);
  }

  public final S add(Class<?>... added) {
    return change(() -> classes.addAll(List.of(added)));
  }

  public final S scan(String... scanned) {
    return change(() -> packages.addAll(List.of(scanned)));
  }

  public final ConventionRoute route(String name, String template) {
    RouteRecorder route = new RouteRecorder(name, template, this);
    change(() -> app().routes.add(route));
    return route;
  }

  public final S group(String inner, Consumer<RouteGroup> content) {
    return open(new Nested(this, inner, null), content);
  }

  public final S resource(String itemTemplate, Class<?> controller) {
    return resource(itemTemplate, controller, nested -> {});
  }

  public final S resource(String itemTemplate, Class<?> controller, Consumer<RouteGroup> nested) {
    return open(new Nested(this, itemTemplate, Objects.requireNonNull(controller)), nested);
  }

  public final S versioning(Versioning chosen) {
    return change(() -> versioning = Objects.requireNonNull(chosen));
  }

  public final RouteGroup host(String template) {
    if (host != null) {
      throw new IllegalArgumentException(
          "The group already has the host `%s`. Open another group for `%s`."
              .formatted(host, template));
    }
    return (RouteGroup) change(() -> host = Objects.requireNonNull(template));
  }

  /** The template of this group's host, or else of the nearest one around it. */
  final @Nullable String nearestHost() {
    return host != null || outer == null ? host : outer.nearestHost();
  }

  private S open(Nested group, Consumer<RouteGroup> content) {
    return change(
        () -> {
          app().groups.add(group);
          content.accept(group);
        });
  }

  private static final class Nested extends GroupRecorder<RouteGroup> implements RouteGroup {
    Nested(GroupRecorder<?> outer, String prefix, @Nullable Class<?> resource) {
      super(outer, prefix, resource);
    }

    @Override
    RouteGroup self() {
      return this;
    }
  }
}
