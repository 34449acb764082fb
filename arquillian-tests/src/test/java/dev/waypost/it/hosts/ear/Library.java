package dev.waypost.it.hosts.ear;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.security.AllowAnonymous;
import dev.waypost.security.Authorize;
import dev.waypost.security.Guard;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;

/** Classes for an EAR's {@code lib} directory. */
public final class Library {
  private Library() {}

  @Path("lib-guarded")
  @Authorize
  public static class Guarded {
    @GET
    public String get() {
      return "secret";
    }
  }

  @Route("lib-route/{n:int}")
  @AllowAnonymous
  public static class Routed {
    @GET
    public String get(int n) {
      return "lib " + n;
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.fallback(Guard.signedIn());
    }
  }
}
