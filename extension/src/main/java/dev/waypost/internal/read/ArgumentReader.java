package dev.waypost.internal.read;

import dev.waypost.Body;
import dev.waypost.Resolved;
import dev.waypost.internal.binding.Binder;
import dev.waypost.internal.binding.Converters;
import dev.waypost.internal.model.Argument;
import dev.waypost.internal.model.Argument.Shape;
import dev.waypost.internal.model.Argument.Source;
import dev.waypost.internal.model.Converter;
import dev.waypost.internal.model.Member;
import jakarta.ws.rs.CookieParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.Encoded;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.MatrixParam;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.ext.ParamConverter;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides where each parameter of a method gets its value. */
final class ArgumentReader {
  private static final Pattern CONTEXT =
      Pattern.compile(
          "jakarta\\.ws\\.rs\\.core\\.(UriInfo|HttpHeaders|SecurityContext)|jakarta\\.servlet\\..*"
              + "|dev\\.waypost\\.(Links|Routes|pipeline\\.Exchange)");

  private final Container container;
  private final Mistakes mistakes;

  ArgumentReader(Container container, Mistakes mistakes) {
    this.container = container;
    this.mistakes = mistakes;
  }

  /**
   * Reads all parameters.
   *
   * @param inUrl whether a name must be in the URL, as a route value is and anything on a GET
   */
  List<Argument> read(Member member, Predicate<String> inUrl) {
    if (KotlinClasses.refuse(member, mistakes)) {
      return List.of();
    }
    List<Argument> arguments =
        IntStream.range(0, member.method().getParameterCount())
            .mapToObj(index -> read(member, index, inUrl))
            .toList();
    if (!member.method().trySetAccessible()) {
      mistakes.add(
          member,
          "The method cannot be called from outside its module.",
          "Open its package to dev.waypost.");
    }
    if (member.named().isEmpty()
        && arguments.stream().anyMatch(argument -> argument.source() == Source.NAMED)) {
      mistakes.add(
          member.owner(),
          "Parameters bind by name, but the class was compiled without their names.",
          KotlinClasses.isKotlin(member.method().getDeclaringClass())
              ? "Compile with kotlinc -java-parameters; in Maven or Gradle, set javaParameters to true."
              : "Compile with javac -parameters; in Maven, set maven.compiler.parameters to true.");
    }
    List<String> bodies =
        arguments.stream()
            .filter(argument -> argument.source() == Source.BODY)
            .map(Argument::name)
            .toList();
    if (bodies.size() > 1) {
      mistakes.add(
          member,
          "The parameters " + bodies + " would all be read from the body.",
          "Keep one; give the others a JAX-RS annotation, or their types a ParamConverter.");
    }
    return arguments;
  }

  private Argument read(Member member, int index, Predicate<String> inUrl) {
    String name = member.parameterNames().get(index);
    Type type = Types.resolve(member.method().getGenericParameterTypes()[index], member.owner());
    List<Annotation> annotations = annotations(member, index);
    Annotation stated =
        annotations.stream().filter(ArgumentReader::statesSource).findFirst().orElse(null);
    Draft draft = new Draft(name, type, shape(type, annotations), annotations);
    if (stated instanceof Resolved resolved) {
      return draft.as(Source.RESOLVED, resolved.value(), null, false);
    }
    if (stated instanceof Body) {
      return draft.as(Source.BODY, name, null, false);
    }
    if (stated instanceof PathParam path) {
      return annotated(member, draft, Source.PATH, path.value());
    }
    if (stated instanceof QueryParam query) {
      return annotated(member, draft, Source.QUERY, query.value());
    }
    Argument other = draft.as(Source.OTHER, statedName(stated, name), null, true);
    // With only these two annotations, Jersey would offer to read the parameter from the body.
    boolean foreign =
        annotations.stream()
            .anyMatch(found -> !(found instanceof DefaultValue || found instanceof Encoded));
    if (stated != null || (foreign && container.supplies(other))) {
      if (stated != null && !container.supplies(other)) {
        mistakes.add(
            member,
            "Jersey cannot give the parameter `"
                + name
                + "` a value of type "
                + type.getTypeName()
                + ".",
            "Register a ParamConverterProvider for the type.");
      }
      return other;
    }
    Converter converter =
        Stream.<Supplier<@Nullable Converter>>of(
                () -> own(draft),
                () -> Converters.builtIn(draft.element),
                () -> Converters.byFactory(draft.element),
                // A record of one String has such a constructor too, and is more often a body.
                () -> inUrl.test(name) ? Converters.byConstructor(draft.element) : null)
            .map(Supplier::get)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    if (converter == null && CONTEXT.matcher(draft.element.getName()).matches()) {
      mistakes.add(
          member,
          "The parameter `"
              + name
              + "` is a "
              + draft.element.getSimpleName()
              + ", which no client sends.",
          "Annotate it with @Context.");
      return other;
    }
    return converter == null
        ? draft.as(Source.BODY, name, null, false)
        : checked(member, draft.as(Source.NAMED, name, converter, false));
  }

