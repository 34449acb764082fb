package dev.waypost.it.manual;

import dev.waypost.AppBuilder;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.pipeline.Problem;
import java.util.concurrent.CompletionStage;

/** The samples of docs/pipeline.md, which {@link ManualIT} calls. */
final class PipelineSamples {
  private PipelineSamples() {}

  public static class Tenants implements Middleware {
    static final Exchange.Key<String> TENANT = Exchange.Key.named("tenant");

    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      String tenant = exchange.request().getHeaderString("X-Tenant");
      if (tenant == null) {
        return exchange.respond(Problem.of(400, "The header X-Tenant is missing.").toResponse());
      }
      exchange.put(TENANT, tenant);
      return next.proceed();
    }
  }

  @Apart
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use("reports", Tenants.class);
    }
  }
}
