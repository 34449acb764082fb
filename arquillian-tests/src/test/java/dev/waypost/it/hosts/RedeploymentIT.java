package dev.waypost.it.hosts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.waypost.AppBuilder;
import dev.waypost.Links;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Trait;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.core.Context;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;

/** An application that has been undeployed can be collected. */
class RedeploymentIT extends HttpSuite {
  private static final int DEPLOYMENTS = 20;

  /** One lives for as long as the WAR's class loader; without a WAR there is only ever one. */
  public static final class OfLoader {}

  /** One lives for as long as the application's table. */
  public static final class OfApplication {}

  @Route("things")
  public static class Things {
    static final OfLoader MARK = new OfLoader();

    @Context Links links;

    @GET
    @Route(value = "{id:int}", name = "thing")
    public String get(int id) {
      return links.to("thing", Map.of("id", id)).toString();
    }

    @GET
    @Route("later")
    public CompletionStage<String> later() {
      return CompletableFuture.completedFuture("later");
    }

    @GET
    @Route("guarded")
    @Authorize
    public String guarded() {
      return "guarded";
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      Exchange.Key<OfApplication> key = Exchange.Key.named("mark");
      OfApplication mark = new OfApplication();
      app.use(Middleware.before(exchange -> exchange.put(key, mark)));
    }
  }

  /**
   * The JDK keeps the last record class whose {@code equals}, {@code hashCode} or {@code toString}
   * it linked, in caches of one entry on the method handles of {@code ObjectMethods}. This puts a
   * class of the probe's there. JDK 25 has a second cache, for components that are not of its own
   * classes.
   */
  @Apart
  @Route("displace")
  public static class Displace {
    record Last(String text, Displace own) {}

    @GET
    public boolean get() {
      Last one = new Last("a", this);
      Last other = new Last("a", this);
      return one.equals(other)
          && one.hashCode() == other.hashCode()
          && one.toString().equals(other.toString());
    }
  }

  private static void use(Deployment app) {
    app.get("/things/5").hasBody(app.url("/things/5"));
    app.get("/things/later").hasBody("later");
    app.get("/things/guarded").hasStatus(401);
    app.get("/things/none").isProblem(404);
  }

  @Test
  void twentyRedeploymentsLeaveNothingBehind() {
    assumeTrue(
        !host().has(Trait.JAKARTA_EE) || Boolean.getBoolean("faults.full"),
        "Takes half a minute on Payara: -Dfaults.full");
    Deployment probe = deploy(App.of(Heap.class, Displace.class));
    for (int i = 0; i < DEPLOYMENTS; i++) {
      try (Deployment app = deploy(app())) {
        use(app);
        if (i == 0) {
          String alive = probe.get("/heap").hasStatus(200).body();
          assertThat(Heap.instances(alive, OfLoader.class.getName())).isPositive();
          assertThat(Heap.instances(alive, OfApplication.class.getName())).isOne();
        }
      }
    }
    probe.get("/displace").hasBody("true");
    String left = probe.get("/heap").hasStatus(200).body();
    long loaders =
        Heap.instances(left, OfLoader.class.getName()) - (host().has(Trait.EMBEDDED) ? 1 : 0);
    long tables = Heap.instances(left, OfApplication.class.getName());
    System.out.printf(
        "%s: %d class loaders and %d tables are left of %d%n",
        host(), loaders, tables, DEPLOYMENTS);
    assertThat(loaders).as("class loaders").isZero();
    assertThat(tables).as("tables").isZero();
  }
}
