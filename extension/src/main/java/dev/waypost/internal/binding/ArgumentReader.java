package dev.waypost.internal.binding;

import dev.waypost.Body;
import dev.waypost.Resolved;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.KotlinClassCheck;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.MethodArgument.Shape;
import dev.waypost.internal.endpoint.MethodArgument.Source;
import dev.waypost.internal.endpoint.ValueConverter;
import dev.waypost.internal.template.CaseFolding;
import jakarta.ws.rs.BeanParam;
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
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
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
public final class ArgumentReader {
  /** What the JAX-RS runtime can do for a parameter. */
  public interface ParameterSupport {
    /** The application's own converter for a type, or null. */
    @Nullable ParamConverter<?> converter(
        Class<?> type, Type genericType, Annotation[] annotations);

    /** Whether it can give a value to a parameter that has an annotation we do not know. */
    boolean supplies(MethodArgument argument);
  }

  private static final Pattern CONTEXT =
      Pattern.compile(
          "jakarta\\.ws\\.rs\\.core\\.(UriInfo|HttpHeaders|SecurityContext)|jakarta\\.servlet\\..*"
              + "|dev\\.waypost\\.(Links|Routes|pipeline\\.Exchange)");

  private final ParameterSupport container;
  private final DeploymentErrors mistakes;

  public ArgumentReader(ParameterSupport container, DeploymentErrors mistakes) {
    this.container = container;
    this.mistakes = mistakes;
  }

