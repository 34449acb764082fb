package dev.waypost.internal.openapi;

import dev.waypost.Resolved;
import dev.waypost.When;
import dev.waypost.internal.declaration.AnnotationFinder;
import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.PlainEndpoint;
import dev.waypost.internal.endpoint.ResolverMethod;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.ConstraintRegistry;
import dev.waypost.internal.template.ParameterPart;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DefaultValue;
import java.lang.annotation.Annotation;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Gathers what one call takes: its method's, resolvers' and locators' values, and its version. */
final class OperationInputFinder {
  private static final Map<String, String> PLACES =
      Map.of(
          "PathParam", OperationInput.PATH,
          "QueryParam", OperationInput.QUERY,
          "HeaderParam", OperationInput.HEADER,
          "CookieParam", "cookie",
          "FormParam", OperationInput.FORM,
          "FormDataParam", OperationInput.PART);

  private final OperationCall call;
  private final Map<String, OperationInput> found = new LinkedHashMap<>();
  private final Set<Class<?>> beans = new HashSet<>();

  /** For a {@code @PathParam}, the path's name for the last value so far that it names. */
  private final Map<String, String> latest = new HashMap<>();

  private OperationInputFinder(OperationCall call) {
    this.call = call;
  }

  /** The path's values come first, left to right. */
  static List<OperationInput> of(OperationCall call) {
    OperationInputFinder inputs = new OperationInputFinder(call);
    inputs.gather();
    List<OperationInput> all = new ArrayList<>();
    OperationCall.names(call.path()).forEach(name -> all.add(inputs.inPath(name)));
    inputs.found.values().stream()
        .filter(input -> !input.in().equals(OperationInput.PATH))
        .forEach(all::add);
    return all;
  }

  private void gather() {
    RouteEndpoint route = call.route();
    if (route != null) {
      version();
      conditions(route.member());
      route.target().arguments().forEach(argument -> argument(route, argument));
      route.target().injected().forEach(argument -> argument(route, argument));
    }
    if (call.endpoint() instanceof PlainEndpoint) {
      plainMethods();
    }
    for (ResolverMethod resolver : call.endpoint().plan().resolvers()) {
      resolver.arguments().forEach(argument -> argument(call.endpoint(), argument));
    }
    if (route == null || route.target().locator()) {
      fields(call.endpoint().resourceClass());
    }
    HelperInputs.of(call).forEach(this::put);
  }

  private void argument(AbstractEndpoint endpoint, MethodArgument argument) {
    String name = argument.key();
    switch (argument.source()) {
      case BEAN -> argument.members().forEach(member -> argument(endpoint, member));
      case BODY -> body(argument.type(), argument.annotations());
      case OTHER -> annotated(argument.type(), argument.annotations());
      case RESOLVED,
          MATRIX,
          FIELD -> {} // OpenAPI has no place for the second; the rest have theirs.
      default -> {
        boolean inRoute =
            endpoint.routeOnly(name)
                || (OperationCall.names(call.path()).contains(name) && !endpoint.isChosenBy(name));
        add(
            name,
            argument.source() == MethodArgument.Source.NAMED
                ? (inRoute ? OperationInput.PATH : OperationInput.QUERY)
                : argument.source().name().toLowerCase(Locale.ROOT),
            argument.type(),
            TextSchemas.ofArgument(argument),
            argument.annotations(),
            argument.inUrl() && endpoint.requires(argument));
      }
    }
  }

  /** The locators and then the method, whose own paths make up the end of the call's. */
  private void plainMethods() {
    List<HandlerMethod> chain = call.chain();
    List<String> names = OperationCall.names(call.path());
    int next =
        names.size()
            - chain.stream()
                .mapToInt(one -> OperationCall.names(OperationCall.ownPath(one)).size())
                .sum();
    for (HandlerMethod member : chain) {
      for (String name : OperationCall.names(OperationCall.ownPath(member))) {
        // A resource built in code may have another path than its annotations.
        if (next >= 0) {
          latest.put(name, names.get(next));
        }
        next++;
      }
      plain(member);
    }
  }

  private void plain(HandlerMethod member) {
    for (int i = 0; i < member.method().getParameterCount(); i++) {
      List<Annotation> annotations = new ArrayList<>();
      for (Method declaration : member.declarations()) {
        annotations.addAll(List.of(declaration.getParameterAnnotations()[i]));
      }
      Type type =
          GenericTypes.resolve(member.method().getGenericParameterTypes()[i], member.owner());
      if (!annotated(type, annotations)
          && annotations.stream()
              .noneMatch(
                  one -> ResourceIntrospector.isJaxRsSource(one) || one instanceof Resolved)) {
        body(type, annotations);
      }
    }
  }

  /** False if no annotation names a place in the request. */
  private boolean annotated(Type type, List<Annotation> annotations) {
    for (Annotation annotation : annotations) {
      String in = PLACES.get(annotation.annotationType().getSimpleName());
      if (in != null) {
        String name = OpenApiAnnotations.text(annotation, "value");
        add(
            in.equals(OperationInput.PATH) ? latest.getOrDefault(name, name) : name,
            in,
            type,
            TextSchemas.ofParameter(type),
            annotations,
            false);
        return true;
      }
      if (annotation instanceof BeanParam) {
        fields(GenericTypes.raw(type));
        return true;
      }
    }
    return false;
  }

