package dev.waypost.internal.template;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An unmodifiable view of values by name. Look-ups ignore case, and a null value is no entry. */
final class RouteValueMap extends AbstractMap<String, String> {
  private final List<String> names;
  private final @Nullable String[] values;

  RouteValueMap(List<String> names, @Nullable String[] values) {
    this.names = names;
    this.values = values;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // Names are interned, and keys are mostly literals.
  public @Nullable String get(@Nullable Object key) {
    for (int i = 0; i < names.size(); i++) {
      if (names.get(i) == key) {
        return values[i];
      }
    }
    int index = key instanceof String name ? CaseFolding.indexOf(names, name) : -1;
    return index < 0 ? null : values[index];
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    return get(key) != null;
  }

  @Override
  public int size() {
    int size = 0;
    for (String value : values) {
      size += value == null ? 0 : 1;
    }
    return size;
  }

  @Override
  public Set<Map.Entry<String, String>> entrySet() {
    Set<Map.Entry<String, String>> entries = new LinkedHashSet<>();
    for (int i = 0; i < values.length; i++) {
      String value = values[i];
      if (value != null) {
        entries.add(Map.entry(names.get(i), value));
      }
    }
    return Collections.unmodifiableSet(entries);
  }
}
