package dev.waypost.internal.deploy;

import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.LocatorIntrospector;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.AccessRule;
import dev.waypost.internal.endpoint.PlainEndpoint;
import dev.waypost.internal.endpoint.PlainRoute;
import dev.waypost.internal.endpoint.RouteEndpoint;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Finds a class that stands at the root only because it has no prefix, while a guarded method whose
 * type says nothing may be returning it as a sub-resource.
 */
final class OpaqueLocatorCheck {
  private OpaqueLocatorCheck() {}

  static void check(EndpointFactory endpoints, List<PlainRoute> plain, List<PlainEndpoint> behind) {
    List<RouteEndpoint> attributed = endpoints.all;
    DeploymentErrors mistakes = endpoints.mistakes;
    warnOfUnreached(endpoints);
    List<AbstractEndpoint> all = new ArrayList<>(attributed);
    plain.forEach(route -> all.add(route.endpoint()));
    all.addAll(behind);
    List<RouteEndpoint> loose =
        attributed.stream()
            .filter(endpoint -> endpoint.locatorPath().locators().isEmpty())
            .filter(endpoint -> LocatorIntrospector.hasNoPrefix(endpoint.resourceClass()))
            .filter(endpoint -> !ResourceIntrospector.isController(endpoint.resourceClass()))
            .toList();
    for (AbstractEndpoint locator : all) {
      for (RouteEndpoint endpoint : loose) {
        if (isWeaker(endpoint.plan().access(), locator.plan().access())
            && mayReturn(locator, endpoint.resourceClass())) {
          mistakes.add(
              endpoint.resourceClass(),
              "It has no prefix, so its routes would answer at the root, without the guards of "
                  + locator.member()
                  + ", which may be returning it.",
              "Declare the class as that method's return type. If it belongs at the root, put @Route(\"\") on it.");
        }
      }
    }
  }

  /** Classes with no prefix that only return one another leave no way in. */
  private static void warnOfUnreached(EndpointFactory endpoints) {
    Set<Class<?>> reached = new HashSet<>();
    for (RouteEndpoint endpoint : endpoints.all) {
      reached.add(endpoint.resourceClass());
      endpoint.locatorPath().locators().forEach(locator -> reached.add(locator.member().owner()));
    }
    for (Class<?> type : endpoints.deployment.classes()) {
      if (LocatorIntrospector.hasNoPrefix(type)
          && HandlerMethod.lineage(type).stream().noneMatch(reached::contains)
          && endpoints.members.of(type).stream()
              .anyMatch(new LocatorIntrospector(endpoints.members)::isLocator)
          && !ResourceIntrospector.isController(type)) {
        endpoints.mistakes.warn(
            type,
            "No route leads to it. A class that a locator returns is not at the root.",
            "Put @Route on the class where the routes start.");
      }
    }
  }

  private static boolean isWeaker(AccessRule access, AccessRule than) {
    List<String> has = access.demands().stream().map(Object::toString).toList();
    return !access.denied()
        && (than.denied()
            || !than.demands().stream().map(Object::toString).allMatch(has::contains));
  }

  /**
   * An action typed {@code Object} mostly returns data, so it counts only if it names the class.
   */
  private static boolean mayReturn(AbstractEndpoint locator, Class<?> type) {
    HandlerMethod member = locator.member();
    Class<?> declared = LocatorIntrospector.target(member);
    if (member.owner() == type || !declared.isAssignableFrom(type)) {
      return false;
    }
    return locator.httpMethods().isEmpty()
        || (ResourceIntrospector.statedVerbs(member).isEmpty()
            && !ResourceIntrospector.routes(member).isEmpty()
            && (declared != Object.class || mentions(member.method().getDeclaringClass(), type)));
  }

  private static boolean mentions(Class<?> user, Class<?> type) {
    try (InputStream file = user.getResourceAsStream("/" + internalName(user) + ".class")) {
      String name = internalName(type);
      return file == null
          || Pattern.compile(
                  Pattern.quote(latin(name.getBytes(StandardCharsets.UTF_8))) + "(?![\\w$])")
              .matcher(latin(file.readAllBytes()))
              .find();
    } catch (IOException unreadable) {
      return true;
    }
  }

  private static String latin(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }

  private static String internalName(Class<?> type) {
    return type.getName().replace('.', '/');
  }
}
