package dev.waypost.benchmarks;

import dev.waypost.WaypostFeature;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Inner;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Stream;
import org.glassfish.jersey.CommonProperties;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ServerProperties;
import org.glassfish.jersey.server.filter.RolesAllowedDynamicFeature;

/** Generated classes and the providers of their style, put together as a Jersey application. */
final class Assembly {
  private final Style style;
  private final Path classes;

  // Five classes, because Jersey takes one instance of each and real call sites see several.
  private final List<Pass> passes =
      List.of(new Pass() {}, new Pass() {}, new Pass() {}, new Pass() {}, new Pass() {});
  private final List<Pair> pairs =
      List.of(new Pair() {}, new Pair() {}, new Pair() {}, new Pair() {}, new Pair() {});

  private int aroundCalls;

  Assembly(Style style, Path classes) {
    this.style = style;
    this.classes = classes;
  }

  /** Loads the classes and hands them to a host. */
  <T> T start(Function<ResourceConfig, T> host) {
    try (Stream<Path> files = Files.list(classes.resolve("generated"))) {
      ClassLoader loader =
          new URLClassLoader(new URL[] {classes.toUri().toURL()}, Assembly.class.getClassLoader());
      ResourceConfig config =
          new ResourceConfig().property(ServerProperties.WADL_FEATURE_DISABLE, true);
      // The service file is all that Jersey ever sees of the JAR by itself.
      config.property(CommonProperties.JAXRS_SERVICE_LOADING_ENABLE, style.hasJar());
      long count = files.filter(file -> !file.getFileName().toString().contains("$")).count();
      for (int i = 0; i < count; i++) {
        config.register(loader.loadClass("generated.R" + i));
      }
      addProviders(config);
      return host.apply(config);
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("Cannot load the classes in " + classes + ".", e);
    }
  }

  private void addProviders(ResourceConfig config) {
    if (style == Style.FILTERS) {
      pairs.forEach(config::register);
      config.register(RolesAllowedDynamicFeature.class);
    } else if (style == Style.MIDDLEWARE) {
      config.register(WaypostFeature.of(app -> passes.forEach(app::use)));
    } else if (style == Style.PAIR) {
      config.register(pairs.get(0));
    } else if (style == Style.AROUND) {
      config.register(WaypostFeature.of(app -> app.use(Middleware.around(this::around))));
    } else if (style == Style.FIXTURES) {
      config.register(WaypostFeature.of(new Fixtures()));
    }
  }

  private void around(Exchange exchange, Inner inner) throws Exception {
    aroundCalls++;
    inner.run();
    aroundCalls++;
  }

  /** Checks that the application has what its style says, and no more. */
  void checkParts(InProcess server, Call call) {
    if (server.hasWaypost() != style.hasJar()) {
      throw new IllegalStateException(style + " should have Waypost loaded: " + style.hasJar());
    }
    int before = calls();
    server.check(call);
    if (calls() - before != style.calls()) {
      throw new IllegalStateException(style + " did not run each of its parts.");
    }
    if (!style.guard.isEmpty()) {
      server.checkAs("guest", Call.of(call.verb(), call.path(), 403, null));
    }
  }

  private int calls() {
    return aroundCalls
        + passes.stream().mapToInt(pass -> pass.calls).sum()
        + pairs.stream().mapToInt(pair -> pair.calls).sum();
  }

  private abstract static class Pass implements Middleware {
    int calls;

    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      calls++;
      return next.proceed();
    }
  }

  private abstract static class Pair implements ContainerRequestFilter, ContainerResponseFilter {
    int calls;

    @Override
    public void filter(ContainerRequestContext request) {
      calls++;
    }

    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) {
      calls++;
    }
  }
}
