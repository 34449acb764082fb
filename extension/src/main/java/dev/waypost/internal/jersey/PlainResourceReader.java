package dev.waypost.internal.jersey;

import dev.waypost.internal.binding.ArgumentBinder;
import dev.waypost.internal.binding.ScopedRouteValues;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.JaxRsPath;
import dev.waypost.internal.deploy.DeploymentInput;
import dev.waypost.internal.endpoint.PlainEndpoint;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.ScopePosition;
import dev.waypost.internal.matching.RoutingResult;
import dev.waypost.internal.request.QueryString;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.template.PercentEncoding;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.stream.Stream;
import org.glassfish.jersey.server.ExtendedUriInfo;
import org.glassfish.jersey.server.model.Invocable;
import org.glassfish.jersey.server.model.Resource;
import org.glassfish.jersey.server.model.ResourceMethod;
import org.glassfish.jersey.server.model.ResourceModel;
import org.glassfish.jersey.server.model.RuntimeResource;
import org.glassfish.jersey.uri.PathPattern;
import org.glassfish.jersey.uri.UriComponent;
import org.glassfish.jersey.uri.UriTemplate;
import org.jspecify.annotations.Nullable;

/**
 * Reads the plain resources out of Jersey's model, and out of a request that Jersey has matched.
 */
final class PlainResourceReader {
  private record Handler(Class<?> type, Method method) {}

  private final JerseyHost host;
  private final Map<Handler, HandlerMethod> members = new ConcurrentHashMap<>();
  private final Map<ResourceMethod, PlainEndpoint> roots = new ConcurrentHashMap<>();

  PlainResourceReader(JerseyHost host) {
    this.host = host;
  }

  HandlerMethod member(Invocable invocable) {
    return member(invocable.getHandler().getHandlerClass(), invocable.getHandlingMethod());
  }

  HandlerMethod member(Class<?> type, Method method) {
    return members.computeIfAbsent(
        new Handler(type, method), key -> host.members().find(type, method));
  }

  /** Whether a method is one of those that Jersey adds to answer OPTIONS. */
  static boolean isAutomatic(ResourceMethod method) {
    return method.isExtended() && "OPTIONS".equals(method.getHttpMethod());
  }

  /** In the order in which Jersey tries them. */
  List<DeploymentInput.PlainMethod> methods(ResourceModel model) {
    List<DeploymentInput.PlainMethod> methods = new ArrayList<>();
    int position = 0;
    for (RuntimeResource root : model.getRuntimeResourceModel().getRuntimeResources()) {
      if (root.getResources().stream().noneMatch(ScaffoldProcessor::isScaffold)) {
        add(root, false, position++, methods);
        for (RuntimeResource child : root.getChildRuntimeResources()) {
          add(child, false, position++, methods);
          add(child, true, position++, methods);
        }
        add(root, true, position++, methods);
      }
    }
    return methods;
  }

  private void add(
      RuntimeResource runtime,
      boolean locators,
      int position,
      List<DeploymentInput.PlainMethod> methods) {
    for (Resource resource : runtime.getResources()) {
      List<Resource> steps =
          Stream.concat(Stream.ofNullable(resource.getParent()), Stream.of(resource)).toList();
      String path = JaxRsPath.join(steps.stream().map(Resource::getPath).toArray(String[]::new));
      List<PathPattern> patterns = steps.stream().map(Resource::getPathPattern).toList();
      for (ResourceMethod method :
          locators
              ? Stream.ofNullable(resource.getResourceLocator()).toList()
              : resource.getResourceMethods()) {
        methods.add(
            new DeploymentInput.PlainMethod(
                member(method.getInvocable()),
                path,
                method.getHttpMethod(),
                position,
                raw -> match(patterns, locators, raw),
                method.getConsumedTypes(),
                method.getProducedTypes(),
                isAutomatic(method)));
      }
    }
  }

