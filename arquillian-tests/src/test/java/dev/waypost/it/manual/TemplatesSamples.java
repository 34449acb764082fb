package dev.waypost.it.manual;

import dev.waypost.Route;
import jakarta.ws.rs.GET;

/** The samples of docs/templates.md, which {@link ManualIT} calls. */
final class TemplatesSamples {
  private TemplatesSamples() {}

  @Route("archive")
  public static class Archive {
    @GET
    @Route("{year:int}/{month:range(1,12)=1}")
    public String posts(int year, int month) {
      return year + "-" + month;
    }
  }
}
