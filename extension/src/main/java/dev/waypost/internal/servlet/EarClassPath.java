package dev.waypost.internal.servlet;

import java.io.File;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The parts of a deployment on Payara that lie outside a WAR: an EAR's libraries and EJB modules,
 * and what a manifest's {@code Class-Path} adds. The server's own libraries are not among them.
 */
final class EarClassPath {
  private static final String WAR_LOADER = "org.glassfish.web.loader.WebappClassLoader";
  private static final Set<String> EAR_LOADERS =
      Set.of(
          "org.glassfish.javaee.full.deployment.EarClassLoader",
          "org.glassfish.javaee.full.deployment.EarLibClassLoader");

  private EarClassPath() {}

  /** The JARs and folders that the WAR with this loader can load from. */
  static List<File> of(ClassLoader war) {
    return Stream.iterate(war, Objects::nonNull, ClassLoader::getParent)
        .filter(loader -> isEars(loader) || loader.getClass().getName().equals(WAR_LOADER))
        .flatMap(loader -> Stream.of(((URLClassLoader) loader).getURLs()))
        .filter(url -> url.getProtocol().equals("file"))
        .filter(url -> !url.getPath().matches(".*/WEB-INF/(classes/?|lib/[^/]+)"))
        .map(EarClassPath::file)
        .filter(File::exists)
        .distinct()
        .toList();
  }

  /** Whether a class is the EAR's, and so is seen by each of its WARs. */
  static boolean isShared(Class<?> type) {
    return isEars(type.getClassLoader());
  }

  private static boolean isEars(ClassLoader loader) {
    return EAR_LOADERS.contains(loader.getClass().getName());
  }

  private static File file(URL url) {
    try {
      return new File(url.toURI());
    } catch (URISyntaxException | IllegalArgumentException notEscaped) {
      return new File(url.getPath());
    }
  }
}
