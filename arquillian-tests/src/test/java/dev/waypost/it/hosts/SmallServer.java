package dev.waypost.it.hosts;

import dev.waypost.Route;
import dev.waypost.WaypostFeature;
import jakarta.ws.rs.GET;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import org.glassfish.grizzly.http.server.HttpServer;
import org.glassfish.grizzly.http.server.NetworkListener;
import org.glassfish.jersey.grizzly2.httpserver.GrizzlyHttpServerFactory;
import org.glassfish.jersey.server.ResourceConfig;

/** A server for a JVM of its own. Grizzly lets so much through that Waypost's limits are met. */
public final class SmallServer {
  private SmallServer() {}

  @Route("")
  public static class Inputs {
    @GET
    @Route("path/{*rest}")
    public int path(String rest) {
      return rest.length();
    }

    @GET
    @Route("query")
    public int query(List<String> v) {
      return v.size();
    }

    @GET
    @Route("costly/{value:regex(.*a.*a.*a.*a.*a.*b)}")
    @Route("deep/{value:regex((a|b)*c)}")
    public int pattern(String value) {
      return value.length();
    }
  }

  /** Prints its port, and serves until its input ends. */
  public static void main(String[] args) throws IOException {
    ResourceConfig config =
        new ResourceConfig().register(WaypostFeature.of(app -> app.add(Inputs.class)));
    HttpServer server =
        GrizzlyHttpServerFactory.createHttpServer(URI.create("http://127.0.0.1:0/"), config, false);
    NetworkListener listener = server.getListeners().iterator().next();
    listener.setMaxHttpHeaderSize(1 << 20);
    // Grizzly would size its buffers from the socket's.
    listener.getTransport().setReadBufferSize(1 << 16);
    server.start();
    System.out.println(listener.getPort());
    System.in.readAllBytes();
    server.shutdownNow();
  }
}
