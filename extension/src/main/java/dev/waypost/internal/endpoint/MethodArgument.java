package dev.waypost.internal.endpoint;

import java.lang.annotation.Annotation;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Type;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How one parameter, or one member of a bean, gets its value.
 *
 * @param name its name in the source
 * @param key the name that a client sends it under; for a resolved value, the resolver's
 * @param type the declared type, with type variables filled in
 * @param element what is inside its {@link Shape}
 * @param converter present for the sources that are text
 * @param bean present for a {@code @BeanParam}, and for a body that a form may give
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
    Set<BindingOption> options,
    @Nullable BeanModel bean) {

  public enum Source {
    /** By name: a route value, else a form's field, else the query. */
    NAMED,
    PATH,
    QUERY,
    HEADER,
    COOKIE,
    MATRIX,
    FORM,
    /** By name, from the form alone: a member of the body. */
    FIELD,
    BEAN,
    BODY,
    RESOLVED,
    /** Anything else that JAX-RS knows. */
    OTHER
  }

  public enum BindingOption {
    /** Jersey supplies the value, as it does for {@code @Context} or a {@code PathSegment}. */
    BY_HOST,
    /** The text keeps its percent escapes. */
    ENCODED,
    /** A field or setter, which every request may leave without a value. */
    INJECTED,
    /** A form's field may give the value. */
    IN_FORM,
    /** The whole body may give the collection. */
    IN_BODY
  }

  /**
   * An object made of several values.
   *
   * @param factory takes the members' values; null where the container creates and injects it
   */
  public record BeanModel(
      List<MethodArgument> members, @Nullable Function<@Nullable Object[], Object> factory) {}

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

  /** An argument that has no annotations, such as one that stands in for another. */
  public static MethodArgument of(
      String key, Source source, Class<?> type, Shape shape, @Nullable ValueConverter converter) {
    return new MethodArgument(
        key, key, source, type, type, shape, type, converter, null, List.of(), Set.of(), null);
  }

  public MethodArgument with(BindingOption option) {
    Set<BindingOption> all = EnumSet.of(option);
    all.addAll(options);
    return with(all, bean);
  }

  public MethodArgument with(BeanModel model) {
    return with(options, model);
  }

  private MethodArgument with(Set<BindingOption> all, @Nullable BeanModel model) {
    return new MethodArgument(
        name,
        key,
        source,
        rawType,
        type,
        shape,
        element,
        converter,
        defaultValue,
        annotations,
        all,
        model);
  }

  /** The same value as one {@code String}. */
  public MethodArgument asText() {
    Class<?> text = String.class;
    return new MethodArgument(
        name, key, source, text, text, Shape.SINGLE, text, null, null, annotations, options, null);
  }

  /** What Java starts a variable of its type with. */
  public @Nullable Object zero() {
    return Array.get(Array.newInstance(rawType, 1), 0);
  }

  public boolean has(BindingOption option) {
    return options.contains(option);
  }

  public boolean byHost() {
    return has(BindingOption.BY_HOST);
  }

  /** Whether its value can be text in the path or the query. */
  public boolean inUrl() {
    return source == Source.NAMED || source == Source.PATH || source == Source.QUERY;
  }

  public List<MethodArgument> members() {
    return bean == null ? List.of() : bean.members();
  }

  /** Itself, or for a {@code @BeanParam} all that it is made of. */
  public Stream<MethodArgument> flattened() {
    return source == Source.BEAN
        ? members().stream().flatMap(MethodArgument::flattened)
        : Stream.of(this);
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
