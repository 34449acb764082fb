package dev.waypost.internal.openapi;

import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.HandlerMethodIndex;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.deploy.PlainEndpointFactory;
import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.EndpointTable;
import dev.waypost.internal.endpoint.PlainEndpoint;
import dev.waypost.internal.endpoint.RouteEndpoint;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Lists the ways to call an application, as far as types tell what is behind its locators. */
final class OperationCallFinder {
  /** The methods that OpenAPI can describe. */
  private static final Set<String> VERBS =
      Set.of("GET", "PUT", "POST", "DELETE", "OPTIONS", "HEAD", "PATCH", "TRACE");

  private final HandlerMethodIndex members;
  private final PlainEndpointFactory plans;
  private final List<OperationCall> calls = new ArrayList<>();

  private OperationCallFinder(HandlerMethodIndex members, PlainEndpointFactory plans) {
    this.members = members;
    this.plans = plans;
  }

  static List<OperationCall> of(
      EndpointTable table, HandlerMethodIndex members, PlainEndpointFactory plans) {
    OperationCallFinder all = new OperationCallFinder(members, plans);
    for (AbstractEndpoint endpoint : table.listing()) {
      if (endpoint instanceof RouteEndpoint route) {
        for (PathEnumerator.Url url : new PathEnumerator(route, table.conventions()).all()) {
          all.add(new OperationCall(route, route, "", url.path(), url.versions(), List.of()));
        }
      } else {
        all.add(new OperationCall(endpoint, null, "", endpoint.template(), List.of(), List.of()));
      }
    }
    return all.calls;
  }

  /** Adds a call that has no verb yet: once for each verb, or for each method behind it. */
  private void add(OperationCall call) {
    Set<String> verbs = call.endpoint().httpMethods();
    if (verbs.isEmpty()) {
      behind(call);
    }
    verbs.stream()
        .filter(VERBS::contains)
        .sorted()
        .map(verb -> verb.toLowerCase(Locale.ROOT))
        .map(
            verb ->
                new OperationCall(
                    call.endpoint(),
                    call.route(),
                    verb,
                    call.path(),
                    call.versions(),
                    call.locators()))
        .forEach(calls::add);
  }

  private void behind(OperationCall call) {
    HandlerMethod locator = call.endpoint().member();
    if (OpenApiAnnotations.of(locator).hidden("Operation")) {
      return;
    }
    List<HandlerMethod> locators = new ArrayList<>(call.locators());
    if (call.endpoint() instanceof PlainEndpoint) {
      locators.add(locator);
    }
    Type result = GenericTypes.resolve(locator.method().getGenericReturnType(), locator.owner());
    Class<?> type =
        GenericTypes.raw(
            GenericTypes.raw(result) == Class.class ? GenericTypes.argument(result) : result);
    // To go on from a class that is met again would list every order of its locators.
    boolean again = locators.stream().anyMatch(earlier -> earlier.owner() == type);
    for (HandlerMethod member : members.of(type)) {
      if (ResourceIntrospector.isJaxRs(member)
          && !ResourceIntrospector.isRouted(member)
          && !(again && ResourceIntrospector.statedVerbs(member).isEmpty())) {
        String path = OperationCall.extended(call.path(), OperationCall.ownPath(member));
        List<HandlerMethod> chain = Stream.concat(locators.stream(), Stream.of(member)).toList();
        PlainEndpoint endpoint =
            plans.endpoint(call.route(), chain, ResourceIntrospector.statedVerbs(member), path);
        add(new OperationCall(endpoint, call.route(), "", path, call.versions(), locators));
      }
    }
  }
}
