package dev.waypost.internal.discovery;

import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.support.ErrorLog;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UTFDataFormatException;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the headers of class files, to learn which classes mention Waypost, or extend or are
 * annotated with one that does.
 */
public final class ClassIndex {
  private static final String OURS = "dev/waypost/";

  /** Waypost's packages. An application may have classes in them too. */
  private static final Pattern OUR_PACKAGES =
      Pattern.compile(
          "dev/waypost/((explorer|internal|middleware|pipeline|rest|routing|security)/.*|[^/]*)");

  private static final Set<String> ROUTE_ANNOTATIONS =
      Set.of("Ldev/waypost/Route;", "Ldev/waypost/Route$List;", "Ldev/waypost/Controller;");
  private static final Pattern TYPE_NAME = Pattern.compile("[\\p{javaJavaIdentifierPart}/]+");
  private static final int ACC_ANNOTATION = 0x2000;

  /** The latest class file version whose kinds of constant are all known here. */
  private static final int JAVA_25 = 69;

  /** The classes that were scanned, as opposed to those read because a scanned one names them. */
  private final Set<String> scanned = new HashSet<>();

  private final Set<String> concrete = new HashSet<>();
  private final Set<String> annotations = new HashSet<>();
  private final Set<String> mentioning = new HashSet<>();
  private final Set<String> routed = new HashSet<>();
  private final Map<String, List<String>> subtypes = new HashMap<>();

  /** For a type, the classes that have its descriptor: as an annotation, or as a field's type. */
  private final Map<String, List<String>> users = new HashMap<>();

  /** Whether a file's name is that of a class which could be the application's. */
  public static boolean isCandidate(String file) {
    return file.endsWith(".class") && !file.endsWith("-info.class");
  }

  /** A class file that no JVM would load. */
  public static final class Damaged extends IOException {
    private static final long serialVersionUID = 1;

    Damaged(String reason) {
      super(reason);
    }
  }

  /** Reads up to the list of interfaces (JVMS 4.1), and leaves the stream open. */
  public void read(InputStream classFile) throws IOException {
    read(classFile, true);
  }

  private void read(InputStream classFile, boolean inScan) throws IOException {
    try {
      readHeader(new DataInputStream(new BufferedInputStream(classFile)), inScan);
    } catch (EOFException | UTFDataFormatException e) {
      throw new Damaged("It is cut short or malformed.");
    }
  }

  private void readHeader(DataInputStream in, boolean inScan) throws IOException {
    if (in.readInt() != 0xCAFEBABE) {
      return;
    }
    in.skipNBytes(2);
    boolean knownFormat = in.readUnsignedShort() <= JAVA_25;
    int count = in.readUnsignedShort();
    String[] texts = new String[count];
    int[] names = new int[count];
    int entry = 1;
    while (entry < count) {
      int tag = in.readUnsignedByte();
      switch (tag) {
        case 1 -> texts[entry] = in.readUTF();
        case 7 -> names[entry] = in.readUnsignedShort();
        case 8, 16, 19, 20 -> in.skipNBytes(2);
        case 15 -> in.skipNBytes(3);
        case 3, 4, 9, 10, 11, 12, 17, 18 -> in.skipNBytes(4);
        case 5, 6 -> in.skipNBytes(8);
        default -> {
          String reason = "It has a constant of the unknown kind " + tag + ".";
          throw knownFormat ? new Damaged(reason) : new IOException(reason);
        }
      }
      entry += tag == 5 || tag == 6 ? 2 : 1;
    }
    int flags = in.readUnsignedShort();
    String name = texts[names[in.readUnsignedShort()]];
    if (inScan) {
      scanned.add(name);
    }
    if ((flags & ACC_ANNOTATION) != 0) {
      annotations.add(name);
    } else if (!Modifier.isAbstract(flags)) {
      concrete.add(name);
    }
    for (String text : texts) {
      if (text != null) {
        note(text, name);
      }
    }
    extend(texts[names[in.readUnsignedShort()]], name);
    for (int interfaces = in.readUnsignedShort(); interfaces > 0; interfaces--) {
      extend(texts[names[in.readUnsignedShort()]], name);
    }
  }

