package dev.waypost.internal;

import dev.waypost.WaypostSetup;
import dev.waypost.internal.jersey.JerseyInstaller;
import jakarta.ws.rs.ConstrainedTo;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import org.jspecify.annotations.Nullable;

/**
 * The feature that Jersey finds in the JAR. It names no Jersey class until it knows that it is on
 * Jersey.
 */
@ConstrainedTo(RuntimeType.SERVER)
public final class WaypostLauncher implements Feature {
  /** Installs Waypost in an application, once however often it is called. */
  public static boolean launch(FeatureContext context, @Nullable WaypostSetup setup) {
    if (context.getConfiguration().getRuntimeType() != RuntimeType.SERVER) {
      return false;
    }
    if (!context.getClass().getName().startsWith("org.glassfish.jersey.")) {
      throw new IllegalStateException(
          "Waypost needs Jersey, but this application runs on another JAX-RS runtime ("
              + context.getClass().getPackageName()
              + "). Deploy it on Jersey 3.1 or 4.0, or on Payara 6 or 7.");
    }
    JerseyInstaller.install(context, setup);
    return true;
  }

  @Override
  public boolean configure(FeatureContext context) {
    return launch(context, null);
  }
}
