package dev.waypost.internal.jersey;

import dev.waypost.WaypostSetup;
import dev.waypost.internal.discovery.Found;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.read.Components;
import dev.waypost.internal.read.Container;
import dev.waypost.internal.read.Kinds;
import dev.waypost.internal.read.Mistakes;
import dev.waypost.internal.setup.AppRecorder;
import dev.waypost.internal.setup.Component;
import dev.waypost.internal.setup.GroupRecorder;
import dev.waypost.internal.web.WebHost;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Configuration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out which classes, and which setup, are one application's. */
final class Contents {
  private final Configuration configuration;
  private final Mistakes mistakes;
  private final @Nullable WebHost web;
  private final Set<Class<?>> discovered;
  private final List<WaypostSetup> handed = new ArrayList<>();
  private final Set<Class<?>> classes = new LinkedHashSet<>();
  private @Nullable AppRecorder app;

  Contents(Configuration configuration, @Nullable WebHost web, Mistakes mistakes) {
    this.configuration = configuration;
    this.mistakes = mistakes;
    this.web = web;
    this.discovered = loaded(Scans.of(configuration, web));
  }

  /** To pass over a setup would drop its guards, and a route class would be a silent 404. */
  private Set<Class<?>> loaded(Found found) {
    found
        .unloadable()
        .forEach(
            (name, reason) ->
                mistakes.add(
                    name,
                    "It cannot be loaded: " + reason,
                    "Add the library that it needs, or leave the class out of the application."));
    if (!found.unloadable().isEmpty()) {
      mistakes.report();
    }
    return found.classes();
  }

  /** Takes a setup that needs no injection, and so can run at once. */
  void add(WaypostSetup setup) {
    handed.add(setup);
    if (app == null) {
      record(setup);
    }
  }

  /** Runs the setup, once every feature has had its say. True if the application has a setup. */
  boolean settle(Container container) {
    Map<Class<?>, Component<WaypostSetup>> setups =
        new TreeMap<>(Comparator.comparing(Class::getName));
    List<Class<?>> all =
        Stream.of(discovered, configuration.getClasses())
            .flatMap(Set::stream)
            .filter(Kinds::isConcrete)
            .distinct()
            .toList();
    all.stream()
        .filter(WaypostSetup.class::isAssignableFrom)
        .forEach(type -> setups.put(type, Component.ofClass(type.asSubclass(WaypostSetup.class))));
    Stream.concat(
            handed.stream(),
            configuration.getInstances().stream()
                .filter(WaypostSetup.class::isInstance)
                .map(WaypostSetup.class::cast))
        .forEach(setup -> setups.put(setup.getClass(), new Component<>(setup.getClass(), setup)));
    if (setups.size() > 1) {
      mistakes.add(
          "WaypostSetup",
          "The application has several: "
              + setups.values().stream().map(Component::name).collect(Collectors.joining(", "))
              + ".",
          "Keep one, and have it call the others as classes that do not implement WaypostSetup;"
              + " or have each Application list its own.");
      mistakes.report();
    }
    if (app == null) {
      Optional<WaypostSetup> setup =
          setups.values().stream()
              .findFirst()
              .flatMap(only -> Components.get(container, only, only.type(), mistakes));
      if (setup.isEmpty() && !setups.isEmpty()) {
        mistakes.report();
      }
      record(setup.orElse(null));
    }
    Stream.concat(all.stream(), configuration.getInstances().stream().map(Object::getClass))
        .filter(Kinds::isOurs)
        .forEach(classes::add);
    if (web != null) {
      web.started(Stream.concat(setups.keySet().stream(), handlers().stream()).toList());
    }
    return !setups.isEmpty();
  }

  private void record(@Nullable WaypostSetup setup) {
    app = AppRecorder.record(setup);
    for (GroupRecorder<?> group : app.allGroups()) {
      for (String name : group.packages) {
        List<Class<?>> found =
            loaded(Scans.ofPackage(name, configuration)).stream().filter(Kinds::isOurs).toList();
        if (found.isEmpty()) {
          mistakes.add(
              "WaypostSetup",
              "The package " + name + " has no @Route class and no @Controller.",
              "Check the name given to scan.");
        }
        group.classes.addAll(found);
      }
      for (Class<?> type : group.classes) {
        if (Kinds.isOurs(type)) {
          classes.add(type);
        } else if (group.outer != null
            || !Kinds.isConcrete(type)
            || Member.onClass(type, Path.class).isEmpty()) {
          mistakes.add(
              type,
              "It is added"
                  + (group.outer == null ? "" : " to the group `" + group.prefix + "`")
                  + ", but is not a concrete class with @Route or @Controller.",
              "Annotate it, or register it with Jersey if it is a provider or a plain resource.");
        }
      }
      if (group.resource != null) {
        classes.add(group.resource);
      }
    }
  }

  AppRecorder app() {
    return Objects.requireNonNull(app, "The application has not been settled.");
  }

  /** The route classes and controllers. */
  Set<Class<?>> classes() {
    return classes;
  }

  /** The classes that need an instance: ours, and the parents whose resolvers they inherit. */
  Set<Class<?>> handlers() {
    Set<Class<?>> handlers = new LinkedHashSet<>();
    Deque<Class<?>> waiting = new ArrayDeque<>(classes);
    while (!waiting.isEmpty()) {
      Class<?> type = waiting.pop();
      if (Kinds.isConcrete(type) && handlers.add(type)) {
        Kinds.routes(type).forEach(route -> waiting.add(route.parent()));
      }
    }
    return handlers;
  }
}
