package dev.waypost.internal.openapi.microprofile;

import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.discovery.ClassIndex;
import dev.waypost.internal.support.ErrorLog;
import jakarta.ws.rs.BeanParam;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.lang.reflect.Parameter;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.models.media.Schema;

/** What makes Payara's scan throw, after which no filter runs and the document stays unfinished. */
final class PayaraScanCheck {
  private PayaraScanCheck() {}

  static boolean onPayara() {
    try {
      Class.forName(OpenApiConfigSource.PAYARA, false, PayaraScanCheck.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  /** Ours in {@code WEB-INF/classes}. Payara may ask for its settings before Jersey has started. */
  static List<Class<?>> routeClasses(ClassLoader loader) {
    ClassIndex index = new ClassIndex();
    try {
      for (URL url : loader instanceof URLClassLoader war ? war.getURLs() : new URL[0]) {
        if (url.getProtocol().equals("file") && url.getPath().matches(".*/WEB-INF/classes/?")) {
          read(Path.of(url.toURI()), index);
        }
      }
    } catch (IOException | URISyntaxException e) {
      ErrorLog.LOGGER.warning("Waypost cannot read the WAR's classes, so /openapi may fail: " + e);
    }
    return index.related(loader).classes().stream().filter(ResourceIntrospector::isOurs).toList();
  }

  private static void read(Path folder, ClassIndex index) throws IOException {
    if (!Files.isDirectory(folder)) {
      return;
    }
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.toList()) {
        if (ClassIndex.isCandidate(folder.relativize(file).toString().replace('\\', '/'))) {
          try (InputStream in = Files.newInputStream(file)) {
            index.read(in);
          }
        }
      }
    }
  }

  /**
   * The scan fails on an OpenAPI annotation in a class that has no {@code @Path}, and on a JAX-RS
   * annotation that stands on a method, as that of a record's component does.
   */
  static Set<String> unscannable(List<Class<?>> routeClasses) {
    Set<Class<?>> records = new HashSet<>();
    routeClasses.forEach(type -> addRecords(type, new HashSet<>(), records));
    return Stream.concat(routeClasses.stream(), records.stream())
        .flatMap(type -> HandlerMethod.lineage(type).stream())
        .filter(type -> type != Record.class)
        .filter(type -> HandlerMethod.onClass(type, jakarta.ws.rs.Path.class).isEmpty())
        .map(Class::getName)
        .collect(Collectors.toSet());
  }

  /** Those that a class's methods and fields take, also inside other beans. */
  private static void addRecords(Class<?> type, Set<Class<?>> seen, Set<Class<?>> records) {
    for (Class<?> each : seen.add(type) ? HandlerMethod.lineage(type) : List.<Class<?>>of()) {
      Stream.<Class<?>>concat(
              Stream.of(each.getDeclaredMethods())
                  .flatMap(method -> Stream.of(method.getParameters()))
                  .filter(parameter -> parameter.isAnnotationPresent(BeanParam.class))
                  .map(Parameter::getType),
              Stream.of(each.getDeclaredFields())
                  .filter(field -> field.isAnnotationPresent(BeanParam.class))
                  .map(Field::getType))
          .forEach(bean -> addRecords(bean, seen, records));
    }
    if (type.isRecord()) {
      records.add(type);
    }
  }

  /**
   * Payara 6 takes every validated parameter, a record's component too, for a {@code @PathParam}.
   * It is known by its MicroProfile OpenAPI 3, in which a schema has one type and not a list.
   */
  static boolean failsOnValidators() {
    return Stream.of(Schema.class.getMethods())
        .anyMatch(method -> method.getName().equals("getType") && method.getReturnType().isEnum());
  }
}
