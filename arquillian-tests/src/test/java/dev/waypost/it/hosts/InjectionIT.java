package dev.waypost.it.hosts;

import dev.waypost.AppBuilder;
import dev.waypost.Links;
import dev.waypost.Route;
import dev.waypost.Routes;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.pipeline.ActionContext;
import dev.waypost.pipeline.ActionFilter;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Next;
import dev.waypost.routing.RouteConstraint;
import jakarta.annotation.PostConstruct;
import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;

/** What every host injects into classes that have no scope, in a WAR that has no CDI bean. */
class InjectionIT extends HttpSuite {
  /** Each way to get Waypost's services, and one of JAX-RS's own. */
  public abstract static class Served {
    @Inject Links injectedLinks;
    @Inject Routes injectedRoutes;
    @Context Links contextLinks;
    @Context Routes contextRoutes;
    @Context UriInfo uri;
    private boolean constructed;

    @PostConstruct
    void constructed() {
      constructed = injectedLinks != null && contextLinks != null;
    }

    String report() {
      return String.join(
          " ",
          injectedLinks.to("item", Map.of("id", 1)).toString(),
          contextLinks.to("item", Map.of("id", 2)).toString(),
          injectedRoutes.allows("GET", "/items/1", null)
              + "/"
              + contextRoutes.allows("GET", "/nothing", null),
          uri.getPath(),
          String.valueOf(constructed));
    }
  }

  public static class Items extends Served {
    @GET
    @Route(value = "items/{id:known}", name = "item")
    public String get() {
      return report();
    }
  }

  public static class Known extends Served implements RouteConstraint {
    @Override
    public boolean matches(String value) {
      return injectedRoutes != null && contextRoutes != null && !value.equals("0");
    }
  }

  public static class Stamp extends Served implements Middleware {
    @Override
    public CompletionStage<Void> invoke(Exchange exchange, Next next) {
      return next.proceed()
          .thenRun(() -> exchange.response().getHeaders().add("X-Middleware", report()));
    }
  }

  public static class Wrap extends Served implements ActionFilter {
    @Context Exchange exchange;

    @Override
    public Object around(ActionContext action) throws Exception {
      exchange.responseHeaders().add("X-Filter", report());
      return action.proceed();
    }
  }

  public static class Setup extends Served implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.constraint("known", Known.class).use(Stamp.class).filter(Wrap.class);
      app.use(
          Middleware.after(exchange -> exchange.response().getHeaders().add("X-Setup", report())));
    }
  }

  @Test
  void resourcesTheSetupAndComponentsGetLinksAndRoutesBothWays() {
    for (String path : List.of("items/7", "items/8")) {
      String expected = url("/items/1") + " " + url("/items/2") + " true/false " + path + " true";
      get("/" + path)
          .hasBody(expected)
          .hasHeader("X-Middleware", expected)
          .hasHeader("X-Filter", expected)
          .hasHeader("X-Setup", expected);
    }
    get("/items/0").isProblem(404);
  }
}
