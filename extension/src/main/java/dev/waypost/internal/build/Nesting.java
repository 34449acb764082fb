package dev.waypost.internal.build;

import dev.waypost.internal.model.Member;
import dev.waypost.internal.model.Position;
import dev.waypost.internal.read.Level;
import dev.waypost.internal.read.LevelReader;
import dev.waypost.internal.routing.VersionRule;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The levels around an endpoint, from the application inwards.
 *
 * @param positions that of each level
 * @param step the {@link Position#step} of the next level
 */
record Nesting(
    List<Level> levels, List<Position> positions, int step, @Nullable VersionRule versioning) {
  static final Nesting NONE = new Nesting(List.of(), List.of(), 0, null);

  Nesting enter(Level level) {
    return level.isEmpty()
        ? this
        : new Nesting(
            Stream.concat(levels.stream(), Stream.of(level)).toList(),
            Stream.concat(positions.stream(), Stream.of(new Position(levels.size(), step)))
                .toList(),
            step,
            versioning);
  }

  /** Enters a method and its class. */
  Nesting enter(Member member, LevelReader reader) {
    return enter(reader.of(member.owner()).withoutStandard(), reader.of(member));
  }

  Nesting enter(Level owner, Level method) {
    return enter(owner).nextStep().enter(method).nextStep();
  }

  private Nesting nextStep() {
    return new Nesting(levels, positions, step + 1, versioning);
  }

  Nesting versionedBy(@Nullable VersionRule nearer) {
    return nearer == null ? this : new Nesting(levels, positions, step, nearer);
  }

  List<String> versions() {
    return levels.stream()
        .map(Level::versions)
        .filter(versions -> !versions.isEmpty())
        .reduce(List.of(), (outer, inner) -> inner);
  }
}
