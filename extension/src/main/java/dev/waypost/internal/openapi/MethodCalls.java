package dev.waypost.internal.openapi;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Tells from a class file what a method calls, itself or through the methods of its own class. */
final class MethodCalls {
  private final Map<Integer, String> texts = new HashMap<>();

  /** For each constant that names others, their indexes: the first in the upper half. */
  private final Map<Integer, Integer> references = new HashMap<>();

  /** Each method's code, a character for each byte, by its class, name and descriptor. */
  private final Map<String, String> code = new HashMap<>();

  private MethodCalls() {}

  /** Whether it calls a method of this class and name. False if its class file cannot be read. */
  static boolean reach(Method method, Class<?> owner, String name) {
    Class<?> type = method.getDeclaringClass();
    MethodCalls calls = new MethodCalls();
    try (InputStream file = type.getResourceAsStream("/" + path(type) + ".class")) {
      if (file != null) {
        calls.read(new DataInputStream(new BufferedInputStream(file)), path(type));
      }
    } catch (IOException unreadable) {
      return false;
    }
    String descriptor =
        MethodType.methodType(method.getReturnType(), method.getParameterTypes())
            .toMethodDescriptorString();
    Set<String> reached = new HashSet<>();
    calls.follow(path(type) + "." + method.getName() + descriptor, reached);
    return reached.stream().anyMatch(called -> called.startsWith(path(owner) + "." + name + "("));
  }

  private static String path(Class<?> type) {
    return type.getName().replace('.', '/');
  }

  /** A call is one of three opcodes and the index of a constant that names a method. */
  private void follow(String method, Set<String> reached) {
    String bytes = reached.add(method) ? code.getOrDefault(method, "") : "";
    for (int i = 0; i + 2 < bytes.length(); i++) {
      if (bytes.charAt(i) >= 0xB6 && bytes.charAt(i) <= 0xB8) {
        int call = references.getOrDefault((bytes.charAt(i + 1) << 8) | bytes.charAt(i + 2), 0);
        int signature = references.getOrDefault(call & 0xFFFF, 0);
        String owner = texts.get(references.getOrDefault(call >>> 16, 0));
        follow(owner + "." + texts.get(signature >>> 16) + texts.get(signature & 0xFFFF), reached);
      }
    }
  }

  private void read(DataInputStream in, String owner) throws IOException {
    in.skipNBytes(8);
    int count = in.readUnsignedShort();
    int entry = 1;
    while (entry < count) {
      int tag = in.readUnsignedByte();
      switch (tag) {
        case 1 -> texts.put(entry, in.readUTF());
        case 7 -> references.put(entry, in.readUnsignedShort());
        case 10, 12 -> references.put(entry, in.readInt());
        case 8, 16, 19, 20 -> in.skipNBytes(2);
        case 15 -> in.skipNBytes(3);
        case 5, 6 -> in.skipNBytes(8);
        default -> in.skipNBytes(4);
      }
      entry += tag == 5 || tag == 6 ? 2 : 1;
    }
    in.skipNBytes(6);
    in.skipNBytes(2L * in.readUnsignedShort());
    readMembers(in, owner); // The fields.
    readMembers(in, owner);
  }

  private void readMembers(DataInputStream in, String owner) throws IOException {
    for (int members = in.readUnsignedShort(); members > 0; members--) {
      in.skipNBytes(2);
      String name = texts.get(in.readUnsignedShort()) + texts.get(in.readUnsignedShort());
      for (int attributes = in.readUnsignedShort(); attributes > 0; attributes--) {
        boolean isCode = "Code".equals(texts.get(in.readUnsignedShort()));
        String bytes = new String(in.readNBytes(in.readInt()), ISO_8859_1);
        if (isCode) {
          code.put(owner + "." + name, bytes);
        }
      }
    }
  }
}
