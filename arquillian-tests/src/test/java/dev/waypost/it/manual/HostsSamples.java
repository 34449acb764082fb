package dev.waypost.it.manual;

import dev.waypost.WaypostFeature;
import dev.waypost.WaypostSetup;
import java.net.URI;
import org.glassfish.grizzly.http.server.HttpServer;
import org.glassfish.jersey.grizzly2.httpserver.GrizzlyHttpServerFactory;
import org.glassfish.jersey.server.ResourceConfig;

/** The samples of docs/hosts.md, which {@link ManualIT} calls. */
final class HostsSamples {
  private HostsSamples() {}

  public static class ShopServer {
    public HttpServer start(URI address, WaypostSetup setup) {
      ResourceConfig config = new ResourceConfig().register(WaypostFeature.of(setup));
      return GrizzlyHttpServerFactory.createHttpServer(address, config);
    }
  }
}
