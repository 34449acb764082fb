package dev.waypost.internal.openapi.microprofile;

import com.fasterxml.jackson.databind.AnnotationIntrospector;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyName;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.introspect.NopAnnotationIntrospector;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonIntegerFormatVisitor;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonNumberFormatVisitor;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonStringFormatVisitor;
import dev.waypost.internal.openapi.JsonMaps;
import dev.waypost.internal.openapi.OpenApiAnnotations;
import dev.waypost.internal.openapi.TextSchemas;
import dev.waypost.internal.support.ErrorLog;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Body schemas from Jackson's account of how it would write a type. Payara brings Jackson, and has
 * no API for its own schemas.
 */
final class JacksonSchemas {
  private final ObjectMapper mapper =
      new ObjectMapper()
          .setAnnotationIntrospector(
              AnnotationIntrospector.pair(new JsonbNames(), new JacksonAnnotationIntrospector()));
  private final Map<JavaType, String> names = new HashMap<>();
  private final Map<String, Map<String, Object>> fresh = new LinkedHashMap<>();

  /** The schema of a type. The named schemas that are met for the first time go to the consumer. */
  Map<String, Object> of(Type type, BiConsumer<String, Map<String, Object>> components) {
    Map<String, Object> schema = schema(mapper.constructType(type));
    fresh.forEach(components);
    fresh.clear();
    return schema;
  }

  private Map<String, Object> schema(JavaType type) {
    Class<?> raw = type.getRawClass();
    if (names.containsKey(type)) {
      return JsonMaps.reference(names.get(type));
    } else if (raw == Optional.class) {
      return schema(type.containedTypeOrUnknown(0));
    } else if (raw == Object.class
        || raw.getName().startsWith("jakarta.json.")
        || JsonNode.class.isAssignableFrom(raw)) {
      return JsonMaps.of();
    } else if (type.isMapLikeType()) {
      return JsonMaps.of("type", "object", "additionalProperties", schema(type.getContentType()));
    } else if (type.isContainerType()) {
      return JsonMaps.of("type", "array", "items", schema(type.getContentType()));
    } else if (!type.isEnumType() && (raw.isPrimitive() || raw.getName().startsWith("java."))) {
      return TextSchemas.of(raw);
    }
    Format format = new Format(type);
    try {
      mapper.acceptJsonFormatVisitor(type, format);
    } catch (JsonMappingException e) {
      ErrorLog.LOGGER.warning(
          "The OpenAPI document has no schema for " + type.toCanonical() + ": " + e.getMessage());
    }
    return names.containsKey(type) ? JsonMaps.reference(names.get(type)) : format.schema;
  }

  private static String simpleName(JavaType type) {
    String stated =
        new OpenApiAnnotations(List.of(type.getRawClass().getAnnotations())).text("Schema", "name");
    return (stated.isEmpty() ? type.getRawClass().getSimpleName() : stated)
            .replaceAll("[^\\w.-]", "_")
        + type.getBindings().getTypeParameters().stream()
            .map(JacksonSchemas::simpleName)
            .collect(Collectors.joining());
  }

  @SuppressWarnings("deprecation") // Nothing else lists a member's annotations.
  private static OpenApiAnnotations notes(@Nullable Annotated annotated) {
    List<Annotation> all = new ArrayList<>();
    if (annotated instanceof AnnotatedMember member && member.getAllAnnotations() != null) {
      member.getAllAnnotations().annotations().forEach(all::add);
    }
    return new OpenApiAnnotations(all);
  }

  /** Takes down what Jackson says of one type. */
  private final class Format extends JsonFormatVisitorWrapper.Base {
    private final JavaType visited;
    private final Map<String, Object> schema = JsonMaps.of();
    private final List<String> required = new ArrayList<>();

    Format(JavaType visited) {
      this.visited = visited;
    }

    @Override
    public JsonObjectFormatVisitor expectObjectFormat(JavaType type) {
      String name = simpleName(visited);
      for (int count = 2; names.containsValue(name); count++) {
        name = simpleName(visited) + count;
      }
      names.put(visited, name);
      fresh.put(name, schema);
      schema.put("type", "object");
      return new JsonObjectFormatVisitor.Base(getProvider()) {
        @Override
        public void property(BeanProperty property) {
          add(property, true);
        }

        @Override
        public void optionalProperty(BeanProperty property) {
          add(property, false);
        }
      };
    }

    private void add(BeanProperty property, boolean needed) {
      Map<String, Object> own = schema(property.getType());
      OpenApiAnnotations notes = notes(property.getMember());
      if (TextSchemas.validate(own, notes.annotations())
          || needed
          || notes.says("Schema", "required")) {
        required.add(property.getName());
        schema.put("required", required);
      }
      JsonMaps.child(schema, "properties").put(property.getName(), own);
    }

    @Override
    public JsonStringFormatVisitor expectStringFormat(JavaType type) {
      schema.put("type", "string");
      return new JsonStringFormatVisitor.Base() {
        @Override
        public void enumTypes(Set<String> values) {
          schema.put("enum", List.copyOf(values));
        }
      };
    }

    @Override
    public JsonNumberFormatVisitor expectNumberFormat(JavaType type) {
      schema.put("type", "number");
      return new JsonNumberFormatVisitor.Base();
    }

    @Override
    public JsonIntegerFormatVisitor expectIntegerFormat(JavaType type) {
      schema.put("type", "integer");
      return new JsonIntegerFormatVisitor.Base();
    }
  }

  /** JSON-B writes the bodies on Payara, unless the application has chosen Jackson. */
  private static final class JsonbNames extends NopAnnotationIntrospector {
    private static final long serialVersionUID = 1;
    private static final String JSONB = "jakarta.json.bind.annotation.";

    @Override
    public @Nullable PropertyName findNameForSerialization(Annotated member) {
      return notes(member)
          .valueOf(JSONB + "JsonbProperty")
          .map(PropertyName::construct)
          .orElse(null);
    }

    @Override
    public boolean hasIgnoreMarker(AnnotatedMember member) {
      return notes(member).valueOf(JSONB + "JsonbTransient").isPresent()
          || notes(member).hidden("Schema");
    }
  }
}
