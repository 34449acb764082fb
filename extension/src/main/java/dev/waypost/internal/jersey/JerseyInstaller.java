package dev.waypost.internal.jersey;

import dev.waypost.WaypostSetup;
import jakarta.ws.rs.core.FeatureContext;
import org.glassfish.jersey.InjectionManagerProvider;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.server.spi.Container;
import org.glassfish.jersey.server.spi.ContainerLifecycleListener;
import org.glassfish.jersey.server.spi.internal.ResourceMethodInvocationHandlerProvider;
import org.glassfish.jersey.server.spi.internal.ValueParamProvider;
import org.jspecify.annotations.Nullable;

/**
 * Registers Waypost's parts with an application. None of them costs a request anything until it is
 * used.
 */
public final class JerseyInstaller {
  private JerseyInstaller() {}

  public static void install(FeatureContext context, @Nullable WaypostSetup setup) {
    InjectionManager injection = InjectionManagerProvider.getInjectionManager(context);
    JerseyHost host = injection.getInstance(JerseyHost.class);
    if (host == null) {
      host = new JerseyHost(injection, context.getConfiguration());
      register(context, injection, host);
      if (!MissingFeatureCheck.LastFeature.isPending(context.getConfiguration())) {
        finish(context, host);
      }
    }
    if (setup != null) {
      host.applicationClasses().add(setup);
    }
  }

  /** What is best done after the application's own features, so that they see none of it. */
  static void finish(FeatureContext context, JerseyHost host) {
    RegistrationEditor.declareOurs(context.getConfiguration(), host);
    context.register(new ScaffoldProcessor(host));
  }

  private static void register(
      FeatureContext context, InjectionManager injection, JerseyHost host) {
    FilterRequirements requirements = new FilterRequirements(host);
    context.register(new ResourceModelEditor(host, requirements), 1);
    context.register(new EndpointModelProcessor(host), Integer.MAX_VALUE);
    context.register(new EndpointFilterFeature(host, requirements));
    context.register(new FallbackMapper(host), Integer.MAX_VALUE);
    UnwrappingMapper.register(context, host);
    context.register(new LifecycleListener(host));
    MvcViewAdapter.register(context, host);
    OpenApiInstaller.register(context, host);
    TelemetryInstaller.register(context, host, requirements);
    Hk2Bindings services = new Hk2Bindings(injection);
    services.instance(JerseyHost.class, host, 0);
    services.instance(ValueParamProvider.class, new ArgumentProvider(host), 0);
    services.instance(
        ResourceMethodInvocationHandlerProvider.class,
        new DispatcherProvider(host, requirements),
        Integer.MAX_VALUE);
    ServiceInjector.register(host, services);
    MapperLookupAdapter.register(services);
  }

  private record LifecycleListener(JerseyHost host) implements ContainerLifecycleListener {
    @Override
    public void onStartup(Container container) {
      // Only here has Jersey bound every resource class.
      host.instances().checkEjbs();
    }

    @Override
    public void onReload(Container container) {
      // A reload shuts this application down and starts another.
    }

    @Override
    public void onShutdown(Container container) {
      host.instances().close();
    }
  }
}
