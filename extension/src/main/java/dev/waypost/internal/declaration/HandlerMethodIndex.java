package dev.waypost.internal.declaration;

import dev.waypost.Resolve;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** Lists a class's instance methods, each with what it overrides, and its static resolvers. */
public final class HandlerMethodIndex {
  private final Map<Class<?>, List<HandlerMethod>> known = new ConcurrentHashMap<>();

  /**
   * In a fixed order, whatever the JVM's. Those of {@code Object} are left out unless overridden.
   */
  public List<HandlerMethod> of(Class<?> owner) {
    return known.computeIfAbsent(owner, HandlerMethodIndex::read);
  }

  /** The member that a method of the class, or one that it overrides, belongs to. */
  public HandlerMethod find(Class<?> owner, Method method) {
    String signature = signature(method, owner);
    return of(owner).stream()
        .filter(member -> member.method().getName().equals(method.getName()))
        .filter(
            member ->
                member.declarations().stream()
                    .anyMatch(
                        declaration ->
                            signature(declaration, owner).equals(signature)
                                || Arrays.equals(
                                    declaration.getParameterTypes(), method.getParameterTypes())))
        .findFirst()
        .orElseGet(() -> new HandlerMethod(owner, List.of(method)));
  }

  private static List<HandlerMethod> read(Class<?> owner) {
    Map<String, List<Method>> bySignature = new TreeMap<>();
    for (Class<?> type : HandlerMethod.lineage(owner)) {
      for (Method method : type.getDeclaredMethods()) {
        if (!method.isSynthetic()
            && (!Modifier.isStatic(method.getModifiers())
                || method.isAnnotationPresent(Resolve.class))) {
          bySignature
              .computeIfAbsent(signature(method, owner), key -> new ArrayList<>())
              .add(method);
        }
      }
    }
    return bySignature.values().stream()
        .map(declarations -> new HandlerMethod(owner, List.copyOf(declarations)))
        .toList();
  }

  private static String signature(Method method, Class<?> owner) {
    StringBuilder signature = new StringBuilder(method.getName()).append('(');
    for (Type type : method.getGenericParameterTypes()) {
      signature.append(GenericTypes.raw(GenericTypes.resolve(type, owner)).getName()).append(',');
    }
    return signature.toString();
  }
}
