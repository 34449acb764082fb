package dev.waypost.internal.deploy;

import dev.waypost.LetterCase;
import dev.waypost.internal.binding.BindingCheck;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.ApplicationSettings;
import dev.waypost.internal.endpoint.ConventionTarget;
import dev.waypost.internal.endpoint.EndpointTable;
import dev.waypost.internal.endpoint.PlainRoute;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.RouteTarget;
import dev.waypost.internal.resolver.ResolverCheck;
import dev.waypost.internal.support.Lazy;
import dev.waypost.internal.template.RouteTrie;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Builds an application's table, or throws the report of all its mistakes. */
public final class EndpointTableBuilder {
  /** The table, and the source of the plans that cannot be known until a locator has run. */
  public record Result(EndpointTable table, PlainEndpointFactory plainFactory) {}

  private EndpointTableBuilder() {}

  public static Result build(DeploymentInput deployment, DeploymentErrors mistakes) {
    AppRecorder app = deployment.app();
    EndpointFactory endpoints = new EndpointFactory(deployment, mistakes);
    List<Class<?>> classes =
        deployment.classes().stream().sorted(Comparator.comparing(Class::getName)).toList();
    RoutePrefixResolver prefixes = new RoutePrefixResolver(app, endpoints);
    AttributeRouteBuilder attributes = new AttributeRouteBuilder(endpoints, prefixes);
    classes.forEach(attributes::addClass);
    for (GroupRecorder<?> group : app.groups) {
      if (group.resource != null) {
        attributes.addResource(group, group.resource);
      }
    }
    List<RouteEndpoint> attributed = List.copyOf(endpoints.all);
    List<ConventionTarget> conventions =
        new ConventionRouteBuilder(app, endpoints).build(classes, prefixes);
    PlainEndpointFactory plainFactory =
        new PlainEndpointFactory(endpoints, endpoints.scopeChain(app));
    List<PlainRoute> plain = plainFactory.routes(deployment.plain());
    RouteTrie<RouteTarget> trie = trie(attributed, conventions);
    LetterCase letterCase =
        Objects.requireNonNullElse(
            app.letterCase, deployment.web().any() ? LetterCase.REDIRECT : LetterCase.IGNORE);

    RouteConflictCheck.checkAttributeRoutes(attributed, plain, mistakes);
    ShadowedRouteCheck.check(endpoints.all, trie, mistakes);
    endpoints.versions.checkDefaults(endpoints.all);
    HiddenControllerCheck.check(endpoints.all, trie, plain, mistakes);
    attributed.forEach(endpoint -> PathMigrationCheck.check(endpoint, mistakes));
    BindingCheck.check(endpoints.all, mistakes);
    ResolverCheck.check(endpoints.all, mistakes);
    UnguardedRouteCheck.check(app.groups, endpoints, plain);
    List<AbstractEndpoint> all = new ArrayList<>(endpoints.all);
    plain.stream().filter(route -> !route.automatic()).map(PlainRoute::endpoint).forEach(all::add);
    all.addAll(plainFactory.behindLocators());
    UnguardedRouteCheck.checkHosts(all, endpoints);
    UnreadAnnotationCheck.check(classes, all, endpoints);
    new UnusedSetupCheck(app, all, endpoints, mistakes).check();
    endpoints.all.forEach(endpoint -> deployment.web().check(endpoint, letterCase, mistakes));
    mistakes.report();

    EndpointTable table =
        new EndpointTable(
            trie,
            List.copyOf(endpoints.all),
            conventions,
            endpoints.all.stream()
                .flatMap(endpoint -> Stream.ofNullable(endpoint.route().host()))
                .distinct()
                .toList(),
            new Lazy<>(() -> PlainEndpointFactory.outlines(plain)),
            plain.stream().filter(route -> !route.automatic()).map(PlainRoute::endpoint).toList(),
            endpoints.global,
            Map.copyOf(endpoints.security.schemes()),
            endpoints.security.defaultScheme(),
            new ApplicationSettings(
                letterCase,
                app.baseUri,
                app.middlewareTimeout,
                app.development,
                deployment.web().any()));
    return new Result(table, plainFactory);
  }

  private static RouteTrie<RouteTarget> trie(
      List<RouteEndpoint> attributed, List<ConventionTarget> conventions) {
    List<RouteTrie.RankedRoute<RouteTarget>> routes = new ArrayList<>();
    attributed.forEach(
        endpoint ->
            routes.add(
                new RouteTrie.RankedRoute<>(endpoint.route(), endpoint.place().order(), endpoint)));
    for (int i = 0; i < conventions.size(); i++) {
      routes.add(
          new RouteTrie.RankedRoute<>(
              conventions.get(i).template(), ConventionTarget.order(i), conventions.get(i)));
    }
    return RouteTrie.of(routes);
  }
}
