package dev.waypost.internal.deploy;

import dev.waypost.When;
import dev.waypost.internal.binding.ArgumentReader;
import dev.waypost.internal.declaration.AnnotationFinder;
import dev.waypost.internal.declaration.ComponentFactory;
import dev.waypost.internal.declaration.ComponentReference;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.HandlerMethodIndex;
import dev.waypost.internal.declaration.LocatorIntrospector;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.ActionCondition;
import dev.waypost.internal.endpoint.ActionMethod;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.internal.template.CaseFolding;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a method as an action. */
final class ActionReader {
  private static final Pattern VERB_WORD =
      Pattern.compile("(get|post|put|patch|delete)(?!\\p{Ll})");

  private final HandlerMethodIndex members;
  private final ComponentFactory container;
  private final DeploymentErrors mistakes;
  private final ArgumentReader arguments;
  private final Map<Class<?>, List<MethodArgument>> injections = new ConcurrentHashMap<>();
  private final Map<String, MediaType> mediaTypes = new ConcurrentHashMap<>();

  ActionReader(
      HandlerMethodIndex members,
      ComponentFactory container,
      ArgumentReader arguments,
      DeploymentErrors mistakes) {
    this.members = members;
    this.container = container;
    this.mistakes = mistakes;
    this.arguments = arguments;
  }

  /**
   * Reads an action.
   *
   * @param routeValue whether a route that may reach it has a value of this name
   * @param given the verbs that its route gives it; empty to work them out
   */
  ActionMethod action(HandlerMethod member, Predicate<String> routeValue, Set<String> given) {
    Set<String> verbs = given.isEmpty() ? ResourceIntrospector.statedVerbs(member) : given;
    Matcher word = VERB_WORD.matcher(member.method().getName());
    boolean stated = !verbs.isEmpty() || word.lookingAt();
    if (verbs.isEmpty() && !new LocatorIntrospector(members).isLocator(member)) {
      verbs =
          Set.of(
              stated
                  ? word.group(1).toUpperCase(Locale.ROOT)
                  : CaseFolding.same(member.actionName(), "index") ? "GET" : "POST");
    }
    boolean bodiless = Set.of("GET", "HEAD").containsAll(verbs);
    List<MethodArgument> read = arguments.read(member, routeValue, bodiless);
    List<MethodArgument> injected = injections.computeIfAbsent(member.owner(), arguments::injected);
    boolean locator = verbs.isEmpty();
    read.forEach(argument -> arguments.check(member, argument, bodiless, !locator));
    if (!Modifier.isPublic(member.method().getModifiers())) {
      mistakes.add(member, "The method has a route but is not public.", "Make it public.");
    }
    return new ActionMethod(
        member,
        HandlerMethod.controllerName(member.owner()),
        member.actionName(),
        verbs,
        stated,
        read,
        ArgumentReader.routeNames(read, injected),
        injected,
        mediaTypes(member, member.onMethodOrClass(Consumes.class).map(Consumes::value)),
        mediaTypes(member, member.onMethodOrClass(Produces.class).map(Produces::value)),
        conditions(member));
  }

  private List<MediaType> mediaTypes(HandlerMethod member, Optional<String[]> declared) {
    List<MediaType> types = new ArrayList<>();
    for (String text :
        declared.stream()
            .flatMap(Stream::of)
            .flatMap(list -> Stream.of(list.split(",")))
            .toList()) {
      try {
        types.add(mediaTypes.computeIfAbsent(text.strip(), MediaType::valueOf));
      } catch (IllegalArgumentException e) {
        mistakes.add(
            member, "`" + text + "` is not a media type.", "Write it as in application/json.");
      }
    }
    return List.copyOf(types);
  }

  private List<ActionCondition> conditions(HandlerMethod member) {
    List<ActionCondition> conditions = new ArrayList<>();
    for (When when :
        Stream.concat(
                AnnotationFinder.nearest(HandlerMethod.lineage(member.owner()), When.class)
                    .stream(),
                AnnotationFinder.nearest(member.declarations(), When.class).stream())
            .toList()) {
      boolean own = when.condition() != When.Condition.class;
      if ((own ? 1 : 0) + (when.header().isEmpty() ? 0 : 1) + (when.query().isEmpty() ? 0 : 1) != 1
          || (own && !when.is().isEmpty())) {
        mistakes.add(
            member,
            "A @When names exactly one of header, query and condition.",
            "Repeat @When for each.");
      } else if (own) {
        container
            .get(ComponentReference.<When.Condition>ofClass(when.condition()), member, mistakes)
            .ifPresent(condition -> conditions.add(ownCondition(when.condition(), condition)));
      } else {
        conditions.add(valueCondition(when.header(), when.query(), when.is()));
      }
    }
    return List.copyOf(conditions);
  }

  private static ActionCondition ownCondition(Class<?> type, When.Condition condition) {
    return new ActionCondition(
        "condition " + type.getSimpleName(),
        false,
        request -> {
          try {
            return condition.test(request);
          } catch (RuntimeException e) {
            throw ErrorLog.unlessProblem("The condition " + type.getName() + " threw", e);
          }
        });
  }

  private static ActionCondition valueCondition(String header, String query, String wanted) {
    boolean inQuery = header.isEmpty();
    String text =
        (inQuery
                ? "query value `" + CaseFolding.fold(query)
                : "header `" + CaseFolding.fold(header))
            + "`"
            + (wanted.isEmpty() ? "" : " to be `" + CaseFolding.fold(wanted) + "`");
    return new ActionCondition(
        text,
        inQuery,
        request ->
            (inQuery ? request.query(query) : request.headers(header))
                .stream().anyMatch(value -> wanted.isEmpty() || CaseFolding.same(value, wanted)));
  }
}
