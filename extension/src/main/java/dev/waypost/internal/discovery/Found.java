package dev.waypost.internal.discovery;

import java.util.Map;
import java.util.Set;

/**
 * What a scan found.
 *
 * @param unloadable by name, the setups, route classes and controllers that the JVM refused
 */
public record Found(Set<Class<?>> classes, Map<String, String> unloadable) {
  public static final Found NOTHING = new Found(Set.of(), Map.of());
}
