package dev.waypost.internal.openapi;

import dev.waypost.Resolved;
import dev.waypost.When;
import dev.waypost.internal.model.Argument;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.model.PlainEndpoint;
import dev.waypost.internal.model.PlannedEndpoint;
import dev.waypost.internal.model.Resolver;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.read.Annotations;
import dev.waypost.internal.read.Kinds;
import dev.waypost.internal.read.Types;
import dev.waypost.internal.routing.Case;
import dev.waypost.internal.routing.Constraints;
import dev.waypost.internal.routing.Parameter;
import dev.waypost.internal.routing.VersionRule;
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
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Gathers what one call takes: its method's, resolvers' and locators' values, and its version. */
final class Inputs {
  private static final Map<String, String> PLACES =
      Map.of(
          "PathParam", Input.PATH,
          "QueryParam", Input.QUERY,
          "HeaderParam", Input.HEADER,
          "CookieParam", "cookie",
          "FormParam", Input.FORM,
          "FormDataParam", Input.PART);

  private final Call call;
  private final Map<String, Input> found = new LinkedHashMap<>();
  private final Set<Class<?>> beans = new HashSet<>();

  /** For a {@code @PathParam}, the path's name for the last value so far that it names. */
  private final Map<String, String> latest = new HashMap<>();

  private Inputs(Call call) {
    this.call = call;
  }

  /** The path's values come first, left to right. */
  static List<Input> of(Call call) {
    Inputs inputs = new Inputs(call);
    inputs.gather();
    List<Input> all = new ArrayList<>();
    Call.names(call.path()).forEach(name -> all.add(inputs.inPath(name)));
    inputs.found.values().stream()
        .filter(input -> !input.in().equals(Input.PATH))
        .forEach(all::add);
    return all;
  }

  private void gather() {
    RouteEndpoint route = call.route();
    if (route != null) {
      version();
      conditions(route.member());
      route.target().arguments().forEach(argument -> argument(route, argument));
    }
    if (call.endpoint() instanceof PlainEndpoint) {
      plainMethods();
    }
    for (Resolver resolver : call.endpoint().plan().resolvers()) {
      resolver.arguments().forEach(argument -> argument(call.endpoint(), argument));
    }
    fields(call.endpoint().resourceClass());
  }

  private void argument(PlannedEndpoint endpoint, Argument argument) {
    String name = argument.key();
    switch (argument.source()) {
      case NAMED, PATH, QUERY -> {
        boolean inRoute =
            argument.source() == Argument.Source.PATH
                || (argument.source() == Argument.Source.NAMED
                    && (endpoint.routeOnly(name) || Call.names(call.path()).contains(name)));
        add(
            name,
            inRoute ? Input.PATH : Input.QUERY,
            argument.type(),
            argument.annotations(),
            endpoint.requires(argument));
      }
      case BODY -> body(argument.type(), argument.annotations());
      case OTHER -> annotated(argument.type(), argument.annotations());
      case RESOLVED -> {} // Its resolver takes the values.
    }
  }

  /** The locators and then the method, whose own paths make up the end of the call's. */
  private void plainMethods() {
    List<Member> chain = call.chain();
    List<String> names = Call.names(call.path());
    int next =
        names.size() - chain.stream().mapToInt(one -> Call.names(Call.ownPath(one)).size()).sum();
    for (Member member : chain) {
      for (String name : Call.names(Call.ownPath(member))) {
        // A resource built in code may have another path than its annotations.
        if (next >= 0) {
          latest.put(name, names.get(next));
        }
        next++;
      }
      plain(member);
    }
  }

  private void plain(Member member) {
    for (int i = 0; i < member.method().getParameterCount(); i++) {
      List<Annotation> annotations = new ArrayList<>();
      for (Method declaration : member.declarations()) {
        annotations.addAll(List.of(declaration.getParameterAnnotations()[i]));
      }
      Type type = Types.resolve(member.method().getGenericParameterTypes()[i], member.owner());
      if (!annotated(type, annotations)
          && annotations.stream()
              .noneMatch(one -> Kinds.isJaxRsSource(one) || one instanceof Resolved)) {
        body(type, annotations);
      }
    }
  }

