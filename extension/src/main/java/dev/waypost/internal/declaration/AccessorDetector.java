package dev.waypost.internal.declaration;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Recognizes the public methods that serve a class's state, often without anyone writing them. */
final class AccessorDetector {
  private static final Pattern READER = Pattern.compile("(?:get|is)(?!\\p{Ll})(.+)");
  private static final Pattern WRITER = Pattern.compile("(?:set|with)(?!\\p{Ll})(.+)");
  private static final Pattern PREFIX = Pattern.compile("^(_|(is|m)(?=\\p{Lu}))");

  /** Types that hold a value: a getter may wrap its field in one, or unwrap it. */
  private static final Pattern HOLDER =
      Pattern.compile(".*\\.(Optional\\w*|Provider|Instance|Supplier|Atomic\\w+|ThreadLocal)");

  private AccessorDetector() {}

  /** Whether a method reads or writes a field or Kotlin property, or is a compiler's own. */
  static boolean includes(HandlerMethod member) {
    Method method = member.method();
    List<Class<?>> lineage = HandlerMethod.lineage(member.owner());
    return generated(method)
        || lineage.stream()
            .flatMap(type -> Stream.of(type.getDeclaredFields()))
            .anyMatch(field -> accesses(method, field))
        || lineage.stream()
            .flatMap(type -> KotlinClassCheck.properties(type).stream())
            .anyMatch(property -> reads(method, property) || writes(method, property));
  }

  /** Kotlin puts a {@code $} in the name of whatever is internal. */
  private static boolean generated(Method method) {
    String name = method.getName();
    return name.contains("$")
        || (name.matches("component\\d+|toBuilder") && method.getParameterCount() == 0)
        || (name.equals("canEqual") && method.getParameterCount() == 1)
        || (name.matches("copy(-.+)?") && method.getReturnType() == method.getDeclaringClass());
  }

  /** A {@code List<Product> getProducts()} beside a {@code Map} of that name is no accessor. */
  private static boolean accesses(Method method, Field field) {
    boolean fluent =
        method.getName().equals(field.getName())
            && method.getParameterCount() <= 1
            && field.getType()
                == (method.getParameterCount() == 0
                    ? method.getReturnType()
                    : method.getParameterTypes()[0]);
    return fluent
        || writes(method, field.getName())
        || (reads(method, field.getName()) && related(method.getReturnType(), field.getType()));
  }

  private static boolean related(Class<?> result, Class<?> field) {
    return GenericTypes.boxed(result).isAssignableFrom(GenericTypes.boxed(field))
        || field.isAssignableFrom(result)
        || HOLDER.matcher(result.getName()).matches()
        || HOLDER.matcher(field.getName()).matches();
  }

  private static boolean reads(Method method, String property) {
    Matcher name = READER.matcher(method.getName());
    return method.getParameterCount() == 0 && name.matches() && names(name.group(1), property);
  }

  private static boolean writes(Method method, String property) {
    Matcher name = WRITER.matcher(method.getName());
    return method.getParameterCount() == 1
        && name.matches()
        && (names(name.group(1), property) || names(name.group(1), property + "By"));
  }

  /** The accessors of {@code isOpen}, {@code mOpen} and {@code _open} are named for "Open". */
  private static boolean names(String word, String property) {
    return Stream.of(property, PREFIX.matcher(property).replaceFirst(""))
        .anyMatch(
            name ->
                word.regionMatches(true, 0, name, 0, 1)
                    && word.substring(1).equals(name.substring(1)));
  }
}
