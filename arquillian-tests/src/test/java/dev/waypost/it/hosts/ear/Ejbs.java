package dev.waypost.it.hosts.ear;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.security.AllowAnonymous;
import dev.waypost.security.Authorize;
import dev.waypost.security.Guard;
import jakarta.annotation.Resource;
import jakarta.ejb.Singleton;
import jakarta.ejb.Stateless;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;

/** Classes for an EJB module. */
public final class Ejbs {
  private Ejbs() {}

  @Stateless
  @Path("ejb-guarded")
  public static class GuardedBean {
    @GET
    @Authorize
    public String get() {
      return "secret";
    }
  }

  @Stateless
  @Route("ejb-route")
  @AllowAnonymous
  public static class RoutedBean {
    @Resource private TransactionSynchronizationRegistry transactions;

    @GET
    public String get() {
      return transactions.getTransactionKey() == null ? "no transaction" : "in a transaction";
    }
  }

  @Stateless
  @Path("ejb-plain")
  @AllowAnonymous
  public static class PlainBean {
    @Resource private TransactionSynchronizationRegistry transactions;

    @GET
    public String get() {
      return transactions == null ? "a bare object" : "a bean";
    }
  }

  @Singleton
  public static class SetupBean implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.fallback(Guard.signedIn());
    }
  }
}
