package dev.waypost.internal.discovery;

import dev.waypost.internal.declaration.DeploymentErrors;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What a scan found.
 *
 * @param unloadable by name, the setups, route classes and controllers that the JVM refused
 * @param cutOff the names of the classes that use Waypost from where they cannot see it
 */
public record ScanResult(
    Set<Class<?>> classes, Map<String, String> unloadable, Set<String> cutOff) {
  public static final ScanResult NOTHING = new ScanResult(Set.of(), Map.of(), Set.of());

  /** What either scan found. */
  public ScanResult and(ScanResult other) {
    ScanResult both =
        new ScanResult(
            new LinkedHashSet<>(classes), new TreeMap<>(unloadable), new TreeSet<>(cutOff));
    both.classes.addAll(other.classes);
    both.unloadable.putAll(other.unloadable);
    both.cutOff.addAll(other.cutOff);
    return both;
  }

  /**
   * The classes, or a failed deployment if some are unusable. To pass over a setup would drop its
   * guards, and a route class would be a silent 404.
   */
  public Set<Class<?>> orReport(DeploymentErrors mistakes) {
    unloadable.forEach(
        (name, reason) ->
            mistakes.add(
                name,
                "It cannot be loaded: " + reason,
                "Add the library that it needs, or leave the class out of the application."));
    ClassLoaderCheck.report(cutOff, mistakes);
    if (!unloadable.isEmpty()) {
      mistakes.report();
    }
    return classes;
  }
}
