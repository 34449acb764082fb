package dev.waypost.internal.binding;

import dev.waypost.Body;
import dev.waypost.Resolved;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.MethodArgument.BindingOption;
import dev.waypost.internal.endpoint.MethodArgument.Shape;
import dev.waypost.internal.endpoint.MethodArgument.Source;
import dev.waypost.internal.endpoint.ValueConverter;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.CookieParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.Encoded;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.MatrixParam;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Cookie;
import jakarta.ws.rs.ext.ParamConverter;
import java.lang.annotation.Annotation;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the source and the converter of one parameter, field or record component. */
final class ValueReader {
  /**
   * A value as the application declared it.
   *
   * @param place where a mistake in it is reported
   * @param encoded whether its method or class has {@code @Encoded}
   */
  record DeclaredValue(
      Object place, String name, Type type, List<Annotation> annotations, boolean encoded) {
    <A extends Annotation> Optional<A> annotation(Class<A> kind) {
      return annotations.stream().filter(kind::isInstance).map(kind::cast).findFirst();
    }
  }

  private static final Pattern CONTEXT =
      Pattern.compile(
          "jakarta\\.ws\\.rs\\.core\\.(UriInfo|HttpHeaders|SecurityContext)|jakarta\\.servlet\\..*"
              + "|dev\\.waypost\\.(Links|Routes|pipeline\\.Exchange)");

  private static final Map<Class<?>, Shape> SHAPES =
      Map.of(
          Optional.class, Shape.OPTIONAL,
          List.class, Shape.LIST,
          Collection.class, Shape.LIST,
          Set.class, Shape.SET,
          SortedSet.class, Shape.SORTED_SET);

  private final ArgumentReader.ParameterSupport container;
  private final DeploymentErrors mistakes;
  private final BeanReader beans;

  ValueReader(ArgumentReader.ParameterSupport container, DeploymentErrors mistakes) {
    this.container = container;
    this.mistakes = mistakes;
    this.beans = new BeanReader(this, mistakes);
  }

  BeanReader beans() {
    return beans;
  }

  static boolean statesSource(Annotation annotation) {
    return annotation instanceof Body
        || annotation instanceof Resolved
        || ResourceIntrospector.isJaxRsSource(annotation);
  }

  /** With {@code textual}, the value can only be text, as a route value or anything on a GET is. */
  MethodArgument read(DeclaredValue value, boolean textual) {
    Annotation stated =
        value.annotations().stream().filter(ValueReader::statesSource).findFirst().orElse(null);
    if (stated instanceof Resolved resolved) {
      return as(value, Source.RESOLVED, resolved.value(), null);
    } else if (stated instanceof Body) {
      return as(value, Source.BODY, value.name(), null);
    } else if (stated instanceof BeanParam) {
      return beans.read(as(value, Source.BEAN, value.name(), null));
    } else if (stated instanceof PathParam path) {
      return annotated(value, Source.PATH, path.value());
    } else if (stated instanceof QueryParam query) {
      return annotated(value, Source.QUERY, query.value());
    } else if (stated instanceof HeaderParam header) {
      return annotated(value, Source.HEADER, header.value());
    } else if (stated instanceof CookieParam cookie) {
      return annotated(value, Source.COOKIE, cookie.value());
    } else if (stated instanceof MatrixParam matrix) {
      return annotated(value, Source.MATRIX, matrix.value());
    } else if (stated instanceof FormParam form) {
      return annotated(value, Source.FORM, form.value());
    }
    MethodArgument other = as(value, Source.OTHER, value.name(), null).with(BindingOption.BY_HOST);
    if (stated != null) {
      return leftToJersey(value, other);
    }
    // With only these two annotations, Jersey would offer to read the parameter from the body.
    boolean foreign =
        value.annotations().stream()
            .anyMatch(found -> !(found instanceof DefaultValue || found instanceof Encoded));
    if (foreign && container.supplies(other)) {
      return other;
    }
    ValueConverter converter = converter(value, Source.NAMED, textual);
    if (converter == null && CONTEXT.matcher(other.element().getName()).matches()) {
      mistakes.add(
          value.place(),
          "The parameter `%s` is a %s, which no client sends."
              .formatted(value.name(), other.element().getSimpleName()),
          "Annotate it with @Context.");
      return other;
    }
    return as(value, converter == null ? Source.BODY : Source.NAMED, value.name(), converter);
  }

