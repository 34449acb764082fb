package dev.waypost.internal.web;

import dev.waypost.internal.discovery.ClassIndex;
import jakarta.servlet.ServletContext;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/**
 * The classes of one WAR that concern Waypost. They are found once, and kept on its servlet
 * context.
 */
record WarClasses(Set<Class<?>> classes) {
  private static final String ATTRIBUTE = WarClasses.class.getName();

  /** A JAR with one of these is Waypost's or the runtime's, and holds none of the application. */
  private static final Pattern PLATFORM =
      Pattern.compile(
          "(dev/waypost/(internal|middleware|pipeline|rest|routing|security)"
              + "|org/glassfish/(jersey|hk2)|org/jvnet|jakarta)/.*");

  static WarClasses of(ServletContext context) {
    if (context.getAttribute(ATTRIBUTE) instanceof WarClasses known) {
      return known;
    }
    ClassIndex index = new ClassIndex();
    try {
      readFolder(context, "/WEB-INF/classes/", index);
      for (String jar : paths(context, "/WEB-INF/lib/")) {
        if (jar.endsWith(".jar")) {
          readJar(context, jar, index);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Waypost cannot read the classes of the WAR.", e);
    }
    WarClasses found = new WarClasses(index.related(context.getClassLoader()));
    context.setAttribute(ATTRIBUTE, found);
    return found;
  }

  private static Set<String> paths(ServletContext context, String folder) {
    return Objects.requireNonNullElse(context.getResourcePaths(folder), Set.of());
  }

  private static void readFolder(ServletContext context, String folder, ClassIndex index)
      throws IOException {
    for (String path : paths(context, folder)) {
      if (path.endsWith("/")) {
        readFolder(context, path, index);
      } else if (ClassIndex.isCandidate(path)) {
        try (InputStream in = context.getResourceAsStream(path)) {
          index.read(in);
        }
      }
    }
  }

  private static void readJar(ServletContext context, String jar, ClassIndex index)
      throws IOException {
    try (InputStream file = context.getResourceAsStream(jar);
        ZipInputStream in = new ZipInputStream(new BufferedInputStream(file))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        if (ClassIndex.isCandidate(entry.getName())
            && !entry.getName().startsWith("META-INF/")
            && !PLATFORM.matcher(entry.getName()).matches()) {
          index.read(in);
        }
      }
    }
  }
}
