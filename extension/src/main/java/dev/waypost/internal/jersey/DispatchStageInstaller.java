package dev.waypost.internal.jersey;

import jakarta.ws.rs.container.DynamicFeature;
import java.util.List;
import org.glassfish.hk2.api.Factory;
import org.glassfish.jersey.internal.inject.Providers;
import org.glassfish.jersey.server.spi.AbstractContainerLifecycleListener;
import org.glassfish.jersey.server.spi.ContainerLifecycleListener;

/**
 * Puts our routing among Jersey's stages. If the application has dynamic features, it also has
 * every invoker built, so that they see our methods when they see plain ones. The listener that it
 * provides does nothing, but Jersey asks for it at the one moment when its stages exist and an
 * exception still stops deployment.
 */
record DispatchStageInstaller(JerseyHost host) implements Factory<ContainerLifecycleListener> {
  /** The packages of features that are content to meet a method at its first request. */
  private static final List<String> PLATFORM =
      List.of("dev.waypost.internal.", "org.glassfish.", "fish.payara.", "org.omnifaces.jwt.");

  @Override
  public ContainerLifecycleListener provide() {
    host.table().plain().get(); // Every request reads it, and the first should not wait for it.
    host.dispatchStage().install();
    if (!host.applicationClasses().classes().isEmpty() && hasOwnFeature()) {
      host.dispatchStage().buildAll();
    }
    return new AbstractContainerLifecycleListener() {};
  }

  private boolean hasOwnFeature() {
    for (DynamicFeature feature :
        Providers.getAllProviders(host.injection(), DynamicFeature.class)) {
      if (PLATFORM.stream().noneMatch(feature.getClass().getName()::startsWith)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void dispose(ContainerLifecycleListener listener) {
    // It holds nothing.
  }
}
