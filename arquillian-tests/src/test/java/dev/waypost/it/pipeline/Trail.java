package dev.waypost.it.pipeline;

import dev.waypost.pipeline.Exchange;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** What happened to each request, by the id in its {@code X-Trail} header. */
@Path("trail")
public class Trail {
  private static final Map<String, List<String>> EVENTS = new ConcurrentHashMap<>();

  static List<String> of(Exchange exchange) {
    return of(exchange.request().getHeaderString("X-Trail"));
  }

  static List<String> of(String id) {
    return id == null
        ? new ArrayList<>()
        : EVENTS.computeIfAbsent(id, key -> new CopyOnWriteArrayList<>());
  }

  /** Waits for an event, since a request's last steps may come after its client has the answer. */
  @GET
  @Path("{id}/{last}")
  public String read(@PathParam("id") String id, @PathParam("last") String last)
      throws InterruptedException {
    for (int tries = 0; tries < 1000 && !of(id).contains(last); tries++) {
      Thread.sleep(10);
    }
    return String.join(" ", of(id));
  }
}
