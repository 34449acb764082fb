package dev.waypost.it.host;

import dev.waypost.it.host.war.LogTap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.jetty.ee.webapp.WebAppClassLoader;
import org.eclipse.jetty.ee10.plus.webapp.EnvConfiguration;
import org.eclipse.jetty.ee10.plus.webapp.PlusConfiguration;
import org.eclipse.jetty.ee10.webapp.WebAppContext;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.security.HashLoginService;
import org.eclipse.jetty.security.LoginService;
import org.eclipse.jetty.security.UserStore;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ContextHandlerCollection;
import org.eclipse.jetty.util.security.Credential;
import org.glassfish.jersey.server.ResourceConfig;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;
import org.jboss.shrinkwrap.api.spec.JavaArchive;

/** Embedded Jetty. Each WAR carries Jersey and sees nothing of the test's class path. */
final class JettyServer extends EmbeddedServer {
  private final org.eclipse.jetty.server.Server jetty = new org.eclipse.jetty.server.Server();
  private final ContextHandlerCollection contexts = new ContextHandlerCollection();
  private final Path directory = Scratch.directory();
  private final ClassLoader common = new ContainerLoader("org/eclipse/jetty/");
  private final Path scanned = directory.resolve("scanned.jar");
  private final ServerConnector connector;

  JettyServer() throws Exception {
    // Only a scan of this class tells Jetty that its subclasses are applications.
    ShrinkWrap.create(JavaArchive.class)
        .addAsResource(
            ResourceConfig.class.getResource("ResourceConfig.class"),
            "org/glassfish/jersey/server/ResourceConfig.class")
        .as(ZipExporter.class)
        .exportTo(scanned.toFile());
    HttpConfiguration http = new HttpConfiguration();
    // By default Jetty refuses %2F, %25 and // before any application sees them.
    http.setUriCompliance(UriCompliance.LEGACY);
    // It is 100 KB for each connection, and Jetty keeps a dropped one until it has been idle.
    http.setHeaderCacheSize(0);
    connector = new ServerConnector(jetty, new HttpConnectionFactory(http));
    connector.setHost(Scratch.LOOPBACK);
    jetty.addConnector(connector);
    jetty.setHandler(contexts);
    jetty.addBean(fileRealm());
    jetty.start();
  }

  /** The suite's one user. The other hosts let a WAR add it, but Jetty hides its classes. */
  private static LoginService fileRealm() {
    UserStore users = new UserStore();
    users.addUser("u-17", Credential.getCredential("right"), new String[] {"clerk"});
    HashLoginService realm = new HashLoginService("file");
    realm.setUserStore(users);
    return realm;
  }

  @Override
  public Running deploy(App app, String name) throws Exception {
    WebAppContext context =
        new WebAppContext(Wars.write(app, name, directory).toString(), "/" + name);
    context.setTempDirectory(directory.resolve(name).toFile());
    context.setThrowUnavailableOnStartupException(true);
    context.getServletHandler().setDecodeAmbiguousURIs(true);
    WebAppClassLoader loader = mount(app.runtimeJars(), context);
    contexts.addHandler(context);
    // These two need JNDI, which the WARs do not get.
    context.getConfigurations().remove(EnvConfiguration.class, PlusConfiguration.class);
    try {
      context.start();
    } catch (Exception | LinkageError e) {
      undeploy(context, loader);
      throw new Refused(LogTap.messages(e), e);
    }
    return new Running(connector.getLocalPort(), () -> undeploy(context, loader));
  }

  /** Gives the WAR its runtime, which to save time is not scanned. */
  private WebAppClassLoader mount(List<Path> runtime, WebAppContext context) throws IOException {
    WebAppClassLoader loader = new WebAppClassLoader(common, context);
    for (Path jar : runtime) {
      loader.addClassPath(jar.toString());
    }
    context.setExtraClasspath(scanned.toString());
    context.setClassLoader(loader);
    ContainerLoader.HK2_PROXY_TYPES.forEach(context.getProtectedClassMatcher()::add);
    return loader;
  }

  private void undeploy(WebAppContext context, WebAppClassLoader loader) throws Exception {
    try (loader) {
      context.stop();
      contexts.removeHandler(context);
      context.destroy();
    }
  }

  @Override
  public void close() throws Exception {
    jetty.stop();
    super.close();
  }
}