  /**
   * We convert the JDK's types ourselves, as Jersey would read "yes" as false. The rest is
   * Jersey's.
   */
  private Argument annotated(Member member, Draft draft, Source source, String key) {
    Converter own = own(draft);
    Converter builtIn = own == null ? Converters.builtIn(draft.element) : null;
    boolean encoded =
        draft.annotations.stream().anyMatch(Encoded.class::isInstance)
            || member.onMethodOrClass(Encoded.class).isPresent();
    if (builtIn != null && !encoded) {
      return checked(member, draft.as(source, key, builtIn, false));
    }
    Converter known =
        own != null ? own : builtIn != null ? builtIn : Converters.byFactory(draft.element);
    Argument argument =
        draft.as(source, key, known == null ? Converters.builtIn(String.class) : known, true);
    if (!container.supplies(argument)) {
      mistakes.add(
          member,
          "Nothing converts the parameter `"
              + draft.name
              + "` to "
              + draft.type.getTypeName()
              + ".",
          "Register a ParamConverterProvider for the type.");
    }
    return argument;
  }

  /**
   * As in Jersey, a converter for a whole collection, such as one that splits at commas, comes
   * first.
   */
  private Shape shape(Type type, List<Annotation> annotations) {
    Class<?> raw = Types.raw(type);
    Shape shape = Draft.shape(raw);
    return shape.many()
            && container.converter(raw, type, annotations.toArray(Annotation[]::new)) != null
        ? Shape.SINGLE
        : shape;
  }

  private @Nullable Converter own(Draft draft) {
    ParamConverter<?> converter =
        container.converter(
            draft.element, draft.elementType, draft.annotations.toArray(Annotation[]::new));
    return converter == null ? null : Converters.of(converter);
  }

  private Argument checked(Member member, Argument argument) {
    String fallback = argument.defaultValue();
    if (fallback != null && !Binder.converts(argument, List.of(fallback))) {
      mistakes.add(
          member,
          "The default `"
              + fallback
              + "` of the parameter `"
              + argument.name()
              + "` is not of its type.",
          "Make it " + Objects.requireNonNull(argument.converter()).expected() + ".");
    }
    return argument;
  }

  /** A parameter's annotations, with those that it inherits and does not restate. */
  private static List<Annotation> annotations(Member member, int index) {
    Map<Class<?>, Annotation> byType = new LinkedHashMap<>();
    for (Method declaration : member.declarations()) {
      boolean hasSource = byType.values().stream().anyMatch(ArgumentReader::statesSource);
      for (Annotation annotation : declaration.getParameterAnnotations()[index]) {
        if (!hasSource || !statesSource(annotation)) {
          byType.putIfAbsent(annotation.annotationType(), annotation);
        }
      }
    }
    return List.copyOf(byType.values());
  }

  /** The name under which a client sends an annotated value. */
  static String statedName(@Nullable Annotation stated, String otherwise) {
    if (stated instanceof PathParam path) {
      return path.value();
    } else if (stated instanceof QueryParam query) {
      return query.value();
    } else if (stated instanceof MatrixParam matrix) {
      return matrix.value();
    } else if (stated instanceof HeaderParam header) {
      return header.value();
    } else if (stated instanceof CookieParam cookie) {
      return cookie.value();
    }
    return stated instanceof FormParam form ? form.value() : otherwise;
  }

  private static boolean statesSource(Annotation annotation) {
    return annotation instanceof Body
        || annotation instanceof Resolved
        || Kinds.isJaxRsSource(annotation);
  }

  /** A parameter before its source is known. */
  private static final class Draft {
    private final String name;
    private final Type type;
    private final List<Annotation> annotations;
    private final Shape shape;
    private final Type elementType;
    private final Class<?> element;

    Draft(String name, Type type, Shape shape, List<Annotation> annotations) {
      this.name = name;
      this.type = type;
      this.annotations = annotations;
      Class<?> raw = Types.raw(type);
      this.shape = shape;
      this.elementType =
          shape == Shape.SINGLE
              ? type
              : shape == Shape.ARRAY ? raw.getComponentType() : Types.argument(type);
      this.element = Types.raw(elementType);
    }

    private static Shape shape(Class<?> raw) {
      if (raw.isArray()) {
        return raw == byte[].class || raw == char[].class ? Shape.SINGLE : Shape.ARRAY;
      }
      return Map.<Class<?>, Shape>of(
              Optional.class,
              Shape.OPTIONAL,
              List.class,
              Shape.LIST,
              Collection.class,
              Shape.LIST,
              Set.class,
              Shape.SET,
              SortedSet.class,
              Shape.SORTED_SET)
          .getOrDefault(raw, Shape.SINGLE);
    }

    Argument as(Source source, String key, @Nullable Converter converter, boolean byHost) {
      String fallback =
          annotations.stream()
              .filter(DefaultValue.class::isInstance)
              .map(found -> ((DefaultValue) found).value())
              .findFirst()
              .orElse(null);
      return new Argument(
          name,
          key,
          source,
          Types.raw(type),
          type,
          shape,
          element,
          converter,
          fallback,
          annotations,
          byHost);
    }
  }
}
