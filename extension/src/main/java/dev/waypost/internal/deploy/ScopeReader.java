package dev.waypost.internal.deploy;

import dev.waypost.internal.authorization.GuardReader;
import dev.waypost.internal.declaration.AnnotationFinder;
import dev.waypost.internal.declaration.ComponentReference;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.resolver.ResolverReader;
import dev.waypost.internal.versioning.VersionReader;
import dev.waypost.pipeline.ActionFilter;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Use;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Reads a class or method as a scope: its middleware and filters, and what each feature finds. */
final class ScopeReader {
  private final GuardReader guards;
  private final ResolverReader resolvers;
  private final VersionReader versions;
  private final DeploymentErrors mistakes;
  private final Map<Class<?>, ScopeMetadata> classes = new ConcurrentHashMap<>();

  ScopeReader(ResolverReader resolvers, VersionReader versions, DeploymentErrors mistakes) {
    this.guards = new GuardReader(mistakes);
    this.resolvers = resolvers;
    this.versions = versions;
    this.mistakes = mistakes;
  }

  ScopeMetadata of(Class<?> type) {
    return classes.computeIfAbsent(type, this::read);
  }

  ScopeMetadata of(HandlerMethod member) {
    return new ScopeMetadata(
        guards.read(member),
        attachments(member.declarations(), member),
        List.of(),
        versions.read(member.declarations(), member));
  }

  private ScopeMetadata read(Class<?> type) {
    List<Class<?>> lineage = HandlerMethod.lineage(type);
    return new ScopeMetadata(
        guards.read(type),
        attachments(lineage, type),
        resolvers.read(type),
        versions.read(lineage, type));
  }

  /** Supertypes are further out than their subtypes. */
  private ScopeAttachments attachments(
      List<? extends AnnotatedElement> nearestFirst, Object place) {
    ScopeAttachments all = new ScopeAttachments();
    for (int i = nearestFirst.size() - 1; i >= 0; i--) {
      AnnotationFinder.on(nearestFirst.get(i), Use.class).forEach(use -> addUse(use, all, place));
    }
    return all;
  }

  private void addUse(Use use, ScopeAttachments all, Object place) {
    for (Class<?> off : use.without()) {
      all.filters.removeIf(filter -> off.isAssignableFrom(filter.type()));
      all.without.add(off);
    }
    for (Class<?> type : use.value()) {
      boolean middleware = Middleware.class.isAssignableFrom(type);
      boolean filter = ActionFilter.class.isAssignableFrom(type);
      if (middleware) {
        all.middleware.add(
            MiddlewareUse.of(ComponentReference.ofClass(type.asSubclass(Middleware.class))));
      }
      if (filter) {
        all.filters.add(ComponentReference.ofClass(type.asSubclass(ActionFilter.class)));
      }
      if (!middleware && !filter) {
        mistakes.add(
            place,
            "@Use names " + type.getName() + ", which is neither a Middleware nor an ActionFilter.",
            "Implement one of the two.");
      }
    }
  }
}