  private void note(String text, String name) {
    if (text.contains(OURS) || text.startsWith("Ljakarta/annotation/security/")) {
      mentioning.add(name);
    }
    if (ROUTE_ANNOTATIONS.contains(text)) {
      routed.add(name);
    } else if (text.startsWith("L")
        && text.endsWith(";")
        && !text.startsWith("Ljava/")
        && (scanned.contains(name) || annotations.contains(name))) {
      users
          .computeIfAbsent(text.substring(1, text.length() - 1), key -> new ArrayList<>())
          .add(name);
    }
  }

  private void extend(@Nullable String supertype, String name) {
    if (supertype != null && !supertype.startsWith("java/")) {
      subtypes.computeIfAbsent(supertype, key -> new ArrayList<>()).add(name);
    }
  }

  /**
   * Loads, without initializing, the classes that mention Waypost or a guard, and their subtypes.
   */
  public ScanResult related(ClassLoader loader) {
    readOutside(loader, List.of(subtypes));
    return load(loader);
  }

  /** As {@link #related}, for a scan of some packages, whose annotations may lie in others. */
  public ScanResult possiblyRelated(ClassLoader loader) {
    readOutside(loader, List.of(subtypes, users));
    return load(loader);
  }

  /**
   * Reads the types that the scanned classes name, which may pass a route or a setup on to them.
   */
  private void readOutside(ClassLoader loader, List<Map<String, List<String>>> references) {
    Set<String> seen = new HashSet<>(scanned);
    int before;
    do {
      before = seen.size();
      for (String name : references.stream().flatMap(by -> by.keySet().stream()).toList()) {
        if (seen.add(name) && TYPE_NAME.matcher(name).matches()) {
          try (InputStream in = loader.getResourceAsStream(name + ".class")) {
            if (in != null) {
              read(in, false);
            }
          } catch (IOException e) {
            ErrorLog.LOGGER.fine(
                () -> "Waypost passes over " + name + ", which cannot be read: " + e);
          }
        }
      }
    } while (seen.size() > before);
  }

  private ScanResult load(ClassLoader loader) {
    Set<String> essential = withHeirs(routed);
    essential.addAll(withHeirs(Set.of(OURS + "WaypostSetup")));
    essential.retainAll(concrete);
    Set<Class<?>> classes = new LinkedHashSet<>();
    Map<String, String> unloadable = new TreeMap<>();
    Set<String> cutOff = new TreeSet<>();
    for (String name : withHeirs(mentioning)) {
      String className = name.replace('/', '.');
      if (!scanned.contains(name) || isWaypostItself(name, loader)) {
        continue;
      }
      try {
        Class<?> type = Class.forName(className, false, loader);
        // Links the signatures now, while a missing library can still be told from a mistake.
        for (Class<?> ancestor : HandlerMethod.lineage(type)) {
          var unused = ancestor.getDeclaredMethods();
        }
        classes.add(type);
      } catch (ClassNotFoundException | LinkageError e) {
        if (essential.contains(name) && lacksWaypost(e, name)) {
          cutOff.add(className);
        } else if (essential.contains(name)) {
          unloadable.put(className, e.toString());
        } else {
          ErrorLog.LOGGER.fine(
              () -> "Waypost passes over " + className + ", which cannot be loaded: " + e);
        }
      }
    }
    cutOff.addAll(ClassLoaderCheck.cutOff(classes.stream()));
    return new ScanResult(classes, unloadable, cutOff);
  }

  private static boolean lacksWaypost(Throwable failure, String name) {
    String missing = String.valueOf(failure.getMessage());
    return ClassLoaderCheck.API_TYPE.matcher(missing).lookingAt() && !missing.startsWith(name);
  }

  /** Whether a class is in one of our packages, and comes from the same JAR as this one. */
  private static boolean isWaypostItself(String name, ClassLoader loader) {
    if (!OUR_PACKAGES.matcher(name).matches()) {
      return false;
    }
    String self = ClassIndex.class.getName().replace('.', '/');
    String home = String.valueOf(loader.getResource(self + ".class"));
    return home.replace(self, name).equals(String.valueOf(loader.getResource(name + ".class")));
  }

  /** The classes, their subtypes, and what the annotations among them stand on. */
  private Set<String> withHeirs(Set<String> roots) {
    Set<String> names = new TreeSet<>();
    Deque<String> waiting = new ArrayDeque<>(roots);
    while (!waiting.isEmpty()) {
      String name = waiting.pop();
      if (names.add(name)) {
        waiting.addAll(
            (annotations.contains(name) ? users : subtypes).getOrDefault(name, List.of()));
      }
    }
    return names;
  }
}
