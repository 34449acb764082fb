package dev.waypost.benchmarks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Everything that a run has measured, by name. */
final class Figures {
  private final Map<String, Figure> byName = new LinkedHashMap<>();

  /** One measure. {@code allocated} is the bytes an operation, and empty unless profiled. */
  record Figure(String name, String label, String unit, Sample sample, Sample allocated) {}

  void add(String name, String label, String unit, double value) {
    byName
        .computeIfAbsent(
            name,
            key ->
                new Figure(
                    name,
                    label,
                    unit,
                    new Sample(new ArrayList<>()),
                    new Sample(new ArrayList<>())))
        .sample()
        .values()
        .add(value);
  }

  void addAllocation(String name, double bytes) {
    Objects.requireNonNull(byName.get(name)).allocated().values().add(bytes);
  }

  /** The values of a measure: none if it was not part of the run. */
  Sample get(String name) {
    Figure figure = byName.get(name);
    return figure == null ? Sample.of() : figure.sample();
  }

  List<Figure> all() {
    return List.copyOf(byName.values());
  }
}
