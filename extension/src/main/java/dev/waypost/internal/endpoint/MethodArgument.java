package dev.waypost.internal.endpoint;

import java.lang.annotation.Annotation;
import java.lang.invoke.MethodType;
import java.lang.reflect.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one parameter gets its value.
 *
 * @param name the parameter's name in the source
 * @param key the route or query name that it binds to; for a resolved value, the resolver's
 * @param type the declared type, with type variables filled in
 * @param element what is inside its {@link Shape}
 * @param converter present for the sources that are text in the URL
 * @param byHost whether Jersey supplies the value
 */
public record MethodArgument(
    String name,
    String key,
    Source source,
    Class<?> rawType,
    Type type,
    Shape shape,
    Class<?> element,
    @Nullable ValueConverter converter,
    @Nullable String defaultValue,
    List<Annotation> annotations,
    boolean byHost) {

  public enum Source {
    /** By name: a route value, else the query. */
    NAMED,
    PATH,
    QUERY,
    BODY,
    RESOLVED,
    /** Anything else that JAX-RS knows. */
    OTHER
  }

  public enum Shape {
    SINGLE,
    OPTIONAL,
    LIST,
    SET,
    SORTED_SET,
    ARRAY;

    public boolean many() {
      return this != SINGLE && this != OPTIONAL;
    }
  }

  /** The type of resolved value that it takes. */
  public Class<?> loaded() {
    return MethodType.methodType(shape == Shape.OPTIONAL ? element : rawType).wrap().returnType();
  }

  /** Whether the method has a stated way to do without the value. */
  public boolean optional() {
    return shape != Shape.SINGLE || defaultValue != null;
  }
}
