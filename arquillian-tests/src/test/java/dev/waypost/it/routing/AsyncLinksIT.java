package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Links;
import dev.waypost.Resolve;
import dev.waypost.Route;
import dev.waypost.Routes;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Reply;
import dev.waypost.it.host.Trait;
import dev.waypost.middleware.ForwardedHeaders;
import dev.waypost.pipeline.Exchange;
import jakarta.ejb.Stateless;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.ResourceContext;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** {@link Links}, {@link Routes} and {@link Exchange} on a thread that is not their request's. */
class AsyncLinksIT extends HttpSuite {
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.use(ForwardedHeaders.xForwarded("127.0.0.1/32").host());
    }
  }

  static CompletionStage<String> later(Supplier<String> work) {
    return CompletableFuture.supplyAsync(work, task -> new Thread(task).start());
  }

  static String describe(Links links, Routes routes, Exchange exchange) {
    String link = links.to("invoice", Map.of("no", 8)).toString();
    return String.join(
        " ",
        link,
        "" + routes.allows("GET", link, null),
        exchange.routeValues().get("shop"),
        exchange.clientAddress().orElseThrow().getHostAddress());
  }

  /** What something that outlives a request knows on its own thread, and on another. */
  static CompletionStage<String> shared(Links links, Exchange exchange) {
    String own = links.to("invoice", Map.of("no", 8)) + " ";
    return later(
        () -> {
          String link = links.to("invoice", Map.of("shop", "any", "no", 8)).toString();
          try {
            return own + link + " " + exchange.routeValues();
          } catch (IllegalStateException noRequest) {
            return own + link + " none";
          }
        });
  }

  @Route("{shop}")
  public static class Shops {
    private static volatile Supplier<String> kept;

    @Resolve("no")
    public String load(int no, @HeaderParam("X-Forwarded-Host") String host) {
      return host;
    }

    @GET
    @Route(value = "invoices/{no:int}", name = "invoice")
    public String invoice() {
      return "invoice";
    }

    @GET
    @Route("parameters")
    public CompletionStage<String> parameters(
        @Context Links links, @Context Routes routes, @Context Exchange exchange) {
      kept = () -> describe(links, routes, exchange);
      return later(kept);
    }

    @GET
    @Route("exchange")
    public CompletionStage<String> exchange(@Context Exchange exchange) {
      return later(
          () -> describe(exchange.context(Links.class), exchange.context(Routes.class), exchange));
    }

    @GET
    @Route("kept")
    public String kept() {
      return kept.get();
    }

    @Route("class")
    public Class<Located> byClass() {
      return Located.class;
    }

    @Route("instance")
    public Made byInstance(@Context ResourceContext resources) {
      return resources.getResource(Made.class);
    }
  }

  public abstract static class ByContext {
    @Context Links links;
    @Context Routes routes;
    @Context Exchange exchange;

    @GET
    public CompletionStage<String> get() {
      return later(() -> describe(links, routes, exchange));
    }
  }

  public abstract static class ByInject {
    @Inject Links links;
    @Inject Routes routes;
    @Inject Exchange exchange;

    @GET
    public CompletionStage<String> get() {
      return later(() -> describe(links, routes, exchange));
    }
  }

  @Route("{shop}/context")
  public static class ContextFields extends ByContext {}

  @Route("{shop}/inject")
  public static class InjectFields extends ByInject {}

  @Path("{shop}/plain")
  public static class PlainFields extends ByContext {}

  public static class Located extends ByContext {}

  public static class Made extends ByContext {}

  @Needs(Trait.JAKARTA_EE)
  @RequestScoped
  @Route("{shop}/request-context")
  public static class RequestContextFields extends ByContext {}

  @Needs(Trait.JAKARTA_EE)
  @RequestScoped
  @Route("{shop}/request-inject")
  public static class RequestInjectFields extends ByInject {}

  @Needs(Trait.JAKARTA_EE)
  @Dependent
  @Route("{shop}/dependent-context")
  public static class DependentContextFields extends ByContext {}

  @Needs(Trait.JAKARTA_EE)
  @Dependent
  @Route("{shop}/dependent-inject")
  public static class DependentInjectFields extends ByInject {}

  public abstract static class Shared {
    @Inject Links links;
    @Context Exchange exchange;

    @GET
    public CompletionStage<String> get() {
      return shared(links, exchange);
    }
  }

  @Singleton
  @Route("{shop}/singleton")
  public static class Single extends Shared {}

  @Needs(Trait.JAKARTA_EE)
  @Stateless
  @Route("{shop}/ejb")
  public static class Pooled extends Shared {}

  @Needs(Trait.JAKARTA_EE)
  @Dependent
  public static class Helper {
    @Inject Links links;
    @Inject Exchange exchange;
  }

  @Needs(Trait.JAKARTA_EE)
  @ApplicationScoped
  @Route("{shop}/application")
  public static class Wide {
    @Inject Helper helper;

    @GET
    public CompletionStage<String> get() {
      return shared(helper.links, helper.exchange);
    }
  }

  private Reply viaProxy(String shop, String place) {
    return request("GET", "/" + shop + "/" + place)
        .header("X-Forwarded-Proto", "https")
        .header("X-Forwarded-Host", shop + ".example")
        .send();
  }

  private String invoiceOf(String shop) {
    return "https://" + shop + ".example" + base().getPath() + "/" + shop + "/invoices/8";
  }

  private void staysWithItsRequest(String... places) {
    for (String place : places) {
      for (String shop : List.of("north", "south")) {
        viaProxy(shop, place).hasBody(invoiceOf(shop) + " true " + shop + " 127.0.0.1");
      }
    }
  }

  private void keepsNoRequest(String... places) {
    for (String place : places) {
      for (String shop : List.of("north", "south")) {
        assertThat(viaProxy(shop, place).hasStatus(200).body())
            .as(place)
            .startsWith(invoiceOf(shop) + " /")
            .endsWith("/any/invoices/8 none");
      }
    }
  }

  @Test
  void parametersAndFieldsStayWithTheirRequest() {
    staysWithItsRequest("parameters", "context", "inject", "plain");
  }

  @Test
  void soDoThoseFromTheExchange() {
    staysWithItsRequest("exchange");
  }

  @Test
  void soDoThoseBehindALocator() {
    staysWithItsRequest("class", "instance");
  }

  @Test
  @Needs(Trait.JAKARTA_EE)
  void soDoThoseOfBeans() {
    staysWithItsRequest(
        "request-context", "request-inject", "dependent-context", "dependent-inject");
  }

  @Test
  void evenAfterItHasEndedAndOnTheThreadOfAnotherRequest() {
    String own = viaProxy("north", "parameters").hasStatus(200).body();
    viaProxy("south", "kept").hasBody(own);
  }

  @Test
  void aSingletonGuessesNoHost() {
    keepsNoRequest("singleton");
  }

  @Test
  @Needs(Trait.JAKARTA_EE)
  void norDoesAnEjbOrWhatAnApplicationScopedBeanHolds() {
    keepsNoRequest("ejb", "application");
  }
}
