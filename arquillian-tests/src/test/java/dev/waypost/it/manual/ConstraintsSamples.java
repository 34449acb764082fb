package dev.waypost.it.manual;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import jakarta.ws.rs.GET;

/** The samples of docs/constraints.md, which {@link ManualIT} calls. */
final class ConstraintsSamples {
  private ConstraintsSamples() {}

  @Apart
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.constraint("even", value -> value.matches("[0-9]*[02468]"));
    }
  }

  @Route("seats/{number:int:even}")
  public static class Seats {
    @GET
    public String get(int number) {
      return "window seat " + number;
    }
  }
}
