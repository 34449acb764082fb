package dev.waypost.internal.read;

import dev.waypost.Body;
import dev.waypost.Resolve;
import dev.waypost.When;
import dev.waypost.internal.binding.Converters;
import dev.waypost.internal.model.Action;
import dev.waypost.internal.model.Argument;
import dev.waypost.internal.model.Argument.Source;
import dev.waypost.internal.model.Condition;
import dev.waypost.internal.model.Log;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.model.Resolver;
import dev.waypost.internal.routing.Case;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a method as an action or as a resolver. */
public final class ActionReader {
  private static final Pattern VERB_WORD =
      Pattern.compile("(get|post|put|patch|delete)(?!\\p{Ll})");

  private final Members members;
  private final Container container;
  private final Mistakes mistakes;
  private final ArgumentReader arguments;

  public ActionReader(Members members, Container container, Mistakes mistakes) {
    this.members = members;
    this.container = container;
    this.mistakes = mistakes;
    this.arguments = new ArgumentReader(container, mistakes);
  }

  /**
   * Reads an action.
   *
   * @param routeValue whether a route that may reach it has a value of this name
   * @param given the verbs that its route gives it; empty to work them out
   */
  public Action action(Member member, Predicate<String> routeValue, Set<String> given) {
    Set<String> verbs = given.isEmpty() ? Kinds.statedVerbs(member) : given;
    Matcher word = VERB_WORD.matcher(member.method().getName());
    boolean stated = !verbs.isEmpty() || word.lookingAt();
    if (verbs.isEmpty() && !new Locators(members).isLocator(member)) {
      verbs =
          Set.of(
              stated
                  ? word.group(1).toUpperCase(Locale.ROOT)
                  : Case.same(member.actionName(), "index") ? "GET" : "POST");
    }
    boolean bodiless = Set.of("GET", "HEAD").containsAll(verbs);
    List<Argument> read = arguments.read(member, name -> bodiless || routeValue.test(name));
    boolean locator = verbs.isEmpty();
    read.forEach(argument -> check(member, argument, bodiless, !locator));
    if (!Modifier.isPublic(member.method().getModifiers())) {
      mistakes.add(member, "The method has a route but is not public.", "Make it public.");
    }
    return new Action(
        member,
        Member.controllerName(member.owner()),
        member.actionName(),
        verbs,
        stated,
        read,
        routeNames(member, read),
        beanFields(read),
        mediaTypes(member, member.onMethodOrClass(Consumes.class).map(Consumes::value)),
        mediaTypes(member, member.onMethodOrClass(Produces.class).map(Produces::value)),
        conditions(member));
  }

  /** The resolvers that a class declares or inherits. */
  List<Resolver> resolvers(Class<?> type) {
    List<Resolver> resolvers = new ArrayList<>();
    for (Member member : members.of(type)) {
      member
          .onMethod(Resolve.class)
          .ifPresent(
              resolve -> {
                Type result = Types.resolve(member.method().getGenericReturnType(), type);
                Class<?> loaded =
                    Types.raw(
                        Types.raw(result) == Optional.class ? Types.argument(result) : result);
                List<Argument> read = arguments.read(member, name -> true);
                if (loaded == void.class
                    || CompletionStage.class.isAssignableFrom(loaded)
                    || !Modifier.isPublic(member.method().getModifiers())
                    || Modifier.isAbstract(type.getModifiers())) {
                  mistakes.add(
                      member,
                      "A resolver is a public method of a concrete class, and returns what it loaded.",
                      "Make it so, and return the entity or an Optional of it.");
                }
                read.forEach(argument -> check(member, argument, true, true));
                resolvers.add(
                    new Resolver(resolve.value(), member, Converters.boxed(loaded), read));
              });
    }
    return resolvers;
  }

