package dev.waypost.internal.deploy;

import dev.waypost.ActionName;
import dev.waypost.ApiVersion;
import dev.waypost.Area;
import dev.waypost.Body;
import dev.waypost.Controller;
import dev.waypost.NonAction;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.When;
import dev.waypost.internal.declaration.AnnotationFinder;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.HandlerMethodIndex;
import dev.waypost.internal.declaration.KotlinClassCheck;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.AbstractEndpoint;
import dev.waypost.internal.endpoint.ResolverMethod;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.pipeline.Use;
import dev.waypost.security.AllowAnonymous;
import dev.waypost.security.Authorize;
import jakarta.annotation.security.DenyAll;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reports annotations that nothing reads. The part that a method plays says which are read there.
 * Any other is a warning, and stops deployment if an endpoint is less guarded for it.
 */
final class UnreadAnnotationCheck {
  private static final List<Class<? extends Annotation>> OURS =
      List.of(
          Authorize.class,
          AllowAnonymous.class,
          Use.class,
          Route.class,
          ActionName.class,
          When.class,
          ApiVersion.class,
          NonAction.class,
          Resolved.class,
          Body.class);

  /** A part that a method can play. The earlier it comes, the more annotations are read there. */
  private enum Part {
    ROUTED,
    PLAIN,
    RESOLVER
  }

  /**
   * The planner of plain methods reports their conditions and versions, and the reader of levels an
   * {@code @Authorize} on a resolver.
   */
  private static final Map<Part, Set<Class<?>>> UNREAD =
      Map.of(
          Part.PLAIN,
          Set.of(ActionName.class, NonAction.class),
          Part.RESOLVER,
          Set.of(
              AllowAnonymous.class,
              Use.class,
              ActionName.class,
              When.class,
              ApiVersion.class,
              RolesAllowed.class,
              DenyAll.class));

  private final HandlerMethodIndex members;
  private final DeploymentErrors mistakes;
  private final Map<Class<?>, List<AbstractEndpoint>> served;

  /** The best part that each declaration plays, in any class that has it. */
  private final Map<Method, Part> parts = new HashMap<>();

  private UnreadAnnotationCheck(EndpointFactory endpoints, List<AbstractEndpoint> all) {
    this.members = endpoints.members;
    this.mistakes = endpoints.mistakes;
    this.served = all.stream().collect(Collectors.groupingBy(AbstractEndpoint::resourceClass));
  }

  /** Checks the classes given, those of the endpoints, and their parents. */
  static void check(List<Class<?>> classes, List<AbstractEndpoint> all, EndpointFactory endpoints) {
    UnreadAnnotationCheck check = new UnreadAnnotationCheck(endpoints, all);
    Set<Class<?>> types = new HashSet<>();
    Set<Class<?>> parents = new HashSet<>();
    Stream.concat(classes.stream(), check.served.keySet().stream())
        .forEach(type -> collect(type, types, parents));
    all.forEach(
        endpoint ->
            check.assign(
                endpoint.member(), endpoint instanceof RouteEndpoint ? Part.ROUTED : Part.PLAIN));
    types.forEach(type -> check.members.of(type).forEach(check::assignByAnnotations));
    for (Class<?> type : types) {
      check.checkClass(type, parents.contains(type));
      HandlerMethod.lineage(type).forEach(check::checkCompanion);
      boolean ours = ResourceIntrospector.isOurs(type);
      HandlerMethod.lineage(type).stream()
          .filter(declarer -> !declarer.getName().startsWith("java."))
          .flatMap(declarer -> Stream.of(declarer.getDeclaredMethods()))
          .filter(method -> !method.isSynthetic() && check.parts.get(method) != Part.ROUTED)
          .forEach(method -> check.checkMethod(new HandlerMethod(type, List.of(method)), ours));
    }
    check.checkPlainResolvers(all);
  }

  private static void collect(Class<?> type, Set<Class<?>> types, Set<Class<?>> parents) {
    if (types.add(type)) {
      for (Route route : ResourceIntrospector.routes(type)) {
        parents.add(route.parent());
        collect(route.parent(), types, parents);
      }
    }
  }

