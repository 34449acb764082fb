package dev.waypost.internal.openapi;

import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.JaxRsPath;
import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.HostTemplate;
import dev.waypost.internal.template.ParameterPart;
import jakarta.ws.rs.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One way to call one method.
 *
 * @param route the route of ours that leads to the endpoint or to its locator; null for a plain one
 * @param verb in lower case
 * @param path from the application's root; every parameter in it is present
 * @param versions those that are served at this path
 * @param locators those between the route and the endpoint
 */
record OperationCall(
    AbstractEndpoint endpoint,
    @Nullable RouteEndpoint route,
    String verb,
    String path,
    List<String> versions,
    List<HandlerMethod> locators) {
  private static final Pattern VALUE = Pattern.compile("\\{([^{}]*)}");

  /** A text that is equal for paths that OpenAPI takes to be the same. */
  static String shape(String path) {
    return VALUE.matcher(path).replaceAll("{}");
  }

  /** The names of a path's parameters, left to right. */
  static List<String> names(String path) {
    return VALUE.matcher(path).results().map(value -> value.group(1)).toList();
  }

  /** What a plain method adds to the path, with names alone in its braces. */
  static String ownPath(HandlerMethod member) {
    return JaxRsPath.clean(member.onMethod(Path.class).map(Path::value).orElse(""));
  }

  /** Joins two paths. JAX-RS lets a name recur and OpenAPI does not, so a later one is numbered. */
  static String extended(String path, String more) {
    Set<String> taken = new HashSet<>();
    names(path).forEach(name -> taken.add(CaseFolding.fold(name)));
    String renamed =
        VALUE
            .matcher(more)
            .replaceAll(
                value -> {
                  String name = value.group(1);
                  for (int count = 2; !taken.add(CaseFolding.fold(name)); count++) {
                    name = value.group(1) + count;
                  }
                  return Matcher.quoteReplacement("{" + name + "}");
                });
    return JaxRsPath.join(path, renamed);
  }

  /** The locators and then the method. */
  List<HandlerMethod> chain() {
    return Stream.concat(locators.stream(), Stream.of(endpoint.member())).toList();
  }

  /** The template's parameter of a name, if it is one of ours. */
  @Nullable ParameterPart declared(String name) {
    return route == null
        ? null
        : route.route().parameters().stream()
            .filter(parameter -> CaseFolding.same(parameter.name(), name))
            .findFirst()
            .orElse(null);
  }

  @Nullable HostTemplate host() {
    return route == null ? null : route.route().host();
  }

  @Nullable VersionPolicy versioning() {
    return route == null ? null : route.versioning();
  }

  /** Lower for a route that is tried earlier. */
  long order() {
    return route == null ? 0 : route.place().order();
  }

  /** Whether it takes every request for its path and verb, leaving none to later routes. */
  boolean takesAll() {
    return route != null
        && host() == null
        && route.versions().isEmpty()
        && route.target().conditions().isEmpty()
        && route.required().stream().allMatch(argument -> declared(argument.key()) != null)
        && names(path).stream()
            .map(this::declared)
            .allMatch(parameter -> parameter != null && parameter.rules().isEmpty());
  }

  boolean deprecated() {
    VersionPolicy versioning = versioning();
    return endpoint.annotation(Deprecated.class).isPresent()
        || OpenApiAnnotations.of(endpoint.member()).says("Operation", "deprecated")
        || (versioning != null
            && versions.stream().noneMatch(one -> versioning.deprecationHeaders(one).isEmpty()));
  }
}
