package dev.waypost.it.tck;

import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jboss.arquillian.container.spi.client.container.ContainerConfiguration;
import org.jboss.arquillian.container.spi.client.container.DeployableContainer;
import org.jboss.arquillian.container.spi.client.protocol.ProtocolDescription;
import org.jboss.arquillian.container.spi.client.protocol.metadata.HTTPContext;
import org.jboss.arquillian.container.spi.client.protocol.metadata.ProtocolMetaData;
import org.jboss.arquillian.container.spi.client.protocol.metadata.Servlet;
import org.jboss.arquillian.core.spi.LoadableExtension;
import org.jboss.shrinkwrap.api.Archive;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;

/** The Arquillian container that the TCK deploys to: the suite's one running server. */
public class TckContainer implements LoadableExtension, DeployableContainer<TckContainer.Settings> {
  /** Set before each run, since Arquillian creates the container. */
  static volatile Function<App, Deployment> deployer;

  private final Map<String, Deployment> deployments = new HashMap<>();

  /** There are none. */
  public static class Settings implements ContainerConfiguration {
    @Override
    public void validate() {}
  }

  @Override
  public void register(ExtensionBuilder builder) {
    builder.service(DeployableContainer.class, TckContainer.class);
  }

  @Override
  public Class<Settings> getConfigurationClass() {
    return Settings.class;
  }

  @Override
  public ProtocolDescription getDefaultProtocol() {
    return new ProtocolDescription("Local");
  }

  @Override
  public ProtocolMetaData deploy(Archive<?> archive) {
    String name = archive.getName().replaceFirst("\\.war$", "");
    Path war = TckIT.OUTPUT.resolve("current.war");
    archive.as(ZipExporter.class).exportTo(war.toFile(), true);
    Deployment deployment = deployer.apply(App.war(war).contextRoot(name));
    deployments.put(archive.getName(), deployment);
    URI base = deployment.base();
    HTTPContext http = new HTTPContext(base.getHost(), base.getPort());
    return new ProtocolMetaData().addContext(http.add(new Servlet("default", "/" + name)));
  }

  @Override
  public void undeploy(Archive<?> archive) {
    Deployment deployment = deployments.remove(archive.getName());
    if (deployment != null) {
      deployment.close();
    }
  }
}