  /** False if no annotation names a place in the request. */
  private boolean annotated(Type type, List<Annotation> annotations) {
    for (Annotation annotation : annotations) {
      String in = PLACES.get(annotation.annotationType().getSimpleName());
      if (in != null) {
        String name = Notes.text(annotation, "value");
        add(
            in.equals(Input.PATH) ? latest.getOrDefault(name, name) : name,
            in,
            type,
            annotations,
            false);
        return true;
      }
      if (annotation instanceof BeanParam) {
        fields(Types.raw(type));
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
    for (Class<?> type : Member.lineage(bean)) {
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
      String name, String in, Type type, List<Annotation> annotations, boolean required) {
    Notes notes = new Notes(annotations);
    if (notes.hidden("Parameter")) {
      return;
    }
    Map<String, Object> schema =
        Bodies.isBinary(type) && (in.equals(Input.FORM) || in.equals(Input.PART))
            ? Json.of("type", "string", "format", "binary")
            : TextSchemas.ofParameter(type);
    Parameter declared = in.equals(Input.PATH) ? call.declared(name) : null;
    if (declared != null) {
      TextSchemas.constrain(schema, declared);
    }
    boolean needed = TextSchemas.validate(schema, annotations) || required;
    Optional<String> fallback = notes.valueOf(DefaultValue.class.getName());
    if (!in.equals(Input.PATH)) {
      fallback.ifPresent(text -> schema.put("default", TextSchemas.typed(schema, text)));
    }
    put(
        new Input(
            name,
            in,
            type,
            needed && fallback.isEmpty(),
            schema,
            notes.text("Parameter", "description")));
  }

  private void body(Type type, List<Annotation> annotations) {
    boolean optional = Types.raw(type) == Optional.class;
    put(
        new Input(
            "",
            Input.BODY,
            optional ? Types.argument(type) : type,
            !optional,
            Map.of(),
            new Notes(annotations).text("RequestBody", "description")));
  }

  private void put(Input input) {
    found.putIfAbsent(input.in() + " " + Case.fold(input.name()), input);
  }

  private void version() {
    VersionRule versioning = call.versioning();
    if (versioning == null
        || versioning.source() == VersionRule.Source.PATH
        || versioning.source() == VersionRule.Source.MEDIA_TYPE) {
      return;
    }
    boolean implied =
        versioning.defaultsToLatest()
            || call.versions().contains(versioning.defaultVersion().orElse(""));
    put(
        new Input(
            versioning.name(),
            versioning.source() == VersionRule.Source.QUERY ? Input.QUERY : Input.HEADER,
            String.class,
            !implied,
            Json.of("type", "string", "enum", call.versions()),
            "The API version."
                + (versioning.defaultsToLatest()
                    ? " Default: the latest."
                    : versioning
                        .defaultVersion()
                        .map(one -> " Default: " + one + ".")
                        .orElse(""))));
  }

  private void conditions(Member member) {
    List<When> conditions = new ArrayList<>();
    conditions.addAll(Annotations.nearest(Member.lineage(member.owner()), When.class));
    conditions.addAll(Annotations.nearest(member.declarations(), When.class));
    for (When when : conditions) {
      String name = when.header() + when.query();
      if (!name.isEmpty()) {
        Map<String, Object> schema = Json.of("type", "string");
        if (!when.is().isEmpty()) {
          schema.put("enum", List.of(when.is()));
        }
        String in = when.header().isEmpty() ? Input.QUERY : Input.HEADER;
        put(new Input(name, in, String.class, true, schema, ""));
      }
    }
  }

  private Input inPath(String name) {
    add(name, Input.PATH, String.class, List.of(), true);
    Input input = Objects.requireNonNull(found.get(Input.PATH + " " + Case.fold(name)));
    StringJoiner description = new StringJoiner(" ").add(input.description());
    Parameter declared = call.declared(name);
    if (declared != null) {
      if (declared.catchAll()) {
        description.add("The rest of the path, which may hold slashes.");
      }
      declared.rules().stream()
          .filter(rule -> !Constraints.builtIn().has(rule.name()) || rule.name().endsWith("file"))
          .forEach(rule -> description.add("Must pass the constraint `" + rule + "`."));
    }
    return new Input(
        name, Input.PATH, input.type(), true, input.schema(), description.toString().strip());
  }
}
