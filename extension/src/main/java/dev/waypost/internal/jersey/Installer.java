package dev.waypost.internal.jersey;

import dev.waypost.Links;
import dev.waypost.Routes;
import dev.waypost.WaypostSetup;
import dev.waypost.internal.pipeline.AppLinks;
import dev.waypost.internal.pipeline.AppRoutes;
import dev.waypost.pipeline.Exchange;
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
public final class Installer {
  private Installer() {}

  public static void install(FeatureContext context, @Nullable WaypostSetup setup) {
    InjectionManager injection = InjectionManagerProvider.getInjectionManager(context);
    JerseyHost host = injection.getInstance(JerseyHost.class);
    if (host == null) {
      host = new JerseyHost(injection, context.getConfiguration());
      register(context, injection, host);
    }
    if (setup != null) {
      host.contents().add(setup);
    }
  }

  private static void register(
      FeatureContext context, InjectionManager injection, JerseyHost host) {
    Gate gate = new Gate(host);
    Watchlist watchlist = new Watchlist(host);
    context.register(new ModelEditor(host, gate, watchlist), 1);
    context.register(new ModelMender(host, gate), Integer.MAX_VALUE);
    context.register(new EndpointFeature(host, watchlist));
    context.register(new FallbackMapper(host), Integer.MAX_VALUE);
    context.register(new Shutdown(host));
    Views.register(context, host);
    OpenApi.register(context, host);
    Telemetry.register(context, host, watchlist);
    Services services = new Services(injection);
    services.instance(JerseyHost.class, host, 0);
    services.instance(ValueParamProvider.class, new ArgumentProvider(host), 0);
    services.instance(
        ResourceMethodInvocationHandlerProvider.class,
        new DispatcherProvider(host, gate, watchlist),
        Integer.MAX_VALUE);
    services.instance(Links.class, new AppLinks(host), 0);
    services.instance(Routes.class, new AppRoutes(host), 0);
    services.perRequest(Exchange.class, () -> host.context(Exchange.class));
  }

  private record Shutdown(JerseyHost host) implements ContainerLifecycleListener {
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
