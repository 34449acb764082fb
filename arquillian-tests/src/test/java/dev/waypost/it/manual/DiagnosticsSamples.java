package dev.waypost.it.manual;

import dev.waypost.Route;
import jakarta.ws.rs.GET;

/** The samples of docs/diagnostics.md, which {@link ManualIT} calls. */
final class DiagnosticsSamples {
  private DiagnosticsSamples() {}

  public static class Shop {
    @GET
    @Route("p/{id}")
    @Route("orders/{id:itn}")
    public String byId(String id) {
      return id;
    }

    @GET
    @Route("p/{name}")
    public String byName(String name) {
      return name;
    }
  }
}