  private void assign(HandlerMethod member, Part part) {
    member
        .declarations()
        .forEach(method -> parts.merge(method, part, (a, b) -> a.compareTo(b) < 0 ? a : b));
  }

  /** A method can be meant for clients and have no endpoint; other checks say why. */
  private void assignByAnnotations(HandlerMethod member) {
    if (member.onMethod(Resolve.class).isPresent()) {
      assign(member, Part.RESOLVER);
    } else if (member.onMethod(NonAction.class).isPresent()) {
      // An override may switch off what it inherits, and a controller its plain methods.
      int own =
          ResourceIntrospector.isController(member.owner()) && parts.containsKey(member.method())
              ? 0
              : 1;
      member.declarations().stream().skip(own).forEach(method -> parts.put(method, Part.ROUTED));
    } else if (!ResourceIntrospector.routes(member).isEmpty()
        || (ResourceIntrospector.isController(member.owner())
            && ResourceIntrospector.isAction(member))) {
      assign(member, Part.ROUTED);
    } else if (ResourceIntrospector.isJaxRs(member) && extendsALocatedClass(member.owner())) {
      assign(member, Part.PLAIN);
    }
  }

  /** Jersey serves the plain methods that a subclass adds to a locator's declared type. */
  private boolean extendsALocatedClass(Class<?> type) {
    return HandlerMethod.lineage(type).stream()
        .filter(base -> base != type)
        .flatMap(base -> served.getOrDefault(base, List.of()).stream())
        .anyMatch(
            endpoint ->
                endpoint instanceof RouteEndpoint route
                    && !route.locatorPath().locators().isEmpty());
  }

  private void checkMethod(HandlerMethod member, boolean ours) {
    Method method = member.method();
    Part part = parts.get(method);
    boolean isStatic = Modifier.isStatic(method.getModifiers());
    List<Class<? extends Annotation>> kinds = new ArrayList<>(OURS);
    // A container enforces Jakarta's guards on a bean's other methods, as far as it can intercept.
    if (ours) {
      Stream.of(method.getAnnotations())
          .map(Annotation::annotationType)
          .filter(
              kind ->
                  kind.isAnnotationPresent(HttpMethod.class)
                      && !method.isAnnotationPresent(NonAction.class))
          .forEach(kinds::add);
      if (isStatic || Modifier.isPrivate(method.getModifiers())) {
        kinds.addAll(List.of(RolesAllowed.class, DenyAll.class));
      }
    }
    kinds.removeIf(
        kind ->
            part == null
                ? kind == NonAction.class
                : !UNREAD.getOrDefault(part, Set.of()).contains(kind));
    String unread =
        present(
            kinds, Stream.concat(Stream.of(method), Stream.of(method.getParameters())).toList());
    if (unread.isEmpty()) {
      return;
    }
    if (part != null) {
      mistakes.warn(
          member,
          unread
              + " has no effect here: "
              + (part == Part.PLAIN
                  ? "Jersey routes to the method by @Path"
                  : "the method is a resolver")
              + ".",
          "Remove it, or move it to a method that has a @Route.");
    } else if (guardsHelper(member)) {
      mistakes.add(
          member,
          "@Authorize on a helper method guards nothing: only requests are checked, not calls.",
          "Move it to the endpoints that call the method, or to their class.");
    } else {
      mistakes.warn(
          member,
          unread + " has no effect here: the method is not an endpoint.",
          isStatic
              ? "Make it an instance method, or remove the annotation."
              : "Move it to an endpoint, or make this one: public, with a verb or @Route, and no @NonAction.");
    }
  }

