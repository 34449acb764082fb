package dev.waypost.it.jaxrs;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostFeature;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpCaller;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Trait;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.ext.Provider;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.spi.AbstractContainerLifecycleListener;
import org.glassfish.jersey.server.spi.Container;
import org.junit.jupiter.api.Test;

/**
 * Jersey's {@code Container.reload} works with the JAR, and keeps routes, guards and middleware.
 */
class ReloadIT extends HttpSuite {
  @Provider
  public static class Starts extends AbstractContainerLifecycleListener {
    static final AtomicInteger RELOADS = new AtomicInteger();
    static volatile Container container;

    @Override
    public void onStartup(Container started) {
      container = started;
    }
  }

  @Path("plain")
  public static class Plain {
    @GET
    public String reloads() {
      return Integer.toString(Starts.RELOADS.get());
    }

    /** The request that asks belongs to the application that stops, so its answer may be lost. */
    @POST
    @Path("{how}")
    public void reload(@PathParam("how") String how) {
      Container container = Starts.container;
      ClassLoader loader = Thread.currentThread().getContextClassLoader();
      Runnable reload =
          () -> {
            Thread.currentThread().setContextClassLoader(loader);
            if (how.equals("copy")) {
              container.reload(new ResourceConfig(container.getConfiguration()));
            } else {
              container.reload();
            }
            Starts.RELOADS.incrementAndGet();
          };
      CompletableFuture.runAsync(reload, work -> new Thread(work).start()).join();
    }

    @Path("located")
    public Object located() {
      return new Guarded();
    }
  }

  @Authorize
  public static class Guarded {
    @GET
    public String get() {
      return "secret";
    }
  }

  @Apart
  @Route("ours")
  public static class Ours {
    @GET
    @Route("{id:int}")
    public String get(int id) {
      return "ours " + id;
    }

    @GET
    @Route("secret")
    @Authorize
    public String secret() {
      return "secret";
    }
  }

  @Apart
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(
          (exchange, next) -> {
            exchange.responseHeaders().add("X-Seen", "once");
            return next.proceed();
          });
    }
  }

  private static void reloadInEachWay(HttpCaller app, Runnable check) {
    for (String how : new String[] {"same", "copy", "same"}) {
      int before = Integer.parseInt(app.get("/plain").body());
      app.request("POST", "/plain/" + how).send();
      app.get("/plain").hasBody(Integer.toString(before + 1));
      app.get("/plain/located").hasStatus(401);
      check.run();
    }
  }

  private static void keepsOurs(Deployment app) {
    reloadInEachWay(
        app,
        () -> {
          app.get("/ours/5").hasBody("ours 5").hasHeader("X-Seen", "once");
          app.get("/ours/secret").hasStatus(401);
        });
  }

  @Test
  void unused() {
    Deployment app = deploy(app());
    reloadInEachWay(app, () -> app.get("/ours/5").hasStatus(404));
  }

  @Test
  void withRoutesAndASetup() {
    keepsOurs(deploy(app().add(Ours.class, Setup.class)));
  }

  @Test
  @Needs(Trait.EMBEDDED)
  void withASetupThatWasHandedOver() {
    App app = app().add(Ours.class);
    keepsOurs(deploy(app.embedded(config -> config.register(WaypostFeature.of(new Setup())))));
  }
}
