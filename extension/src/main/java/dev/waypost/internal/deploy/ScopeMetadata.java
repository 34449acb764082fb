package dev.waypost.internal.deploy;

import dev.waypost.internal.authorization.DeclaredGuards;
import dev.waypost.internal.endpoint.ResolverMethod;
import java.util.List;

/**
 * What one group, route, class or method adds to the endpoints inside it.
 *
 * @param versions empty to keep those from further out
 */
record ScopeMetadata(
    DeclaredGuards guards,
    ScopeAttachments attachments,
    List<ResolverMethod> resolvers,
    List<String> versions) {
  /** A group or route of the setup. */
  static ScopeMetadata of(Object place, ScopeRecorder<?> declared) {
    return new ScopeMetadata(
        new DeclaredGuards(place, declared.guards, declared.anonymous, null),
        declared.attachments(),
        List.of(),
        List.of());
  }

  ScopeMetadata withoutStandard() {
    return new ScopeMetadata(guards.withoutStandard(), attachments, resolvers, versions);
  }

  boolean isEmpty() {
    return guards.isEmpty() && attachments.isEmpty() && resolvers.isEmpty() && versions.isEmpty();
  }
}
