package dev.waypost.internal.binding;

import dev.waypost.internal.endpoint.ScopePosition;
import dev.waypost.internal.template.CaseFolding;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The route values as one level sees them, where templates may repeat a name. A name is looked up
 * in its exact letter case first, as JAX-RS does, and then in any.
 */
public final class ScopedRouteValues extends AbstractMap<String, String> {
  private final Map<String, String> values = new LinkedHashMap<>();
  private final Map<String, Integer> sources = new LinkedHashMap<>();

  /** The templates' values are in the order that {@link ScopePosition#distance} counts them in. */
  public ScopedRouteValues(List<Map<String, String>> templates, ScopePosition position) {
    IntStream.range(0, templates.size())
        .boxed()
        .sorted(Comparator.comparingInt(position::distance))
        .forEachOrdered(index -> add(templates.get(index), index, index > position.depth()));
  }

  /** A template further in must not take a name over by spelling it in another case. */
  private void add(Map<String, String> template, int index, boolean inner) {
    template.forEach(
        (name, value) -> {
          Integer source = sources.get(inner ? spelling(name) : name);
          if (source == null || source >= index) {
            values.putIfAbsent(name, value);
            sources.putIfAbsent(name, index);
          }
        });
  }

  private String spelling(String name) {
    if (!values.containsKey(name)) {
      for (String known : values.keySet()) {
        if (CaseFolding.same(known, name)) {
          return known;
        }
      }
    }
    return name;
  }

  /** The template that gives a name its value; 0 if none does. */
  int source(String name) {
    return sources.getOrDefault(spelling(name), 0);
  }

  @Override
  public @Nullable String get(@Nullable Object key) {
    return key instanceof String name ? values.get(spelling(name)) : null;
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    return get(key) != null;
  }

  @Override
  public Set<Map.Entry<String, String>> entrySet() {
    return Collections.unmodifiableMap(values).entrySet();
  }
}