  /** What JAX-RS injects into an object: by field, setter and constructor. */
  private void fields(Class<?> bean) {
    if (!beans.add(bean)) {
      return;
    }
    for (Class<?> type : HandlerMethod.lineage(bean)) {
      for (Field field : type.getDeclaredFields()) {
        annotated(field.getGenericType(), List.of(field.getAnnotations()));
      }
      Stream.of(type.getDeclaredMethods())
          .filter(method -> method.getParameterCount() == 1)
          .sorted(Comparator.comparing(Method::getName))
          .forEach(
              set -> annotated(set.getGenericParameterTypes()[0], List.of(set.getAnnotations())));
    }
    for (Executable constructor : bean.getConstructors()) {
      Stream.of(constructor.getParameters())
          .forEach(one -> annotated(one.getParameterizedType(), List.of(one.getAnnotations())));
    }
  }

  private void add(
      String name,
      String in,
      Type type,
      Map<String, Object> asText,
      List<Annotation> annotations,
      boolean required) {
    OpenApiAnnotations notes = new OpenApiAnnotations(annotations);
    if (notes.hidden("Parameter")) {
      return;
    }
    Map<String, Object> schema =
        BodyDescriber.isBinary(type)
                && (in.equals(OperationInput.FORM) || in.equals(OperationInput.PART))
            ? JsonMaps.of("type", "string", "format", "binary")
            : asText;
    ParameterPart declared = in.equals(OperationInput.PATH) ? call.declared(name) : null;
    if (declared != null) {
      TextSchemas.constrain(schema, declared);
    }
    boolean needed = TextSchemas.validate(schema, annotations) || required;
    Optional<String> fallback = notes.valueOf(DefaultValue.class.getName());
    if (!in.equals(OperationInput.PATH)) {
      fallback.ifPresent(text -> schema.put("default", TextSchemas.typed(schema, text)));
    }
    put(
        new OperationInput(
            name,
            in,
            type,
            needed && fallback.isEmpty(),
            schema,
            notes.text("Parameter", "description")));
  }

  private void body(Type type, List<Annotation> annotations) {
    boolean optional = GenericTypes.raw(type) == Optional.class;
    put(
        new OperationInput(
            "",
            OperationInput.BODY,
            optional ? GenericTypes.argument(type) : type,
            !optional,
            Map.of(),
            new OpenApiAnnotations(annotations).text("RequestBody", "description")));
  }

  private void put(OperationInput input) {
    found.putIfAbsent(input.in() + " " + CaseFolding.fold(input.name()), input);
  }

  private void version() {
    VersionPolicy versioning = call.versioning();
    if (versioning == null
        || versioning.location().equals(VersionPolicy.PATH)
        || versioning.location().equals(VersionPolicy.MEDIA_TYPE)) {
      return;
    }
    boolean implied = call.versions().contains(versioning.defaultVersion().orElse(""));
    put(
        new OperationInput(
            versioning.name(),
            versioning.location(),
            String.class,
            !implied,
            JsonMaps.of("type", "string", "enum", call.versions()),
            "The API version."
                + (versioning.defaultsToLatest()
                    ? " Default: the latest."
                    : versioning
                        .defaultVersion()
                        .map(one -> " Default: " + one + ".")
                        .orElse(""))));
  }

  private void conditions(HandlerMethod member) {
    List<When> conditions = new ArrayList<>();
    conditions.addAll(AnnotationFinder.nearest(HandlerMethod.lineage(member.owner()), When.class));
    conditions.addAll(AnnotationFinder.nearest(member.declarations(), When.class));
    for (When when : conditions) {
      String name = when.header() + when.query();
      if (!name.isEmpty()) {
        Map<String, Object> schema = JsonMaps.of("type", "string");
        if (!when.is().isEmpty()) {
          schema.put("enum", List.of(when.is()));
        }
        String in = when.header().isEmpty() ? OperationInput.QUERY : OperationInput.HEADER;
        put(new OperationInput(name, in, String.class, true, schema, ""));
      }
    }
  }

  private OperationInput inPath(String name) {
    add(name, OperationInput.PATH, String.class, TextSchemas.of(String.class), List.of(), true);
    OperationInput input =
        Objects.requireNonNull(found.get(OperationInput.PATH + " " + CaseFolding.fold(name)));
    StringJoiner description = new StringJoiner(" ").add(input.description());
    ParameterPart declared = call.declared(name);
    if (declared != null) {
      if (declared.catchAll()) {
        description.add("The rest of the path, which may hold slashes.");
      }
      declared.rules().stream()
          .filter(
              rule ->
                  !ConstraintRegistry.builtIn().has(rule.name()) || rule.name().endsWith("file"))
          .forEach(rule -> description.add("Must pass the constraint `" + rule + "`."));
    }
    return new OperationInput(
        name,
        OperationInput.PATH,
        input.type(),
        true,
        input.schema(),
        description.toString().strip());
  }
}
