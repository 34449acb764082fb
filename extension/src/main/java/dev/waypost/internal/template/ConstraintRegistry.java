package dev.waypost.internal.template;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The constraints that templates may name. Immutable; names ignore case. */
public final class ConstraintRegistry {
  private static final ConstraintRegistry BUILT_IN = new ConstraintRegistry(builtIns());

  private record NamedFactory(
      String name, Function<List<String>, ConstraintCheck> factory, boolean splits) {}

  private final Map<String, NamedFactory> entries;

  private ConstraintRegistry(Map<String, NamedFactory> entries) {
    this.entries = Map.copyOf(entries);
  }

  private static Map<String, NamedFactory> builtIns() {
    Map<String, NamedFactory> entries = new HashMap<>();
    for (String name : BuiltInConstraints.NARROWEST_FIRST) {
      entries.put(
          name,
          new NamedFactory(
              name,
              arguments -> BuiltInConstraints.create(name, arguments),
              !name.equals("regex")));
    }
    entries.remove(BuiltInConstraints.CUSTOM);
    entries.put("uuid", entries.get("guid"));
    return entries;
  }

  /** The built-in constraints alone. */
  public static ConstraintRegistry builtIn() {
    return BUILT_IN;
  }

  /**
   * A copy with one more constraint, which replaces any of the same name. The factory gets the
   * trimmed arguments, and throws {@link IllegalArgumentException} with the fix for bad ones.
   */
  public ConstraintRegistry with(String name, Function<List<String>, ConstraintCheck> factory) {
    Map<String, NamedFactory> copy = new HashMap<>(entries);
    copy.put(CaseFolding.fold(name), new NamedFactory(name, factory, true));
    return new ConstraintRegistry(copy);
  }

  /** Whether a template may use this name. */
  public boolean has(String name) {
    return entries.containsKey(CaseFolding.fold(name));
  }

  Set<String> names() {
    return entries.keySet();
  }

  /** The rule for a name and the text in its parentheses, or null if the name is unknown. */
  @Nullable InlineConstraint rule(String name, String text) {
    NamedFactory entry = entries.get(CaseFolding.fold(name));
    if (entry == null) {
      return null;
    }
    List<String> arguments;
    if (entry.splits()) {
      arguments =
          text.isBlank() ? List.of() : Stream.of(text.split(",", -1)).map(String::strip).toList();
    } else {
      arguments = text.isEmpty() ? List.of() : List.of(text);
    }
    return new InlineConstraint(entry.name(), arguments, entry.factory().apply(arguments));
  }
}
