package dev.waypost.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.Route;
import dev.waypost.testing.TestUser;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.annotation.Target;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Compares the public API with its listing in {@code config/api.txt}. With {@code -Dapi.add} the
 * listing gains what is new; nothing takes a line out of it.
 */
class PublicApiTest {
  private static final Path LISTING = Path.of("../config/api.txt");

  @Test
  void keepsEveryPromiseAndMakesNoneByAccident() throws Exception {
    List<String> promised = Files.readAllLines(LISTING);
    Set<String> actual = new TreeSet<>();
    for (Class<?> type : publicTypes(Route.class, TestUser.class)) {
      describe(type).forEach(line -> actual.add(type.getName() + ": " + plain(line)));
      // No user can extend a sealed class either, so it keeps the promise of a final one.
      String asFinal = type.getName() + ": final class " + type.getName();
      if (type.isSealed()
          && Stream.of(type.getPermittedSubclasses()).noneMatch(PublicApiTest::isVisible)
          && promised.contains(asFinal)) {
        actual.remove(type.getName() + ": " + plain(type.toGenericString()));
        actual.add(asFinal);
      }
    }

    assertThat(promised)
        .filteredOn(line -> !actual.contains(line))
        .as("removed or changed, which breaks users")
        .isEmpty();
    if (Boolean.getBoolean("api.add")) {
      Files.write(LISTING, actual);
    } else {
      assertThat(actual)
          .filteredOn(line -> !promised.contains(line))
          .as("new; hide it, or list it with -Dapi.add")
          .isEmpty();
    }
  }

  private static Stream<String> describe(Class<?> type) {
    Stream<String> supertypes =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .filter(parent -> parent != Object.class && parent != Annotation.class)
            .map(parent -> "is a " + parent.getTypeName());
    Stream<String> members =
        Stream.<Member[]>of(
                type.getDeclaredConstructors(), type.getDeclaredFields(), type.getDeclaredMethods())
            .flatMap(Stream::of)
            .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
            .map(PublicApiTest::describe);
    return Stream.of(
            Stream.of(type.toGenericString()), supertypes, members, rules(type), duties(type))
        .flatMap(lines -> lines);
  }

  private static String describe(Member member) {
    String text =
        member instanceof Method method
            ? method.toGenericString() + byDefault(method.getDefaultValue())
            : member instanceof Field field
                ? field.toGenericString()
                : ((Constructor<?>) member).toGenericString();
    return text.replace(member.getDeclaringClass().getName() + ".", "")
        .replace("synchronized ", "");
  }

  private static String byDefault(Object value) {
    return value == null ? "" : " default " + Arrays.deepToString(new Object[] {value});
  }

  /** Where an annotation may stand, and how it is passed on. */
  private static Stream<String> rules(Class<?> type) {
    return Stream.of(type.getDeclaredAnnotations())
        .filter(rule -> rule.annotationType().getPackage() == Target.class.getPackage())
        .flatMap(
            rule ->
                rule instanceof Target target
                    ? Stream.of(target.value()).map(place -> "stands on " + place)
                    : Stream.of("is " + rule.annotationType().getSimpleName()));
  }

  /**
   * What a user's class or annotation must supply, on one line, since one more would break it. That
   * is all of an annotation's, and of the interfaces that users implement: those with at most two.
   */
  private static Stream<String> duties(Class<?> type) {
    List<String> names =
        Stream.of(type.getMethods())
            .filter(
                method ->
                    Modifier.isAbstract(method.getModifiers()) && method.getDefaultValue() == null)
            .filter(method -> method.getDeclaringClass() != Annotation.class)
            .map(Method::getName)
            .sorted()
            .toList();
    return type.isAnnotation() || (type.isInterface() && names.size() <= 2)
        ? Stream.of("requires only " + names)
        : Stream.empty();
  }

  private static String plain(String line) {
    return line.replaceAll("java\\.(lang|util)\\.(?=[A-Z])|public ", "");
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static boolean isVisible(Class<?> type) {
    return isVisible(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  /** The public types of the JARs or directories that these classes come from. */
  private static List<Class<?>> publicTypes(Class<?>... samples)
      throws IOException, URISyntaxException, ClassNotFoundException {
    List<Class<?>> types = new ArrayList<>();
    for (Class<?> sample : samples) {
      Path source = Path.of(sample.getProtectionDomain().getCodeSource().getLocation().toURI());
      try (FileSystem jar = Files.isDirectory(source) ? null : FileSystems.newFileSystem(source)) {
        Path root = jar == null ? source : jar.getPath("/");
        try (Stream<Path> files = Files.walk(root)) {
          for (Path file : files.toList()) {
            String name = root.relativize(file).toString().replaceAll("[/\\\\]", ".");
            if (name.endsWith(".class") && !name.contains(".internal.") && !name.contains("-")) {
              types.add(
                  Class.forName(
                      name.replaceFirst("\\.class$", ""), false, sample.getClassLoader()));
            }
          }
        }
      }
    }
    return types.stream().filter(PublicApiTest::isVisible).toList();
  }
}
