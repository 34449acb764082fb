package dev.waypost.internal.openapi.microprofile;

import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.openapi.JsonMaps;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.Constructible;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.media.Content;
import org.eclipse.microprofile.openapi.models.media.MediaType;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.parameters.Parameter;
import org.eclipse.microprofile.openapi.models.parameters.RequestBody;
import org.eclipse.microprofile.openapi.models.responses.APIResponse;
import org.eclipse.microprofile.openapi.models.responses.APIResponses;
import org.eclipse.microprofile.openapi.models.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.models.security.SecurityScheme;
import org.jspecify.annotations.Nullable;

/**
 * Turns maps into the server's models, each passed through the application's filter. Setters are
 * found by name, as their types differ between MicroProfile OpenAPI 3 and 4.
 */
record ModelConverter(OASFilter filter) {
  private static final Map<String, String> PROPERTIES =
      Map.of(
          "$ref", "ref",
          "default", "defaultValue",
          "enum", "enumeration",
          "additionalProperties", "additionalPropertiesSchema");

  /** Empty if the filter drops it. */
  <T extends Constructible> Optional<T> build(Class<T> type, Object json) {
    T model = OASFactory.createObject(type);
    JsonMaps.object(json).forEach((name, value) -> set(type, model, name, value));
    return Optional.ofNullable(filtered(model)).map(type::cast);
  }

  /** Adds to a schema, and to its properties, what they do not yet say. */
  void complete(Schema schema, Map<String, Object> json) {
    json.forEach(
        (name, value) -> {
          if (name.equals("properties")) {
            JsonMaps.object(value).forEach((property, own) -> complete(schema, property, own));
          } else if (schema.getRef() == null && !says(schema, name)) {
            set(Schema.class, schema, name, value);
          }
        });
  }

  private void complete(Schema parent, String property, Object json) {
    Schema known = parent.getProperties() == null ? null : parent.getProperties().get(property);
    if (known == null) {
      build(Schema.class, json).ifPresent(schema -> parent.addProperty(property, schema));
    } else {
      complete(known, JsonMaps.object(json));
    }
  }

  private static boolean says(Schema schema, String name) {
    String property = PROPERTIES.getOrDefault(name, name);
    String getter = "get" + Character.toUpperCase(property.charAt(0)) + property.substring(1);
    try {
      Object value = Schema.class.getMethod(getter).invoke(schema);
      return value != null && !List.of().equals(value);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("The server's OpenAPI model has no " + getter + ".", e);
    }
  }

  private void set(Class<?> type, Object model, String name, Object value) {
    if (model instanceof Content content) {
      build(MediaType.class, value).ifPresent(body -> content.addMediaType(name, body));
    } else if (model instanceof APIResponses responses) {
      build(APIResponse.class, value).ifPresent(one -> responses.addAPIResponse(name, one));
    } else if (model instanceof SecurityRequirement requirement) {
      requirement.addScheme(name);
    } else {
      for (Method setter : type.getMethods()) {
        if (setter.getName().equalsIgnoreCase("set" + PROPERTIES.getOrDefault(name, name))) {
          convert(setter.getGenericParameterTypes()[0], value)
              .ifPresent(argument -> call(setter, model, argument));
        }
      }
    }
  }

  private static void call(Method setter, Object model, Object argument) {
    try {
      setter.invoke(model, argument);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("The server's OpenAPI model refused " + setter + ".", e);
    }
  }

  private Optional<?> convert(Type type, Object value) {
    Class<?> raw = GenericTypes.raw(type);
    if (Constructible.class.isAssignableFrom(raw)) {
      return build(raw.asSubclass(Constructible.class), value);
    }
    if (raw == List.class) {
      List<Object> items = new ArrayList<>();
      for (Object item : value instanceof List<?> several ? several : List.of(value)) {
        convert(GenericTypes.argument(type), item).ifPresent(items::add);
      }
      return Optional.of(items);
    }
    if (raw == Map.class) {
      Type valueType = ((ParameterizedType) type).getActualTypeArguments()[1];
      Map<String, Object> entries = JsonMaps.of();
      JsonMaps.object(value)
          .forEach(
              (name, one) -> convert(valueType, one).ifPresent(model -> entries.put(name, model)));
      return Optional.of(entries);
    }
    if (raw.isEnum()) {
      return Stream.of(raw.getEnumConstants())
          .filter(one -> one.toString().equals(value))
          .findAny();
    }
    return Optional.of(raw == Integer.class ? (Object) ((Number) value).intValue() : value);
  }

  private @Nullable Object filtered(Object model) {
    if (model instanceof Operation operation) {
      return filter.filterOperation(operation);
    } else if (model instanceof Parameter parameter) {
      return filter.filterParameter(parameter);
    } else if (model instanceof RequestBody body) {
      return filter.filterRequestBody(body);
    } else if (model instanceof APIResponse response) {
      return filter.filterAPIResponse(response);
    } else if (model instanceof Schema schema) {
      return filter.filterSchema(schema);
    }
    return model instanceof SecurityScheme scheme ? filter.filterSecurityScheme(scheme) : model;
  }
}
