package dev.waypost.internal.jersey;

import dev.waypost.internal.build.Deployment;
import dev.waypost.internal.model.JaxRsPath;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.model.PlainEndpoint;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.routing.Percent;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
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
import org.jspecify.annotations.Nullable;

/**
 * Reads the plain resources out of Jersey's model, and out of a request that Jersey has matched.
 */
final class PlainModel {
  private record Handler(Class<?> type, Method method) {}

  private final JerseyHost host;
  private final Map<Handler, Member> members = new ConcurrentHashMap<>();
  private final Map<ResourceMethod, PlainEndpoint> roots = new ConcurrentHashMap<>();

  PlainModel(JerseyHost host) {
    this.host = host;
  }

  Member member(Invocable invocable) {
    return member(invocable.getHandler().getHandlerClass(), invocable.getHandlingMethod());
  }

  Member member(Class<?> type, Method method) {
    return members.computeIfAbsent(
        new Handler(type, method), key -> host.members().find(type, method));
  }

  /** In the order in which Jersey tries them. */
  List<Deployment.PlainMethod> methods(ResourceModel model) {
    List<Deployment.PlainMethod> methods = new ArrayList<>();
    int position = 0;
    for (RuntimeResource root : model.getRuntimeResourceModel().getRuntimeResources()) {
      if (root.getResources().stream().noneMatch(PlainModel::isPlumbing)) {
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

  private static boolean isPlumbing(Resource root) {
    return ModelEditor.UNREACHABLE.equals(root.getPath())
        || root.getHandlerInstances().stream().anyMatch(Gate.class::isInstance);
  }

  private void add(
      RuntimeResource runtime,
      boolean locators,
      int position,
      List<Deployment.PlainMethod> methods) {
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
            new Deployment.PlainMethod(
                member(method.getInvocable()),
                path,
                method.getHttpMethod(),
                position,
                raw -> match(patterns, locators, raw),
                method.getConsumedTypes(),
                method.getProducedTypes(),
                method.isExtended() && "OPTIONS".equals(method.getHttpMethod())));
      }
    }
  }

  private static @Nullable Map<String, String> match(
      List<PathPattern> patterns, boolean open, String rawPath) {
    Map<String, String> values = new HashMap<>();
    String rest = rawPath.isEmpty() ? "/" : MatchedValues.withoutMatrix(rawPath);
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
    return Percent.escapesAreWhole(raw) ? UriComponent.decode(raw, UriComponent.Type.PATH) : raw;
  }

  /** The method that Jersey has matched, with what flows down the locators that led to it. */
  @Nullable PlainEndpoint matched(ExtendedUriInfo uriInfo, @Nullable RouteEndpoint under) {
    ResourceMethod method = uriInfo.getMatchedResourceMethod();
    if (method == null) {
      return null;
    }
    return uriInfo.getMatchedResourceLocators().isEmpty()
        ? roots.computeIfAbsent(method, key -> endpoint(uriInfo, under))
        : endpoint(uriInfo, under);
  }

  private PlainEndpoint endpoint(ExtendedUriInfo uriInfo, @Nullable RouteEndpoint under) {
    ResourceMethod method = uriInfo.getMatchedResourceMethod();
    List<Member> chain = new ArrayList<>(List.of(member(method.getInvocable())));
    uriInfo
        .getMatchedResourceLocators()
        .forEach(locator -> chain.add(member(locator.getInvocable())));
    if (under != null) {
      chain.remove(chain.size() - 1);
    }
    Collections.reverse(chain);
    List<String> templates = new ArrayList<>();
    uriInfo.getMatchedTemplates().forEach(template -> templates.add(0, template.getTemplate()));
    return host.built()
        .plainPlans()
        .endpoint(
            under,
            chain,
            Set.of(method.getHttpMethod()),
            JaxRsPath.join(templates.toArray(String[]::new)));
  }
}
