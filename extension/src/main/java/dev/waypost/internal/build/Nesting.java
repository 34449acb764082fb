package dev.waypost.internal.build;

import dev.waypost.internal.model.Member;
import dev.waypost.internal.read.Level;
import dev.waypost.internal.read.LevelReader;
import dev.waypost.internal.routing.VersionRule;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The levels around an endpoint, from the application inwards. */
record Nesting(List<Level> levels, @Nullable VersionRule versioning) {
  static final Nesting NONE = new Nesting(List.of(), null);

  Nesting enter(Level level) {
    return level.isEmpty()
        ? this
        : new Nesting(Stream.concat(levels.stream(), Stream.of(level)).toList(), versioning);
  }

  /** Enters a method and its class. */
  Nesting enter(Member member, LevelReader reader) {
    return enter(reader.of(member.owner()).withoutStandard()).enter(reader.of(member));
  }

  Nesting versionedBy(@Nullable VersionRule nearer) {
    return nearer == null ? this : new Nesting(levels, nearer);
  }

  List<String> versions() {
    return levels.stream()
        .map(Level::versions)
        .filter(versions -> !versions.isEmpty())
        .reduce(List.of(), (outer, inner) -> inner);
  }
}
