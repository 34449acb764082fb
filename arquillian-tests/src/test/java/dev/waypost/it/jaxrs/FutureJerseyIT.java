package dev.waypost.it.jaxrs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waypost.Route;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Trait;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URL;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.List;
import java.util.concurrent.Callable;
import org.glassfish.grizzly.http.server.HttpServer;
import org.glassfish.jersey.grizzly2.httpserver.GrizzlyHttpServerFactory;
import org.glassfish.jersey.server.ResourceConfig;
import org.junit.jupiter.api.Test;

/** A Jersey whose private members have other names still runs an application that has no route. */
@Needs(Trait.EMBEDDED)
class FutureJerseyIT extends HttpSuite {
  private static final List<String> MEMBERS =
      List.of("resourceFinders", "requestProcessingRoot", "runtimeLocatorBuilder", "routingRoot");

  @Path("plain")
  public static class Plain {
    @Path("open")
    public Open open() {
      return new Open();
    }

    @Path("guarded")
    @Authorize
    public Open guarded() {
      return new Open();
    }
  }

  public static class Open {
    @GET
    public String get() {
      return "open";
    }
  }

  @Apart
  @Route("ours")
  public static class Ours extends Open {}

  /** Starts a server, and gives the status of the open and of the guarded path. */
  @Apart
  public record Trial(boolean withRoute) implements Callable<List<Integer>> {
    @Override
    public List<Integer> call() throws IOException {
      ResourceConfig config = new ResourceConfig(Plain.class);
      HttpServer server =
          GrizzlyHttpServerFactory.createHttpServer(
              URI.create("http://127.0.0.1:0/"), withRoute ? config.register(Ours.class) : config);
      try {
        String base = "http://127.0.0.1:" + server.getListener("grizzly").getPort() + "/plain/";
        List<Integer> statuses = new ArrayList<>();
        for (String path : List.of("open", "guarded")) {
          var connection = (HttpURLConnection) URI.create(base + path).toURL().openConnection();
          statuses.add(connection.getResponseCode());
          connection.disconnect();
        }
        return statuses;
      } finally {
        server.shutdownNow();
      }
    }
  }

  /** Loads the test's class path afresh, with the members' names spelt backwards in Jersey. */
  @Apart
  static final class RenamingLoader extends ClassLoader {
    private final ClassLoader source = Plain.class.getClassLoader();

    RenamingLoader() {
      super(getPlatformClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      try (InputStream in = source.getResourceAsStream(name.replace('.', '/') + ".class")) {
        if (in == null) {
          throw new ClassNotFoundException(name);
        }
        String file = new String(in.readAllBytes(), ISO_8859_1);
        if (name.startsWith("org.glassfish.jersey.server.")) {
          for (String member : MEMBERS) {
            file = file.replace(member, new StringBuilder(member).reverse());
          }
        }
        return defineClass(name, file.getBytes(ISO_8859_1), 0, file.length());
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }

    @Override
    protected URL findResource(String name) {
      return source.getResource(name);
    }

    @Override
    protected Enumeration<URL> findResources(String name) throws IOException {
      return source.getResources(name);
    }
  }

  private static Object run(ClassLoader loader, boolean withRoute) throws Exception {
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    Thread.currentThread().setContextClassLoader(loader);
    try {
      Class<?> trial = loader.loadClass(Trial.class.getName());
      return ((Callable<?>) trial.getConstructor(boolean.class).newInstance(withRoute)).call();
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  @Test
  void plainResourcesRunWithTheirGuardsAndRoutesStopDeployment() throws Exception {
    ClassLoader future = new RenamingLoader();
    assertThat(run(future, false)).isEqualTo(List.of(200, 401));
    assertThatThrownBy(() -> run(future, true)).hasStackTraceContaining("Waypost cannot reach");
  }
}
