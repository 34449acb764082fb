package dev.waypost.it.host;

import fish.payara.arquillian.container.payara.managed.PayaraMicroContainerConfiguration;
import fish.payara.arquillian.container.payara.managed.PayaraMicroDeployableContainer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jboss.shrinkwrap.api.spec.WebArchive;

/**
 * Starts Payara Micro through Arquillian's managed container. That container starts a new server
 * for each archive, so it gets one archive, the control WAR, which deploys all the others.
 */
final class PayaraMicro {
  private static final String PREBOOT =
      "set configs.config.server-config.network-config.network-listeners.network-listener"
          + ".http-listener.address="
          + Scratch.LOOPBACK
          + "\n";

  private PayaraMicro() {}

  static Server start(Path jdk) throws Exception {
    return new PayaraServer((directory, port, control) -> launch(jdk, directory, port, control));
  }

  private static AutoCloseable launch(Path jdk, Path directory, int port, WebArchive control)
      throws Exception {
    Path preboot = Files.writeString(directory.resolve("preboot.txt"), PREBOOT);
    Path temporary = Files.createDirectory(directory.resolve("tmp"));
    PayaraMicroContainerConfiguration config = new PayaraMicroContainerConfiguration();
    config.validate();
    config.setRandomHttpPort(false);
    config.setAutoBindHttp(false);
    // Only stops Arquillian from adding --nocluster. Given that as well as --nohazelcast, Payara
    // starts Hazelcast after all, listening on every interface.
    config.setClusterEnabled(true);
    config.setOutputToConsole(Boolean.getBoolean("payara.consoleOutput"));
    config.setCmdOptions(PayaraServer.JVM_FLAGS + " -Djava.io.tmpdir=" + escape(temporary));
    config.setExtraMicroOptions(
        "--nohazelcast --disablephonehome --port %d --prebootcommandfile %s"
            .formatted(port, escape(preboot)));
    PayaraMicroDeployableContainer container = new PayaraMicroDeployableContainer();
    container.setup(config);
    if (!config.isOutputToConsole()) {
      Logger.getLogger(PayaraMicroDeployableContainer.class.getName()).setLevel(Level.WARNING);
    }

    // The container has no setting for the JDK: it reads this property.
    String ownJdk = System.setProperty("java.home", jdk.toString());
    try {
      container.deploy(control);
    } finally {
      System.setProperty("java.home", ownJdk);
    }
    return () -> container.undeploy(control);
  }

  private static String escape(Path path) {
    return path.toString().replace(" ", "\\ ");
  }
}
