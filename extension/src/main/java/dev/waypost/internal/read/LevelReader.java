package dev.waypost.internal.read;

import dev.waypost.ApiVersion;
import dev.waypost.internal.match.Versions;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.model.Resolver;
import dev.waypost.internal.setup.Attachments;
import dev.waypost.internal.setup.Component;
import dev.waypost.internal.setup.Usage;
import dev.waypost.pipeline.ActionFilter;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Use;
import dev.waypost.security.AllowAnonymous;
import dev.waypost.security.Authorize;
import dev.waypost.security.Guard;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Reads the guards, middleware, filters, resolvers and versions that stand on classes and methods.
 */
public final class LevelReader {
  private final ActionReader actions;
  private final Mistakes mistakes;
  private final Map<Class<?>, Level> classes = new ConcurrentHashMap<>();

  public LevelReader(ActionReader actions, Mistakes mistakes) {
    this.actions = actions;
    this.mistakes = mistakes;
  }

  public Level of(Class<?> type) {
    return classes.computeIfAbsent(
        type,
        key -> {
          List<Class<?>> lineage = Member.lineage(type);
          List<Resolver> resolvers = actions.resolvers(type);
          check(lineage, resolvers);
          return new Level(
              type,
              attachments(lineage, owner -> owner, type),
              StandardGuards.of(type),
              resolvers,
              versions(lineage, type));
        });
  }

  public Level of(Member member) {
    return new Level(
        member,
        attachments(member.declarations(), Method::getDeclaringClass, member),
        StandardGuards.of(member),
        List.of(),
        versions(member.declarations(), member));
  }

  /** Notes the annotations of a class that would not do what they seem to. */
  private void check(List<Class<?>> lineage, List<Resolver> resolvers) {
    for (Class<?> type : lineage) {
      if (!Annotations.on(type, AllowAnonymous.class).isEmpty()) {
        Level.Standard standard = StandardGuards.of(type);
        if (standard != null && standard.restricts()) {
          cannotLift(type, mistakes);
        }
      }
    }
    for (Resolver resolver : resolvers) {
      if (!Annotations.nearest(resolver.member().declarations(), Authorize.class).isEmpty()) {
        mistakes.add(
            resolver.member(),
            "@Authorize on a resolver guards nothing.",
            "Move it to the class, which guards its methods and its children.");
      }
    }
  }

  /** Notes an {@link AllowAnonymous} that stands under one of Jakarta's restrictions. */
  public static void cannotLift(Object place, Mistakes mistakes) {
    mistakes.add(
        place,
        "@AllowAnonymous stands under @RolesAllowed or @DenyAll, which it cannot lift.",
        "Guard with @Authorize instead, or use @PermitAll on a method of the same class.");
  }

  /**
   * Supertypes are further out than their subtypes. Unrelated ones, such as two interfaces, are
   * side by side.
   */
  private <E extends AnnotatedElement> Attachments attachments(
      List<E> nearestFirst, Function<E, Class<?>> owner, Object place) {
    Attachments all = new Attachments();
    List<Class<?>> anonymous =
        nearestFirst.stream()
            .filter(element -> !Annotations.on(element, AllowAnonymous.class).isEmpty())
            .<Class<?>>map(owner)
            .toList();
    all.anonymous = !anonymous.isEmpty();
    for (int i = nearestFirst.size() - 1; i >= 0; i--) {
      E element = nearestFirst.get(i);
      Class<?> type = owner.apply(element);
      if (anonymous.stream().noneMatch(lifter -> lifter != type && type.isAssignableFrom(lifter))) {
        Annotations.on(element, Authorize.class)
            .forEach(authorize -> addGuards(authorize, all, place));
      }
      Annotations.on(element, Use.class).forEach(use -> addUse(use, all, place));
    }
    return all;
  }

  private void addGuards(Authorize authorize, Attachments all, Object place) {
    List<Guard> parts = new ArrayList<>();
    if (authorize.roles().length > 0) {
      parts.add(Guard.roles(authorize.roles()));
    }
    if (authorize.users().length > 0) {
      parts.add(Guard.users(authorize.users()));
    }
    if (!authorize.policy().isBlank()) {
      parts.add(Guard.policy(authorize.policy()));
    }
    if (parts.isEmpty()) {
      parts.add(Guard.signedIn());
    }
    parts.forEach(
        guard ->
            all.guards.add(
                authorize.schemes().length == 0 ? guard : guard.withSchemes(authorize.schemes())));
    for (String role : authorize.roles()) {
      if (role.contains(",")) {
        mistakes.warn(
            place,
            "`" + role + "` is taken as the name of one role.",
            "For any of several, write roles = {\"a\", \"b\"}.");
      }
    }
  }

  private void addUse(Use use, Attachments all, Object place) {
    for (Class<?> off : use.without()) {
      all.filters.removeIf(filter -> off.isAssignableFrom(filter.type()));
      all.without.add(off);
    }
    for (Class<?> type : use.value()) {
      boolean middleware = Middleware.class.isAssignableFrom(type);
      boolean filter = ActionFilter.class.isAssignableFrom(type);
      if (middleware) {
        all.middleware.add(Usage.of(Component.ofClass(type.asSubclass(Middleware.class))));
      }
      if (filter) {
        all.filters.add(Component.ofClass(type.asSubclass(ActionFilter.class)));
      }
      if (!middleware && !filter) {
        mistakes.add(
            place,
            "@Use names " + type.getName() + ", which is neither a Middleware nor an ActionFilter.",
            "Implement one of the two.");
      }
    }
  }

  private List<String> versions(List<? extends AnnotatedElement> nearestFirst, Object place) {
    List<ApiVersion> stated = Annotations.nearest(nearestFirst, ApiVersion.class);
    List<String> versions =
        stated.stream()
            .flatMap(each -> Stream.of(each.value()))
            .distinct()
            .sorted(Versions::compare)
            .toList();
    if (!stated.isEmpty() && (versions.isEmpty() || versions.stream().anyMatch(String::isBlank))) {
      mistakes.add(place, "@ApiVersion names no version.", "Write it as in @ApiVersion(\"1\").");
    }
    return versions;
  }
}
