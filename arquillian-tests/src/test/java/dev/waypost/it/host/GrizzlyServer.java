package dev.waypost.it.host;

import dev.waypost.it.host.war.LogTap;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.glassfish.grizzly.http.server.HttpServer;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ServerRuntime;
import org.glassfish.jersey.test.DeploymentContext;
import org.glassfish.jersey.test.grizzly.GrizzlyTestContainerFactory;
import org.glassfish.jersey.test.spi.TestContainer;

/** Jersey Test Framework's Grizzly container: one for each application. */
final class GrizzlyServer extends EmbeddedServer {
  private static final List<String> WAYPOST_ANNOTATIONS =
      List.of("dev.waypost.Route", "dev.waypost.Controller");

  private final java.nio.file.Path directory = Scratch.directory();

  GrizzlyServer() throws IOException {}

  @Override
  public Running deploy(App app, String name) throws IOException {
    if (app.builtWar != null || app.ownApplications().size() > 1) {
      throw new IllegalArgumentException("This application needs @Needs(Trait.SERVLET)");
    }
    List<Class<?>> components =
        new ClassFiles(app.classes).classes().stream().filter(GrizzlyServer::isFound).toList();
    Thread thread = Thread.currentThread();
    ClassLoader original = thread.getContextClassLoader();
    // The server's threads inherit this loader.
    thread.setContextClassLoader(
        resources(app, name, app.waypost ? original : new WithoutWaypost(original)));
    try {
      ResourceConfig config = configure(app, components);
      // Jersey appends an @ApplicationPath itself.
      String base = name + (config.getApplicationPath() == null ? app.basePath() : "");
      TestContainer container =
          new GrizzlyTestContainerFactory()
              .create(
                  URI.create("http://" + Scratch.LOOPBACK + ":0/"),
                  DeploymentContext.builder(config).contextPath(base).build());
      container.start();
      allowEncodedSlashes(container);
      return new Running(container.getBaseUri().getPort(), container::stop);
    } catch (RuntimeException | ReflectiveOperationException e) {
      throw new Refused(LogTap.messages(e), e);
    } finally {
      thread.setContextClassLoader(original);
    }
  }

  /** By default Grizzly answers 500 to %2F before any application sees it. */
  private static void allowEncodedSlashes(TestContainer container)
      throws ReflectiveOperationException {
    Field server = container.getClass().getDeclaredField("server");
    server.setAccessible(true);
    ((HttpServer) server.get(container)).getHttpHandler().setAllowEncodedSlash(true);
  }

  private static ResourceConfig configure(App app, List<Class<?>> components)
      throws ReflectiveOperationException {
    ResourceConfig config = new ResourceConfig();
    for (Class<? extends Application> own : app.ownApplications()) {
      config = ResourceConfig.forApplication(own.getConstructor().newInstance());
    }
    if (config.getClasses().isEmpty() && config.getSingletons().isEmpty()) {
      components.forEach(config::register);
    }
    app.properties.forEach(config::property);
    for (var change : app.embedded) {
      change.accept(config);
    }
    return config;
  }

  private ClassLoader resources(App app, String name, ClassLoader parent) throws IOException {
    if (app.resources.isEmpty()) {
      return parent;
    }
    var root = directory.resolve(name);
    for (Map.Entry<String, byte[]> resource : app.resources.entrySet()) {
      var file = root.resolve(resource.getKey());
      Files.createDirectories(file.getParent());
      Files.write(file, resource.getValue());
    }
    return new URLClassLoader(new URL[] {root.toUri().toURL()}, parent);
  }

  /** Whether Jersey or Waypost would find this class in a WAR. */
  private static boolean isFound(Class<?> type) {
    if (Modifier.isAbstract(type.getModifiers()) || type.getCanonicalName() == null) {
      return false;
    }
    return type.isAnnotationPresent(Path.class)
        || type.isAnnotationPresent(Provider.class)
        || hierarchy(type).anyMatch(GrizzlyServer::concernsWaypost);
  }

  private static boolean concernsWaypost(Class<?> type) {
    return type.getName().equals("dev.waypost.WaypostSetup")
        || Stream.<AnnotatedElement>concat(Stream.of(type), Stream.of(type.getDeclaredMethods()))
            .flatMap(element -> Stream.of(element.getDeclaredAnnotations()))
            .map(Annotation::annotationType)
            .anyMatch(
                annotation -> WAYPOST_ANNOTATIONS.contains(annotation.getNestHost().getName()));
  }

  private static Stream<Class<?>> hierarchy(Class<?> type) {
    Stream<Class<?>> parents =
        Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()));
    return Stream.concat(Stream.of(type), parents.flatMap(GrizzlyServer::hierarchy));
  }

  /** Jersey logs an unmapped exception after Grizzly has sent the 500, so requests end first. */
  @Override
  public String logFrom(int offset) {
    for (int tries = 0; tries < 500 && isServing(); tries++) {
      LockSupport.parkNanos(10_000_000);
    }
    return super.logFrom(offset);
  }

  private static boolean isServing() {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Stream::of)
        .anyMatch(frame -> frame.getClassName().startsWith(ServerRuntime.class.getName()));
  }

  /** Hides the service files by which Jersey finds Waypost. */
  private static final class WithoutWaypost extends ClassLoader {
    private final String jar = Libraries.jar("waypost").getFileName() + "!/";

    WithoutWaypost(ClassLoader parent) {
      super(parent);
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
      List<URL> found = Collections.list(super.getResources(name));
      found.removeIf(url -> url.toString().contains(jar));
      return Collections.enumeration(found);
    }
  }
}
