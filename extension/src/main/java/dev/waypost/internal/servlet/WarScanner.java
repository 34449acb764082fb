package dev.waypost.internal.servlet;

import dev.waypost.internal.discovery.ClassIndex;
import dev.waypost.internal.discovery.ScanResult;
import dev.waypost.internal.support.ErrorLog;
import jakarta.servlet.ServletContext;
import java.io.BufferedInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.JarInputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;

/**
 * The classes that concern Waypost, in one WAR and in the EAR around it. They are found once, and
 * kept on its servlet context.
 */
final class WarScanner {
  private static final String ATTRIBUTE = WarScanner.class.getName();

  /** The OSGi names of JARs that are not worth reading: the JAX-RS runtime and what it needs. */
  private static final Pattern RUNTIME_BUNDLE =
      Pattern.compile(
          "org\\.glassfish\\.(jersey\\.(core|containers|inject|media|ext)|hk2|jaxb)\\..*"
              + "|com\\.fasterxml\\.jackson\\..*|org\\.hibernate\\.validator|javassist");

  private WarScanner() {}

  static ScanResult of(ServletContext context) {
    if (context.getAttribute(ATTRIBUTE) instanceof ScanResult known) {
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
      for (File entry : EarClassPath.of(context.getClassLoader())) {
        if (entry.isDirectory()) {
          readFolder(entry.toPath(), index);
        } else if (entry.getName().matches("(?i).*\\.(jar|zip)")) {
          readJar(entry, entry.getName(), index);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Waypost cannot read the classes of the WAR.", e);
    }
    ScanResult found = index.related(context.getClassLoader());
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

  private static void readFolder(Path folder, ClassIndex index) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(each -> ClassIndex.isCandidate(each.toString())).toList()) {
        try (InputStream in = Files.newInputStream(file)) {
          readEntry(in, file.toString(), index);
        }
      }
    }
  }

  private static void readJar(File file, String place, ClassIndex index) throws IOException {
    try (JarFile jar = new JarFile(file, false)) {
      if (isRuntime(jar)) {
        return;
      }
      for (ZipEntry entry : jar.stream().filter(WarScanner::isCandidate).toList()) {
        try (InputStream in = jar.getInputStream(entry)) {
          readEntry(in, place + "!/" + entry.getName(), index);
        }
      }
    }
  }

  private static void readJar(ServletContext context, String jar, ClassIndex index)
      throws IOException {
    String file = context.getRealPath(jar);
    if (file != null && new File(file).isFile()) {
      // A stream has to inflate even the entries that are passed over.
      readJar(new File(file), jar, index);
      return;
    }
    try (InputStream packed = context.getResourceAsStream(jar);
        JarInputStream in = new JarInputStream(new BufferedInputStream(packed), false)) {
      if (isRuntime(in.getManifest())) {
        return;
      }
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        if (isCandidate(entry)) {
          readEntry(in, jar + "!/" + entry.getName(), index);
        }
      }
    }
  }

  private static boolean isRuntime(JarFile jar) {
    try {
      return isRuntime(jar.getManifest());
    } catch (IOException malformed) {
      return false;
    }
  }

  /** A package's name does not tell: applications are written in {@code jakarta.*} too. */
  private static boolean isRuntime(@Nullable Manifest manifest) {
    Attributes main = manifest == null ? new Attributes() : manifest.getMainAttributes();
    return "dev.waypost".equals(main.getValue("Automatic-Module-Name"))
        || RUNTIME_BUNDLE.matcher(String.valueOf(main.getValue("Bundle-SymbolicName"))).matches();
  }

  /** A container deploys a WAR whose library has a damaged class, so we do too. */
  private static void readEntry(InputStream in, String place, ClassIndex index) {
    try {
      index.read(in);
    } catch (ClassIndex.Damaged e) {
      ErrorLog.LOGGER.warning("Waypost passes over " + place + ". " + e.getMessage());
    } catch (IOException e) {
      throw unreadable(place, e);
    }
  }

  private static UncheckedIOException unreadable(String place, IOException cause) {
    return new UncheckedIOException(
        "Waypost cannot read " + place + ". Build it again, or leave it out of the WAR.", cause);
  }

  private static boolean isCandidate(ZipEntry entry) {
    String name = entry.getName();
    return ClassIndex.isCandidate(name)
        && (!name.startsWith("META-INF/") || name.startsWith("META-INF/versions/"));
  }
}