  private static @Nullable Map<String, String> match(
      List<PathPattern> patterns, boolean open, String rawPath) {
    Map<String, String> values = new HashMap<>();
    String rest = rawPath.isEmpty() ? "/" : RouteMatchResult.withoutMatrix(rawPath);
    for (PathPattern pattern : patterns) {
      MatchResult result = pattern.match(rest);
      if (result == null) {
        return null;
      }
      int group = 1;
      for (String name : pattern.getTemplate().getTemplateVariables()) {
        values.put(name, decode(Objects.requireNonNullElse(result.group(group++), "")));
      }
      rest = Objects.requireNonNullElse(result.group(result.groupCount()), "");
    }
    return open || rest.isEmpty() || rest.equals("/") ? values : null;
  }

  private static String decode(String raw) {
    return PercentEncoding.escapesAreWhole(raw)
        ? UriComponent.decode(raw, UriComponent.Type.PATH)
        : raw;
  }

  /** The method that Jersey has matched, with what flows down the locators that led to it. */
  @Nullable ArgumentBinder matched(
      ExtendedUriInfo uriInfo, RoutingResult.@Nullable Match under, QueryString query) {
    ResourceMethod method = uriInfo.getMatchedResourceMethod();
    if (method == null) {
      return null;
    }
    int ours = 0;
    for (MatchResult result : uriInfo.getMatchedResults()) {
      ours += result instanceof RouteMatchResult ? 1 : 0;
    }
    if (ours > 0 && under == null) {
      // Read as a plain method, it would have none of the guards that its route inherits.
      throw ErrorLog.failed(
          "Refused to call " + member(method.getInvocable()),
          new IllegalStateException("Something has removed Waypost's state from the request."));
    }
    List<Map<String, String>> templates = new ArrayList<>();
    if (under != null) {
      templates.addAll(under.endpoint().locatorPath().split(under.values()));
    }
    List<UriTemplate> own = uriInfo.getMatchedTemplates();
    // Our locator stands in a resource of its own, for which Jersey lists two empty templates.
    own = own.subList(0, own.size() - (under == null ? 0 : ours + 2));
    addValues(own, uriInfo.getPathParameters(), templates);
    List<UriTemplate> path = own;
    PlainEndpoint endpoint =
        uriInfo.getMatchedResourceLocators().isEmpty()
            ? roots.computeIfAbsent(method, key -> endpoint(uriInfo, null, path))
            : endpoint(uriInfo, under == null ? null : under.endpoint(), path);
    ScopePosition innermost = new ScopePosition(0, 2 * templates.size() + 1);
    return new ArgumentBinder(
        endpoint, new ScopedRouteValues(templates, innermost), query, templates);
  }

  /**
   * Adds the values of the root class's template and of each method's. Jersey lists templates and
   * values innermost first, with a template for each class, which is empty behind a locator.
   */
  private static void addValues(
      List<UriTemplate> matched,
      Map<String, List<String>> parameters,
      List<Map<String, String>> templates) {
    int start = templates.size();
    Map<String, Iterator<String>> unread = new HashMap<>();
    for (int i = 0; i < matched.size(); i++) {
      int fromRoot = matched.size() - 1 - i;
      if (fromRoot % 2 == 1 || fromRoot + start == 0) {
        Map<String, String> values = new LinkedHashMap<>();
        for (String name : matched.get(i).getTemplateVariables()) {
          Iterator<String> next =
              unread.computeIfAbsent(
                  name, key -> parameters.getOrDefault(key, List.of()).iterator());
          values.putIfAbsent(name, next.next());
        }
        templates.add(start, values);
      }
    }
  }

  private PlainEndpoint endpoint(
      ExtendedUriInfo uriInfo, @Nullable RouteEndpoint under, List<UriTemplate> own) {
    ResourceMethod method = uriInfo.getMatchedResourceMethod();
    List<HandlerMethod> chain = new ArrayList<>(List.of(member(method.getInvocable())));
    uriInfo
        .getMatchedResourceLocators()
        .forEach(locator -> chain.add(member(locator.getInvocable())));
    if (under != null) {
      chain.remove(chain.size() - 1);
    }
    Collections.reverse(chain);
    List<String> templates = new ArrayList<>();
    own.forEach(template -> templates.add(0, template.getTemplate()));
    if (under != null) {
      templates.add(0, under.template());
    }
    return host.built()
        .plainFactory()
        .endpoint(
            under,
            chain,
            Set.of(method.getHttpMethod()),
            JaxRsPath.join(templates.toArray(String[]::new)));
  }
}
