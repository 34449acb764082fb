package dev.waypost.it.manual;

import dev.waypost.ApiVersion;
import dev.waypost.Route;
import jakarta.ws.rs.GET;

/** The samples of docs/versions.md, which {@link ManualIT} calls. */
final class VersionsSamples {
  private VersionsSamples() {}

  @Route("v{version}/invoices")
  public static class Invoices {
    @GET
    @ApiVersion("1")
    public String total() {
      return "12.50";
    }

    @GET
    @ApiVersion({"2", "3"})
    public String totalWithCurrency() {
      return "12.50 EUR";
    }
  }
}