  /**
   * Reads all parameters.
   *
   * @param inUrl whether a name must be in the URL, as a route value is and anything on a GET
   */
  public List<MethodArgument> read(HandlerMethod member, Predicate<String> inUrl) {
    if (KotlinClassCheck.refuse(member, mistakes)) {
      return List.of();
    }
    List<MethodArgument> arguments =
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
          KotlinClassCheck.isKotlin(member.method().getDeclaringClass())
              ? "Compile with kotlinc -java-parameters; in Maven or Gradle, set javaParameters to true."
              : "Compile with javac -parameters; in Maven, set maven.compiler.parameters to true.");
    }
    List<String> bodies =
        arguments.stream()
            .filter(argument -> argument.source() == Source.BODY)
            .map(MethodArgument::name)
            .toList();
    if (bodies.size() > 1) {
      mistakes.add(
          member,
          "The parameters " + bodies + " would all be read from the body.",
          "Keep one; give the others a JAX-RS annotation, or their types a ParamConverter.");
    }
    return arguments;
  }

  private MethodArgument read(HandlerMethod member, int index, Predicate<String> inUrl) {
    String name = member.parameterNames().get(index);
    Type type =
        GenericTypes.resolve(member.method().getGenericParameterTypes()[index], member.owner());
    List<Annotation> annotations = annotations(member, index);
    Annotation stated =
        annotations.stream().filter(ArgumentReader::statesSource).findFirst().orElse(null);
    ArgumentDraft draft = new ArgumentDraft(name, type, shape(type, annotations), annotations);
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
    MethodArgument other = draft.as(Source.OTHER, statedName(stated, name), null, true);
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
    ValueConverter converter =
        Stream.<Supplier<@Nullable ValueConverter>>of(
                () -> own(draft),
                () -> ValueConverters.builtIn(draft.element),
                () -> ValueConverters.byFactory(draft.element),
                // A record of one String has such a constructor too, and is more often a body.
                () -> inUrl.test(name) ? ValueConverters.byConstructor(draft.element) : null)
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
  private MethodArgument annotated(
      HandlerMethod member, ArgumentDraft draft, Source source, String key) {
    ValueConverter own = own(draft);
    ValueConverter builtIn = own == null ? ValueConverters.builtIn(draft.element) : null;
    boolean encoded =
        draft.annotations.stream().anyMatch(Encoded.class::isInstance)
            || member.onMethodOrClass(Encoded.class).isPresent();
    if (builtIn != null && !encoded) {
      return checked(member, draft.as(source, key, builtIn, false));
    }
    ValueConverter known =
        own != null ? own : builtIn != null ? builtIn : ValueConverters.byFactory(draft.element);
    MethodArgument argument =
        draft.as(source, key, known == null ? ValueConverters.builtIn(String.class) : known, true);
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
    Class<?> raw = GenericTypes.raw(type);
    Shape shape = ArgumentDraft.shape(raw);
    return shape.many()
            && container.converter(raw, type, annotations.toArray(Annotation[]::new)) != null
        ? Shape.SINGLE
        : shape;
  }

  private @Nullable ValueConverter own(ArgumentDraft draft) {
    ParamConverter<?> converter =
        container.converter(
            draft.element, draft.elementType, draft.annotations.toArray(Annotation[]::new));
    return converter == null ? null : ValueConverters.of(converter);
  }

  private MethodArgument checked(HandlerMethod member, MethodArgument argument) {
    String fallback = argument.defaultValue();
    if (fallback != null && !ArgumentBinder.converts(argument, List.of(fallback))) {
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
  private static List<Annotation> annotations(HandlerMethod member, int index) {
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
        || ResourceIntrospector.isJaxRsSource(annotation);
  }

  /** A parameter before its source is known. */
  private static final class ArgumentDraft {
    private final String name;
    private final Type type;
    private final List<Annotation> annotations;
    private final Shape shape;
    private final Type elementType;
    private final Class<?> element;

    ArgumentDraft(String name, Type type, Shape shape, List<Annotation> annotations) {
      this.name = name;
      this.type = type;
      this.annotations = annotations;
      Class<?> raw = GenericTypes.raw(type);
      this.shape = shape;
      this.elementType =
          shape == Shape.SINGLE
              ? type
              : shape == Shape.ARRAY ? raw.getComponentType() : GenericTypes.argument(type);
      this.element = GenericTypes.raw(elementType);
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

    MethodArgument as(
        Source source, String key, @Nullable ValueConverter converter, boolean byHost) {
      String fallback =
          annotations.stream()
              .filter(DefaultValue.class::isInstance)
              .map(found -> ((DefaultValue) found).value())
              .findFirst()
              .orElse(null);
      return new MethodArgument(
          name,
          key,
          source,
          GenericTypes.raw(type),
          type,
          shape,
          element,
          converter,
          fallback,
          annotations,
          byHost);
    }
  }

  /** Notes an argument that cannot have a value where the method runs. */
  public void check(
      HandlerMethod member, MethodArgument argument, boolean bodiless, boolean afterAuthorization) {
    boolean stated = argument.annotations().stream().anyMatch(Body.class::isInstance);
    if (argument.source() == Source.BODY && bodiless && !(stated && afterAuthorization)) {
      mistakes.add(
          member,
          "The parameter `"
              + argument.name()
              + "` would be read from the body, and there is none here.",
          "Give it a JAX-RS annotation or @Resolved, or its type a ParamConverter.");
    }
    if (argument.source() == Source.RESOLVED && !afterAuthorization) {
      mistakes.add(
          member,
          "A sub-resource locator runs before the resolvers.",
          "Take the @Resolved value in the sub-resource's methods.");
    }
    if (bodiless && argument.annotations().stream().anyMatch(FormParam.class::isInstance)) {
      mistakes.add(
          member,
          "The parameter `" + argument.name() + "` is a form field, and there is no form here.",
          "Use @POST, or bind it from the query.");
    }
    if (argument.rawType().getName().equals("jakarta.ws.rs.sse.SseEventSink")
        && member.method().getReturnType() != void.class) {
      mistakes.add(
          member, "A method that takes an SseEventSink answers through it.", "Return void.");
    }
  }

  /** The folded names of the route values that a method can take. */
  public static Set<String> routeNames(HandlerMethod member, List<MethodArgument> read) {
    Set<String> names = new HashSet<>();
    List<Class<?>> injected = new ArrayList<>(List.of(member.owner()));
    for (MethodArgument argument : read) {
      if (argument.source() == Source.NAMED || argument.source() == Source.PATH) {
        names.add(CaseFolding.fold(argument.key()));
      } else if (argument.annotations().stream().anyMatch(BeanParam.class::isInstance)) {
        injected.add(argument.rawType());
      }
    }
    injected.stream()
        .flatMap(type -> HandlerMethod.lineage(type).stream())
        .flatMap(ArgumentReader::injectionPoints)
        .flatMap(point -> Stream.ofNullable(point.getAnnotation(PathParam.class)))
        .forEach(path -> names.add(CaseFolding.fold(path.value())));
    return Set.copyOf(names);
  }

  public static Map<String, String> beanFields(List<MethodArgument> read) {
    Map<String, String> names = new HashMap<>();
    for (MethodArgument argument : read) {
      if (argument.annotations().stream().anyMatch(BeanParam.class::isInstance)) {
        HandlerMethod.lineage(argument.rawType()).stream()
            .flatMap(type -> Stream.of(type.getDeclaredFields()))
            .forEach(
                field ->
                    Stream.of(field.getAnnotations())
                        .filter(ResourceIntrospector::isJaxRsSource)
                        .forEach(
                            source ->
                                names.putIfAbsent(
                                    argument.key() + "." + field.getName(),
                                    statedName(source, field.getName()))));
      }
    }
    return Map.copyOf(names);
  }

  private static Stream<AnnotatedElement> injectionPoints(Class<?> type) {
    return Stream.<AnnotatedElement[]>concat(
            Stream.<AnnotatedElement[]>of(type.getDeclaredFields(), type.getDeclaredMethods()),
            Stream.of(type.getDeclaredConstructors()).map(Constructor::getParameters))
        .flatMap(Stream::of);
  }
}
