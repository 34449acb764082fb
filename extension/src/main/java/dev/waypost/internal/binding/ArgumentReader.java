package dev.waypost.internal.binding;

import dev.waypost.Body;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.KotlinClassCheck;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.ConventionTarget;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.MethodArgument.BeanModel;
import dev.waypost.internal.endpoint.MethodArgument.BindingOption;
import dev.waypost.internal.endpoint.MethodArgument.Source;
import dev.waypost.internal.template.CaseFolding;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.Encoded;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.ext.ParamConverter;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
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

  private final ValueReader values;
  private final DeploymentErrors mistakes;

  public ArgumentReader(ParameterSupport container, DeploymentErrors mistakes) {
    this.values = new ValueReader(container, mistakes);
    this.mistakes = mistakes;
  }

  /**
   * Reads all parameters.
   *
   * @param routeValue whether a route that may reach the method has a value of this name
   * @param bodiless whether the method never has a body to read
   */
  public List<MethodArgument> read(
      HandlerMethod member, Predicate<String> routeValue, boolean bodiless) {
    if (KotlinClassCheck.refuse(member, mistakes)) {
      return List.of();
    }
    boolean convention =
        ResourceIntrospector.isController(member.owner()) && !ResourceIntrospector.isRouted(member);
    Predicate<String> inUrl =
        name ->
            bodiless || (routeValue.test(name) && !(convention && ConventionTarget.chooses(name)));
    List<MethodArgument> arguments =
        parameters(member).stream().map(value -> read(member, value, inUrl)).toList();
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
    return bodiless ? arguments : sharingTheBody(arguments);
  }

  private static List<ValueReader.DeclaredValue> parameters(HandlerMethod member) {
    List<String> names = member.parameterNames();
    Type[] types = member.method().getGenericParameterTypes();
    List<Annotation[][]> declared =
        member.declarations().stream().map(Method::getParameterAnnotations).toList();
    boolean encoded = member.onMethodOrClass(Encoded.class).isPresent();
    return IntStream.range(0, names.size())
        .mapToObj(
            i ->
                new ValueReader.DeclaredValue(
                    member,
                    names.get(i),
                    GenericTypes.resolve(types[i], member.owner()),
                    annotations(declared, i),
                    encoded))
        .toList();
  }

  private MethodArgument read(
      HandlerMethod member, ValueReader.DeclaredValue value, Predicate<String> inUrl) {
    MethodArgument argument = values.read(value, inUrl.test(value.name()));
    return argument.source() == Source.BODY && takesForms(member)
        ? values.beans().fromForm(argument)
        : argument;
  }

  /** Only where the method asks for it: any site's page can post a form. */
  private static boolean takesForms(HandlerMethod member) {
    return member.onMethodOrClass(Consumes.class).stream()
        .flatMap(consumes -> Stream.of(consumes.value()))
        .anyMatch(types -> CaseFolding.fold(types).contains(MediaType.APPLICATION_FORM_URLENCODED));
  }

  /** A body that no parameter takes may hold what binds by name: as a form, or as the one list. */
  private static List<MethodArgument> sharingTheBody(List<MethodArgument> arguments) {
    List<MethodArgument> bodies =
        arguments.stream().filter(argument -> argument.source() == Source.BODY).toList();
    if (bodies.stream().anyMatch(body -> body.bean() == null)) {
      return arguments;
    }
    boolean unread =
        bodies.isEmpty()
            && arguments.stream()
                .flatMap(MethodArgument::flattened)
                .noneMatch(argument -> argument.source() == Source.FORM);
    List<MethodArgument> lists =
        arguments.stream()
            .filter(argument -> argument.source() == Source.NAMED && argument.shape().many())
            .toList();
    return arguments.stream()
        .map(
            argument ->
                unread && lists.contains(argument)
                    ? argument.with(BindingOption.IN_BODY)
                    : argument)
        .map(ArgumentReader::inForm)
        .toList();
  }

  private static MethodArgument inForm(MethodArgument argument) {
    BeanModel bean = argument.bean();
    if (bean != null) {
      return argument.with(
          new BeanModel(
              bean.members().stream().map(ArgumentReader::inForm).toList(), bean.factory()));
    }
    return argument.source() == Source.NAMED ? argument.with(BindingOption.IN_FORM) : argument;
  }

  /** What JAX-RS annotations ask to have injected into a class. */
  public List<MethodArgument> injected(Class<?> type) {
    return values.beans().injected(type);
  }

  /** One of those: a field, a setter, or a constructor's parameter. */
  public MethodArgument injected(Class<?> owner, AnnotatedElement point, Type type) {
    return values.beans().injected(owner, point, type);
  }

  /** A parameter's annotations, with those that it inherits and does not restate. */
  private static List<Annotation> annotations(List<Annotation[][]> declarations, int index) {
    Map<Class<?>, Annotation> byType = new LinkedHashMap<>();
    for (Annotation[][] declaration : declarations) {
      boolean hasSource = byType.values().stream().anyMatch(ValueReader::statesSource);
      for (Annotation annotation : declaration[index]) {
        if (!hasSource || !ValueReader.statesSource(annotation)) {
          byType.putIfAbsent(annotation.annotationType(), annotation);
        }
      }
    }
    return List.copyOf(byType.values());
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

  /** The folded names of the route values that arguments can take. */
  public static Set<String> routeNames(List<MethodArgument> read, List<MethodArgument> injected) {
    return Stream.concat(read.stream(), injected.stream())
        .flatMap(MethodArgument::flattened)
        .filter(argument -> argument.source() == Source.NAMED || argument.source() == Source.PATH)
        .map(argument -> CaseFolding.fold(argument.key()))
        .collect(Collectors.toUnmodifiableSet());
  }
}