  /** A member of a body that a form gives. One that a form cannot or must not set takes no text. */
  MethodArgument field(DeclaredValue value, String key, boolean settable) {
    ValueConverter converter = settable ? converter(value, Source.FIELD, true) : null;
    return as(
        value,
        Source.FIELD,
        key,
        converter != null ? converter : new ValueConverter(text -> null, 0, "left out of a form"));
  }

  private MethodArgument annotated(DeclaredValue value, Source source, String key) {
    ValueConverter converter = converter(value, source, true);
    if (converter == null || (source == Source.COOKIE && value.type().equals(Cookie.class))) {
      return leftToJersey(
          value, as(value, source, key, ValueConverter.TEXT).with(BindingOption.BY_HOST));
    }
    MethodArgument argument = as(value, source, key, converter);
    return value.encoded() || value.annotation(Encoded.class).isPresent()
        ? argument.with(BindingOption.ENCODED)
        : argument;
  }

  /** For what is not text to us, such as {@code @Context}, a {@code PathSegment} or a file part. */
  private MethodArgument leftToJersey(DeclaredValue value, MethodArgument argument) {
    if (!container.supplies(argument)) {
      nothingConverts(value);
    }
    return argument;
  }

  void nothingConverts(DeclaredValue value) {
    mistakes.add(
        value.place(),
        "Nothing converts `" + value.name() + "` to " + value.type().getTypeName() + ".",
        "Register a ParamConverterProvider for the type.");
  }

  private @Nullable ValueConverter converter(DeclaredValue value, Source source, boolean textual) {
    return converter(elementType(value, shape(value)), value, source, textual);
  }

  /** The order in which converters are chosen, for every source. */
  private @Nullable ValueConverter converter(
      Type generic, DeclaredValue value, Source source, boolean textual) {
    Class<?> type = GenericTypes.raw(generic);
    return Stream.<Supplier<@Nullable ValueConverter>>of(
            () -> own(generic, value),
            () -> source == Source.HEADER ? ValueConverters.inHeader(type) : null,
            () -> ValueConverters.builtIn(type),
            () -> ValueConverters.byFactory(type),
            // The types that these two take are more often bodies.
            () -> textual ? ValueConverters.byConstructor(type) : null,
            () -> textual ? wrapping(type, value, source) : null)
        .map(Supplier::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private @Nullable ValueConverter wrapping(Class<?> type, DeclaredValue value, Source source) {
    RecordComponent[] components = type.getRecordComponents();
    ValueConverter inner =
        components == null || components.length != 1
            ? null
            : converter(components[0].getGenericType(), value, source, false);
    return inner == null ? null : ValueConverters.wrapping(type, inner);
  }

  private @Nullable ValueConverter own(Type type, DeclaredValue value) {
    ParamConverter<?> converter =
        container.converter(
            GenericTypes.raw(type), type, value.annotations().toArray(Annotation[]::new));
    return converter == null ? null : ValueConverters.of(converter);
  }

  /** As in Jersey, a converter for a whole collection, such as one that splits it, comes first. */
  private Shape shape(DeclaredValue value) {
    Class<?> raw = GenericTypes.raw(value.type());
    Shape shape =
        raw.isArray() && raw != byte[].class && raw != char[].class
            ? Shape.ARRAY
            : SHAPES.getOrDefault(raw, Shape.SINGLE);
    return shape.many() && own(value.type(), value) != null ? Shape.SINGLE : shape;
  }

  private static Type elementType(DeclaredValue value, Shape shape) {
    return switch (shape) {
      case SINGLE -> value.type();
      case ARRAY -> GenericTypes.raw(value.type()).getComponentType();
      default -> GenericTypes.argument(value.type());
    };
  }

  private MethodArgument as(
      DeclaredValue value, Source source, String key, @Nullable ValueConverter converter) {
    Shape shape = shape(value);
    String fallback = value.annotation(DefaultValue.class).map(DefaultValue::value).orElse(null);
    if (fallback != null
        && converter != null
        && !converter.lazy()
        && converter.parse().apply(fallback) == null) {
      // JAX-RS applications write an empty default for "none".
      if (!fallback.isEmpty() || source == Source.NAMED) {
        mistakes.add(
            value.place(),
            "The default `%s` of the parameter `%s` is not of its type."
                .formatted(fallback, value.name()),
            "Make it " + converter.expected() + ".");
      }
      fallback = null;
    }
    return new MethodArgument(
        value.name(),
        key,
        source,
        GenericTypes.raw(value.type()),
        value.type(),
        shape,
        GenericTypes.raw(elementType(value, shape)),
        converter,
        fallback,
        value.annotations(),
        Set.of(),
        null);
  }
}
