package dev.waypost.it.host;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.MethodRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The class files of an application: its classes and the test classes that they refer to.
 *
 * <p>Reflection on a nested class loads the class around it, but a test class cannot load in a WAR,
 * where there is no JUnit. So an enclosing class ships as a shell that holds only the static
 * members that the application uses.
 */
final class ClassFiles {
  private static final ClassLoader LOADER = ClassFiles.class.getClassLoader();

  private final Set<Class<?>> whole = new LinkedHashSet<>();
  private final Map<Class<?>, Set<String>> shellMembers = new HashMap<>();
  private final Remapper references = new References();

  ClassFiles(Collection<Class<?>> classes) {
    classes.forEach(this::add);
  }

  /** The classes that ship unchanged. */
  Set<Class<?>> classes() {
    return whole;
  }

  /** The bytes of every class, shells included, by path. */
  Map<String, byte[]> files() {
    Map<String, byte[]> files = new TreeMap<>();
    shellMembers.forEach((type, members) -> files.put(path(type), shell(type, members)));
    whole.forEach(type -> files.put(path(type), bytes(type)));
    return files;
  }

  static String path(Class<?> type) {
    return Type.getInternalName(type) + ".class";
  }

  private void add(Class<?> type) {
    if (!whole.add(type)) {
      return;
    }
    for (Class<?> outer = type.getEnclosingClass();
        outer != null;
        outer = outer.getEnclosingClass()) {
      membersOf(outer);
    }
    // Being named as a neighbour in the same source file is not a use.
    ClassNode node = read(type);
    node.innerClasses.clear();
    node.nestMembers = null;
    node.nestHostClass = null;
    node.outerClass = null;
    node.accept(new ClassRemapper(new ClassNode(), references));
  }

  private Set<String> membersOf(Class<?> shell) {
    return shellMembers.computeIfAbsent(shell, key -> new HashSet<>());
  }

  private void useMember(String owner, String name) {
    Class<?> type = testClass(owner);
    if (type != null && isSuite(type) && membersOf(type).add(name)) {
      for (MethodNode method : read(type).methods) {
        if (method.name.equals(name) && (method.access & Opcodes.ACC_STATIC) != 0) {
          references.mapMethodDesc(method.desc);
          method.accept(new MethodRemapper(new MethodNode(), references));
        }
      }
    }
  }

  private byte[] shell(Class<?> type, Set<String> members) {
    ClassNode node = read(type);
    node.superName = Type.getInternalName(Object.class);
    node.signature = null;
    node.interfaces = List.of();
    node.visibleAnnotations = null;
    node.recordComponents = null;
    node.access &= ~Opcodes.ACC_ENUM;
    node.fields.removeIf(field -> !members.contains(field.name));
    node.methods.removeIf(
        method -> !members.contains(method.name) || (method.access & Opcodes.ACC_STATIC) == 0);
    node.innerClasses.removeIf(
        inner -> {
          Class<?> nested = testClass(inner.name);
          return nested != null && !whole.contains(nested) && !shellMembers.containsKey(nested);
        });
    ClassWriter writer = new ClassWriter(0);
    node.accept(writer);
    return writer.toByteArray();
  }

  private static boolean isSuite(Class<?> type) {
    return HttpSuite.class.isAssignableFrom(type);
  }

  /** The class, if it was compiled with the tests and is no part of the harness; else null. */
  private static Class<?> testClass(String internalName) {
    URL file = LOADER.getResource(internalName + ".class");
    if (file == null || !file.getProtocol().equals("file")) {
      return null;
    }
    try {
      Class<?> type = Class.forName(internalName.replace('/', '.'), false, LOADER);
      return type.getPackage() == ClassFiles.class.getPackage() ? null : type;
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  private static ClassNode read(Class<?> type) {
    ClassNode node = new ClassNode();
    new ClassReader(bytes(type)).accept(node, 0);
    return node;
  }

  private static byte[] bytes(Class<?> type) {
    try (InputStream in = LOADER.getResourceAsStream(path(type))) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Renames nothing: a remapper is simply shown every type and member that code mentions. */
  private final class References extends Remapper {
    References() {
      super(Opcodes.ASM9);
    }

    @Override
    public String map(String internalName) {
      Class<?> type = testClass(internalName);
      if (type != null && isSuite(type)) {
        membersOf(type);
      } else if (type != null) {
        add(type);
      }
      return internalName;
    }

    @Override
    public String mapMethodName(String owner, String name, String descriptor) {
      useMember(owner, name);
      return name;
    }

    @Override
    public String mapFieldName(String owner, String name, String descriptor) {
      useMember(owner, name);
      useMember(owner, "<clinit>");
      return name;
    }
  }
}
