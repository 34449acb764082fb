package dev.waypost.internal.jersey;

import dev.waypost.WaypostSetup;
import dev.waypost.internal.declaration.ComponentReference;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.deploy.AppRecorder;
import dev.waypost.internal.deploy.GroupRecorder;
import dev.waypost.internal.discovery.ClassLoaderCheck;
import dev.waypost.internal.servlet.ServletHost;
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
final class ApplicationClasses {
  private final Configuration configuration;
  private final DeploymentErrors mistakes;
  private final @Nullable ServletHost web;
  private final Set<Class<?>> discovered;
  private final SetupFinder setups;
  private final Set<Class<?>> classes = new LinkedHashSet<>();
  private @Nullable AppRecorder app;
  private boolean hasSetup;

  ApplicationClasses(
      Configuration configuration, @Nullable ServletHost web, DeploymentErrors mistakes) {
    this.configuration = configuration;
    this.mistakes = mistakes;
    this.web = web;
    this.discovered = new LinkedHashSet<>(ClassScanner.of(configuration, web).orReport(mistakes));
    for (Object instance : configuration.getInstances()) {
      if (instance instanceof RegistrationEditor.ReloadFeature reload) {
        discovered.addAll(reload.discovered);
      }
    }
    this.setups = new SetupFinder(configuration, mistakes);
  }

  /** Takes a setup that needs no injection, and so can run at once. */
  void add(WaypostSetup setup) {
    setups.add(setup);
    if (app == null) {
      record(setup);
    }
  }

  /** Runs the setup, once every feature has had its say. */
  void settle(JerseyComponentFactory instances) {
    Set<Class<?>> all = new LinkedHashSet<>(discovered);
    all.addAll(configuration.getClasses());
    Stream<Class<?>> registered = configuration.getInstances().stream().map(Object::getClass);
    ClassLoaderCheck.report(
        ClassLoaderCheck.cutOff(Stream.concat(all.stream(), registered)), mistakes);
    Optional<ComponentReference<WaypostSetup>> only = setups.choose(all, instances);
    if (app == null) {
      Optional<WaypostSetup> setup =
          only.flatMap(each -> instances.get(each, each.type(), mistakes));
      if (setup.isEmpty() && only.isPresent()) {
        mistakes.report();
      }
      record(setup.orElse(null));
    }
    Stream.concat(all.stream(), configuration.getInstances().stream().map(Object::getClass))
        .filter(ResourceIntrospector::isOurs)
        .forEach(classes::add);
    if (web != null) {
      web.started(Stream.concat(setups.taken(), handlers().stream()).toList());
    }
    hasSetup = only.isPresent();
  }

  /** Whether the application has a setup or a route of ours, and so has our global filters. */
  boolean usesWaypost() {
    return hasSetup || !classes.isEmpty();
  }

  /** What scans have found, as opposed to what is registered. */
  Set<Class<?>> discovered() {
    return discovered;
  }

  private void record(@Nullable WaypostSetup setup) {
    app = AppRecorder.record(setup);
    for (GroupRecorder<?> group : app.allGroups()) {
      for (String name : group.packages) {
        List<Class<?>> found =
            ClassScanner.ofPackage(name, configuration).orReport(mistakes).stream()
                .filter(ResourceIntrospector::isOurs)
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
        if (ResourceIntrospector.isOurs(type)) {
          classes.add(type);
        } else if (group.outer != null
            || !ResourceIntrospector.isConcrete(type)
            || HandlerMethod.onClass(type, Path.class).isEmpty()) {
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
      if (ResourceIntrospector.isConcrete(type) && handlers.add(type)) {
        ResourceIntrospector.routes(type).forEach(route -> waiting.add(route.parent()));
      }
    }
    return handlers;
  }
}
