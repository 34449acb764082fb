package dev.waypost.internal.jersey;

import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.openapi.ApiDescriber;
import dev.waypost.internal.openapi.microprofile.OpenApiConfigSource;
import dev.waypost.internal.openapi.swagger.SwaggerFilter;
import dev.waypost.internal.support.OptionalLibraries;
import dev.waypost.internal.support.PublicRoot;
import jakarta.servlet.ServletContext;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.FeatureContext;
import org.glassfish.jersey.server.spi.Container;
import org.glassfish.jersey.server.spi.ContainerLifecycleListener;

/** Hands the endpoint table to whichever OpenAPI library the application has. */
record OpenApiInstaller(JerseyHost host) {
  private static final String SWAGGER =
      "io.swagger.v3.jaxrs2.integration.resources.BaseOpenApiResource";

  static void register(FeatureContext context, JerseyHost host) {
    if (OptionalLibraries.isPresent(SWAGGER)) {
      context.register(new Swagger(new OpenApiInstaller(host)));
    }
    if (OptionalLibraries.isPresent(OpenApiConfigSource.PAYARA)) {
      context.register(new Payara(new OpenApiInstaller(host)));
    }
  }

  private ApiDescriber description(String prefix, String scannedPrefix) {
    return new ApiDescriber(
        host.table(), host.members(), host.built().plainFactory(), prefix, scannedPrefix);
  }

  /** The annotation's value, which is what a scan goes by even if web.xml overrides it. */
  private String applicationPath() {
    Application root = ClassScanner.layers(host.configuration()).getLast();
    return HandlerMethod.onClass(root.getClass(), ApplicationPath.class)
        .map(path -> path.value().replaceFirst("/\\*$", ""))
        .orElse("");
  }

  private record Swagger(OpenApiInstaller api) implements DynamicFeature {
    @Override
    public void configure(ResourceInfo method, FeatureContext context) {
      if (HandlerMethod.lineage(method.getResourceClass()).stream()
          .anyMatch(type -> type.getName().equals(SWAGGER))) {
        // The first response filter, so that all others see the whole document.
        context.register(
            new SwaggerFilter(
                prefix -> api.description(prefix, prefix),
                api.applicationPath(),
                api.host.injection()::getInstance,
                request -> PublicRoot.of(api.host.exchange(request))),
            Integer.MAX_VALUE);
      }
    }
  }

  private static final class Payara implements ContainerLifecycleListener {
    private final OpenApiInstaller api;
    private volatile Runnable withdraw = () -> {};

    Payara(OpenApiInstaller api) {
      this.api = api;
    }

    @Override
    public void onStartup(Container container) {
      ServletContext servlets = api.host.injection().getInstance(ServletContext.class);
      if (servlets != null) {
        String prefix = api.host.rootPath().substring(servlets.getContextPath().length());
        ApiDescriber description = api.description(prefix, api.applicationPath());
        if (!description.isEmpty()) {
          withdraw = OpenApiConfigSource.publish(description);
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
