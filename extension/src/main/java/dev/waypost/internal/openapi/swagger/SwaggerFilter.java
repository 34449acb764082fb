package dev.waypost.internal.openapi.swagger;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import dev.waypost.internal.declaration.JaxRsPath;
import dev.waypost.internal.openapi.ApiDescriber;
import dev.waypost.internal.openapi.JsonMaps;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.support.PublicRoot;
import io.swagger.v3.core.filter.OpenAPISpecFilter;
import io.swagger.v3.core.filter.SpecFilter;
import io.swagger.v3.jaxrs2.integration.resources.BaseOpenApiResource;
import io.swagger.v3.oas.integration.OpenApiContextLocator;
import io.swagger.v3.oas.integration.api.OpenAPIConfiguration;
import io.swagger.v3.oas.integration.api.OpenApiContext;
import io.swagger.v3.oas.models.OpenAPI;
import jakarta.servlet.ServletConfig;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Completes the answer of swagger-core's resource. Its model is left alone, since swagger-core
 * keeps that in a static cache which applications can share.
 */
public final class SwaggerFilter implements ContainerResponseFilter {
  private record Completed(String scanned, String server, String text) {}

  private final Function<String, ApiDescriber> descriptions;
  private final String applicationPath;
  private final Function<Class<?>, @Nullable Object> services;
  private final Function<ContainerRequestContext, PublicRoot> roots;
  private final Map<Boolean, Completed> latest = new ConcurrentHashMap<>();

  /**
   * Makes the filter.
   *
   * @param descriptions gives the application's description under a prefix
   * @param applicationPath the {@code @ApplicationPath}, or an empty text
   * @param services gives what {@code @Context} would
   * @param roots gives the public root of a request
   */
  public SwaggerFilter(
      Function<String, ApiDescriber> descriptions,
      String applicationPath,
      Function<Class<?>, @Nullable Object> services,
      Function<ContainerRequestContext, PublicRoot> roots) {
    this.descriptions = descriptions;
    this.applicationPath = applicationPath;
    this.services = services;
    this.roots = roots;
  }

  @Override
  public void filter(ContainerRequestContext request, ContainerResponseContext response)
      throws IOException {
    if (response.getStatus() != 200 || !(response.getEntity() instanceof String scanned)) {
      return;
    }
    OpenApiContext context = context(request.getUriInfo().getMatchedResources().get(0));
    if (context == null) {
      return;
    }
    OpenAPIConfiguration settings = context.getOpenApiConfiguration();
    String prefix = Boolean.TRUE.equals(settings.isSkipResolveAppPath()) ? "" : applicationPath;
    ApiDescriber description = descriptions.apply(prefix);
    if (description.isEmpty()) {
      return;
    }
    boolean yaml = !scanned.startsWith("{");
    String server = server(roots.apply(request).address(), prefix);
    Completed last = latest.get(yaml);
    if (last != null && last.scanned().equals(scanned) && last.server().equals(server)) {
      response.setEntity(last.text());
      return;
    }

    ObjectMapper mapper = yaml ? context.getOutputYamlMapper() : context.getOutputJsonMapper();
    Map<String, Object> root = SwaggerDocument.parse(mapper, scanned);
    root.putIfAbsent("info", JsonMaps.of("title", "API", "version", "1"));
    root.putIfAbsent("servers", List.of(JsonMaps.of("url", server)));
    description.addTo(new SwaggerDocument(root, context.getOutputJsonMapper()));
    ObjectWriter writer =
        Boolean.TRUE.equals(settings.isPrettyPrint())
            ? mapper.writerWithDefaultPrettyPrinter()
            : mapper.writer();
    if (settings.getFilterClass() == null) {
      String text = writer.writeValueAsString(root);
      latest.put(yaml, new Completed(scanned, server, text));
      response.setEntity(text);
    } else {
      response.setEntity(
          writer.writeValueAsString(filtered(root, settings.getFilterClass(), request)));
    }
  }

  /** A path and no host, which is right behind any proxy. */
  private static String server(URI base, String prefix) {
    String path = JaxRsPath.join(base.getRawPath());
    String tail = JaxRsPath.join(prefix);
    return path.endsWith(tail)
        ? JaxRsPath.join(path.substring(0, path.length() - tail.length()))
        : path;
  }

  /** The settings that the resource has just used; null if it was another of its methods. */
  private @Nullable OpenApiContext context(Object resource) {
    try {
      Method id = BaseOpenApiResource.class.getDeclaredMethod("getContextId", ServletConfig.class);
      id.setAccessible(true);
      return OpenApiContextLocator.getInstance()
          .getOpenApiContext((String) id.invoke(resource, services.apply(ServletConfig.class)));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Waypost needs swagger-jaxrs2-jakarta 2.2.", e);
    }
  }

  /** The application's filter may hide operations from this caller, and ours are no exception. */
  private static OpenAPI filtered(
      Map<String, Object> root, String filterClass, ContainerRequestContext request) {
    OpenAPISpecFilter filter;
    try {
      filter =
          Class.forName(filterClass)
              .asSubclass(OpenAPISpecFilter.class)
              .getConstructor()
              .newInstance();
    } catch (ReflectiveOperationException e) {
      throw ErrorLog.failed("The OpenAPI filter " + filterClass + " cannot be created", e);
    }
    ObjectMapper models =
        String.valueOf(root.get("openapi")).startsWith("3.1")
            ? io.swagger.v3.core.util.Json31.mapper()
            : io.swagger.v3.core.util.Json.mapper();
    Map<String, String> cookies = new HashMap<>();
    request.getCookies().forEach((name, cookie) -> cookies.put(name, cookie.getValue()));
    return new SpecFilter()
        .filter(
            models.convertValue(root, OpenAPI.class),
            filter,
            request.getUriInfo().getQueryParameters(),
            cookies,
            request.getHeaders());
  }
}
