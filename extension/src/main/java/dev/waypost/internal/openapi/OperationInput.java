package dev.waypost.internal.openapi;

import java.lang.reflect.Type;
import java.util.Map;

/**
 * One value that a call takes from the request.
 *
 * @param in path, query, header or cookie, as in OpenAPI; or {@link #FORM}, {@link #PART} or {@link
 *     #BODY}
 * @param schema empty for a body, whose schema comes from its type
 */
record OperationInput(
    String name,
    String in,
    Type type,
    boolean required,
    Map<String, Object> schema,
    String description) {
  static final String PATH = "path";
  static final String QUERY = "query";
  static final String HEADER = "header";
  static final String FORM = "form";
  static final String PART = "part";
  static final String BODY = "body";

  boolean inBody() {
    return in.equals(BODY) || in.equals(FORM) || in.equals(PART);
  }

  OperationInput named(String other) {
    return new OperationInput(other, in, type, required, schema, description);
  }
}
