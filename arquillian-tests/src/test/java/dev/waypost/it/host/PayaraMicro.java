package dev.waypost.it.host;

import fish.payara.arquillian.container.payara.managed.PayaraMicroContainerConfiguration;
import fish.payara.arquillian.container.payara.managed.PayaraMicroDeployableContainer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jboss.arquillian.container.spi.client.container.DeploymentException;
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

  /**
   * Payara asks for a full collection with each application, and the suite deploys hundreds. The
   * classes and compiled code of ended applications stay longer without those, so they get room.
   */
  static final String FEWER_COLLECTIONS =
      " -XX:+DisableExplicitGC -XX:MetaspaceSize=256m -XX:ReservedCodeCacheSize=128m";

  private static final int STARTS = 3;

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
    config.setStartupTimeoutInSeconds(75);
    config.setRandomHttpPort(false);
    config.setAutoBindHttp(false);
    // Only stops Arquillian from adding --nocluster. Given that as well as --nohazelcast, Payara
    // starts Hazelcast after all, listening on every interface.
    config.setClusterEnabled(true);
    config.setOutputToConsole(Boolean.getBoolean("payara.consoleOutput"));
    config.setCmdOptions(
        PayaraServer.JVM_FLAGS + FEWER_COLLECTIONS + " -Djava.io.tmpdir=" + escape(temporary));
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
      boot(container, control, temporary);
    } finally {
      System.setProperty("java.home", ownJdk);
    }
    return () -> container.undeploy(control);
  }

  /**
   * Payara Micro now and then hangs in its own start-up, before it deploys anything, and then
   * ignores the signal to stop. The control WAR has no Waypost in it, so a new start hides no fault
   * of ours.
   */
  private static void boot(
      PayaraMicroDeployableContainer container, WebArchive control, Path temporary)
      throws DeploymentException {
    for (int start = 1; ; start++) {
      try {
        container.deploy(control);
        return;
      } catch (DeploymentException hung) {
        ProcessHandle.current()
            .children()
            .filter(child -> child.info().commandLine().orElse("").contains(temporary.toString()))
            .forEach(
                server -> {
                  server.destroyForcibly();
                  server.onExit().join();
                });
        if (start == STARTS) {
          throw hung;
        }
        System.err.println("Payara Micro did not come up; starting it again. " + hung);
      }
    }
  }

  private static String escape(Path path) {
    return path.toString().replace(" ", "\\ ");
  }
}
