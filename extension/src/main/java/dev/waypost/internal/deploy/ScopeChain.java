package dev.waypost.internal.deploy;

import dev.waypost.Versioning;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.endpoint.ScopePosition;
import dev.waypost.internal.template.HostTemplate;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The levels around an endpoint, from the application inwards.
 *
 * @param positions that of each level
 * @param step the {@link ScopePosition#step} of the next level
 * @param host null for every host
 */
record ScopeChain(
    List<ScopeMetadata> levels,
    List<ScopePosition> positions,
    int step,
    @Nullable Versioning versioning,
    @Nullable HostTemplate host) {
  static final ScopeChain NONE = new ScopeChain(List.of(), List.of(), 0, null, null);

  ScopeChain enter(ScopeMetadata level) {
    return level.isEmpty()
        ? this
        : new ScopeChain(
            Stream.concat(levels.stream(), Stream.of(level)).toList(),
            Stream.concat(positions.stream(), Stream.of(new ScopePosition(levels.size(), step)))
                .toList(),
            step,
            versioning,
            host);
  }

  /** Enters a method and its class. */
  ScopeChain enter(HandlerMethod member, ScopeReader reader) {
    return enter(reader.of(member.owner()).withoutStandard(), reader.of(member));
  }

  ScopeChain enter(ScopeMetadata owner, ScopeMetadata method) {
    return enter(owner).nextStep().enter(method).nextStep();
  }

  private ScopeChain nextStep() {
    return new ScopeChain(levels, positions, step + 1, versioning, host);
  }

  /** With the settings of a group. */
  ScopeChain with(@Nullable Versioning nearer, @Nullable HostTemplate groupHost) {
    return new ScopeChain(levels, positions, step, nearer == null ? versioning : nearer, groupHost);
  }

  List<String> versions() {
    return levels.stream()
        .map(ScopeMetadata::versions)
        .filter(versions -> !versions.isEmpty())
        .reduce(List.of(), (outer, inner) -> inner);
  }
}
