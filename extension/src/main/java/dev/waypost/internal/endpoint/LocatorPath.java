package dev.waypost.internal.endpoint;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The way down through sub-resource locators that a route is made of.
 *
 * @param locators those that lead to the endpoint's instance, outermost first
 * @param names for the root class's template and each method's, every name that it declares with
 *     the name that the value has in the whole route. They differ where a later template repeats
 *     it.
 */
public record LocatorPath(List<ActionMethod> locators, List<Map<String, String>> names) {
  /** For a route that neither passes a locator nor ends in one. */
  public static final LocatorPath NONE = new LocatorPath(List.of(), List.of());

  public boolean repeatsAName() {
    return names.stream()
        .flatMap(template -> template.entrySet().stream())
        .anyMatch(name -> !name.getKey().equals(name.getValue()));
  }

  /** The values of each template, by the names that it declares. */
  public List<Map<String, String>> split(Map<String, String> route) {
    if (names.isEmpty()) {
      return List.of();
    }
    List<Map<String, String>> templates = new ArrayList<>(names.size());
    for (Map<String, String> template : names) {
      Map<String, String> values = new LinkedHashMap<>();
      template.forEach(
          (declared, inRoute) -> values.computeIfAbsent(declared, key -> route.get(inRoute)));
      templates.add(values);
    }
    return templates;
  }
}
