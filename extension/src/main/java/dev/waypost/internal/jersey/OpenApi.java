package dev.waypost.internal.jersey;

import dev.waypost.internal.model.Member;
import dev.waypost.internal.openapi.Description;
import dev.waypost.internal.openapi.microprofile.OpenApiSettings;
import dev.waypost.internal.openapi.swagger.SwaggerFilter;
import jakarta.servlet.ServletContext;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.FeatureContext;
import org.glassfish.jersey.server.spi.Container;
import org.glassfish.jersey.server.spi.ContainerLifecycleListener;

/** Hands the endpoint table to whichever OpenAPI library the application has. */
record OpenApi(JerseyHost host) {
  private static final String SWAGGER =
      "io.swagger.v3.jaxrs2.integration.resources.BaseOpenApiResource";

  static void register(FeatureContext context, JerseyHost host) {
    if (JerseyHost.isPresent(SWAGGER)) {
      context.register(new Swagger(new OpenApi(host)));
    }
    if (JerseyHost.isPresent(OpenApiSettings.PAYARA)) {
      context.register(new Payara(new OpenApi(host)));
    }
  }

  private Description description(String prefix, String scannedPrefix) {
    return new Description(
        host.table(), host.members(), host.built().plainPlans(), prefix, scannedPrefix);
  }

  /** The annotation's value, which is what a scan goes by even if web.xml overrides it. */
  private String applicationPath() {
    Application root = Scans.layers(host.configuration()).getLast();
    return Member.onClass(root.getClass(), ApplicationPath.class)
        .map(path -> path.value().replaceFirst("/\\*$", ""))
        .orElse("");
  }

  private record Swagger(OpenApi api) implements DynamicFeature {
    @Override
    public void configure(ResourceInfo method, FeatureContext context) {
      if (Member.lineage(method.getResourceClass()).stream()
          .anyMatch(type -> type.getName().equals(SWAGGER))) {
        // The first response filter, so that all others see the whole document.
        context.register(
            new SwaggerFilter(
                prefix -> api.description(prefix, prefix),
                api.applicationPath(),
                api.host.injection()::getInstance),
            Integer.MAX_VALUE);
      }
    }
  }

  private static final class Payara implements ContainerLifecycleListener {
    private final OpenApi api;
    private volatile Runnable withdraw = () -> {};

    Payara(OpenApi api) {
      this.api = api;
    }

    @Override
    public void onStartup(Container container) {
      ServletContext servlets = api.host.injection().getInstance(ServletContext.class);
      if (servlets != null) {
        String prefix = api.host.rootPath().substring(servlets.getContextPath().length());
        Description description = api.description(prefix, api.applicationPath());
        if (!description.isEmpty()) {
          withdraw = OpenApiSettings.publish(description);
        }
      }
    }

    @Override
    public void onReload(Container container) {
      // A reload shuts this application down and starts another.
    }

    @Override
    public void onShutdown(Container container) {
      withdraw.run();
    }
  }
}
