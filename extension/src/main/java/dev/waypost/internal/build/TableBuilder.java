package dev.waypost.internal.build;

import dev.waypost.LetterCase;
import dev.waypost.internal.model.Convention;
import dev.waypost.internal.model.Destination;
import dev.waypost.internal.model.PlainRoute;
import dev.waypost.internal.model.PlannedEndpoint;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.model.Settings;
import dev.waypost.internal.model.Table;
import dev.waypost.internal.read.Mistakes;
import dev.waypost.internal.routing.Case;
import dev.waypost.internal.routing.Trie;
import dev.waypost.internal.routing.VersionRule;
import dev.waypost.internal.setup.AppRecorder;
import dev.waypost.internal.setup.GroupRecorder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Builds an application's table, or throws the report of all its mistakes. */
public final class TableBuilder {
  /** The table, and the source of the plans that cannot be known until a locator has run. */
  public record Result(Table table, PlainPlans plainPlans) {}

  private TableBuilder() {}

  public static Result build(Deployment deployment, Mistakes mistakes) {
    AppRecorder app = deployment.app();
    Endpoints endpoints = new Endpoints(deployment, mistakes);
    List<Class<?>> classes =
        deployment.classes().stream().sorted(Comparator.comparing(Class::getName)).toList();
    Mounts mounts = new Mounts(app, endpoints);
    AttributeRoutes attributes = new AttributeRoutes(endpoints, mounts);
    classes.forEach(attributes::addClass);
    for (GroupRecorder<?> group : app.groups) {
      if (group.resource != null) {
        attributes.addResource(group, group.resource);
      }
    }
    List<RouteEndpoint> attributed = List.copyOf(endpoints.all);
    List<Convention> conventions = new ConventionRoutes(app, endpoints).build(classes, mounts);
    PlainPlans plainPlans = new PlainPlans(endpoints, endpoints.nesting(app));
    List<PlainRoute> plain = plainPlans.routes(deployment.plain());
    Trie<Destination> trie = trie(attributed, conventions);
    LetterCase letterCase =
        Objects.requireNonNullElse(
            app.letterCase, deployment.web().any() ? LetterCase.REDIRECT : LetterCase.IGNORE);

    Conflicts.checkAttributeRoutes(attributed, plain, mistakes);
    HiddenRoutes.check(endpoints.all, trie, mistakes);
    checkDefaultVersions(endpoints.all, mistakes);
    BindingChecks.check(endpoints.all, mistakes);
    SideDoors.check(app.groups, endpoints, plain);
    List<PlannedEndpoint> all = new ArrayList<>(endpoints.all);
    plain.stream().filter(route -> !route.automatic()).map(PlainRoute::endpoint).forEach(all::add);
    all.addAll(plainPlans.behindLocators());
    UnreadAnnotationCheck.check(classes, all, endpoints);
    new UnusedSetupCheck(app, all, endpoints, mistakes).check();
    endpoints.all.forEach(endpoint -> deployment.web().check(endpoint, letterCase, mistakes));
    mistakes.report();

    Trie<PlainRoute> outlines =
        Trie.of(
            plain.stream()
                .map(
                    route ->
                        new Trie.Route<>(
                            PlainPlans.outline(
                                route.endpoint().pattern(),
                                route.endpoint().httpMethods().isEmpty()),
                            0,
                            route))
                .toList());
    Table table =
        new Table(
            trie,
            List.copyOf(endpoints.all),
            conventions,
            outlines,
            plain.stream().filter(route -> !route.automatic()).map(PlainRoute::endpoint).toList(),
            endpoints.global,
            Map.copyOf(endpoints.registry.schemes),
            endpoints.registry.defaultScheme,
            new Settings(
                letterCase,
                app.baseUri,
                app.middlewareTimeout,
                app.development,
                deployment.web().any()));
    return new Result(table, plainPlans);
  }

  private static Trie<Destination> trie(
      List<RouteEndpoint> attributed, List<Convention> conventions) {
    List<Trie.Route<Destination>> routes = new ArrayList<>();
    attributed.forEach(
        endpoint ->
            routes.add(new Trie.Route<>(endpoint.route(), endpoint.place().order(), endpoint)));
    for (int i = 0; i < conventions.size(); i++) {
      routes.add(
          new Trie.Route<>(conventions.get(i).template(), Convention.order(i), conventions.get(i)));
    }
    return Trie.of(routes);
  }

  /** A default that nothing serves would refuse every request that relies on it. */
  private static void checkDefaultVersions(List<RouteEndpoint> endpoints, Mistakes mistakes) {
    Map<String, Set<String>> byDefault = new HashMap<>();
    for (RouteEndpoint endpoint : endpoints) {
      Optional.ofNullable(endpoint.versioning())
          .flatMap(VersionRule::defaultVersion)
          .ifPresent(
              fixed ->
                  byDefault
                      .computeIfAbsent(fixed, key -> new TreeSet<>())
                      .addAll(endpoint.versions()));
    }
    byDefault.forEach(
        (fixed, served) -> {
          if (served.stream().noneMatch(version -> Case.same(version, fixed))) {
            mistakes.add(
                Registry.SETUP,
                "No endpoint has the default version `" + fixed + "`.",
                "Choose one of " + served + ".");
          }
        });
  }
}