  /**
   * Whether a method that only its class calls asks for a guard that one of the endpoints lacks.
   */
  private boolean guardsHelper(HandlerMethod helper) {
    List<Authorize> wanted = AnnotationFinder.on(helper.method(), Authorize.class);
    return !Modifier.isPublic(helper.method().getModifiers())
        && !ResourceIntrospector.isMarked(helper)
        && !wanted.isEmpty()
        && served.getOrDefault(helper.owner(), List.of()).stream()
            .anyMatch(
                endpoint ->
                    endpoint.isOpen()
                        || !Stream.<AnnotatedElement>concat(
                                HandlerMethod.lineage(helper.owner()).stream(),
                                endpoint.member().declarations().stream())
                            .flatMap(
                                element -> AnnotationFinder.on(element, Authorize.class).stream())
                            .toList()
                            .containsAll(wanted));
  }

  private void checkClass(Class<?> type, boolean parent) {
    List<Class<?>> lineage = HandlerMethod.lineage(type);
    List<AbstractEndpoint> own = served.getOrDefault(type, List.of());
    List<Class<? extends Annotation>> routing = new ArrayList<>();
    if (members.of(type).stream().noneMatch(member -> parts.get(member.method()) == Part.ROUTED)) {
      routing.addAll(List.of(When.class, Area.class));
      if (own.isEmpty() && !parent && !ResourceIntrospector.isController(type)) {
        routing.addAll(List.of(Route.class, Authorize.class, Use.class, ApiVersion.class));
      }
    }
    String unread =
        present(routing, parent ? lineage.subList(0, Math.min(1, lineage.size())) : lineage);
    if (!unread.isEmpty() && ResourceIntrospector.isConcrete(type)) {
      mistakes.warn(
          type,
          unread + " has no effect here: Waypost routes to no method of the class.",
          "Give a public instance method a verb and a @Route. Children inherit neither @When nor @Area.");
    }
    for (Class<? extends Annotation> kind : List.of(Controller.class, Area.class)) {
      if (HandlerMethod.onClass(type, kind).isEmpty()
          && !AnnotationFinder.nearest(lineage, kind).isEmpty()) {
        mistakes.warn(
            type,
            "@" + kind.getSimpleName() + " has no effect on an annotation of your own.",
            "Put it on the class.");
      }
    }
  }

  /** With {@code @JvmStatic}, the class has a static method with the same annotations. */
  private void checkCompanion(Class<?> type) {
    for (HandlerMethod member :
        KotlinClassCheck.companion(type).map(members::of).orElse(List.of())) {
      if (member.onMethod(Resolve.class).isPresent()
          && members.of(type).stream()
              .noneMatch(
                  twin ->
                      twin.method().getName().equals(member.method().getName())
                          && twin.onMethod(Resolve.class).equals(member.onMethod(Resolve.class)))) {
        mistakes.add(
            member,
            "A resolver in a companion object would never run.",
            "Add @JvmStatic, or move it to the class.");
      }
    }
  }

  /** A locator's sub-resource may bring the value, so a resolver above one is given the benefit. */
  private void checkPlainResolvers(List<AbstractEndpoint> all) {
    Map<ResolverMethod, Boolean> runs = new HashMap<>();
    for (AbstractEndpoint endpoint : all) {
      for (ResolverMethod resolver : endpoint.plan().resolvers()) {
        runs.merge(
            resolver,
            endpoint instanceof RouteEndpoint
                || endpoint.httpMethods().isEmpty()
                || HandlerMethod.onClass(endpoint.resourceClass(), Path.class).isEmpty()
                || CaseFolding.fold(endpoint.template())
                    .contains("{" + CaseFolding.fold(resolver.key()) + "}"),
            Boolean::logicalOr);
      }
    }
    runs.forEach(
        (resolver, used) -> {
          if (!used) {
            mistakes.add(
                resolver.member(),
                "No @Path of the class has the value `"
                    + resolver.key()
                    + "`, so this resolver would never run.",
                "Name a path parameter in @Resolve.");
          }
        });
  }

  /** The names of those annotations that stand on any of the elements. */
  private static String present(
      List<Class<? extends Annotation>> kinds, List<? extends AnnotatedElement> elements) {
    return kinds.stream()
        .filter(kind -> !AnnotationFinder.nearest(elements, kind).isEmpty())
        .map(kind -> "@" + kind.getSimpleName())
        .collect(Collectors.joining(" with "));
  }
}
