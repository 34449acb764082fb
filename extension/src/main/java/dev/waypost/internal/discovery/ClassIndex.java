package dev.waypost.internal.discovery;

import dev.waypost.internal.model.Log;
import dev.waypost.internal.model.Member;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.logging.Level;
import org.jspecify.annotations.Nullable;

/**
 * Reads the headers of class files, to learn which classes mention Waypost or extend one that does.
 */
public final class ClassIndex {
  private static final String OURS = "dev/waypost/";

  private final Set<String> mentioning = new TreeSet<>();
  private final Map<String, List<String>> subtypes = new HashMap<>();
  private final Set<String> all = new TreeSet<>();

  /** Whether a file's name is that of a class which could be the application's. */
  public static boolean isCandidate(String file) {
    return file.endsWith(".class") && !file.endsWith("-info.class");
  }

  /** Reads up to the list of interfaces (JVMS 4.1), and leaves the stream open. */
  public void read(InputStream classFile) throws IOException {
    DataInputStream in = new DataInputStream(new BufferedInputStream(classFile));
    if (in.readInt() != 0xCAFEBABE) {
      return;
    }
    in.skipNBytes(4);
    int count = in.readUnsignedShort();
    String[] texts = new String[count];
    int[] names = new int[count];
    boolean mentions = false;
    int entry = 1;
    while (entry < count) {
      int tag = in.readUnsignedByte();
      switch (tag) {
        case 1 -> {
          texts[entry] = in.readUTF();
          mentions |=
              texts[entry].contains(OURS)
                  || texts[entry].startsWith("Ljakarta/annotation/security/");
        }
        case 7 -> names[entry] = in.readUnsignedShort();
        case 8, 16, 19, 20 -> in.skipNBytes(2);
        case 15 -> in.skipNBytes(3);
        case 3, 4, 9, 10, 11, 12, 17, 18 -> in.skipNBytes(4);
        case 5, 6 -> in.skipNBytes(8);
        default -> throw new IOException("Unknown constant " + tag + " in a class file.");
      }
      entry += tag == 5 || tag == 6 ? 2 : 1;
    }
    in.skipNBytes(2);
    String name = texts[names[in.readUnsignedShort()]];
    all.add(name);
    if (mentions) {
      mentioning.add(name);
    }
    extend(texts[names[in.readUnsignedShort()]], name);
    for (int interfaces = in.readUnsignedShort(); interfaces > 0; interfaces--) {
      extend(texts[names[in.readUnsignedShort()]], name);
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
  public Set<Class<?>> related(ClassLoader loader) {
    return load(mentioning, loader);
  }

  /**
   * As {@link #related}, and also the classes whose supertypes were not read and so may be ours.
   */
  public Set<Class<?>> possiblyRelated(ClassLoader loader) {
    Set<String> roots = new TreeSet<>(mentioning);
    subtypes.forEach(
        (supertype, names) -> {
          if (!all.contains(supertype) && !supertype.startsWith("jakarta/")) {
            roots.addAll(names);
          }
        });
    return load(roots, loader);
  }

  private Set<Class<?>> load(Set<String> roots, ClassLoader loader) {
    Set<String> names = new TreeSet<>();
    Deque<String> waiting = new ArrayDeque<>(roots);
    while (!waiting.isEmpty()) {
      String name = waiting.pop();
      if (names.add(name)) {
        waiting.addAll(subtypes.getOrDefault(name, List.of()));
      }
    }
    Set<Class<?>> classes = new LinkedHashSet<>();
    for (String name : names) {
      try {
        Class<?> type = Class.forName(name.replace('/', '.'), false, loader);
        // Links the signatures now, while a missing library can still be told from a mistake.
        for (Class<?> ancestor : Member.lineage(type)) {
          var unused = ancestor.getDeclaredMethods();
        }
        classes.add(type);
      } catch (ClassNotFoundException | LinkageError e) {
        Log.LOGGER.log(
            mentioning.contains(name) ? Level.WARNING : Level.FINE,
            "Waypost passes over " + name.replace('/', '.') + ", which cannot be loaded: " + e);
      }
    }
    return classes;
  }
}
