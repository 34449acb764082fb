package dev.waypost.internal.openapi;

import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A document that a library has begun by scanning for {@code @Path}. Verbs are in lower case. */
public interface OpenApiDocument {
  Set<String> paths();

  boolean has(String path, String verb);

  Set<String> operationIds();

  /** The URLs of its servers. */
  List<String> servers();

  /** Takes out an operation, and its path if that was the last. */
  void remove(String path, String verb);

  void put(String path, String verb, Map<String, Object> operation);

  /** Gives an operation security requirements, unless it has some. */
  void secure(String path, String verb, List<Map<String, Object>> security);

  /** The schema of a body. What it refers to is added to the components. */
  Map<String, Object> schemaOf(Type type);

  /** Adds a schema to the components, unless they have one of that name. */
  void defineSchema(String name, Map<String, Object> schema);

  /** Adds a security scheme to the components, unless they have one of that name. */
  void defineScheme(String name, Map<String, Object> scheme);

  /** Whether the library's settings let a resource class be listed. */
  default boolean lists(Class<?> resource) {
    return true;
  }
}
