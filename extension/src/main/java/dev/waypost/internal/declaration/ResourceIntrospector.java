package dev.waypost.internal.declaration;

import dev.waypost.ActionName;
import dev.waypost.Controller;
import dev.waypost.NonAction;
import dev.waypost.Resolve;
import dev.waypost.Route;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells what part a class or method plays. */
public final class ResourceIntrospector {
  /** Annotations on methods that a container calls, and a client must not. */
  private static final Pattern CALLBACK =
      Pattern.compile(
          "jakarta\\.(inject\\.Inject|annotation\\.(PostConstruct|PreDestroy|Resource)|persistence\\.Persistence\\w+"
              + "|ejb\\.(EJB|Schedules?|Timeout|Remove|PrePassivate|PostActivate|After\\w+|Before\\w+)|interceptor\\.Around\\w+"
              + "|enterprise\\.(inject\\.(Produces|Disposes)|event\\.Observes\\w*))"
              + "|org\\.springframework\\..*\\.(Autowired|Value|EventListener|Scheduled|Bean)");

  private ResourceIntrospector() {}

  public static boolean isConcrete(Class<?> type) {
    return !Modifier.isAbstract(type.getModifiers())
        && !type.isAnonymousClass()
        && !type.isLocalClass();
  }

  public static boolean isController(Class<?> type) {
    return HandlerMethod.onClass(type, Controller.class).isPresent();
  }

  public static List<Route> routes(Class<?> type) {
    return AnnotationFinder.nearest(HandlerMethod.lineage(type), Route.class);
  }

  public static List<Route> routes(HandlerMethod member) {
    return AnnotationFinder.nearest(member.declarations(), Route.class);
  }

  /** Whether we can create a class, and it is a controller or has a route. */
  public static boolean isOurs(Class<?> type) {
    return isConcrete(type) && (isController(type) || hasAnyRoute(type));
  }

  /** Whether a class has a route of ours anywhere, on itself or on a method. */
  public static boolean hasAnyRoute(Class<?> type) {
    return !routes(type).isEmpty()
        || HandlerMethod.lineage(type).stream()
            .flatMap(c -> Stream.of(c.getDeclaredMethods()))
            .anyMatch(method -> !AnnotationFinder.on(method, Route.class).isEmpty());
  }

  /** Whether we route to a method, so that Jersey must not. */
  public static boolean isRouted(HandlerMethod member) {
    return !routes(member).isEmpty() || !routes(member.owner()).isEmpty();
  }

  /** The HTTP methods of the nearest declaration that has any. */
  public static Set<String> statedVerbs(HandlerMethod member) {
    for (Method method : member.declarations()) {
      Set<String> verbs =
          Stream.of(method.getDeclaredAnnotations())
              .flatMap(
                  annotation ->
                      Stream.ofNullable(
                          annotation.annotationType().getAnnotation(HttpMethod.class)))
              .map(verb -> verb.value().toUpperCase(Locale.ROOT))
              .collect(Collectors.toUnmodifiableSet());
      if (!verbs.isEmpty()) {
        return verbs;
      }
    }
    return Set.of();
  }

  /** Whether JAX-RS would take a method for a resource method or a locator. */
  public static boolean isJaxRs(HandlerMethod member) {
    return !statedVerbs(member).isEmpty() || member.onMethod(Path.class).isPresent();
  }

  /** Whether a method of a controller is an action. */
  public static boolean isAction(HandlerMethod member) {
    Method method = member.method();
    boolean ofObject =
        Stream.of(Object.class.getDeclaredMethods())
            .anyMatch(
                own ->
                    own.getName().equals(method.getName())
                        && Arrays.equals(own.getParameterTypes(), method.getParameterTypes()));
    boolean callback =
        member.declarations().stream()
            .flatMap(
                each ->
                    Stream.concat(
                        Stream.of(each.getAnnotations()),
                        Stream.of(each.getParameterAnnotations()).flatMap(Stream::of)))
            .anyMatch(
                annotation -> CALLBACK.matcher(annotation.annotationType().getName()).matches());
    boolean setter =
        member.declarations().stream()
            .flatMap(each -> Stream.of(each.getAnnotations()))
            .anyMatch(ResourceIntrospector::isJaxRsSource);
    return Modifier.isPublic(method.getModifiers())
        && !ofObject
        && !callback
        && !setter
        && member.onMethod(NonAction.class).isEmpty()
        && member.onMethod(Resolve.class).isEmpty()
        && (isMarked(member) || !AccessorDetector.includes(member));
  }

  /** Whether an annotation says that a method is meant to be called by clients. */
  public static boolean isMarked(HandlerMethod member) {
    return isJaxRs(member)
        || !routes(member).isEmpty()
        || member.onMethod(ActionName.class).isPresent();
  }

  /** Whether an annotation says where JAX-RS takes a value from. */
  public static boolean isJaxRsSource(Annotation annotation) {
    String name = annotation.annotationType().getName();
    return name.startsWith("jakarta.ws.rs.")
        && (name.endsWith("Param") || name.endsWith(".Context") || name.endsWith(".Suspended"));
  }
}
