package dev.waypost.internal.discovery;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.waypost.Route;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds classes that use Waypost but whose loader has no copy of it, or another copy. The JVM drops
 * an annotation whose type it cannot load, so reflection shows such a class as unguarded.
 */
public final class ClassLoaderCheck {
  /** A type of the public API, as a class file names it. */
  static final Pattern API_TYPE =
      Pattern.compile("dev/waypost/((middleware|pipeline|rest|routing|security)/)?\\p{Upper}");

  private ClassLoaderCheck() {}

  /** The names of those that are cut off from Waypost, among the classes and their supertypes. */
  public static Set<String> cutOff(Stream<Class<?>> classes) {
    return classes
        .flatMap(type -> HandlerMethod.lineage(type).stream())
        .distinct()
        .filter(type -> type.getClassLoader() != null)
        .collect(Collectors.groupingBy(Class::getClassLoader))
        .entrySet()
        .stream()
        .filter(group -> !seesWaypost(group.getKey()))
        .flatMap(group -> group.getValue().stream())
        .filter(ClassLoaderCheck::namesWaypost)
        .map(Class::getName)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Stops deployment if there are any. */
  public static void report(Collection<String> cutOff, DeploymentErrors mistakes) {
    for (String name : cutOff) {
      mistakes.add(
          name,
          "Its class loader cannot see the Waypost JAR that the application runs on, so its routes"
              + " and guards would be ignored.",
          "Keep one copy of the JAR, where this class can see it: in an EAR, in the EAR's lib"
              + " directory and not in WEB-INF/lib. Or move the class into the WAR.");
    }
    if (!cutOff.isEmpty()) {
      mistakes.report();
    }
  }

  private static boolean seesWaypost(ClassLoader loader) {
    try {
      return Class.forName(Route.class.getName(), false, loader) == Route.class;
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
  }

  private static boolean namesWaypost(Class<?> type) {
    String file = "/" + type.getName().replace('.', '/') + ".class";
    try (InputStream in = type.getResourceAsStream(file)) {
      return in != null && API_TYPE.matcher(new String(in.readAllBytes(), ISO_8859_1)).find();
    } catch (IOException e) {
      throw new UncheckedIOException("Waypost cannot read " + file + ".", e);
    }
  }
}
