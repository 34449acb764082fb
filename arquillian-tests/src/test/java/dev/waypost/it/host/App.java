package dev.waypost.it.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.glassfish.jersey.server.ResourceConfig;

/**
 * An application to deploy, described once for every host. A servlet host gets a WAR in which
 * nothing is registered by hand. Grizzly gets a {@link ResourceConfig} holding the classes that a
 * servlet host would have found.
 */
public final class App {
  final Set<Class<?>> classes = new LinkedHashSet<>();
  final Map<String, Set<Class<?>>> jars = new LinkedHashMap<>();
  final Map<String, Map<String, byte[]>> jarFiles = new LinkedHashMap<>();
  final Set<String> libraries = new LinkedHashSet<>();
  final Map<String, byte[]> resources = new LinkedHashMap<>();
  final Map<String, String> files = new LinkedHashMap<>();
  final Map<String, String> properties = new LinkedHashMap<>();
  final List<Consumer<ResourceConfig>> embedded = new ArrayList<>();
  boolean waypost = true;
  boolean defaultApplication = true;
  boolean strict = true;
  Path builtWar;
  Path runtime;
  Ear ear;
  String contextRoot;
  private String basePath;

  private App() {}

  /**
   * An application of these classes, their static nested classes (less those marked {@link Apart})
   * and the test classes that they refer to. Unless one is an {@link Application}, it gets an empty
   * one at {@code api}.
   */
  public static App of(Class<?>... classes) {
    return new App().add(classes);
  }

  /** A finished WAR, for servlet hosts. */
  public static App war(Path file) {
    App app = new App().withoutApplication().withoutWaypost();
    app.builtWar = file;
    return app;
  }

  public App add(Class<?>... more) {
    Arrays.stream(more).forEach(type -> collect(type, classes));
    return this;
  }

  /** Takes out classes, with their nested classes. One that the rest refer to still ships. */
  public App remove(Class<?>... unwanted) {
    classes.removeAll(of(unwanted).classes);
    return this;
  }

  /** Puts classes in a JAR of their own in {@code WEB-INF/lib}. */
  public App jar(String fileName, Class<?>... content) {
    jars.put(fileName, of(content).classes);
    return add(content);
  }

  /** Puts a text file in a JAR in {@code WEB-INF/lib}. Grizzly ignores it. */
  public App jarFile(String fileName, String path, String text) {
    return jarFile(fileName, path, text.getBytes(UTF_8));
  }

  /** Puts a file in a JAR in {@code WEB-INF/lib}. Grizzly ignores it. */
  public App jarFile(String fileName, String path, byte[] bytes) {
    jars.putIfAbsent(fileName, Set.of());
    jarFiles.computeIfAbsent(fileName, key -> new LinkedHashMap<>()).put(path, bytes.clone());
    return this;
  }

  /**
   * Puts JARs of the test class path in {@code WEB-INF/lib}, by artifactId and without their
   * dependencies; {@link Libraries} has the usual sets. On Grizzly every library is always there.
   */
  public App libraries(String... artifactIds) {
    libraries.addAll(List.of(artifactIds));
    return this;
  }

  /** Adds a class path resource with this text. */
  public App resource(String name, String text) {
    resources.put(name, text.getBytes(UTF_8));
    return this;
  }

  /** Adds a class path resource with these bytes, such as a class that a test has compiled. */
  public App resource(String name, byte[] bytes) {
    resources.put(name, bytes.clone());
    return this;
  }

  /** Adds a class path resource from {@code src/test/resources}. */
  public App resource(String name) {
    try (InputStream in = App.class.getClassLoader().getResourceAsStream(name)) {
      resources.put(name, Objects.requireNonNull(in, name).readAllBytes());
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Adds a file to the WAR, such as {@code WEB-INF/beans.xml}. Grizzly ignores it. */
  public App file(String path, String text) {
    files.put(path, text);
    return this;
  }

  /** Adds a {@code web.xml} with these elements inside {@code <web-app>}. Grizzly ignores it. */
  public App webXml(String elements) {
    return file(
        "WEB-INF/web.xml",
        "<web-app xmlns=\"https://jakarta.ee/xml/ns/jakartaee\" version=\"6.0\">\n"
            + elements
            + "\n</web-app>\n");
  }

  /** Sets a Jersey property, as text. An application of your own sets its own. */
  public App property(String name, Object value) {
    properties.put(name, value.toString());
    return this;
  }

  /** Changes the configuration on Grizzly. Servlet hosts ignore it. */
  public App embedded(Consumer<ResourceConfig> change) {
    embedded.add(change);
    return this;
  }

  /** Leaves the JAR out of the WAR. On Grizzly, stops Jersey from loading any of it. */
  public App withoutWaypost() {
    waypost = false;
    return this;
  }

  /** Deploys the WAR as the first module of an EAR. */
  public App inEar(Ear around) {
    ear = around;
    return this;
  }

  /** Leaves the empty {@link Application} out of the WAR. */
  public App withoutApplication() {
    defaultApplication = false;
    return this;
  }

  /** On Tomcat and Jetty, gives the WAR the JARs of this directory in place of Jersey's. */
  public App runtime(Path directory) {
    runtime = directory;
    return this;
  }

  /** On Tomcat, keeps the WAR deployed when a servlet fails to start, as Tomcat does by default. */
  public App despiteFailedServlets() {
    strict = false;
    return this;
  }

  /** Deploys under this name, in place of one that no other deployment has. */
  public App contextRoot(String name) {
    contextRoot = name;
    return this;
  }

  /** Says where requests go, if not to the first {@code @ApplicationPath} or to {@code api}. */
  public App basePath(String path) {
    basePath = path;
    return this;
  }

  String basePath() {
    return tidy(
        basePath != null
            ? basePath
            : ownApplications().stream()
                .map(type -> type.getAnnotation(ApplicationPath.class))
                .filter(Objects::nonNull)
                .map(ApplicationPath::value)
                .findFirst()
                .orElse("api"));
  }

  /** The JARs of the JAX-RS runtime, for a servlet container that has none. */
  List<Path> runtimeJars() throws IOException {
    try (Stream<Path> jars =
        runtime == null ? Stream.of(Libraries.jersey()).map(Libraries::jar) : Files.list(runtime)) {
      return jars.toList();
    }
  }

  List<Class<? extends Application>> ownApplications() {
    return classes.stream()
        .filter(Application.class::isAssignableFrom)
        .filter(type -> !Modifier.isAbstract(type.getModifiers()))
        .<Class<? extends Application>>map(type -> type.asSubclass(Application.class))
        .toList();
  }

  /** Either "" or a path with a leading slash and no trailing one. */
  static String tidy(String path) {
    String bare = path.replaceAll("^/+|[/*]+$", "");
    return bare.isEmpty() ? "" : "/" + bare;
  }

  private static void collect(Class<?> type, Set<Class<?>> into) {
    if (!HttpSuite.class.isAssignableFrom(type)) {
      into.add(type);
    } else if (type != HttpSuite.class) {
      collect(type.getSuperclass(), into);
    }
    Arrays.stream(type.getDeclaredClasses())
        .filter(nested -> Modifier.isStatic(nested.getModifiers()))
        .filter(nested -> !nested.isAnnotationPresent(Apart.class))
        .filter(nested -> !HttpSuite.class.isAssignableFrom(nested))
        .filter(HostExtension::fitsHost)
        .sorted(Comparator.comparing(Class::getName))
        .forEach(nested -> collect(nested, into));
  }
}
