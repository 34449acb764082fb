package dev.waypost.internal.web;

import dev.waypost.internal.discovery.ClassIndex;
import dev.waypost.internal.discovery.Found;
import dev.waypost.internal.model.Log;
import jakarta.servlet.ServletContext;
import java.io.BufferedInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;

/**
 * The classes of one WAR that concern Waypost. They are found once, and kept on its servlet
 * context.
 */
final class WarClasses {
  private static final String ATTRIBUTE = WarClasses.class.getName();

  private WarClasses() {}

  static Found of(ServletContext context) {
    if (context.getAttribute(ATTRIBUTE) instanceof Found known) {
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
    Found found = index.related(context.getClassLoader());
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
        } catch (IOException e) {
          throw unreadable(path, e);
        }
      }
    }
  }

  private static void readJar(ServletContext context, String jar, ClassIndex index)
      throws IOException {
    String file = context.getRealPath(jar);
    if (file != null && new File(file).isFile()) {
      // A stream has to inflate even the entries that are passed over.
      try (ZipFile zip = new ZipFile(file)) {
        for (ZipEntry entry : zip.stream().filter(WarClasses::isCandidate).toList()) {
          try (InputStream in = zip.getInputStream(entry)) {
            readEntry(in, jar + "!/" + entry.getName(), index);
          }
        }
      }
      return;
    }
    try (InputStream packed = context.getResourceAsStream(jar);
        ZipInputStream in = new ZipInputStream(new BufferedInputStream(packed))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        if (isCandidate(entry)) {
          readEntry(in, jar + "!/" + entry.getName(), index);
        }
      }
    }
  }

  /** A container deploys a WAR whose library has a damaged class, so we do too. */
  private static void readEntry(InputStream in, String place, ClassIndex index) {
    try {
      index.read(in);
    } catch (ClassIndex.Damaged e) {
      Log.LOGGER.warning("Waypost passes over " + place + ". " + e.getMessage());
    } catch (IOException e) {
      throw unreadable(place, e);
    }
  }

  private static UncheckedIOException unreadable(String place, IOException cause) {
    return new UncheckedIOException(
        "Waypost cannot read " + place + ". Build it again, or leave it out of the WAR.", cause);
  }

  private static boolean isCandidate(ZipEntry entry) {
    return ClassIndex.isCandidate(entry.getName()) && !entry.getName().startsWith("META-INF/");
  }
}
