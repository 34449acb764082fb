package dev.waypost.internal.openapi.swagger;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.waypost.internal.openapi.JsonMaps;
import dev.waypost.internal.openapi.OpenApiDocument;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.core.converter.ResolvedSchema;
import java.io.UncheckedIOException;
import java.lang.reflect.Type;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** A document that swagger-core has written, read back as maps. Schemas are swagger-core's. */
final class SwaggerDocument implements OpenApiDocument {
  private static final String SCHEMAS = "#/components/schemas/";

  private final Map<String, Object> root;
  private final ObjectMapper mapper;
  private final Map<Type, Map<String, Object>> known = new HashMap<>();

  /** The mapper writes swagger-core's models as JSON. */
  SwaggerDocument(Map<String, Object> root, ObjectMapper mapper) {
    this.root = root;
    this.mapper = mapper;
  }

  static Map<String, Object> parse(ObjectMapper mapper, String text)
      throws JsonProcessingException {
    return mapper
        .readerFor(Map.class)
        .with(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
        .readValue(text);
  }

  @Override
  public Set<String> paths() {
    return JsonMaps.child(root, "paths").keySet();
  }

  @Override
  public List<String> servers() {
    return root.get("servers") instanceof List<?> all
        ? all.stream().map(server -> String.valueOf(JsonMaps.object(server).get("url"))).toList()
        : List.of();
  }

  private Map<String, Object> item(String path) {
    return JsonMaps.child(JsonMaps.child(root, "paths"), path);
  }

  private Map<String, Object> components(String kind) {
    return JsonMaps.child(JsonMaps.child(root, "components"), kind);
  }

  @Override
  public boolean has(String path, String verb) {
    return paths().contains(path) && item(path).containsKey(verb);
  }

  @Override
  public Set<String> operationIds() {
    Set<String> ids = new HashSet<>();
    for (Object item : JsonMaps.child(root, "paths").values()) {
      for (Object field : item instanceof Map<?, ?> fields ? fields.values() : List.of()) {
        if (field instanceof Map<?, ?> operation
            && operation.get("operationId") instanceof String id) {
          ids.add(id);
        }
      }
    }
    return ids;
  }

  @Override
  public void remove(String path, String verb) {
    item(path).remove(verb);
    if (item(path).isEmpty()) {
      paths().remove(path);
    }
  }

  @Override
  public void put(String path, String verb, Map<String, Object> operation) {
    item(path).put(verb, operation);
  }

  @Override
  public void secure(String path, String verb, List<Map<String, Object>> security) {
    if (!security.isEmpty()) {
      JsonMaps.child(item(path), verb).putIfAbsent("security", security);
    }
  }

  @Override
  public void defineSchema(String name, Map<String, Object> schema) {
    components("schemas").putIfAbsent(name, schema);
  }

  @Override
  public void defineScheme(String name, Map<String, Object> scheme) {
    components("securitySchemes").putIfAbsent(name, scheme);
  }

  @Override
  public Map<String, Object> schemaOf(Type type) {
    return known.computeIfAbsent(type, this::resolve);
  }

  private Map<String, Object> resolve(Type type) {
    ResolvedSchema resolved =
        ModelConverters.getInstance(String.valueOf(root.get("openapi")).startsWith("3.1"))
            .resolveAsResolvedSchema(new AnnotatedType(type).resolveAsRef(true));
    if (resolved == null || resolved.schema == null) {
      return JsonMaps.of();
    }
    Map<String, Object> referenced = toJson(resolved.referencedSchemas);
    Map<String, Integer> numbers = numberNamesakes(referenced);
    referenced.forEach(
        (name, schema) ->
            defineSchema(numbered(name, numbers), JsonMaps.object(renamed(schema, numbers))));
    return JsonMaps.object(renamed(toJson(resolved.schema), numbers));
  }

  private Map<String, Object> toJson(Object model) {
    try {
      return parse(mapper, mapper.writeValueAsString(model));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Schemas go by the class's simple name, which the classes of two API versions often share. One
   * that differs from its namesake gets a number, and so may those that refer to it.
   */
  private Map<String, Integer> numberNamesakes(Map<String, Object> schemas) {
    Map<String, Integer> numbers = new HashMap<>();
    for (boolean changed = true; changed; ) {
      changed = false;
      for (Map.Entry<String, Object> schema : schemas.entrySet()) {
        Object namesake = components("schemas").get(numbered(schema.getKey(), numbers));
        if (namesake != null && !namesake.equals(renamed(schema.getValue(), numbers))) {
          numbers.put(schema.getKey(), numbers.getOrDefault(schema.getKey(), 1) + 1);
          changed = true;
        }
      }
    }
    return numbers;
  }

  private static String numbered(String name, Map<String, Integer> numbers) {
    return name + Objects.toString(numbers.get(name), "");
  }

  private static Object renamed(Object json, Map<String, Integer> numbers) {
    if (json instanceof Map<?, ?>) {
      Map<String, Object> copy = new LinkedHashMap<>(JsonMaps.object(json));
      copy.replaceAll((name, value) -> renamed(value, numbers));
      return copy;
    }
    if (json instanceof List<?> items) {
      return items.stream().map(item -> renamed(item, numbers)).toList();
    }
    return json instanceof String text && text.startsWith(SCHEMAS)
        ? SCHEMAS + numbered(text.substring(SCHEMAS.length()), numbers)
        : json;
  }
}
