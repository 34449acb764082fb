package dev.waypost.internal.jersey;

import dev.waypost.WaypostSetup;
import dev.waypost.internal.discovery.LoaderCheck;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.read.Components;
import dev.waypost.internal.read.Kinds;
import dev.waypost.internal.read.Mistakes;
import dev.waypost.internal.setup.AppRecorder;
import dev.waypost.internal.setup.Component;
import dev.waypost.internal.setup.GroupRecorder;
import dev.waypost.internal.web.WebHost;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Configuration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out which classes, and which setup, are one application's. */
final class Contents {
  private final Configuration configuration;
  private final Mistakes mistakes;
  private final @Nullable WebHost web;
  private final Set<Class<?>> discovered;
  private final SetupSources setups;
  private final Set<Class<?>> classes = new LinkedHashSet<>();
  private @Nullable AppRecorder app;

  Contents(Configuration configuration, @Nullable WebHost web, Mistakes mistakes) {
    this.configuration = configuration;
    this.mistakes = mistakes;
    this.web = web;
    this.discovered = Scans.of(configuration, web).orReport(mistakes);
    this.setups = new SetupSources(configuration, mistakes);
  }

  /** Takes a setup that needs no injection, and so can run at once. */
  void add(WaypostSetup setup) {
    setups.add(setup);
    if (app == null) {
      record(setup);
    }
  }

  /** Runs the setup, once every feature has had its say. True if the application has a setup. */
  boolean settle(Instances instances) {
    Set<Class<?>> all = new LinkedHashSet<>(discovered);
    all.addAll(configuration.getClasses());
    Stream<Class<?>> registered = configuration.getInstances().stream().map(Object::getClass);
    LoaderCheck.report(LoaderCheck.cutOff(Stream.concat(all.stream(), registered)), mistakes);
    Optional<Component<WaypostSetup>> only = setups.choose(all, instances);
    if (app == null) {
      Optional<WaypostSetup> setup =
          only.flatMap(each -> Components.get(instances, each, each.type(), mistakes));
      if (setup.isEmpty() && only.isPresent()) {
        mistakes.report();
      }
      record(setup.orElse(null));
    }
    Stream.concat(all.stream(), configuration.getInstances().stream().map(Object::getClass))
        .filter(Kinds::isOurs)
        .forEach(classes::add);
    if (web != null) {
      web.started(Stream.concat(setups.taken(), handlers().stream()).toList());
    }
    return only.isPresent();
  }

  private void record(@Nullable WaypostSetup setup) {
    app = AppRecorder.record(setup);
    for (GroupRecorder<?> group : app.allGroups()) {
      for (String name : group.packages) {
        List<Class<?>> found =
            Scans.ofPackage(name, configuration).orReport(mistakes).stream()
                .filter(Kinds::isOurs)
                .toList();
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
