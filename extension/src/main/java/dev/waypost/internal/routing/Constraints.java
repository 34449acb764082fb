package dev.waypost.internal.routing;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The constraints that templates may name. Immutable; names ignore case. */
public final class Constraints {
  private static final Constraints BUILT_IN = new Constraints(builtIns());

  private record Entry(String name, Function<List<String>, Check> factory, boolean splits) {}

  private final Map<String, Entry> entries;

  private Constraints(Map<String, Entry> entries) {
    this.entries = Map.copyOf(entries);
  }

  private static Map<String, Entry> builtIns() {
    Map<String, Entry> entries = new HashMap<>();
    for (String name : BuiltIns.NARROWEST_FIRST) {
      entries.put(
          name,
          new Entry(name, arguments -> BuiltIns.create(name, arguments), !name.equals("regex")));
    }
    entries.remove(BuiltIns.CUSTOM);
    entries.put("uuid", entries.get("guid"));
    return entries;
  }

  /** The built-in constraints alone. */
  public static Constraints builtIn() {
    return BUILT_IN;
  }

  /**
   * A copy with one more constraint, which replaces any of the same name. The factory gets the
   * trimmed arguments, and throws {@link IllegalArgumentException} with the fix for bad ones.
   */
  public Constraints with(String name, Function<List<String>, Check> factory) {
    Map<String, Entry> copy = new HashMap<>(entries);
    copy.put(Case.fold(name), new Entry(name, factory, true));
    return new Constraints(copy);
  }

  /** Whether a template may use this name. */
  public boolean has(String name) {
    return entries.containsKey(Case.fold(name));
  }

  Set<String> names() {
    return entries.keySet();
  }

  /** The rule for a name and the text in its parentheses, or null if the name is unknown. */
  @Nullable Rule rule(String name, String text) {
    Entry entry = entries.get(Case.fold(name));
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
    return new Rule(entry.name(), arguments, entry.factory().apply(arguments));
  }
}
