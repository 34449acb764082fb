package dev.waypost.internal.jersey;

import jakarta.ws.rs.container.DynamicFeature;
import java.util.List;
import org.glassfish.hk2.api.Factory;
import org.glassfish.jersey.internal.inject.Providers;
import org.glassfish.jersey.server.spi.AbstractContainerLifecycleListener;
import org.glassfish.jersey.server.spi.ContainerLifecycleListener;

/**
 * Has every invoker built at deployment if the application has dynamic features, so that they see
 * our methods when they see plain ones. The listener that it provides does nothing, but Jersey asks
 * for it at the one moment when its stages exist and an exception still stops deployment.
 */
record EagerInvokerFactory(JerseyHost host, EndpointDispatchStage dispatchStage)
    implements Factory<ContainerLifecycleListener> {
  /** The packages of features that are content to meet a method at its first request. */
  private static final List<String> PLATFORM =
      List.of("dev.waypost.internal.", "org.glassfish.", "fish.payara.", "org.omnifaces.jwt.");

  @Override
  public ContainerLifecycleListener provide() {
    if (!host.applicationClasses().classes().isEmpty() && hasOwnFeature()) {
      dispatchStage.buildAll();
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
