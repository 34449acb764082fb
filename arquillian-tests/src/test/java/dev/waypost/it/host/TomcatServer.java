package dev.waypost.it.host;

import dev.waypost.it.host.war.LogTap;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.WebResourceRoot;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.loader.ParallelWebappClassLoader;
import org.apache.catalina.loader.WebappLoader;
import org.apache.catalina.servlets.DefaultServlet;
import org.apache.catalina.startup.ContextConfig;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.webresources.FileResourceSet;
import org.apache.catalina.webresources.StandardRoot;
import org.apache.tomcat.util.scan.StandardJarScanner;

/** Embedded Tomcat. Each WAR carries Jersey and sees nothing of the test's class path. */
final class TomcatServer implements Server {
  private final LogTap log = LogTap.install();
  private final Tomcat tomcat = new Tomcat();
  private final Path directory = Scratch.directory();
  private final List<Path> jersey = Stream.of(Libraries.jersey()).map(Libraries::jar).toList();
  private final ClassLoader common = new TomcatOnly();

  TomcatServer() throws IOException, LifecycleException {
    Files.createDirectory(directory.resolve("webapps"));
    tomcat.setBaseDir(directory.toString());
    tomcat.setPort(0);
    Connector connector = tomcat.getConnector();
    connector.setProperty("address", Scratch.LOOPBACK);
    // By default Tomcat refuses %2F before any application sees it.
    connector.setEncodedSolidusHandling("passthrough");
    tomcat.getHost().setAutoDeploy(false);
    tomcat.start();
  }

  @Override
  public Running deploy(App app, String name) throws IOException {
    StandardContext context =
        context(
            name,
            Wars.write(app, name, directory),
            app.runtime == null ? jersey : jars(app.runtime));
    context.setFailCtxIfServletStartFails(app.strict);
    try {
      tomcat.getHost().addChild(context);
    } catch (RuntimeException e) {
      undeploy(context);
      throw new Refused(LogTap.messages(e), e);
    }
    if (!context.getState().isAvailable()) {
      undeploy(context);
      throw new Refused("The context did not start", null);
    }
    return new Running(tomcat.getConnector().getLocalPort(), () -> undeploy(context));
  }

  private static List<Path> jars(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.toList();
    }
  }

  private StandardContext context(String name, Path war, List<Path> runtime) {
    StandardContext context = new StandardContext();
    context.setName("/" + name);
    context.setPath("/" + name);
    context.setDocBase(war.toString());
    context.setParentClassLoader(common);
    WebappLoader loader = new WebappLoader();
    loader.setLoaderInstance(new WarLoader(common));
    context.setLoader(loader);
    // These two searches for leaks need the JDK's internals opened.
    context.setClearReferencesThreadLocals(false);
    context.setClearReferencesRmiTargets(false);

    ContextConfig config = new ContextConfig();
    config.setDefaultWebXml(tomcat.noDefaultWebXmlPath());
    context.addLifecycleListener(config);
    Tomcat.addServlet(context, "default", DefaultServlet.class.getName()).setOverridable(true);
    context.addServletMapping("/", "default");

    // Jersey's JARs are mounted in WEB-INF/lib, and not scanned, to save a second each time.
    WebResourceRoot root = new StandardRoot(context);
    for (Path jar : runtime) {
      root.addPostResources(
          new FileResourceSet(root, "/WEB-INF/lib/" + jar.getFileName(), jar.toString(), "/"));
    }
    context.setResources(root);
    StandardJarScanner scanner = new StandardJarScanner();
    scanner.setScanClassPath(false);
    scanner.setJarScanFilter((type, file) -> runtime.stream().noneMatch(jar -> jar.endsWith(file)));
    context.setJarScanner(scanner);
    return context;
  }

  private void undeploy(Context context) {
    tomcat.getHost().removeChild(context);
  }

  @Override
  public int logLength() {
    return log.length();
  }

  @Override
  public String logFrom(int offset) {
    return log.from(offset);
  }

  @Override
  public void close() throws LifecycleException {
    tomcat.stop();
    tomcat.destroy();
    log.close();
  }

  /** Stands in for Tomcat's {@code lib} directory. */
  private static final class TomcatOnly extends ClassLoader {
    private static final List<String> SHARED =
        List.of(
            "jakarta/annotation/",
            "jakarta/servlet/",
            "org/apache/catalina/",
            "org/apache/coyote/",
            "org/apache/juli/",
            "org/apache/naming/",
            "org/apache/tomcat/",
            "org/glassfish/hk2/api/MultiException",
            "org/glassfish/hk2/api/ProxyCtl");

    TomcatOnly() {
      super(ClassLoader.getPlatformClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (SHARED.stream().noneMatch(name.replace('.', '/')::startsWith)) {
        throw new ClassNotFoundException(name);
      }
      return Tomcat.class.getClassLoader().loadClass(name);
    }

    @Override
    protected URL findResource(String name) {
      return SHARED.stream().anyMatch(name::startsWith)
          ? Tomcat.class.getClassLoader().getResource(name)
          : null;
    }
  }

  /**
   * HK2 defines a proxy of a servlet type beside that type, which here is on the test's class path
   * with another HK2. So both must agree on the interface that every proxy implements, and on what
   * it throws.
   */
  private static final class WarLoader extends ParallelWebappClassLoader {
    WarLoader(ClassLoader parent) {
      super(parent);
    }

    @Override
    protected boolean filter(String name, boolean isClassName) {
      return "org.glassfish.hk2.api.ProxyCtl".equals(name)
          || "org.glassfish.hk2.api.MultiException".equals(name)
          || super.filter(name, isClassName);
    }
  }
}
