package dev.waypost.example.launch;

import dev.waypost.WaypostFeature;
import dev.waypost.example.ShopApplication;
import dev.waypost.example.ShopSetup;
import dev.waypost.example.Store;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import java.io.IOException;
import java.net.URI;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.glassfish.grizzly.http.server.HttpServer;
import org.glassfish.hk2.utilities.binding.AbstractBinder;
import org.glassfish.jersey.grizzly2.httpserver.GrizzlyHttpServerFactory;
import org.glassfish.jersey.process.internal.RequestScoped;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ServerProperties;

/** Serves the shop on embedded Grizzly: {@code mvn -q -Prun}. */
public final class OnGrizzly {
  // Held here because a logger that nothing refers to forgets its level.
  private static final Logger GRIZZLY = Logger.getLogger("org.glassfish.grizzly");
  private static final Logger HIBERNATE = Logger.getLogger("org.hibernate");

  private OnGrizzly() {}

  /** Takes the port as its argument. */
  public static void main(String[] args) throws IOException, InterruptedException {
    System.setProperty("java.util.logging.SimpleFormatter.format", "%4$s %5$s%6$s%n");
    System.setProperty("shop.development", "true");
    GRIZZLY.setLevel(Level.WARNING);
    HIBERNATE.setLevel(Level.WARNING);
    HttpServer server = start(Integer.parseInt(args[0]));
    Runtime.getRuntime().addShutdownHook(new Thread(server::shutdownNow));
    Banner.print("Grizzly", server.getListener("grizzly").getPort());
    Thread.currentThread().join();
  }

  /** The shop without a Jakarta EE server: Jersey finds the classes, and HK2 stands in for CDI. */
  public static ResourceConfig shop() {
    return new ResourceConfig()
        .packages(ShopApplication.class.getPackageName())
        .property(ServerProperties.WADL_FEATURE_DISABLE, true)
        .register(WaypostFeature.of(new ShopSetup(LocalUnitOfWork.class)))
        .register(
            new AbstractBinder() {
              @Override
              protected void configure() {
                bindFactory(new EmbeddedDatabase()).to(EntityManager.class).in(RequestScoped.class);
                bind(LocalStore.class).to(Store.class).in(RequestScoped.class);
              }
            });
  }

  /** Starts the shop on a loopback port; 0 picks a free one. */
  public static HttpServer start(int port) throws IOException {
    HttpServer server =
        GrizzlyHttpServerFactory.createHttpServer(
            URI.create("http://127.0.0.1:" + port + "/api/"), shop(), false);
    server.getListener("grizzly").registerAddOn(new DeclineUpgrades());
    server.start();
    // Otherwise Grizzly itself answers 500 to a path that holds %2F.
    server.getHttpHandler().setAllowEncodedSlash(true);
    return server;
  }

  /** Takes the request's entity manager from HK2, which knows no {@code @PersistenceContext}. */
  public static final class LocalStore extends Store {
    @Inject
    public LocalStore(EntityManager entities) {
      super(entities);
    }
  }
}
