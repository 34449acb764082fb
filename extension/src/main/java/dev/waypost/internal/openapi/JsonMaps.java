package dev.waypost.internal.openapi;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** JSON objects as maps that keep their order. */
public final class JsonMaps {
  private JsonMaps() {}

  /** An object of alternating names and values. */
  public static Map<String, Object> of(Object... pairs) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      object.put((String) pairs[i], pairs[i + 1]);
    }
    return object;
  }

  /** The object under a name, which is added if it is absent. */
  public static Map<String, Object> child(Map<String, Object> parent, String name) {
    return object(parent.computeIfAbsent(name, absent -> of()));
  }

  @SuppressWarnings("unchecked") // The names in JSON are text.
  public static Map<String, Object> object(Object value) {
    return (Map<String, Object>) value;
  }

  /** A reference to a schema among the document's components. */
  public static Map<String, Object> reference(String name) {
    return of("$ref", "#/components/schemas/" + name);
  }

  /** A schema for whatever fits one of several. They may overlap, which oneOf would forbid. */
  static Map<String, Object> anyOf(Collection<Map<String, Object>> schemas) {
    List<Map<String, Object>> distinct = schemas.stream().distinct().toList();
    return distinct.size() == 1 ? distinct.get(0) : of("anyOf", distinct);
  }
}
