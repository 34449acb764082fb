package dev.waypost.it.manual;

import dev.waypost.AppBuilder;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.middleware.AccessLog;
import dev.waypost.middleware.BodyLimit;
import dev.waypost.middleware.RequestId;

/** The samples of docs/stock-middleware.md, which {@link ManualIT} calls. */
final class StockMiddlewareSamples {
  private StockMiddlewareSamples() {}

  @Apart
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(RequestId.create());
      app.use(AccessLog.create());
      app.use(BodyLimit.of(1_000_000));
    }
  }
}