  private void check(
      Member member, Argument argument, boolean bodiless, boolean afterAuthorization) {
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

  private static Set<String> routeNames(Member member, List<Argument> read) {
    Set<String> names = new HashSet<>();
    List<Class<?>> injected = new ArrayList<>(List.of(member.owner()));
    for (Argument argument : read) {
      if (argument.source() == Source.NAMED || argument.source() == Source.PATH) {
        names.add(Case.fold(argument.key()));
      } else if (argument.annotations().stream().anyMatch(BeanParam.class::isInstance)) {
        injected.add(argument.rawType());
      }
    }
    injected.stream()
        .flatMap(type -> Member.lineage(type).stream())
        .flatMap(ActionReader::injectionPoints)
        .flatMap(point -> Stream.ofNullable(point.getAnnotation(PathParam.class)))
        .forEach(path -> names.add(Case.fold(path.value())));
    return Set.copyOf(names);
  }

  private static Map<String, String> beanFields(List<Argument> read) {
    Map<String, String> names = new HashMap<>();
    for (Argument argument : read) {
      if (argument.annotations().stream().anyMatch(BeanParam.class::isInstance)) {
        Member.lineage(argument.rawType()).stream()
            .flatMap(type -> Stream.of(type.getDeclaredFields()))
            .forEach(
                field ->
                    Stream.of(field.getAnnotations())
                        .filter(Kinds::isJaxRsSource)
                        .forEach(
                            source ->
                                names.putIfAbsent(
                                    argument.key() + "." + field.getName(),
                                    ArgumentReader.statedName(source, field.getName()))));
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

  private List<MediaType> mediaTypes(Member member, Optional<String[]> declared) {
    List<MediaType> types = new ArrayList<>();
    for (String text :
        declared.stream()
            .flatMap(Stream::of)
            .flatMap(list -> Stream.of(list.split(",")))
            .toList()) {
      try {
        types.add(MediaType.valueOf(text.strip()));
      } catch (IllegalArgumentException e) {
        mistakes.add(
            member, "`" + text + "` is not a media type.", "Write it as in application/json.");
      }
    }
    return List.copyOf(types);
  }

  private List<Condition> conditions(Member member) {
    List<Condition> conditions = new ArrayList<>();
    for (When when :
        Stream.concat(
                Annotations.nearest(Member.lineage(member.owner()), When.class).stream(),
                Annotations.nearest(member.declarations(), When.class).stream())
            .toList()) {
      boolean own = when.condition() != When.Condition.class;
      if ((own ? 1 : 0) + (when.header().isEmpty() ? 0 : 1) + (when.query().isEmpty() ? 0 : 1) != 1
          || (own && !when.is().isEmpty())) {
        mistakes.add(
            member,
            "A @When names exactly one of header, query and condition.",
            "Repeat @When for each.");
      } else if (own) {
        Components.create(container, when.condition(), member, mistakes)
            .ifPresent(condition -> conditions.add(ownCondition(when.condition(), condition)));
      } else {
        conditions.add(valueCondition(when.header(), when.query(), when.is()));
      }
    }
    return List.copyOf(conditions);
  }

  private static Condition ownCondition(Class<?> type, When.Condition condition) {
    return new Condition(
        "condition " + type.getSimpleName(),
        false,
        request -> {
          try {
            return condition.test(request);
          } catch (RuntimeException e) {
            throw Log.unlessProblem("The condition " + type.getName() + " threw", e);
          }
        });
  }

  private static Condition valueCondition(String header, String query, String wanted) {
    boolean inQuery = header.isEmpty();
    String text =
        (inQuery ? "query value `" + Case.fold(query) : "header `" + Case.fold(header))
            + "`"
            + (wanted.isEmpty() ? "" : " to be `" + Case.fold(wanted) + "`");
    return new Condition(
        text,
        inQuery,
        request ->
            (inQuery ? request.query(query) : request.headers(header))
                .stream().anyMatch(value -> wanted.isEmpty() || Case.same(value, wanted)));
  }
}
