package dev.waypost.internal.openapi.microprofile;

import dev.waypost.internal.openapi.OpenApiDocument;
import java.lang.reflect.Type;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.Components;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.PathItem;
import org.eclipse.microprofile.openapi.models.Paths;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.models.security.SecurityScheme;
import org.eclipse.microprofile.openapi.models.servers.Server;
import org.jspecify.annotations.Nullable;

/** A MicroProfile server's model of one application's document. */
final class ModelDocument implements OpenApiDocument {
  private final OpenAPI api;
  private final Paths paths;
  private final Components components;
  private final ModelConverter models;
  private final Predicate<Class<?>> scanned;
  private final JacksonSchemas schemas = new JacksonSchemas();
  private final Set<String> changed = new LinkedHashSet<>();

  ModelDocument(OpenAPI api, OASFilter filter, Predicate<Class<?>> scanned) {
    this.paths = Objects.requireNonNullElseGet(api.getPaths(), OASFactory::createPaths);
    this.components =
        Objects.requireNonNullElseGet(api.getComponents(), OASFactory::createComponents);
    this.models = new ModelConverter(filter);
    this.scanned = scanned;
    this.api = api;
    api.paths(paths).components(components);
  }

  private static <T> Map<String, T> orEmpty(@Nullable Map<String, T> map) {
    return map == null ? Map.of() : map;
  }

  private static PathItem.HttpMethod method(String verb) {
    return PathItem.HttpMethod.valueOf(verb.toUpperCase(Locale.ROOT));
  }

  private @Nullable Operation operation(String path, String verb) {
    PathItem item = paths.getPathItem(path);
    return item == null
        ? null
        : item.getOperations().entrySet().stream()
            .filter(entry -> entry.getKey().name().equalsIgnoreCase(verb))
            .map(Map.Entry::getValue)
            .findAny()
            .orElse(null);
  }

  @Override
  public boolean lists(Class<?> resource) {
    return scanned.test(resource);
  }

  @Override
  public Set<String> paths() {
    return orEmpty(paths.getPathItems()).keySet();
  }

  @Override
  public List<String> servers() {
    return Stream.ofNullable(api.getServers())
        .flatMap(List::stream)
        .map(Server::getUrl)
        .filter(Objects::nonNull)
        .toList();
  }

  @Override
  public boolean has(String path, String verb) {
    return operation(path, verb) != null;
  }

  @Override
  public Set<String> operationIds() {
    return orEmpty(paths.getPathItems()).values().stream()
        .flatMap(item -> item.getOperations().values().stream())
        .map(Operation::getOperationId)
        .collect(Collectors.toSet());
  }

  @Override
  public void remove(String path, String verb) {
    PathItem item = paths.getPathItem(path);
    item.setOperation(method(verb), null);
    if (item.getOperations().isEmpty()) {
      paths.removePathItem(path);
    }
  }

  @Override
  public void put(String path, String verb, Map<String, Object> json) {
    models
        .build(Operation.class, json)
        .ifPresent(
            operation -> {
              PathItem item =
                  Objects.requireNonNullElseGet(
                      paths.getPathItem(path), OASFactory::createPathItem);
              item.setOperation(method(verb), operation);
              paths.addPathItem(path, item);
              changed.add(path);
            });
  }

  /**
   * Shows the application's filter each path that has gained an operation, now that it is whole.
   */
  void filterNewPaths() {
    for (String path : changed) {
      PathItem item = models.filter().filterPathItem(paths.getPathItem(path));
      if (item == null) {
        paths.removePathItem(path);
      } else {
        paths.addPathItem(path, item);
      }
    }
  }

  @Override
  public void secure(String path, String verb, List<Map<String, Object>> security) {
    Operation operation = Objects.requireNonNull(operation(path, verb));
    if (operation.getSecurity() == null || operation.getSecurity().isEmpty()) {
      security.forEach(
          one ->
              models
                  .build(SecurityRequirement.class, one)
                  .ifPresent(operation::addSecurityRequirement));
    }
  }

  @Override
  public Map<String, Object> schemaOf(Type type) {
    return schemas.of(type, this::defineSchema);
  }

  /** Of a class that no plain resource uses, Payara's scan has only the annotated properties. */
  @Override
  public void defineSchema(String name, Map<String, Object> json) {
    Schema scannedOne = orEmpty(components.getSchemas()).get(name);
    if (scannedOne == null) {
      models.build(Schema.class, json).ifPresent(schema -> components.addSchema(name, schema));
    } else {
      models.complete(scannedOne, json);
    }
  }

  @Override
  public void defineScheme(String name, Map<String, Object> json) {
    if (!orEmpty(components.getSecuritySchemes()).containsKey(name)) {
      models
          .build(SecurityScheme.class, json)
          .ifPresent(scheme -> components.addSecurityScheme(name, scheme));
    }
  }
}
