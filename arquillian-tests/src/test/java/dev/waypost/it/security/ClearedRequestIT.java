package dev.waypost.it.security;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.security.Authorize;
import dev.waypost.security.Guard;
import jakarta.annotation.Priority;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.ext.Provider;
import java.util.List;
import org.glassfish.jersey.server.ContainerRequest;
import org.junit.jupiter.api.Test;

/** No filter can take a guard away by clearing the request. */
class ClearedRequestIT extends HttpSuite {
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      HeaderScheme.install(app).fallback(Guard.roles("staff"));
    }
  }

  public abstract static class Clearing implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      List.copyOf(request.getPropertyNames()).forEach(request::removeProperty);
    }
  }

  @Provider
  @PreMatching
  public static class BeforeRouting extends Clearing {}

  @Provider
  @Priority(Priorities.AUTHENTICATION)
  public static class BeforeAuthorization extends Clearing {
    @Override
    public void filter(ContainerRequestContext request) {
      super.filter(request);
      if (request.getHeaderString("X-Reset") != null) {
        ((ContainerRequest) request).setRequestScopedInitializer(null);
      }
    }
  }

  @Provider
  public static class AfterAuthorization extends Clearing {}

  @Route("parent")
  @Authorize(roles = "admin")
  public static class Parent {
    @Route("located")
    public Located located() {
      return new Located();
    }
  }

  public static class Located {
    @GET
    public String get() {
      return "ran";
    }
  }

  @Route(parent = Parent.class, value = "child")
  public static class Child extends Located {}

  @Route("routed")
  public static class Routed extends Located {}

  @Path("plain")
  public static class Plain extends Located {}

  @Test
  void inheritedGuardsHold() {
    for (String path : List.of("/parent/child", "/parent/located")) {
      get(path).hasStatus(401);
      request("GET", path).header("X-User", "ann staff").send().hasStatus(403);
      request("GET", path).header("X-User", "ann admin").send().hasBody("ran");
    }
  }

  @Test
  void theFallbackHolds() {
    for (String path : List.of("/routed", "/plain")) {
      get(path).hasStatus(401);
      request("GET", path).header("X-User", "ann staff").send().hasBody("ran");
    }
  }

  @Test
  void aRouteWhoseStateIsLostThroughJerseysOwnApiDoesNotRun() {
    for (String path : List.of("/parent/child", "/parent/located")) {
      request("GET", path)
          .header("X-User", "ann staff")
          .header("X-Reset", "1")
          .send()
          .hasStatus(500);
    }
  }
}
