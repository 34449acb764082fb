package dev.waypost.it.host;

import dev.waypost.it.host.war.LogTap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
final class TomcatServer extends EmbeddedServer {
  private final Tomcat tomcat = new Tomcat();
  private final Path directory = Scratch.directory();
  private final ClassLoader common =
      new ContainerLoader(
          "org/apache/catalina/",
          "org/apache/coyote/",
          "org/apache/juli/",
          "org/apache/naming/",
          "org/apache/tomcat/");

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
    StandardContext context = context(name, Wars.write(app, name, directory), app.runtimeJars());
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
    // The search for symbolic links, at each class loaded, is a quarter of a deployment.
    root.setAllowLinking(true);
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
  public void close() throws Exception {
    tomcat.stop();
    tomcat.destroy();
    super.close();
  }

  /** Takes {@link ContainerLoader#HK2_PROXY_TYPES} from the parent, though the WAR has them. */
  private static final class WarLoader extends ParallelWebappClassLoader {
    WarLoader(ClassLoader parent) {
      super(parent);
    }

    @Override
    protected boolean filter(String name, boolean isClassName) {
      return ContainerLoader.HK2_PROXY_TYPES.contains(name) || super.filter(name, isClassName);
    }
  }
}
